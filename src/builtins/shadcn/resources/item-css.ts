// What one item asks of the stylesheet, for Tailwind 3 or 4.
import * as v from "valibot";
import type { CssTree, Item } from "../registry/item.js";
import { isEmpty, mergeTrees } from "./css-tree.js";

const THEME = "@theme inline";
const RADIUS_FACTORS = { sm: 0.6, md: 0.8, lg: 1, xl: 1.4, "2xl": 1.8, "3xl": 2.2, "4xl": 2.6 };

const animations = v.object({
  extend: v.object({
    keyframes: v.fallback(v.record(v.string(), v.record(v.string(), v.record(v.string(), v.string()))), {}),
    animation: v.fallback(v.record(v.string(), v.string()), {}),
  }),
});

function bare(name: string): string {
  return name.replace(/^--/, "");
}

/** Tailwind 3's items call this colour by a longer name. */
function nameIn4(name: string): string {
  return bare(name).replace(/^sidebar-background$/, "sidebar");
}

function isHslTriple(value: string): boolean {
  return /^[\d.]+(?:deg)? [\d.]+% [\d.]+%$/.test(value);
}

function isColour(value: string): boolean {
  return isHslTriple(value) || /^(?:hsl|rgb|oklch|#)|--color-/.test(value);
}

function block(selector: string, entries: [string, CssTree[string]][]): CssTree {
  return entries.length > 0 ? { [selector]: Object.fromEntries(entries) } : {};
}

export function hasVariables({ cssVars }: Item): boolean {
  return Object.values(cssVars).some((values) => !isEmpty(values));
}

export function variablesOf({ cssVars: { theme, light, dark } }: Item, isTailwind4: boolean): CssTree {
  const asGiven = (values: Record<string, string>): [string, string][] =>
    Object.entries(values).map(([name, value]) => [`--${bare(name)}`, value]);
  if (!isTailwind4)
    return block(
      "@layer base",
      Object.entries({
        ...block(".theme", asGiven(theme)),
        ...block(":root", asGiven(light)),
        ...block(".dark", asGiven(dark)),
      }),
    );
  const asColours = (values: Record<string, string>): [string, string][] =>
    Object.entries(values).map(([name, value]) => [
      `--${nameIn4(name)}`,
      isHslTriple(value) ? `hsl(${value})` : value,
    ]);
  return {
    ...block(THEME, asGiven(theme)),
    ...block(":root", asColours(light)),
    ...block(".dark", asColours(dark)),
  };
}

function referencesTo(name: string, value: string): [string, string][] {
  if (name !== "radius") return [[isColour(value) ? `--color-${name}` : `--${name}`, `var(--${name})`]];
  return Object.entries(RADIUS_FACTORS).map(([size, factor]) => [
    `--radius-${size}`,
    factor === 1 ? "var(--radius)" : `calc(var(--radius) * ${factor})`,
  ]);
}

/** What Tailwind 4 needs in order to make classes of the variables, and the parts of a Tailwind 3 config that it can take. */
export function wiringOf({ cssVars: { theme, light, dark }, tailwind: { config } }: Item): CssTree {
  const own = new Set(Object.keys(theme).map((name) => `--${bare(name)}`));
  const references = Object.entries({ ...light, ...dark, ...light, ...theme })
    .flatMap(([name, value]) => referencesTo(nameIn4(name), value))
    .filter(([property]) => !own.has(property));
  const { keyframes = {}, animation = {} } = v.is(v.object({ extend: v.object({}) }), config.theme)
    ? v.parse(animations, config.theme).extend
    : {};
  const plugins = config.plugins.flatMap((plugin) => /^require\(["']([^"']+)["']\)$/.exec(plugin)?.[1] ?? []);
  return {
    ...Object.fromEntries(plugins.map((name) => [`@plugin "${name}"`, {}])),
    ...block(THEME, [
      ...references,
      ...Object.entries(animation).map(([name, value]): [string, string] => [`--animate-${name}`, value]),
      ...Object.entries(keyframes).map(([name, frames]): [string, CssTree] => [`@keyframes ${name}`, frames]),
    ]),
  };
}

export function rulesOf({ css }: Item, isTailwind4: boolean): CssTree {
  const parts = Object.entries(css).map(([key, value]): CssTree => {
    // Tailwind 4 keeps only those keyframes of the theme that a class uses.
    if (isTailwind4 && key.startsWith("@keyframes ")) return { [THEME]: { [key]: value } };
    return { [key.replace(/^@plugin ([^"'].*)$/, '@plugin "$1"')]: value };
  });
  return parts.reduce(mergeTrees, {});
}
