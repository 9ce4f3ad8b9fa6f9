import { basename } from "node:path";
import JestSequencer from "@jest/test-sequencer";

/** These install real packages, so they take longest, though they are among the shortest files. */
const SLOWEST = ["yarn-4.test.js", "pnpm.test.js", "catalogue.test.js", "package.test.js", "blog.test.js"];

function rankOf({ path }) {
  const index = SLOWEST.indexOf(basename(path));
  return index === -1 ? SLOWEST.length : index;
}

/** Starts the slowest files first, so that none is left to run alone at the end. */
export default class Sequencer extends JestSequencer {
  sort(tests) {
    return super.sort(tests).toSorted((left, right) => rankOf(left) - rankOf(right));
  }
}
