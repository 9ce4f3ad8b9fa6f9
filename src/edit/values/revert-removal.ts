import { reveal } from "../../core/secrets.js";
import { indexAmong, marksOfMembers } from "./neighbours.js";
import { isOptionsKey, prefixesOf } from "./path-keys.js";
import { describeItem, entriesMeant } from "./placement.js";
import { type RemovalStep, type Reversal, REVERTED } from "../steps.js";
import { describePath, type Path, type ValueDocument } from "./document.js";

function notPutBack({ path, item }: RemovalStep, why: string): Reversal {
  const what =
    item === undefined ? describePath(path) : `${describeItem(item)} of ${describePath(path) || "the list"}`;
  return { outcome: "left", reason: `${what} is not put back, because ${why}` };
}

/** A holder that was left empty may have been tidied away, as npm does with a section. False if it cannot be made again. */
function makeHolder(document: ValueDocument, holder: Path, kind: "array" | "object"): boolean {
  const [parent, key] = [holder.slice(0, -1), holder.at(-1) ?? ""];
  const isKey = prefixesOf(holder).length > 1 && !/^\d+$/.test(key) && !isOptionsKey(key);
  if (document.kind(holder) === undefined && isKey && document.kind(parent) === "object")
    document.insert(holder, kind === "array" ? [] : {}, {});
  return document.kind(holder) === kind;
}

/** `path` is the step's, resolved. It is undefined if the item that held the value is gone. */
export function revertRemoval(document: ValueDocument, path: Path | undefined, step: RemovalStep): Reversal {
  const { item } = step;
  if (!path) return notPutBack(step, "the item that held it cannot be found");
  const isBack =
    item === undefined ? document.kind(path) !== undefined : entriesMeant(document, path, item).length > 0;
  if (isBack && !step.copy) return notPutBack(step, "it has been added again since");
  const cut = step.was && reveal(step.was);
  if (cut === undefined) return notPutBack(step, "it was kept only on another machine");
  const holder = item === undefined ? path.slice(0, -1) : path;
  if (!makeHolder(document, holder, item === undefined ? "object" : "array"))
    return notPutBack(step, "what held it has been changed since");
  document.paste(holder, cut, indexAmong(marksOfMembers(document, holder), step.neighbours));
  return REVERTED;
}
