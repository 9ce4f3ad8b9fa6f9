import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { Requires } from "mdx-recipe";
import { runProgram, useLoad } from "mdx-recipe/provider";
import { useFacts } from "../shared/project.jsx";

const MANAGERS = ["husky", "lefthook", "simple-git-hooks", "pre-commit", "yorkie"];

async function findHooks({ root, directory, processEnv: env, signal, isSimulated }) {
  const cwd = join(root, directory);
  if (isSimulated || !existsSync(cwd)) return { active: [] };
  // Without git there are no hooks to turn off. The recipe's commands say that it is missing.
  const git = (...args) => runProgram("git", args, { cwd, env, signal }).then(({ stdout }) => stdout.trim(), () => "");
  const [path, gitFolder] = await Promise.all([git("config", "--get", "core.hooksPath"), git("rev-parse", "--git-common-dir")]);
  const folder = resolve(cwd, gitFolder, "hooks");
  const names = gitFolder && !path && existsSync(folder) ? readdirSync(folder) : [];
  return { path, active: names.filter((name) => !name.includes(".")) };
}

/** Git reads one folder of hooks, so pointing it at ours would turn any others off. */
export function NoOtherHooks() {
  const { uses } = useFacts();
  const manager = MANAGERS.find((name) => uses(name));
  const { path, active } = useLoad("git's hooks", findHooks);
  return (
    <>
      <Requires that={!manager}>
        <p>This project's hooks are run by {manager}, and this recipe would turn them off.</p>
        <p>Add lint-staged to its pre-commit hook instead.</p>
      </Requires>
      <Requires that={!path || path === ".githooks"}>
        <p>Git takes its hooks from {path} (core.hooksPath), and this recipe would turn them off.</p>
        <p>Move them into .githooks, run <code>git config core.hooksPath .githooks</code>, and run the recipe again.</p>
      </Requires>
      <Requires that={active.length === 0}>
        <p>This recipe would turn off the hooks in .git/hooks: {active.join(", ")}.</p>
        <p>Move them into .githooks, and run the recipe again.</p>
      </Requires>
    </>
  );
}
