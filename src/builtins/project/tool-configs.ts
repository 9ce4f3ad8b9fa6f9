import { posix } from "node:path";
import type { Fields } from "../../provider.js";
import type { FolderView, ToolConfig } from "./facts.js";

const SCRIPTS = ["js", "mjs", "cjs", "ts", "mts", "cts"];
const DATA = ["json", "yaml", "yml"];

function named(stem: string, endings: string[]): string[] {
  return endings.map((ending) => `${stem}.${ending}`);
}

/** The places that most tools read. `#key` is a key of package.json. */
function usualPlaces(tool: string, rc = `.${tool}rc`): string[] {
  return [
    `#${tool}`,
    rc,
    ...named(rc, [...DATA, ...SCRIPTS]),
    ...named(`${tool}.config`, [...SCRIPTS, "json"]),
  ];
}

/** The one that the tool prefers comes first. */
const PLACES: Record<string, string[]> = {
  eslint: [
    ...named("eslint.config", SCRIPTS),
    ...named(".eslintrc", ["js", "cjs", "yaml", "yml", "json"]),
    ".eslintrc",
    "#eslintConfig",
  ],
  prettier: [...usualPlaces("prettier"), ...named(".prettierrc", ["json5", "toml"])],
  "lint-staged": usualPlaces("lint-staged", ".lintstagedrc"),
  typescript: ["tsconfig.json"],
  angular: ["angular.json"],
  biome: [...named("biome", ["json", "jsonc"]), ...named(".biome", ["json", "jsonc"])],
  oxlint: [...named(".oxlintrc", ["json", "jsonc"]), ...named("oxlint.config", SCRIPTS)],
  oxfmt: [...named(".oxfmtrc", ["json", "jsonc"]), ...named("oxfmt.config", SCRIPTS)],
  dprint: [...named("dprint", ["json", "jsonc"]), ...named(".dprint", ["json", "jsonc"])],
  knip: [
    ...named("knip", ["json", "jsonc", "ts", "js"]),
    ...named(".knip", ["json", "jsonc"]),
    ...usualPlaces("knip"),
  ],
  karma: named("karma.conf", SCRIPTS),
  storybook: named(".storybook/main", SCRIPTS),
  changesets: [".changeset/config.json"],
  dependabot: named(".github/dependabot", ["yml", "yaml"]),
  renovate: [
    ...["renovate", ".github/renovate", ".renovaterc"].flatMap((stem) => named(stem, ["json", "json5"])),
    ".renovaterc",
    "#renovate",
  ],
};

/** A package of a workspace takes these tools' configs from above. */
const INHERITED = new Set(["eslint", "prettier", "biome", "oxlint", "oxfmt", "dprint", "lint-staged"]);

/** The folder itself and then those above it, up to its workspace's root, each with its package.json. */
export type Holders = { folder: string; manifest: Fields; hasKey(key: string): boolean }[];

export function findConfig(view: FolderView, holders: Holders, tool: string): ToolConfig | undefined {
  const places = Object.hasOwn(PLACES, tool) ? (PLACES[tool] ?? []) : usualPlaces(tool);
  for (const { folder, hasKey } of INHERITED.has(tool) ? holders : holders.slice(0, 1)) {
    for (const place of places) {
      const key = place.startsWith("#") ? place.slice(1) : undefined;
      const file = posix.join(folder, key ? "package.json" : place);
      if (key ? hasKey(key) : view.has(file)) return key ? { file, key } : { file };
    }
  }
  return undefined;
}
