import { posix } from "node:path";
import { isObject } from "../../core/json.js";
import { useScope } from "../../recipe/render/scope.js";
import { jsonEditor } from "../values/value-edits.js";
import { detectPackageManager, type PackageManager } from "./package-manager.js";

export interface PackageJson {
  name?: string;
  type?: "module" | "commonjs";
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  [field: string]: unknown;
}

/** The package.json of the enclosing `<Directory>` as it was before this run. Empty if there is none. */
export function usePackageJson(): PackageJson {
  const { rendering, directory } = useScope();
  return rendering.loaded(`package.json ${directory}`, async () => {
    const path = posix.join(directory, "package.json");
    const manifest = (await jsonEditor.load()).parseJson(
      rendering.project.untouched.readText(path) ?? "",
      path,
    );
    return isObject(manifest) ? manifest : {};
  });
}

/** The package manager that installs in the enclosing `<Directory>`. */
export function usePackageManager(): PackageManager {
  const { rendering, directory } = useScope();
  return rendering.loaded(
    `package manager ${directory}`,
    async () => detectPackageManager(rendering.project.context(directory), directory).name,
  );
}
