import { availableParallelism } from "node:os";

/** These hold on Windows. The others rest on modes, signals or links, or on loopback, which Wine lacks. */
const ON_WINDOWS = ["destroy", "editors", "faults", "letter-case", "moves", "systems", "undo", "updating"];

function testFiles() {
  if (process.env.WINE_NODE) return ON_WINDOWS;
  return process.platform === "win32" ? [...ON_WINDOWS, "managers/*"] : ["**/*"];
}

export default {
  testMatch: testFiles().map((name) => `<rootDir>/__tests__/${name}.test.js`),
  transform: {},
  testEnvironment: "<rootDir>/__tests__/support/jest-environment.js",
  modulePathIgnorePatterns: ["<rootDir>/demo", "<rootDir>/blog", "<rootDir>/__tests__/fixtures"],
  setupFilesAfterEnv: ["<rootDir>/__tests__/support/setup.js"],
  // A guard against hangs, not a measure of speed: some tests install real packages.
  testTimeout: 300_000,
  // One more worker than cores, since tests also wait: for the registry, a retry or a terminal.
  // Not a percentage, because jest reads "150%" as 150 workers.
  maxWorkers: availableParallelism() + 1,
  testSequencer: "<rootDir>/__tests__/support/sequencer.js",
};
