// What a recipe has without importing it, for MDX editors. It stands outside src/ to keep these globals out of there.
import type * as recipe from "./dist/types/index.js";

declare global {
  type MDXProvidedComponents = recipe.BuiltInComponents;

  /** The checker cannot see an `<Input>`'s type, so an answer passes for text and for a list. */
  const inputs: Record<string, string & string[]>;
  const env: Record<string, string>;

  const cases: typeof recipe.cases;
  const code: typeof recipe.code;
  const defineFileEdit: typeof recipe.defineFileEdit;
  const defineResource: typeof recipe.defineResource;
  const useEnv: typeof recipe.useEnv;
  const useFile: typeof recipe.useFile;
  const useInput: typeof recipe.useInput;
  const useInputByKey: typeof recipe.useInputByKey;
  const usePackageJson: typeof recipe.usePackageJson;
  const usePackageManager: typeof recipe.usePackageManager;
  const useParent: typeof recipe.useParent;
  const useProject: typeof recipe.useProject;
  const useResource: typeof recipe.useResource;
}
