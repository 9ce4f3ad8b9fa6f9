import { NPMScript, Requires, usePackageJson } from "mdx-recipe";
import { useFacts } from "./project.jsx";

/** What `npm init` writes in place of a test. */
export const NO_TEST = 'echo "Error: no test specified" && exit 1';

/**
 * Declares a script under the first of `names` that is free, and never replaces one of the user's. One of theirs for
 * which `doesIt(command, name, project)` holds is used instead. The children begin a sentence that says how to run it.
 */
export function Script({ names, command, doesIt = (theirs) => theirs === command, children }) {
  const project = useFacts();
  const { scripts: theirs, packageManager } = project;
  const { scripts: now = {} } = usePackageJson();
  const free = names.split(" ").filter((name) => [undefined, NO_TEST].includes(theirs[name]));
  const written = free.find((name) => now[name] !== theirs[name]);
  const existing = written ? undefined : Object.keys(theirs).find((name) => doesIt(theirs[name], name, project));
  const name = written ?? existing ?? free[0];
  return (
    <>
      <Requires that={name}>
        <p>The recipe needs a script for <code>{command}</code>, and {names.replaceAll(" ", ", ")} would replace one of yours.</p>
        <p>Rename yours, and run the recipe again.</p>
      </Requires>
      {children && <p>{children} <code>{`${packageManager} run ${name}`}</code>.</p>}
      {name && !existing && <NPMScript name={name} command={command} owner={now[name] === NO_TEST ? "recipe" : "shared"} />}
    </>
  );
}

export const runs = (pattern) => (command) => pattern.test(command);
