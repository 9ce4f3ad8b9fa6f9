export { useEnv, useFile, useInput, useParent, useResource } from "./recipe/render/hooks.js";
export { Input } from "./recipe/render/input.js";
export { Requires } from "./recipe/render/requires.js";
export { defineFileEdit, defineFileResource, defineResource } from "./resource/define.js";
export { privately, reveal } from "./core/secrets.js";
export { RecipeError } from "./core/problem.js";
export { cases } from "./builtins/cases.js";
export { code } from "./builtins/code.js";

export { useProject } from "./builtins/project/use-project.js";

export { Check } from "./builtins/files/check.js";
export { Command } from "./builtins/files/command.js";
export { Directory } from "./builtins/files/directory.js";
export { EnvVar } from "./builtins/files/env-var.js";
export { File } from "./builtins/files/file.js";
export { GitIgnore } from "./builtins/files/git-ignore.js";
export { Text } from "./builtins/files/text.js";
export { Files } from "./builtins/paths/files.js";
export { Move } from "./builtins/paths/move.js";
export { Patch } from "./builtins/text/patch.js";
export { Replace } from "./builtins/text/replace.js";

export { Css } from "./builtins/css/css.js";
export { JsxWrap } from "./builtins/script/jsx-wrap.js";
export { JsImport } from "./builtins/values/js-import.js";
export { JsConfig } from "./builtins/values/js-config.js";
export { JsWrap } from "./builtins/values/js-wrap.js";
export { JsonValue, YamlValue } from "./builtins/values/value.js";

export { usePackageJson, usePackageManager } from "./builtins/npm/hooks.js";
export { NPMPackage } from "./builtins/npm/package.js";
export { NPMPackageJson, NPMScript } from "./builtins/npm/script.js";

export { Shadcn } from "./builtins/shadcn/shadcn.js";

export { Config, useInputByKey } from "./builtins/gatsby/compatibility.js";
export { GatsbyPlugin } from "./builtins/gatsby/plugin.js";
export { GatsbyShadowFile } from "./builtins/gatsby/shadow-file.js";
export { GatsbySiteMetadata } from "./builtins/gatsby/site-metadata.js";

export { GithubLabel } from "./builtins/github/label.js";
export { GithubProject } from "./builtins/github/project.js";
export { GithubProjectColumn } from "./builtins/github/project-column.js";
export { GithubRepo as Github, GithubRepo } from "./builtins/github/repo.js";

export {
  ContentfulApiKey,
  ContentfulContentType,
  ContentfulContentType as ContentfulType,
  ContentfulEntry,
  ContentfulEnvironment,
} from "./builtins/contentful/components.js";
export { ContentfulSpace } from "./builtins/contentful/space.js";
