import { basename, relative, resolve } from "node:path";
import { RecipeError } from "../core/problem.js";
import { say } from "../ui/line.js";
import { exitCodes, printJson } from "./exit.js";
import type { NewFlags } from "./flags.js";
import { writeNewFiles } from "./new-files.js";
import { projectRoot } from "./project-root.js";
import { openScreen } from "./screen.js";

function starter(title: string): string {
  return `# ${title.replace(/[<{\\*_[]/g, "\\$&")}

Say here what this recipe sets up, and why.

<Input name="greeting" label="What should the file say?" default="Hello" />

---

Each \`---\` starts a step. Its prose is shown in the plan, beside its changes.

<File path="hello.txt" content={\`\${inputs.greeting}, world!\\n\`} />

---

Add a script that prints the file.

<NPMScript name="hello" command="cat hello.txt" />
`;
}

function refuseRecordingFlags(flags: NewFlags): void {
  const stray = (["param", "only", "skip"] as const).find((flag) => flags[flag]);
  if (!stray) return;
  throw new RecipeError(`--${stray} needs --from.`, {
    hint: "To record what you have not committed yet, pass --from HEAD.",
  });
}

export async function writeRecipe(name: string, flags: NewFlags): Promise<number> {
  if (/^$|[\\/]$/.test(name.replace(/\.mdx$/, "").trim()))
    throw new RecipeError("The recipe needs a name.", { hint: "For example: recipe new setup" });
  const root = projectRoot(flags, flags.from === undefined);
  const path = resolve(root, name.endsWith(".mdx") ? name : `${name}.mdx`);
  const file = relative(".", path);
  const title = basename(path, ".mdx")
    .replace(/[-_]+/g, " ")
    .replace(/^./, (first) => first.toUpperCase());
  if (flags.from !== undefined)
    return (await import("./record.js")).writeRecording({ root, path, title, from: flags.from }, flags);
  refuseRecordingFlags(flags);
  writeNewFiles(new Map([[path, starter(title)]]));
  if (flags.json) printJson({ status: "applied", file });
  else
    (await openScreen(flags)).print([
      say(`Wrote ${file}.`, "added"),
      say(`Try it as you edit: recipe plan ${file} --watch`),
    ]);
  return exitCodes.done;
}
