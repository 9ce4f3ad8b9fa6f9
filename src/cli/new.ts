import { mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, relative, resolve } from "node:path";
import { fieldOf, RecipeError } from "../core/problem.js";
import { say } from "../ui/line.js";
import { exitCodes, printJson } from "./exit.js";
import type { Flags } from "./flags.js";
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

export async function writeStarter(name: string, flags: Flags): Promise<number> {
  if (/^$|[\\/]$/.test(name.replace(/\.mdx$/, "").trim()))
    throw new RecipeError("The recipe needs a name.", { hint: "For example: recipe new setup" });
  const path = resolve(projectRoot(flags, true), name.endsWith(".mdx") ? name : `${name}.mdx`);
  const file = relative(".", path);
  const title = basename(path, ".mdx")
    .replace(/[-_]+/g, " ")
    .replace(/^./, (first) => first.toUpperCase());
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, starter(title), { flag: "wx" });
  } catch (error) {
    throw fieldOf(error, "code") === "EEXIST"
      ? new RecipeError(`${file} exists already.`, { hint: "Choose another name." })
      : error;
  }
  if (flags.json) printJson({ status: "applied", file });
  else
    (await openScreen(flags)).print([
      say(`Wrote ${file}.`, "added"),
      say(`Try it as you edit: recipe plan ${file} --watch`),
    ]);
  return exitCodes.done;
}
