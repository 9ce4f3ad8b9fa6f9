// `mdx-recipe/provider`: what a resource is written with. The built-in resources use nothing else of the engine.
// Every name here is public for good, so a helper that only the built-ins need belongs in src/builtins.

export { defineFileEdit, defineFileResource, defineResource } from "./resource/define.js";
export type { FileEditDefinition, ResourceComponent } from "./resource/define.js";
export type {
  Context,
  DestroyContext,
  Difference,
  EditContext,
  Fields,
  FileResourceDefinition,
  LoadContext,
  PropsSchema,
  ResourceContext,
  ResourceDefinition,
  Task,
  TaskEdit,
  TaskFiles,
} from "./resource/types.js";
export type { PackageManager } from "./core/package-managers.js";
export type { Draft } from "./edit/draft.js";

export { defineWrapper } from "./recipe/render/define-wrapper.js";
export type { WrappedElement, WrapperDefinition } from "./recipe/render/define-wrapper.js";

export { defineCheck } from "./recipe/render/define-check.js";
export type { CheckDefinition } from "./recipe/render/define-check.js";

export {
  useEnclosingProps,
  useEnv,
  useFile,
  useFormatted,
  useInput,
  useLoad,
  useParent,
  useResource,
} from "./recipe/render/hooks.js";
export type { HookContext } from "./recipe/render/hooks.js";
export type { ProjectView } from "./project/without-recipe.js";
export type { Answer, EnvOptions, InputOptions } from "./core/blocker.js";

export { isRecipeError, RecipeError } from "./core/problem.js";
export { closest, didYouMean } from "./core/suggest.js";

export { isSecretName, looksSecret, privately, reveal } from "./core/secrets.js";
export type { Private } from "./core/secrets.js";

export { isObject, isRegExp, sameJson, toJson } from "./core/json.js";
export type { Json, JsonObject } from "./core/json.js";

export { commandLine, runOrFail, runProgram } from "./core/run-program.js";
export { projectProgramOptions } from "./core/project-programs.js";
export type { ProgramOptions, ProgramResult } from "./core/run-program.js";

export { isLoopback, networkCause, secureUrl } from "./core/urls.js";
export { fetchFor } from "./core/fetch.js";
export { httpGet } from "./core/http-get.js";
export type { DownloadOptions, Reply } from "./core/download.js";
export { parentsOf } from "./core/paths.js";
