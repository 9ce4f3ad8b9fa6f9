export default {
  testMatch: ["<rootDir>/__tests__/**/*.test.js"],
  transform: {},
  testEnvironment: "<rootDir>/__tests__/support/jest-environment.js",
  modulePathIgnorePatterns: ["<rootDir>/demo", "<rootDir>/blog", "<rootDir>/__tests__/fixtures"],
  setupFilesAfterEnv: ["<rootDir>/__tests__/support/setup.js"],
  // A guard against hangs, not a measure of speed: some tests install real packages.
  testTimeout: 300_000,
  maxWorkers: "100%",
};
