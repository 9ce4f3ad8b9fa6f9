import { availableParallelism } from "node:os";

export default {
  testMatch: ["<rootDir>/__tests__/**/*.test.js"],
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
