import { TestEnvironment } from "jest-environment-node";

/** With the production build of React, as in the CLI. */
async function loadLibrary() {
  const { NODE_ENV } = process.env;
  process.env.NODE_ENV = "production";
  const recipe = await import("mdx-recipe");
  const { jsx } = await import("mdx-recipe/jsx-runtime");
  const { createProject } = await import("mdx-recipe/testing");
  process.env.NODE_ENV = NODE_ENV;

  /** Starts a run as if from a shell that is in `folder`, and that has no variables but those in `env`. */
  function renderIn(folder, env, props) {
    const unset = Object.fromEntries(Object.keys(process.env).map((name) => [name, undefined]));
    const previous = process.cwd();
    process.chdir(folder);
    try {
      return recipe.render(jsx(recipe.Recipe, { ...props, env: { ...unset, ...env } }));
    } finally {
      process.chdir(previous);
    }
  }

  return { recipe, jsx, createProject, renderIn };
}

let loading;

/**
 * Gives tests a copy of the library from outside jest's sandbox. There it shares its globals with
 * a recipe's code, as it does for a user, and it stays warm from one test file to the next.
 */
export default class Environment extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.sharedLibrary = await (loading ??= loadLibrary());
  }
}
