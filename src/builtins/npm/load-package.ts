import { posix } from "node:path";
import type { LoadContext } from "../../provider.js";
import { withDeclaredFiles } from "./declared-files.js";
import { readManifest, type Section, SECTIONS, specIn } from "./manifest.js";
import { foldersAbove, isWorkspaceRoot } from "./workspace.js";

export interface Package {
  name: string;
  version?: string | undefined;
  section: Section;
  /** For a package of the same workspace that has no `version`: the spec that links it. */
  linked?: string | undefined;
}

/** A catalog is shared by the workspace, so its entry is not one recipe's to change. */
async function warnOfCatalog(
  context: LoadContext,
  folder: string,
  { name, version }: Package,
  spec: string,
): Promise<void> {
  const { catalogRange } = await import("./workspace-specs.js");
  const { satisfies } = await import("./ranges.js");
  const range = await catalogRange(withDeclaredFiles(context), folder, name, spec);
  if (range === undefined || satisfies(range, version)) return;
  context.warn(
    `${name} stays at ${range}, from the workspace's catalog, although the recipe asks for ${version}.`,
    "Change its entry in the catalog.",
  );
}

async function inWorkspace(context: LoadContext, wanted: Package, path: string): Promise<Package> {
  const { name, version } = wanted;
  const folder = posix.dirname(path);
  if (version === undefined) {
    const linked = await (
      await import("./workspace-specs.js")
    ).siblingSpec(withDeclaredFiles(context), folder, name);
    return linked === undefined ? wanted : { ...wanted, linked };
  }
  const manifest = readManifest(context, path);
  const spec = SECTIONS.map((section) => specIn(manifest, section, name)).find((one) =>
    one?.startsWith("catalog:"),
  );
  if (spec && !version.startsWith("catalog:")) await warnOfCatalog(context, folder, wanted, spec);
  return wanted;
}

/** Adds what a workspace says of the package. Outside one it does not wait. */
export function loadPackage(context: LoadContext, wanted: Package, path: string): Package | Promise<Package> {
  const folder = posix.dirname(path);
  const project = withDeclaredFiles(context);
  const hasWorkspace = project.once(`workspace around ${folder}`, () =>
    [folder, ...foldersAbove(project, folder)].some((candidate) => isWorkspaceRoot(project, candidate)),
  );
  return hasWorkspace ? inWorkspace(context, wanted, path) : wanted;
}
