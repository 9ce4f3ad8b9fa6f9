// The places where a project says what an import's specifier means.
import { posix } from "node:path";
import { type Fields, type HookContext, isObject, RecipeError } from "../../../provider.js";
import { fieldAt } from "../../npm/manifest.js";
import { foldersAbove } from "../../npm/workspace.js";
import { findFacts } from "../../project/find-facts.js";
import { readProjectJson } from "./settings.js";

/** `pattern` and `target` may each have one `*`. The target starts at the root. */
export interface Mapping {
  pattern: string;
  target: string;
  /** As in Node's `imports` and `exports`, no extension is guessed. */
  isExact: boolean;
}

interface PathOptions {
  /** From the root. */
  baseUrl?: string;
  paths?: { entries: Fields; folder: string };
}

function configNamed(context: HookContext, folder: string, name: string): string | undefined {
  const bases = name.startsWith(".")
    ? [posix.join(folder, name)]
    : [folder, ...foldersAbove(context, folder)].map((above) => posix.join(above, "node_modules", name));
  return bases
    .flatMap((base) => (base.endsWith(".json") ? base : [`${base}.json`, `${base}/tsconfig.json`]))
    .find((path) => context.exists(path));
}

/** A config that is not there yet, as one that a framework generates, adds nothing. */
async function pathOptions(context: HookContext, file: string, chain: string[] = []): Promise<PathOptions> {
  if (chain.includes(file))
    throw new RecipeError(`${file} extends itself.`, { hint: 'Correct its "extends".' });
  const folder = posix.dirname(file);
  const config = await readProjectJson(context, file);
  const options: PathOptions = {};
  for (const name of [fieldAt(config, "extends") ?? []].flat()) {
    const base = configNamed(context, folder, String(name));
    if (base) Object.assign(options, await pathOptions(context, base, [...chain, file]));
  }
  const [baseUrl, entries] = ["baseUrl", "paths"].map((key) => fieldAt(config, "compilerOptions", key));
  if (typeof baseUrl === "string") options.baseUrl = posix.join(folder, baseUrl);
  if (isObject(entries)) options.paths = { entries, folder };
  return options;
}

async function compilerMappings(
  context: HookContext,
  folder: string,
): Promise<{ paths: Mapping[]; baseUrl: string | undefined }> {
  // Vite's starters keep their options in tsconfig.app.json.
  const all: PathOptions[] = [];
  for (const name of ["tsconfig.json", "jsconfig.json", "tsconfig.app.json"])
    all.push(await pathOptions(context, posix.join(folder, name)));
  const { baseUrl, paths } =
    all.find((options) => options.paths) ?? all.find((options) => options.baseUrl) ?? {};
  const mappings = Object.entries(paths?.entries ?? {}).flatMap(([pattern, targets]) => {
    const [first] = [targets].flat();
    if (typeof first !== "string") return [];
    return { pattern, target: posix.join(baseUrl ?? paths?.folder ?? folder, first), isExact: false };
  });
  return { paths: mappings, baseUrl };
}

/** The first file under any condition, since the conditions of source files name the same folder. */
function firstTarget(value: unknown): string | undefined {
  if (typeof value === "string") return value.startsWith("./") ? value : undefined;
  const inner = typeof value === "object" && value !== null ? Object.values(value) : [];
  return inner.map(firstTarget).find(Boolean);
}

function subpathMappings(entries: unknown, folder: string, packageName = ""): Mapping[] {
  return Object.entries(isObject(entries) ? entries : {}).flatMap(([key, value]) => {
    const target = firstTarget(value);
    const pattern = key.replace(/^\./, () => packageName);
    return target ? { pattern, target: posix.join(folder, target), isExact: true } : [];
  });
}

/** The `exports` of the workspace's packages that the aliases name. */
async function workspaceMappings(
  context: HookContext,
  folder: string,
  aliases: string[],
): Promise<Mapping[]> {
  const { workspaceRoot } = await findFacts(context, folder);
  if (workspaceRoot === undefined) return [];
  const root = posix.join(folder, workspaceRoot);
  const mappings: Mapping[] = [];
  for (const member of (await findFacts(context, root)).members) {
    const home = posix.join(root, member);
    const manifest = await readProjectJson(context, posix.join(home, "package.json"));
    const name = String(fieldAt(manifest, "name"));
    if (aliases.some((alias) => `${alias}/`.startsWith(`${name}/`)))
      mappings.push(...subpathMappings(fieldAt(manifest, "exports"), home, name));
  }
  return mappings;
}

/** What holds for the package in `folder`. Of two with the same pattern, the earlier one counts. */
export async function findMappings(
  context: HookContext,
  folder: string,
  aliases: string[],
): Promise<Mapping[]> {
  const manifest = await readProjectJson(context, posix.join(folder, "package.json"));
  const { paths, baseUrl } = await compilerMappings(context, folder);
  // Under a `baseUrl`, any name might be a folder, so only those that the aliases start with are taken for one.
  const topFolders = baseUrl === undefined ? [] : aliases.flatMap((alias) => /^\w[^/]*/.exec(alias) ?? []);
  return [
    ...subpathMappings(fieldAt(manifest, "imports"), folder),
    ...paths,
    ...(await workspaceMappings(context, folder, aliases)),
    ...[...new Set(topFolders)].map((name) => ({
      pattern: `${name}/*`,
      target: posix.join(baseUrl ?? folder, name, "*"),
      isExact: false,
    })),
  ];
}
