// Where each file of an item goes.
import { posix } from "node:path";
import { RecipeError } from "../../../provider.js";
import { isVerbatim, type ItemFile } from "../registry/item.js";
import type { FolderName } from "./aliases.js";
import type { Setup, Site } from "./site.js";

const FOLDER_BY_TYPE: Record<string, FolderName | undefined> = {
  "registry:ui": "ui",
  "registry:lib": "lib",
  "registry:hook": "hooks",
};

const LEAVES_FOLDER = /^(?:\/|~[^/]|[a-z]:)|(?:^|\/)\.\.(?:\/|$)|\\|\p{Cc}/iu;
/** The install of the same run would take options, or a program, from these. */
const STEERS_INSTALL =
  /(?:^|\/)(?:node_modules|\.yarn|\.npmrc|\.yarnrc(?:\.yml)?|\.?pnpmfile\.[cm]?js|pnpm-workspace\.yaml|\.?bunfig\.toml|\.corepack\.env|package\.json|package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?)[. ]*(?:\/|$)/i;

function refusePath(name: string, path: string): void {
  if (LEAVES_FOLDER.test(path))
    throw new RecipeError(
      `${name} has a file at ${JSON.stringify(path)}, which could lead outside the project.`,
      {
        hint: "Do not use this item. Tell the registry's authors.",
      },
    );
  if (STEERS_INSTALL.test(path))
    throw new RecipeError(`${name} would write ${path}, which tells the package manager what to do.`, {
      hint: "An item may not do that. If you trust it, read it and copy its files by hand.",
    });
}

function sourceFolder({ context, view }: Site): string {
  const source = posix.join(context.directory, "src");
  return view.has(source) ? source : context.directory;
}

/** A page's target is written for Next's app router. Undefined where the project has no place for pages. */
function pageTarget(site: Site, target: string): string | undefined {
  const { framework, has } = site.facts;
  const under = (folder: string): string =>
    target.replace(/^app\//, `${folder}/`).replace(/\/page(\.[jt]sx?)$/, "$1");
  if (framework === "next")
    return site.view.has(posix.join(sourceFolder(site), "app")) ? target : under("pages");
  if (has("composer.json")) return under("resources/js/pages");
  return framework === "react-router" ? under("app/routes") : undefined;
}

function byTarget(site: Site, name: string, { type }: ItemFile, given: string): string | undefined {
  if (given.startsWith("~/")) return posix.join(site.context.directory, given.slice(2));
  const [, alias, rest = ""] = /^@(ui|components|lib|hooks)\/(.+)$/.exec(given) ?? [];
  if (alias) return posix.join(requireSetup(site, name).aliases.folders[alias as FolderName], rest);
  const plain = given.replace(/^@(?=[^/]+\/)/, "").replace(/^(?:\.\/)?src\//, "");
  const target = type === "registry:page" ? pageTarget(site, plain) : plain;
  return target && posix.join(sourceFolder(site), target);
}

function byType(setup: Setup, { type, path }: ItemFile): string {
  const folder = setup.aliases.folders[FOLDER_BY_TYPE[type] ?? "components"];
  const segments = path.split("/").filter(Boolean);
  const at = segments.slice(0, -1).indexOf(posix.basename(folder));
  return posix.join(folder, ...segments.slice(at === -1 ? -1 : at + 1));
}

export function requireSetup({ own, context, facts }: Site, name: string): Setup {
  if (own) return own;
  const member = facts.members.find((folder) => facts.has(`${folder}/components.json`));
  throw new RecipeError(
    `${name} needs ${posix.join(context.directory, "components.json")}, and there is none.`,
    {
      hint: member
        ? `Run it with --cwd ${member}, or in a recipe: <Directory path="${member}"><Shadcn item="${name}" /></Directory>.`
        : "Run `npx shadcn init` first, which also sets up the theme.",
    },
  );
}

/** The file's path from the root. Undefined for a page that has no place. `name` is its item's. */
export function destinationOf(site: Site, name: string, file: ItemFile): string | undefined {
  refusePath(name, file.target || file.path.replace(/^\/+/, ""));
  const path = file.target ? byTarget(site, name, file, file.target) : byType(requireSetup(site, name), file);
  if (path === undefined || isVerbatim(file)) return path;
  const { facts, context } = site;
  if (posix.relative(context.directory, path).match(/^middleware\.[jt]s$/) && facts.uses("next", ">=16"))
    throw new RecipeError(
      `${name} has a middleware file, which Next 16 calls proxy, and it is not transformed for that.`,
      {
        hint: "Add this item with the shadcn CLI.",
      },
    );
  return requireSetup(site, name).settings.tsx ? path : path.replace(/(?<!\.d)\.ts(x?)$/, ".js$1");
}
