import { posix } from "node:path";
import { RecipeError } from "../../core/problem.js";
import { folded } from "../../project/spellings.js";
import type { PlanBuilder } from "../plan-builder.js";

export interface MoveEnds {
  from: string;
  to: string;
}

/** The two paths of a move as they are written: through the links in their folders, and as the disk spells them. */
export function moveEnds({ project: { files }, moves }: PlanBuilder, declared: MoveEnds): MoveEnds {
  const link = [declared.from, declared.to].find((path) => files.isLink(path));
  if (link !== undefined)
    throw new RecipeError(`${link} is a symbolic link, and a move is from one file's path to another's.`, {
      hint: "Move the link yourself, or name the file that it leads to.",
    });
  const [from, to] = [files.target(declared.from), files.target(declared.to)];
  const inFolder = (path: string): string =>
    posix.join(files.spelled(posix.dirname(path)), posix.basename(path));
  const spelled = (path: string): string =>
    moves.has(inFolder(path)) ? inFolder(path) : files.spelled(path);
  // Where only the case changes, the disk's spelling would make one path of the two.
  const spell = folded(from) === folded(to) ? inFolder : spelled;
  const ends = { from: spell(from), to: spell(to) };
  if (ends.from !== ends.to) return ends;
  throw new RecipeError(`${declared.from} and ${declared.to} are one file on this disk.`, {
    hint: "Their folders differ only by a link or by letter case. Rename the folder yourself.",
  });
}
