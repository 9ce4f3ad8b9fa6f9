import fc from "fast-check";
import { historiesKeepTheGuarantees } from "./model/histories.js";

test("any history of runs, keeps, edits by hand, git merges, clones, undos and destroys keeps the guarantees", () =>
  fc.assert(historiesKeepTheGuarantees, {
    seed: Number(process.env.PROPERTY_SEED ?? 20261221),
    numRuns: 80,
  }));
