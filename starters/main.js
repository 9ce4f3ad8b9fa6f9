// Proves the built-in recipes on real starters. CONTRIBUTING.md says how to use it.
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import pLimit from "p-limit";
import { cachedStarter } from "./cache.js";
import { writeCatalogue } from "./catalogue.js";
import { judgePair } from "./pair.js";
import { PROOFS } from "./proofs/index.js";
import { STARTERS } from "./starters.js";

/** What CI runs: each recipe at least once, on the starters that are quick to install and run on any Node. */
const SLICE = {
  "vite-react": ["eslint", "tailwind", "biome", "component", "library", "storybook"],
  "vite-vue": ["six-reversed", "sentry", "jest"],
  express: [
    "playwright",
    "drizzle",
    "knip",
    "jest-added-to-vitest",
    "dependabot",
    "github-repo",
    "changesets",
  ],
  "npm-init": ["library", "blog", "tailwind"],
};
const SHOWN_LINES = 40;

const flag = { type: "boolean" };
const { values: options, positionals: names } = parseArgs({
  allowPositionals: true,
  options: { slice: flag, newest: flag, write: flag, keep: flag },
});

function choosePairs() {
  const unknown = names.find((name) => !Object.hasOwn(PROOFS, name) && !Object.hasOwn(STARTERS, name));
  if (unknown) {
    console.error(`"${unknown}" is neither a row nor a starter.`);
    console.error(`Rows: ${Object.keys(PROOFS).join(", ")}.\nStarters: ${Object.keys(STARTERS).join(", ")}.`);
    process.exit(1);
  }
  const chosenOf = (table) => {
    const named = Object.keys(table).filter((name) => names.includes(name));
    return named.length > 0 ? named : Object.keys(table);
  };
  return chosenOf(PROOFS).flatMap((row) =>
    chosenOf(STARTERS)
      .filter((starter) => PROOFS[row].on?.includes(starter) ?? true)
      .filter((starter) => !options.slice || SLICE[starter]?.includes(row))
      .map((starter) => ({ row, starter })),
  );
}

const made = new Map();

async function run({ row, starter }) {
  if (!made.has(starter)) made.set(starter, cachedStarter(starter, options));
  const start = Date.now();
  const { verdict, detail } = await made.get(starter).then(
    (cached) => judgePair(row, cached, options),
    (error) => ({ verdict: "broken", detail: `The starter cannot be made: ${error.message}` }),
  );
  console.log(`${verdict.padEnd(8)} ${row} on ${starter}  ${Math.round((Date.now() - start) / 1000)} s`);
  if (detail) {
    const [first, ...rest] = detail.trimEnd().split("\n");
    console.log([first, ...rest.slice(-SHOWN_LINES)].map((text) => `    ${text}`).join("\n"));
  }
  return { row, starter, verdict };
}

// Exiting stops the programs that the trials have started, which a signal alone would not.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(130));

const pairs = choosePairs();
const limit = pLimit(availableParallelism());
const results = await Promise.all(pairs.map((pair) => limit(run, pair)));
const count = (verdict) => results.filter((result) => result.verdict === verdict).length;
console.log(
  `\n${pairs.length} pairs: ${count("works")} work, ${count("already")} were done already, ${count("refused")} are refused as expected, ${count("broken")} are broken.`,
);
if (options.write) writeCatalogue(results);
process.exit(pairs.length === 0 || count("broken") > 0 ? 1 : 0);
