import { posix } from "node:path";
import { RecipeError } from "../../../provider.js";
import { Css } from "../../css/css.js";
import { requireSetup } from "../project/destinations.js";
import { fromHere, type Setup, type Site } from "../project/site.js";
import type { CssTree } from "../registry/item.js";
import type { Entry } from "../registry/item-tree.js";
import { type Declaration, declare, type Warning } from "../translation.js";
import { isEmpty, mergeTrees, printCss, withoutOverridden } from "./css-tree.js";
import { hasVariables, rulesOf, variablesOf, wiringOf } from "./item-css.js";
import { declareTailwindConfig, hasTailwindConfig } from "./tailwind-config.js";

/** One `<Css>` of one item. */
interface Part {
  entry: Entry;
  kind: "variables" | "theme" | "rules";
  tree: CssTree;
}

const DARK_VARIANT = { "@custom-variant dark (&:is(.dark *))": {} };

function stylesheetOf({ folder, settings }: Setup): string {
  return posix.join(folder, settings.tailwind.css);
}

export function stylesheetText({ context, ui }: Site): string {
  return (ui?.settings.tailwind.css && context.readOriginalText(stylesheetOf(ui))) || "";
}

function isTheme({ item }: Entry): boolean {
  return item.type === "registry:theme" || item.type === "registry:style";
}

function partsOf(site: Site, entry: Entry, replacesTheme: boolean, isTailwind4: boolean): Part[] {
  const { item } = entry;
  const variables = variablesOf(item, isTailwind4);
  // A stylesheet that has variants of its own, and no dark one, follows the system's colour scheme on purpose.
  const css = stylesheetText(site);
  const takesVariant = !css.includes("@custom-variant") || /@custom-variant\s+dark\b/.test(css);
  const wiring =
    isTailwind4 && hasVariables(item) ? { ...(takesVariant && DARK_VARIANT), ...wiringOf(item) } : {};
  return [
    { entry, kind: "theme", tree: replacesTheme ? variables : {} },
    { entry, kind: "variables", tree: replacesTheme ? wiring : mergeTrees(wiring, variables) },
    { entry, kind: "rules", tree: rulesOf(item, isTailwind4) },
  ];
}

function requireStylesheet(site: Site, { name }: Entry): string {
  const setup = site.ui ?? requireSetup(site, name);
  const path = stylesheetOf(setup);
  if (setup.settings.tailwind.css && site.context.readOriginalText(path) !== undefined)
    return fromHere(site, path);
  throw new RecipeError(
    `${name} has CSS, and the stylesheet "${setup.settings.tailwind.css}" does not exist.`,
    {
      hint: `Correct "tailwind.css" in ${setup.settings.file}.`,
    },
  );
}

function declarePart(site: Site, root: Entry, { entry, kind, tree }: Part, later: CssTree): Declaration[] {
  const rest = withoutOverridden(tree, later);
  if (isEmpty(rest)) return [];
  // What another item has cut down is not the resource that the item has by itself.
  const isCut = JSON.stringify(rest) !== JSON.stringify(tree);
  const name = `${entry.name} ${kind}${isCut ? ` under ${root.name}` : ""}`;
  // Replacing the colours is what a theme is asked for. After that they are the user's to change.
  const owner = kind === "theme" && !site.view.isApplied ? "recipe" : "shared";
  const file = requireStylesheet(site, entry);
  const props = {
    file,
    name,
    content: printCss(rest),
    ifAbsent: kind === "variables" || undefined,
    owner,
  } as const;
  return [declare(Css, props, entry.name)];
}

/** `entries` are the `root` and its dependencies, in order. */
export function declareStyles(site: Site, root: Entry, entries: Entry[], warnings: Warning[]): Declaration[] {
  const isTailwind4 = site.ui?.settings.tailwind.config === "" || !site.facts.uses("tailwindcss", "<4");
  const parts = entries.flatMap((entry) =>
    partsOf(site, entry, isTheme(root) && isTheme(entry), isTailwind4),
  );
  let later: CssTree = {};
  const declarations = parts.toReversed().flatMap((part) => {
    const declared = declarePart(site, root, part, later);
    later = mergeTrees(part.tree, later);
    return declared;
  });
  const configured = entries.filter(({ item }) => hasTailwindConfig(item));
  if (!isTailwind4) return [...declarations.reverse(), ...declareTailwindConfig(site, configured)];
  for (const { name, item } of configured)
    if (!hasVariables(item) && isEmpty(item.css))
      warnings.push({
        message: `${name} has settings for Tailwind 3 only, which are left out.`,
        hint: "Its animations or colours may be missing. Look for a version for Tailwind 4.",
      });
  return declarations.reverse();
}
