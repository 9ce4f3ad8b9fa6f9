// Rows of more than one recipe.
import { demand } from "../trial.js";
import { eslint, prettier, typescript } from "./checkers.js";
import { gitHooks, passesWorkflow } from "./repository.js";
import { jest, vitest } from "./test-runners.js";

export const library = {
  async prove(trial) {
    await passesWorkflow(trial);
    const program = 'import("app").then(({ greet }) => console.log(greet("you")))';
    demand(
      (await trial.succeed("node", "--eval", program)).stdout === "Hello, you!\n",
      "It cannot be imported.",
    );
    for (const part of [typescript, eslint, prettier, jest]) await part.prove(trial);
  },
};

const SIX = ["typescript", "eslint", "prettier", "vitest", "git-hooks", "github-ci"];

function inOrder(recipes) {
  return {
    recipes,
    on: ["vite-vue", "sveltekit", "express"],
    isUpdated: true,
    async prove(trial) {
      // The starter's own code is in another layout until it has been formatted once.
      await trial.passes("format");
      await trial.commit();
      await passesWorkflow(trial);
      for (const part of [typescript, eslint, prettier, vitest, gitHooks]) await part.prove(trial);
    },
  };
}

export const sixInOrder = inOrder(SIX);
export const sixReversed = inOrder(SIX.toReversed());

export const libraryWithBlog = {
  recipes: ["library", "blog"],
  on: ["npm-init"],
  async prove(trial) {
    await trial.succeed("npm", "--prefix", "blog", "run", "build");
    for (const script of ["format:check", "lint", "typecheck", "build", "test"]) await trial.passes(script);
  },
};

export const blogWithLibrary = { ...libraryWithBlog, recipes: ["blog", "library"] };

export const jestThenTypeScript = {
  recipes: ["jest", "typescript"],
  on: ["express", "vite-4-react"],
  isUpdated: true,
  async prove(trial) {
    await typescript.prove(trial);
    const typed = trial.at(".");
    typed.starter.extension = typed.starter.extension.replace("js", "ts");
    await jest.prove(typed);
  },
};
