import { posix } from "node:path";
import { type Context, parentsOf, runProgram } from "../../provider.js";

/** Whether git ignores a file, or will once the declared `<GitIgnore>` lines have been written. */
export async function isIgnored(context: Context, path: string): Promise<boolean> {
  const { default: ignore } = await import("ignore");
  const planned = context.declaredEdits<{ name: string }>("GitIgnore");
  const byOwnRules = [".", ...parentsOf(path)].some((folder) => {
    const file = posix.join(folder, ".gitignore");
    const written = context
      .declaredEdits<{ content?: string }>("File")
      .filter((edit) => edit.file === file)
      .map(({ props }) => props.content ?? "");
    const added = planned.filter((edit) => edit.file === file).map(({ props }) => props.name);
    return ignore()
      .add([context.readFile(file)?.toString() ?? "", ...written, ...added].join("\n"))
      .ignores(posix.relative(folder, path));
  });
  if (byOwnRules) return true;
  // Rules above the project's root, and the user's global ones, are known only to git.
  const options = { cwd: context.root, env: context.processEnv, signal: context.signal };
  return runProgram("git", ["check-ignore", "--quiet", "--", path], options).then(
    ({ succeeded }) => succeeded,
    () => false,
  );
}
