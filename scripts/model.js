// Plays many random histories, each from a seed of its own: `npm run test:model -- [count] [first seed]`.
// A single history that fails is shrunk, and shown in full.
import fc from "fast-check";
import { historiesKeepTheGuarantees } from "../__tests__/model/histories.js";

const [count = 5000, first = 1] = process.argv.slice(2).map(Number);
let failures = 0;

for (let seed = first; seed < first + count; seed++) {
  const options = { seed, numRuns: 1, unbiased: true, endOnFailure: count > 1 };
  const result = await fc.check(historiesKeepTheGuarantees, options);
  if (!result.failed) continue;
  failures++;
  const { message } = result.errorInstance;
  console.log(`Seed ${seed}: ${count > 1 ? message.split("\n")[0] : message}`);
  if (count === 1) console.log(fc.stringify(result.counterexample));
}

console.log(`${failures} of ${count} histories broke a guarantee.`);
process.exitCode = failures > 0 ? 1 : 0;
