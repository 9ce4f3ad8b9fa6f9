import { posix } from "node:path";

const SAME = ["testTimeout", "clearMocks", "restoreMocks"];
/** Vitest compiles and resolves by itself, and has reports of its own. */
const NEEDLESS = [
  ...["moduleFileExtensions", "extensionsToTreatAsEsm", "transformIgnorePatterns", "verbose", "displayName"],
  ...["coverageProvider", "collectCoverage", "watchPlugins", "watchPathIgnorePatterns", "cacheDirectory"],
];
const COMPILERS = /^(?:ts-jest|babel-jest|@swc\/jest|esbuild-jest)\b/;
const ASSETS = /css|less|svg|png/;
const DEFAULT_MATCH = ["**/__tests__/**/*.?([cm])[jt]s?(x)", "**/?(*.){spec,test}.?([cm])[jt]s?(x)"];

/** Only a pattern for the end of a file's name has a glob that means the same. */
function globOf(pattern) {
  const ending = /^(?:\.\*)?(.+)\$$/.exec(pattern)?.[1] ?? "?";
  const glob = ending
    .replaceAll("\\.", ".")
    .replaceAll(/\((?:\?:)?([\w|]+)\)/g, (whole, choices) => `{${choices.replaceAll("|", ",")}}`)
    .replace(/x\?$/, "{,x}");
  return /^[\w.{},[\]-]+$/.test(glob) ? `**/*${glob}` : undefined;
}

function folderGlobOf(pattern) {
  const [, name] = /^(?:<rootDir>)?\/?([\w.\\/-]+?)\/?$/.exec(pattern) ?? [];
  const literal = name?.replaceAll("\\", "");
  return literal && (/\.[cm]?[jt]sx?$/.test(literal) ? `**/${literal}` : `**/${literal}/**`);
}

/** A mapping of `^@/(.*)$` to a folder is an alias. Vite loads assets and finds a.ts for "./a.js" by itself. */
function aliasOf([pattern, target], fromRoot) {
  if (ASSETS.test(pattern) || target === "$1") return [];
  const [, prefix] = /^\^?([\w@~#$/-]+)\/\(\.[*+]\)\$?$/.exec(pattern) ?? [];
  const [, folder] = /^(<rootDir>.*)\/\$1$/.exec(target) ?? [];
  return [prefix && folder ? [prefix, `/${fromRoot(folder)}`] : undefined];
}

/** Vitest's settings for Jest's, from a config in `folder`. `unknown` names those that have no translation. */
export function translateSettings(jest, folder) {
  const rootDir = posix.join(folder, typeof jest.rootDir === "string" ? jest.rootDir : ".");
  const fromRoot = (path) => posix.join(rootDir, path.replace("<rootDir>", "."));
  const inRoots = (glob) => (glob.startsWith("<rootDir>") ? fromRoot(glob) : (jest.roots ?? ["."]).map((root) => posix.join(fromRoot(root), glob)));
  const fileOf = (path) => (/^(?:<rootDir>|\.)/.test(path) ? `./${fromRoot(path)}` : path.replace(/(?<=\/jest-dom).*/, "/vitest"));
  const test = { globals: true, include: DEFAULT_MATCH.flatMap(inRoots), exclude: ["**/node_modules/**", "dist/**"] };
  const resolve = { tsconfigPaths: true };
  const cover = (settings) => (test.coverage = { ...test.coverage, ...settings });
  const all = (items, use) => !items.includes(undefined) && use(items);

  const translations = {
    rootDir: (value) => typeof value === "string",
    roots: () => true,
    preset: (value) => COMPILERS.test(value),
    transform: (value) => Object.values(value).every((compiler) => COMPILERS.test([compiler].flat()[0])),
    testEnvironment: (value) => (test.environment = /^(?:jest-environment-)?(node|jsdom)$/.exec(value)?.[1]),
    testMatch: (value) => (test.include = value.flatMap(inRoots)),
    testRegex: (value) => all([value].flat().map(globOf), (globs) => (test.include = globs.flatMap(inRoots))),
    testPathIgnorePatterns: (value) => all(value.map(folderGlobOf), (globs) => (test.exclude = [...new Set([...test.exclude, ...globs])])),
    setupFiles: (value) => (test.setupFiles = [...value.map(fileOf), ...(test.setupFiles ?? [])]),
    setupFilesAfterEnv: (value) => (test.setupFiles = [...(test.setupFiles ?? []), ...value.map(fileOf)]),
    moduleNameMapper: (value) =>
      all(Object.entries(value).flatMap((entry) => aliasOf(entry, fromRoot)), (aliases) => aliases.length === 0 || (resolve.alias = Object.fromEntries(aliases))),
    globals: (value) => Object.keys(value).every((name) => name === "ts-jest"),
    modulePathIgnorePatterns: (value) => translations.testPathIgnorePatterns(value),
    coverageReporters: (value) => cover({ reporter: value }),
    coveragePathIgnorePatterns: (value) => all(value.map(folderGlobOf), (globs) => cover({ exclude: [...(test.coverage?.exclude ?? []), ...globs] })),
    resetMocks: (value) => Object.assign(test, { mockReset: value }),
    coverageDirectory: (value) => cover({ reportsDirectory: fromRoot(value) }),
    coverageThreshold: ({ global, ...others }) => Object.keys(others).length === 0 && cover({ thresholds: global }),
    collectCoverageFrom: (value) =>
      cover({
        include: value.filter((glob) => !glob.startsWith("!")).map(fromRoot),
        exclude: [...(test.coverage?.exclude ?? []), ...value.filter((glob) => glob.startsWith("!")).map((glob) => fromRoot(glob.slice(1)))],
      }),
    ...Object.fromEntries(SAME.map((name) => [name, (value) => Object.assign(test, { [name]: value })])),
    ...Object.fromEntries(NEEDLESS.map((name) => [name, () => true])),
  };
  const isComputed = (value) => JSON.stringify(value).includes('"$code"');
  const unknown = Object.keys(jest).filter((name) => isComputed(jest[name]) || !translations[name]?.(jest[name]));
  return { test, resolve, unknown };
}
