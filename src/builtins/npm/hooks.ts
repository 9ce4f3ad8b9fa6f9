import { posix } from "node:path";
import { readJson } from "../../edit.js";
import { isObject, type PackageManager, useLoad } from "../../provider.js";
import { findSetup } from "./package-manager.js";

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
  return useLoad("package.json", async ({ directory, readOriginalText }) => {
    const path = posix.join(directory, "package.json");
    const manifest = await readJson(readOriginalText(path) ?? "", path);
    return isObject(manifest) ? manifest : {};
  });
}

/** The package manager that installs in the enclosing `<Directory>`. */
export function usePackageManager(): PackageManager {
  return useLoad("package manager", async (context) => (await findSetup(context, context.directory)).name);
}
