// What items ask of the config file of Tailwind 3.
import { posix } from "node:path";
import { isObject, RecipeError } from "../../../provider.js";
import { code } from "../../code.js";
import { JsConfig } from "../../values/js-config.js";
import { requireSetup } from "../project/destinations.js";
import { fromHere, type Site } from "../project/site.js";
import type { Item } from "../registry/item.js";
import type { Entry } from "../registry/item-tree.js";
import { type Declaration, declare } from "../translation.js";

const PLUGIN = /^require\((["'])@?\w[\w./@-]*\1\)$/;

export function hasTailwindConfig({ tailwind: { config } }: Item): boolean {
  return config.plugins.length + Object.keys(config.theme).length > 0;
}

/** Each colour or animation is a resource of its own, so that items can share `theme.extend`. */
function settingsIn(value: unknown, path: string[]): [string[], unknown][] {
  const isHolder = path.length < (path[1] === "extend" ? 4 : 3);
  if (!isHolder || !isObject(value)) return [[path, value]];
  return Object.entries(value).flatMap(([key, inner]) => settingsIn(inner, [...path, key]));
}

function configFile(site: Site, name: string): string {
  const { folder, settings } = site.ui ?? requireSetup(site, name);
  const { config } = settings.tailwind;
  if (config && site.context.exists(posix.join(folder, config)))
    return fromHere(site, posix.join(folder, config));
  throw new RecipeError(
    `${name} has settings for Tailwind, and its config file "${config ?? ""}" does not exist.`,
    {
      hint: `Correct "tailwind.config" in ${settings.file}.`,
    },
  );
}

/** Tailwind runs its config, so nothing but a plain `require` of a package, or plain data, goes into it. */
function refuseCode({ name, item: { tailwind } }: Entry): void {
  const { plugins, theme } = tailwind.config;
  const found = plugins.find((plugin) => !PLUGIN.test(plugin)) ?? /"\$code"/.exec(JSON.stringify(theme))?.[0];
  if (found !== undefined)
    throw new RecipeError(`${name} would put the code ${JSON.stringify(found)} into Tailwind's config.`, {
      hint: 'An item may add only plain values, and plugins as require("name").',
    });
}

export function declareTailwindConfig(site: Site, entries: Entry[]): Declaration[] {
  const declarations = new Map<string, Declaration>();
  for (const entry of entries) {
    refuseCode(entry);
    const { plugins, theme } = entry.item.tailwind.config;
    const file = configFile(site, entry.name);
    declarations.set(
      "darkMode",
      declare(JsConfig, { file, path: "darkMode", value: ["class"], owner: "user" }),
    );
    for (const plugin of plugins)
      declarations.set(
        plugin,
        declare(JsConfig, { file, path: "plugins", value: code(plugin), append: true }),
      );
    for (const [path, value] of settingsIn(theme, ["theme"]))
      declarations.set(path.join("."), declare(JsConfig, { file, path, value, owner: "shared" }, entry.name));
  }
  return [...declarations.values()];
}
