import { useFile, usePackageJson, usePackageManager } from "mdx-recipe";

/**
 * What the built-in recipes adapt to. Hooks see the project as it was before the run,
 * so a recipe that changes one of these facts passes the new value as a prop.
 */
export function useProject(props = {}) {
  const { type, scripts = {}, dependencies, devDependencies } = usePackageJson();
  const packages = { ...dependencies, ...devDependencies };
  const hasTsconfig = useFile("tsconfig.json") !== undefined;
  return {
    manager: usePackageManager(),
    packages,
    scripts: props.scripts ?? Object.keys(scripts),
    esm: props.esm ?? type === "module",
    typescript: props.typescript ?? (hasTsconfig || "typescript" in packages),
  };
}

/** The first of these files that exists. */
export function useFirstFile(paths) {
  return paths.find((path) => useFile(path) !== undefined);
}

/** How to run a script, for prose. */
export function Run({ script }) {
  return <code>{`${usePackageManager()} run ${script}`}</code>;
}
