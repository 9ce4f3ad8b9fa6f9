import { blog, component, storybook, tailwind } from "./app.js";
import { biome, eslint, knip, prettier, typescript } from "./checkers.js";
import { drizzle, drizzleOnPostgres } from "./drizzle.js";
import { changesets, dependabot, gitHooks, githubCi, githubRepo } from "./repository.js";
import { sentry } from "./sentry.js";
import { jest, jestToVitest, jestToVitestAfterSetUp, playwright, vitest } from "./test-runners.js";
import {
  blogWithLibrary,
  jestThenTypeScript,
  library,
  libraryWithBlog,
  sixInOrder,
  sixReversed,
} from "./together.js";

/**
 * The rows of the matrix. `prove` shows that the tool does its job. `prepare` may give flags for the run. A row that is
 * not one recipe lists its `recipes`, and the starters that it is `on`.
 */
export const PROOFS = {
  typescript,
  eslint,
  prettier,
  biome,
  knip,
  vitest,
  jest,
  "jest-to-vitest": jestToVitest,
  playwright,
  tailwind,
  component,
  storybook,
  drizzle,
  sentry,
  "git-hooks": gitHooks,
  "github-ci": githubCi,
  "github-repo": githubRepo,
  dependabot,
  changesets,
  library,
  blog,
  "drizzle-postgresql": drizzleOnPostgres,
  "jest-added-to-vitest": jestToVitestAfterSetUp,
  "jest-then-typescript": jestThenTypeScript,
  "library-then-blog": libraryWithBlog,
  "blog-then-library": blogWithLibrary,
  "six-in-order": sixInOrder,
  "six-reversed": sixReversed,
};
