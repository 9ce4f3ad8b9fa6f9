// A recipe from npm is code, so a private scope must never be looked up in the public registry.
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { parse as parseToml } from "smol-toml";
import { parse as parseYaml } from "yaml";
import { ifPresent } from "../../core/disk.js";
import { decodeSource } from "../../core/encoding.js";
import { isObject } from "../../core/json.js";
import { fieldOf, messageOf, RecipeError } from "../../core/problem.js";
import type { Environment } from "../../core/user-folders.js";

/** Turns one settings file into lines of an .npmrc. */
type Translate = (text: string, context: { folder: string; env: Environment }) => string[];

interface Registry {
  /** None for the default registry. */
  scope?: string | undefined;
  url: unknown;
  token?: unknown;
  /** As `user:password`. */
  login?: unknown;
}

/** These files write a variable as `$NAME`, `${NAME}` or `${NAME:-fallback}`. */
function expanded(value: unknown, env: Environment): string {
  return String(value ?? "").replace(
    /\$\{(\w+)(?::?-([^}]*))?\}|^\$(\w+)$/g,
    (_, braced?: string, fallback?: string, bare?: string) => env[braced ?? bare ?? ""] || (fallback ?? ""),
  );
}

function credentialLines({ url, token, login }: Registry, env: Environment): string[] {
  const prefix = expanded(url, env)
    .replace(/^https?:/, "")
    .replace(/\/?$/, "/");
  if (!prefix.startsWith("//")) return [];
  if (expanded(token, env)) return [`${prefix}:_authToken=${expanded(token, env)}`];
  const pair = expanded(login, env);
  return pair ? [`${prefix}:_auth=${pair.includes(":") ? Buffer.from(pair).toString("base64") : pair}`] : [];
}

function registryLines(registry: Registry, env: Environment): string[] {
  const { scope, url } = registry;
  if (url === undefined) return [];
  const key = scope ? `@${scope.replace(/^@/, "")}:registry` : "registry";
  // npm passes over an empty setting, and would turn to the public registry.
  if (!expanded(url, env)) throw new Error(`the variable in ${String(url)} is not set`);
  return [`${key}=${expanded(url, env)}`, ...credentialLines(registry, env)];
}

function entriesOf(value: unknown): [string, unknown][] {
  return isObject(value) ? Object.entries(value) : [];
}

const fromNpm: Translate = (text, { folder }) => [
  // npm runs in another folder, where a relative path would lead nowhere.
  text.replace(
    /^(.*(?:ca|cert|key)file\s*=\s*)"?([^~$"\s][^"\r\n]*)"?/gm,
    (_, key: string, path: string) => key + JSON.stringify(resolve(folder, path.trim())),
  ),
];

const fromClassicYarn: Translate = (text, { env }) =>
  [...text.matchAll(/^"?(?:(@[^:\s]+):)?registry"?:?\s+"?([^"\s]+)/gm)].flatMap(([, scope, url]) =>
    registryLines({ scope, url }, env),
  );

const fromYarn: Translate = (text, { env }) => {
  const settings: unknown = parseYaml(text);
  const registry = (fields: unknown, url = fieldOf(fields, "npmRegistryServer")): Registry => ({
    url,
    token: fieldOf(fields, "npmAuthToken"),
    login: fieldOf(fields, "npmAuthIdent"),
  });
  return [
    ...registryLines(registry(settings), env),
    ...entriesOf(fieldOf(settings, "npmRegistries")).flatMap(([url, fields]) =>
      credentialLines(registry(fields, url), env),
    ),
    ...entriesOf(fieldOf(settings, "npmScopes")).flatMap(([scope, fields]) =>
      registryLines({ scope, ...registry(fields) }, env),
    ),
  ];
};

const fromPnpm: Translate = (text, { env }) => {
  const settings: unknown = parseYaml(text);
  const registries: [string, unknown][] = [
    ["default", fieldOf(settings, "registry")],
    ...entriesOf(fieldOf(settings, "registries")),
  ];
  return registries.flatMap(([scope, url]) =>
    registryLines({ scope: scope === "default" ? undefined : scope, url }, env),
  );
};

const fromBun: Translate = (text, { env }) => {
  const install = fieldOf(parseToml(text), "install");
  const registry = (given: unknown): Registry => {
    if (!isObject(given)) return { url: given };
    const { url, token, username, password } = given;
    return { url, token, login: username && `${expanded(username, env)}:${expanded(password, env)}` };
  };
  return [
    ...registryLines(registry(fieldOf(install, "registry")), env),
    ...entriesOf(fieldOf(install, "scopes")).flatMap(([scope, given]) =>
      registryLines({ scope, ...registry(given) }, env),
    ),
  ];
};

/** npm's own file comes last, and so has the last word. */
const IN_PROJECT: Record<string, Translate> = {
  ".yarnrc": fromClassicYarn,
  ".yarnrc.yml": fromYarn,
  "bunfig.toml": fromBun,
  "pnpm-workspace.yaml": fromPnpm,
  ".npmrc": fromNpm,
};

function linesFrom(folder: string, name: string, translate: Translate, env: Environment): string[] {
  const path = join(folder, name);
  try {
    const bytes = ifPresent(() => readFileSync(path));
    return bytes ? translate(decodeSource(bytes, path), { folder, env }) : [];
  } catch (error) {
    throw new RecipeError(
      `Cannot tell the registry from ${path}: ${messageOf(error).split("\n")[0]?.replace(/[:.]$/, "")}.`,
      {
        hint: "Correct that file, since it may name a private registry.",
      },
    );
  }
}

function isWorkspaceRoot(folder: string): boolean {
  const manifest = ifPresent(() => readFileSync(join(folder, "package.json"), "utf8")) ?? "";
  return /"workspaces"\s*:/.test(manifest) || existsSync(join(folder, "pnpm-workspace.yaml"));
}

/** The project, the package that it lies in, and the workspaces above it. The outermost is first. */
function configuringFolders(root: string): string[] {
  const chain = [root];
  for (let folder = root; dirname(folder) !== folder; folder = dirname(folder)) chain.push(dirname(folder));
  const nearestPackage = chain.find((folder) => existsSync(join(folder, "package.json")));
  return chain
    .filter((folder) => folder === root || folder === nearestPackage || isWorkspaceRoot(folder))
    .reverse();
}

/** An .npmrc with the project's registries and credentials, whichever package manager they were written for. */
export function projectNpmrc(root: string, env: Environment): string {
  const lines: string[] = [];
  // A user keeps the token for a project's registry at home. npm reads its own file there by itself.
  const home = env["HOME"] || homedir();
  const atHome = { ".yarnrc": fromClassicYarn, ".yarnrc.yml": fromYarn, ".bunfig.toml": fromBun };
  for (const [name, translate] of Object.entries(atHome))
    lines.push(...linesFrom(home, name, translate, env).filter((line) => !line.startsWith("registry=")));
  for (const folder of configuringFolders(root))
    for (const [name, translate] of Object.entries(IN_PROJECT))
      lines.push(...linesFrom(folder, name, translate, env));
  return `${lines.join("\n")}\n`;
}
