import type * as builtIns from "./recipe-globals.js";

export * from "./recipe-globals.js";
export { Recipe, type RecipeProps, type RecipeStore, render } from "./library/render.js";
export type { Snapshot, TreeItem } from "./library/snapshot.js";

export type { Answer, EnvOptions, InputOptions } from "./core/blocker.js";
export type { Problem } from "./core/problem.js";
export type { FileEditDefinition, ResourceComponent } from "./resource/define.js";
export type {
  Context,
  DestroyContext,
  Difference,
  EditContext,
  FileResourceDefinition,
  LoadContext,
  ResourceContext,
  ResourceDefinition,
} from "./resource/types.js";
export type { Change, Question } from "./plan/plan.js";
export type { ProjectFacts, ToolConfig } from "./builtins/project/facts.js";
export type { Draft } from "./edit/draft.js";

/** The components that a recipe has without importing them, for MDX editors. */
export type BuiltInComponents = {
  [
    Name in keyof typeof builtIns as Name extends Capitalize<Name> ? Exclude<Name, "RecipeError"> : never
  ]: (typeof builtIns)[Name];
};
