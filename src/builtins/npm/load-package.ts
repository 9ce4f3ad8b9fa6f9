import { posix } from "node:path";
import type { Context, LoadContext } from "../../provider.js";
import { withDeclaredFiles } from "./declared-files.js";
import { readManifest, type Section, SECTIONS, specIn } from "./manifest.js";
import { foldersAbove, isWorkspaceRoot } from "./workspace.js";

export interface Package {
  name: string;
  version?: string | undefined;
  section: Section;
  /** For a package of the same workspace that has no `version`: the spec that links it. */
  linked?: string | undefined;
  absent?: boolean;
  beforeKey?: string | undefined;
  afterKey?: string | undefined;
}

async function withLink(project: Context, wanted: Package, folder: string): Promise<Package> {
  const { siblingSpec } = await import("./workspace-specs.js");
  const linked = await siblingSpec(project, folder, wanted.name);
  return linked === undefined ? wanted : { ...wanted, linked };
}

/** A catalog is shared by the workspace, so its entry is not one recipe's to change. */
async function warnOfCatalog(
  context: LoadContext,
  name: string,
  version: string,
  path: string,
): Promise<void> {
  const manifest = readManifest(context, path);
  const spec = SECTIONS.map((section) => specIn(manifest, section, name)).find((one) =>
    one?.startsWith("catalog:"),
  );
  if (!spec || version.startsWith("catalog:")) return;
  const { catalogRange } = await import("./workspace-specs.js");
  const { satisfies } = await import("./ranges.js");
  const range = await catalogRange(withDeclaredFiles(context), posix.dirname(path), name, spec);
  if (range === undefined || satisfies(range, version)) return;
  context.warn(
    `${name} stays at ${range}, from the workspace's catalog, although the recipe asks for ${version}.`,
    "Change its entry in the catalog.",
  );
}

/** Adds what a workspace says of the package. Outside one it does not wait. */
export function loadPackage(context: LoadContext, wanted: Package, path: string): Package | Promise<Package> {
  const folder = posix.dirname(path);
  const project = withDeclaredFiles(context);
  const hasWorkspace = project.once(`workspace around ${folder}`, () =>
    [folder, ...foldersAbove(project, folder)].some((candidate) => isWorkspaceRoot(project, candidate)),
  );
  if (!hasWorkspace) return wanted;
  if (wanted.version === undefined) return withLink(project, wanted, folder);
  return warnOfCatalog(context, wanted.name, wanted.version, path).then(() => wanted);
}
