// Usage: npm run bench [-- start-up files scale instances review]
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { contendersIn } from "./contenders.js";
import { instanceContenders } from "./instances.js";
import { measure } from "./measure.js";
import { reviewTimes } from "./review.js";

const folder = mkdtempSync(join(tmpdir(), "recipe-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
const { node, flag, recipe, hygen, plop } = contendersIn(folder);
const inTerminal = (contender) => ({ ...contender, isTerminal: true });

function verdict(what, value, limit, unit) {
  const figure = unit === "×" ? value.toFixed(2) : value.toFixed(0);
  console.log(`  ${value <= limit ? "met   " : "MISSED"}  ${what}: ${figure} ${unit} (at most ${limit})`);
}

/** `ratios` are [contender, rival, limit], and `memory` are [contender, limit]. */
async function compare(title, contenders, { rounds, ratios, memory = [] }) {
  console.log(`\n${title}`);
  const results = await measure(folder, contenders, rounds);
  for (const [name, { milliseconds, megabytes }] of Object.entries(results)) {
    console.log(
      `  ${name.padEnd(22)}${milliseconds.toFixed(0).padStart(6)} ms${megabytes.toFixed(0).padStart(6)} MB`,
    );
  }
  for (const [name, rival, limit] of ratios)
    verdict(`${name} / ${rival}`, results[name].milliseconds / results[rival].milliseconds, limit, "×");
  for (const [name, limit] of memory) verdict(name, results[name].megabytes, limit, "MB");
}

const suites = {
  "start-up": () =>
    compare(
      "Start-up",
      { "node -e 0": node(), "--help": flag("--help"), "--version": flag("--version") },
      {
        rounds: 41,
        ratios: [
          ["--help", "node -e 0", 1.5],
          ["--version", "node -e 0", 1.5],
        ],
      },
    ),

  async files() {
    for (const count of [10, 1000]) {
      const contenders = {
        "node -e 0": node(),
        hygen: hygen(count),
        plop: plop(count),
        "recipe, compiled": recipe(count),
        "recipe, empty cache": recipe(count, { isCold: true }),
        "plop, terminal": inTerminal(plop(count)),
        "recipe, terminal": inTerminal(recipe(count)),
      };
      const ratios = [
        ["recipe, compiled", "hygen", 0.85],
        ["recipe, empty cache", "hygen", 1.3],
        ["recipe, empty cache", "plop", 1],
        ["recipe, terminal", "plop, terminal", 1],
      ];
      await compare(`${count} files`, contenders, { rounds: count === 10 ? 21 : 9, ratios });
    }
  },

  async scale() {
    for (const shape of ["files", "nested", "json"]) {
      const contenders = {
        "1,000 compiled": recipe(1000, { shape }),
        "10,000 compiled": recipe(10_000, { shape }),
        "1,000 empty cache": recipe(1000, { shape, isCold: true }),
        "10,000 empty cache": recipe(10_000, { shape, isCold: true }),
      };
      const ratios = [
        ["10,000 compiled", "1,000 compiled", 12],
        ["10,000 empty cache", "1,000 empty cache", 12],
      ];
      await compare(`Scale: ${shape}`, contenders, {
        rounds: 3,
        ratios,
        memory: [
          ["10,000 compiled", 250],
          ["10,000 empty cache", 600],
        ],
      });
    }
  },

  async instances() {
    const contenders = {
      ...(await instanceContenders(folder, 50)),
      ...(await instanceContenders(folder, 500)),
    };
    await compare("Instances", contenders, {
      rounds: 5,
      ratios: [["500: update all", "50: update all", 12]],
    });
  },

  async review() {
    console.log("\nThe review, with 10 rows and with 10,000");
    const [few, many] = [await reviewTimes(folder, 10, 21), await reviewTimes(folder, 10_000, 21)];
    for (const key of Object.keys(few))
      console.log(
        `  ${key.padEnd(24)}${[few, many].map((times) => `${times[key].toFixed(0)} ms`.padStart(9)).join("")}`,
      );
  },
};

console.log(
  `Node ${process.version}, ${process.platform} ${process.arch}, ${availableParallelism()} cores. Medians of whole processes.`,
);
const chosen = process.argv.slice(2);
for (const [name, run] of Object.entries(suites))
  if (chosen.length === 0 || chosen.includes(name)) await run();
