import * as fs from "node:fs";
import { Secrets } from "../core/secrets.js";
import { builtInRecipes } from "../recipe/source/built-in.js";
import { Store } from "../state/store.js";
import { BLANK, type Line, say } from "../ui/line.js";
import { ProjectFiles } from "../project/project-files.js";
import { exitCodes, printJson } from "./exit.js";
import type { Flags } from "./flags.js";
import { projectRoot } from "./project-root.js";
import { openScreen } from "./screen.js";

export async function list(flags: Flags): Promise<number> {
  const { recipes, resources } = new Store(
    new ProjectFiles(fs, projectRoot(flags, false)),
    new Secrets(),
  ).load();
  const records = [...resources.values()];
  const applied = [...recipes].map(([name, { source, resolved }]) => ({
    name,
    source,
    resolved,
    resources: records.filter((record) => record.recipes.includes(name)).length,
  }));
  const builtIn = builtInRecipes();
  if (flags.json) printJson({ builtIn, applied });
  else {
    const width = Math.max(...builtIn.map(({ name }) => name.length)) + 2;
    const appliedLine = ({ name, resources: count, resolved }: (typeof applied)[number]): Line => ({
      gutter: [{ text: "  " }],
      parts: [
        { text: `${name}  `.padEnd(width), tone: "code" },
        {
          text: `${count} resource${count === 1 ? "" : "s"}${resolved && resolved !== name ? `, from ${resolved}` : ""}`,
        },
      ],
    });
    (await openScreen()).print([
      say("Built-in recipes", "strong"),
      ...builtIn.map(({ name, title }): Line => ({
        gutter: [{ text: `  ${name.padEnd(width)}`, tone: "code" }],
        parts: [{ text: title }],
      })),
      BLANK,
      say("Applied to this project", "strong"),
      ...(applied.length > 0 ? applied.map(appliedLine) : [say("  None yet.", "dim")]),
    ]);
  }
  return exitCodes.done;
}
