export { useEnv, useFile, useInput, useParent, useResource } from "./render/hooks.js";
export { Input } from "./render/input.js";
export { defineFileEdit, defineFileResource, defineResource } from "./resources/define.js";
export { privately, reveal } from "./core/secrets.js";
export { RecipeError } from "./core/problem.js";
export { code } from "./resources/code.js";

export { Command } from "./resources/files/command.js";
export { Directory } from "./resources/files/directory.js";
export { EnvVar } from "./resources/files/env-var.js";
export { File } from "./resources/files/file.js";
export { GitIgnore } from "./resources/files/git-ignore.js";
export { Text } from "./resources/files/text.js";

export { JsImport } from "./resources/values/js-import.js";
export { JsConfig, JsonValue, YamlValue } from "./resources/values/value.js";

export { usePackageJson, usePackageManager } from "./resources/npm/hooks.js";
export { NPMPackage } from "./resources/npm/package.js";
export { NPMPackageJson, NPMScript } from "./resources/npm/script.js";

export { Config, useInputByKey } from "./resources/gatsby/compatibility.js";
export { GatsbyPlugin } from "./resources/gatsby/plugin.js";
export { GatsbyShadowFile } from "./resources/gatsby/shadow-file.js";
export { GatsbySiteMetadata } from "./resources/gatsby/site-metadata.js";

export { GithubLabel } from "./resources/github/label.js";
export { GithubProject } from "./resources/github/project.js";
export { GithubProjectColumn } from "./resources/github/project-column.js";
export { GithubRepo as Github, GithubRepo } from "./resources/github/repo.js";

export {
  ContentfulApiKey,
  ContentfulContentType,
  ContentfulContentType as ContentfulType,
  ContentfulEntry,
  ContentfulEnvironment,
} from "./resources/contentful/components.js";
export { ContentfulSpace } from "./resources/contentful/space.js";
