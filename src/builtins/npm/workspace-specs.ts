// What a workspace has to say about a package: that it is one of its own, or that its range is in a catalog.
import { join, posix } from "node:path";
import { glob } from "tinyglobby";
import { type Context, type Fields } from "../../provider.js";
import { declaredFiles } from "./declared-files.js";
import { fieldAt, readManifest, readText } from "./manifest.js";
import { findSetup, type Setup, wantsClassicYarn } from "./package-manager.js";
import { parseYamlSettings } from "./yaml-settings.js";
import { covers, PNPM_WORKSPACE, workspaceGlobs } from "./workspace.js";

function yamlAt(context: Context, path: string): unknown {
  return parseYamlSettings(readText(context, path), path);
}

function setupOf(context: Context, directory: string): Promise<Setup> {
  return context.once(`setup ${directory}`, () => findSetup(context, directory));
}

/** The workspace's other packages, by name. */
async function siblingsOf(context: Context, { name, home, directory }: Setup): Promise<Map<unknown, Fields>> {
  const globs = await workspaceGlobs(context, home, name);
  const patterns = globs.filter((one) => !one.startsWith("!")).map((one) => posix.join(one, "package.json"));
  const options = { cwd: join(context.root, home), ignore: ["**/node_modules/**"], expandDirectories: false };
  const onDisk = context.isSimulated || patterns.length === 0 ? [] : await glob(patterns, options);
  const declared = [...declaredFiles(context).keys()].filter(
    (path) => posix.basename(path) === "package.json",
  );
  const siblings = new Map<unknown, Fields>();
  for (const path of new Set([...onDisk.map((found) => posix.join(home, found)), ...declared])) {
    const folder = posix.dirname(path);
    const isOwn = join(context.root, folder) === join(context.root, directory);
    const manifest = readManifest(context, path);
    if (manifest && !isOwn && (await covers(context, home, globs, folder)))
      siblings.set(manifest["name"], manifest);
  }
  return siblings;
}

/** The spec that links a package of the same workspace. Asked by name alone, most managers fetch a stranger's. */
export async function siblingSpec(
  context: Context,
  directory: string,
  name: string,
): Promise<string | undefined> {
  const setup = await setupOf(context, directory);
  const sibling = (await context.once(`siblings ${directory}`, () => siblingsOf(context, setup))).get(name);
  if (!sibling) return undefined;
  const goesByRange =
    setup.name === "npm" || (setup.name === "yarn" && wantsClassicYarn(context, setup) !== false);
  if (!goesByRange) return "workspace:*";
  return typeof sibling["version"] === "string" ? `^${sibling["version"]}` : "*";
}

/** The range that a spec such as `catalog:` or `catalog:react18` stands for. Undefined if no catalog has it. */
export async function catalogRange(
  context: Context,
  directory: string,
  name: string,
  spec: string,
): Promise<string | undefined> {
  const { home } = await setupOf(context, directory);
  const manifest = readManifest(context, posix.join(home, "package.json"));
  const settings = [PNPM_WORKSPACE, ".yarnrc.yml"].map((file) => yamlAt(context, posix.join(home, file)));
  const catalog = spec.slice("catalog:".length) || "default";
  const ranges = [...settings, manifest, manifest?.["workspaces"]].flatMap((holder) => [
    fieldAt(holder, "catalogs", catalog, name),
    catalog === "default" ? fieldAt(holder, "catalog", name) : undefined,
  ]);
  return ranges.find((range) => range !== undefined)?.toString();
}
