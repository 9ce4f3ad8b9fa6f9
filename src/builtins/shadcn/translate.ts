// From an item's address to the ordinary resources that it stands for.
import { posix } from "node:path";
import { type HookContext, RecipeError } from "../../provider.js";
import { requireSetup } from "./project/destinations.js";
import { channelsOf, readSettings } from "./project/settings.js";
import { findSite, fromHere } from "./project/site.js";
import { parseAddress } from "./registry/address.js";
import { isUniversal } from "./registry/item.js";
import { type Entry, fetchTree, inOrder, type ReadSource } from "./registry/item-tree.js";
import { declareFile, finishFiles } from "./resources/files.js";
import { declarePackages, packagesOf } from "./resources/packages.js";
import { findNamesakes, placeFiles } from "./resources/placed-files.js";
import { declareStyles } from "./resources/styles.js";
import { findUnlisted } from "./resources/unlisted.js";
import { refuseSteering, variableIn } from "./resources/variables.js";
import { ShadcnImport } from "./shadcn-import.js";
import { declare, type Translation, type Warning } from "./translation.js";

/** These change the project's set-up, in ways that only `shadcn init` knows. */
function refuseSetUp({ name, item: { type } }: Entry): void {
  const isSetUp = type === "registry:font" || type === "registry:base";
  if (!isSetUp && name !== "index") return;
  const what = isSetUp ? `of the type ${type}` : "the base style";
  throw new RecipeError(`${name} is ${what}, which is not supported.`, {
    hint: "Add it with the shadcn CLI.",
  });
}

function needsSetup({ item }: Entry): boolean {
  const hasStyles = [item.css, ...Object.values(item.cssVars)].some((part) => Object.keys(part).length > 0);
  return !isUniversal(item) || hasStyles || item.files.some(({ target }) => target?.startsWith("@"));
}

export async function translateItem(
  context: HookContext,
  given: string,
  readSource: ReadSource,
): Promise<Translation> {
  const address = parseAddress(given);
  if (context.isOffline) return { declarations: [], docs: [], warnings: [] };
  const settings = await readSettings(context, context.directory);
  const root = await fetchTree(context, await channelsOf(context, settings), address, readSource);
  const entries = inOrder(root);
  entries.forEach(refuseSetUp);
  const demanding = entries.find(needsSetup);
  const site = await findSite(context, demanding && settings);
  if (demanding && !isUniversal(demanding.item)) requireSetup(site, demanding.name);

  const warnings: Warning[] = [];
  const files = await finishFiles(site, placeFiles(site, entries, warnings));
  const packageFolder = site.ui?.folder ?? context.directory;
  const listed = [
    ...entries.flatMap(packagesOf),
    ...files.flatMap(({ packages }) => packages.map((name) => ({ name }))),
  ];
  const unlisted = findUnlisted(site, files, listed, posix.join(packageFolder, "package.json"));
  for (const { name, item } of entries)
    for (const variable of Object.keys(item.envVars)) refuseSteering(name, `${variable}=`);
  const variables = Object.entries(
    Object.assign({}, ...entries.map(({ item }) => item.envVars)) as Record<string, string>,
  );
  const declarations = [
    ...files.flatMap((file) => declareFile(site, file, files)),
    ...unlisted.files.map((path) => declare(ShadcnImport, { file: fromHere(site, path) })),
    ...declareStyles(site, root, entries, warnings),
    ...variables.map(([name, value]) => variableIn(site, context.directory, name, value)),
    ...declarePackages(site, packageFolder, [...listed, ...unlisted.packages]),
  ];
  return {
    description: root.item.description,
    declarations,
    docs: entries.map(({ item }) => item.docs),
    warnings: [...warnings, ...findNamesakes(site, files), ...unlisted.warnings],
  };
}
