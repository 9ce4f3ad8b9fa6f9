// What items need to know of the project that they go into.
import { posix } from "node:path";
import { type HookContext, type ProjectView, RecipeError } from "../../../provider.js";
import { foldersAbove } from "../../npm/workspace.js";
import type { ProjectFacts } from "../../project/facts.js";
import { findFacts } from "../../project/find-facts.js";
import { Aliases } from "./aliases.js";
import { findMappings } from "./mappings.js";
import { readSettings, refuseUnsupported, type Settings } from "./settings.js";

/** A package that has a components.json. */
export interface Setup {
  folder: string;
  settings: Settings;
  aliases: Aliases;
}

/** All paths start at the root. */
export interface Site {
  context: HookContext;
  /** The project without what this recipe has made. */
  view: ProjectView;
  facts: ProjectFacts;
  /** The package that the item is added to. Universal items need none. */
  own: Setup | undefined;
  /** The package that holds the `ui` folder, and so gets the packages and the CSS. In a workspace it may be another. */
  ui: Setup | undefined;
}

async function setupOf(context: HookContext, folder: string, settings: Settings): Promise<Setup> {
  refuseUnsupported(settings);
  const aliases = Object.values(settings.aliases).flatMap((alias) => alias ?? []);
  return { folder, settings, aliases: new Aliases(settings, await findMappings(context, folder, aliases)) };
}

async function uiSetup(context: HookContext, own: Setup): Promise<Setup> {
  const { ui } = own.aliases.folders;
  const folder = [ui, ...foldersAbove(context, ui)].find(
    (above) => above === own.folder || context.exists(posix.join(above, "package.json")),
  );
  if (folder === undefined || isInside(own.folder, folder)) return own;
  const settings = await readSettings(context, folder);
  if (settings) return setupOf(context, folder, settings);
  throw new RecipeError(
    `The "ui" alias of ${own.settings.file} leads into ${folder}, which has no components.json.`,
    {
      hint: "Give that package one, with its own aliases.",
    },
  );
}

export function isInside(path: string, folder: string): boolean {
  return !`${posix.relative(folder, path)}/`.startsWith("../");
}

export async function findSite(context: HookContext, settings: Settings | undefined): Promise<Site> {
  const own = settings && (await setupOf(context, context.directory, settings));
  return {
    context,
    view: await context.withoutRecipe(),
    facts: await findFacts(context, context.directory),
    own,
    ui: own && (await uiSetup(context, own)),
  };
}

/** The package whose aliases and settings hold for a file. */
export function setupFor({ own, ui }: Site, path: string): Setup | undefined {
  return ui && isInside(path, ui.folder) ? ui : own;
}

/** A path as a resource takes it: from the enclosing `<Directory>`. */
export function fromHere({ context }: Site, path: string): string {
  if (isInside(path, ".")) return posix.relative(context.directory, path) || ".";
  throw new RecipeError(`The item would change ${path}, which is outside the project.`, {
    hint: 'In a workspace, run a recipe from its root: <Directory path="apps/web"><Shadcn item="…" /></Directory>.',
  });
}
