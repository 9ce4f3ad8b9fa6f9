import { posix } from "node:path";
import { parseDotenv, tryDecode } from "../../../edit.js";
import { File } from "../../files/file.js";
import { isSameCode } from "../code/same-code.js";
import { SCRIPT } from "../code/script.js";
import { transform, type Transformed } from "../code/transform.js";
import { requireSetup } from "../project/destinations.js";
import { fromHere, setupFor, type Site } from "../project/site.js";
import { isVerbatim } from "../registry/item.js";
import { inOrder } from "../registry/item-tree.js";
import { type Declaration, declare } from "../translation.js";
import { type PlacedFile, visibleTo } from "./placed-files.js";
import { Repointer } from "./repointer.js";
import { stylesheetText } from "./styles.js";
import { firstDotenvFile, refuseSteering, variableIn } from "./variables.js";

export type FinishedFile = PlacedFile & Transformed;

function hasHeadingFont(site: Site, { entry }: PlacedFile): boolean {
  const variables = inOrder(entry).flatMap(({ item }) => Object.values(item.cssVars).flatMap(Object.keys));
  return (
    variables.some((name) => /^(?:--)?font-heading$/.test(name)) ||
    stylesheetText(site).includes("--font-heading:")
  );
}

async function finish(site: Site, placed: PlacedFile, all: PlacedFile[]): Promise<FinishedFile> {
  const { entry, file, path } = placed;
  if (isVerbatim(file) || !SCRIPT.test(file.path))
    return { ...placed, text: file.content, specifiers: [], packages: [] };
  const setup = setupFor(site, path) ?? requireSetup(site, entry.name);
  const repointer = new Repointer(site, setup, placed, visibleTo(entry, all));
  const transformed = await transform(entry.name, file.path, file.content, {
    settings: setup.settings,
    hasHeadingFont: file.content.includes("cn-font-heading") && hasHeadingFont(site, placed),
    repoint: (specifier) => repointer.repoint(specifier),
  });
  return { ...placed, ...transformed };
}

/** Of several files for one destination, the last wins. */
export function finishFiles(site: Site, all: PlacedFile[]): Promise<FinishedFile[]> {
  const winners = new Map(all.map((placed) => [placed.path, placed]));
  const wanted = all.filter((placed) => winners.get(placed.path) === placed || isDotenv(placed.path));
  return Promise.all(wanted.map((placed) => finish(site, placed, all)));
}

function isDotenv(path: string): boolean {
  return /^\.env(?:\.|$)/i.test(posix.basename(path));
}

/** Where the project has such a file, the variables that it lacks are added to that. */
function declareDotenv(site: Site, { entry, path, text }: FinishedFile, isOnlyOne: boolean): Declaration[] {
  refuseSteering(entry.name, text);
  const { context, view } = site;
  const folder = posix.dirname(path);
  const isNew = context.exists(path) ? !view.has(path) : firstDotenvFile(site, folder) === undefined;
  if (isNew && isOnlyOne)
    return [declare(File, { path: fromHere(site, path), content: text, owner: "user" })];
  return Object.entries(parseDotenv(text)).map(([name, value]) =>
    variableIn(site, folder, name, value, isNew || context.exists(path) ? path : undefined),
  );
}

export function declareFile(site: Site, finished: FinishedFile, all: FinishedFile[]): Declaration[] {
  const { entry, path, text } = finished;
  if (isDotenv(path))
    return declareDotenv(site, finished, all.filter((one) => one.path === path).length === 1);
  const ownPath = fromHere(site, path);
  const bytes = site.context.readFile(path);
  const present = bytes && tryDecode(bytes)?.text;
  const hasServerComponents = setupFor(site, path)?.settings.rsc ?? true;
  const adopt =
    present !== undefined && present !== text && isSameCode(path, present, text, hasServerComponents);
  return [declare(File, { path: ownPath, content: text, adopt, owner: "shared" }, entry.name)];
}
