import { type Json, sameJson } from "../../core/json.js";
import { reveal } from "../../core/secrets.js";
import type { Draft } from "../draft.js";
import { openDocument } from "../editors.js";
import { followItems } from "./item-marks.js";
import { twinsOf } from "./item-names.js";
import { findItem, isExtensionOf, mayBeEdited, namesOf } from "./list-items.js";
import { isRoot, prefixesOf } from "./path-keys.js";
import { resolvePath } from "./resolve-path.js";
import { revertRemoval } from "./revert-removal.js";
import {
  ABSENT,
  type CallStep,
  CHANGED_SINCE,
  type ContainerStep,
  type DocumentStep,
  type ItemStep,
  KEPT_ELSEWHERE,
  type KeyPath,
  left,
  type Reversal,
  REVERTED,
  type ValueStep,
  type WrapStep,
} from "../steps.js";
import { describePath, isCode, type Path, ShapeError, type ValueDocument } from "./document.js";

/** How the object or list at a path is to be written once it is empty again. */
export type BlankLookup = (path: KeyPath) => string | undefined;

export function holdsValue(document: ValueDocument, path: Path, { value, accepts }: ValueStep): boolean {
  if (document.holds(path, value)) return true;
  const found = accepts === undefined ? undefined : document.read(path);
  return typeof found === "string" && new RegExp(accepts ?? "").test(found);
}

/** Whether the step's value stands at its path as that is written, in whichever item has the index now. */
function standsAtIndex(document: ValueDocument, step: DocumentStep): boolean {
  const path = resolvePath(document, step.path);
  if (!path) return false;
  if (step.kind === "item") return findItem(document, path, step) !== undefined;
  return step.kind === "value" && holdsValue(document, path, step);
}

/** Whether an index in the step's path has come to name another item than the one that the step was made in. */
export function isInOtherItem(document: ValueDocument, step: DocumentStep): boolean {
  if (!step.marks) return false;
  const path = followItems(document, step, { allowsRenamed: false });
  return path ? !sameJson(path, resolvePath(document, step.path)) : !standsAtIndex(document, step);
}

const ITEM_IS_LOST = "the item that it was set in cannot be found";
const IS_COMPUTED = "code now computes what holds it";
const HAS_COMMENT = "a comment has been added inside it";

/** Whether taking the value out would take a comment along that the step did not write. */
function holdsComment(document: ValueDocument, path: Path, written: Json = null): boolean {
  const isWritten = (comment: string): boolean =>
    JSON.stringify(written).includes(JSON.stringify(comment).slice(1, -1));
  return !document.commentsIn(path).every(isWritten);
}

function calleeOf(item: Json): string | undefined {
  return isCode(item) ? /^[\w$.]+(?=\()/.exec(item.$code)?.[0].concat("()") : undefined;
}

export function describeStep(step: DocumentStep): string {
  if (step.kind !== "item") return describePath(step.path) || "the value";
  const name =
    typeof step.value === "string" ? step.value : (namesOf(step.value)[0]?.[1] ?? calleeOf(step.value));
  return `${name ?? "an item"} in ${describePath(step.path) || "the list"}`;
}

function revertItem(document: ValueDocument, list: Path, step: ItemStep, blankAt: BlankLookup): Reversal {
  const item = findItem(document, list, step);
  if (item) {
    if (holdsComment(document, item, step.value)) return left(describeStep(step), HAS_COMMENT);
    document.remove(item, blankAt(step.path));
    return REVERTED;
  }
  const items = document.read(list);
  if (!Array.isArray(items)) return isCode(items) ? left(describeStep(step), IS_COMPUTED) : ABSENT;
  const isEdited = items.some((other) => mayBeEdited(step.value, other) || isExtensionOf(step.value, other));
  return isEdited || document.indexOf(list, step.value) >= 0 || twinsOf(document, list, step.value).length > 0
    ? left(describeStep(step), CHANGED_SINCE)
    : ABSENT;
}

function putBack(
  document: ValueDocument,
  path: Path,
  step: ValueStep | ContainerStep,
  blankAt: BlankLookup,
): Reversal {
  if (holdsComment(document, path, step.kind === "value" ? step.value : null))
    return left(describeStep(step), HAS_COMMENT);
  if (step.was === undefined) {
    if (document.isHeldInPlace?.(path)) return left(describeStep(step), "other arguments follow it");
    document.remove(path, isRoot(path) ? step.blank : blankAt(step.path.slice(0, -1)));
    return REVERTED;
  }
  const source = reveal(step.was);
  if (source === undefined) return left(describeStep(step), KEPT_ELSEWHERE);
  document.restore(path, source);
  return REVERTED;
}

function revertValue(document: ValueDocument, path: Path, step: ValueStep, blankAt: BlankLookup): Reversal {
  if (!holdsValue(document, path, step)) return left(describeStep(step), CHANGED_SINCE);
  const takesYours = step.accepts !== undefined && !step.isProvisional && !document.holds(path, step.value);
  const reversal = putBack(document, path, step, blankAt);
  return takesYours && reversal.outcome === "reverted" ? { ...reversal, takesYours } : reversal;
}

function unwrap(file: Draft, path: Path, { field, path: shown }: WrapStep): Reversal {
  const document = openDocument(file, "js");
  const source = document.size(path) === 1 ? document.sourceAt([...path, field]) : undefined;
  if (source === undefined) return left(describePath(shown), CHANGED_SINCE);
  document.restore(path, source);
  return REVERTED;
}

/** Whether the way to a value ends at code, such as a condition, in which the value may still be. */
function isBehindCode(document: ValueDocument, path: Path): boolean {
  return prefixesOf(path)
    .slice(0, -1)
    .some((holder) => document.kind(holder) === "other" && isCode(document.read(holder)));
}

function revertCall(file: Draft, root: Path, { callee }: CallStep): Reversal {
  const document = openDocument(file, "js");
  if (!document.isWrappedBy(root, callee)) return ABSENT;
  return document.unwrap(root, callee) ? REVERTED : left(`the call of ${callee}`, CHANGED_SINCE);
}

/** Takes back a step in a JSON, YAML or JavaScript config. A value that someone has changed since is theirs. */
export function revertInDocument(file: Draft, step: DocumentStep, blankAt: BlankLookup): Reversal {
  const reversal = revertWhereFound(file, step, blankAt);
  if (step.format !== "js" || reversal.outcome === "reverted") return reversal;
  const inCall = openDocument(file, "js").inAnyCall(() => revertWhereFound(file, step, blankAt));
  return inCall.outcome === "absent" ? reversal : inCall;
}

function revertWhereFound(file: Draft, step: DocumentStep, blankAt: BlankLookup): Reversal {
  try {
    return revertAtPath(file, step, blankAt);
  } catch (error) {
    if (!(error instanceof ShapeError)) throw error;
    const verb = step.kind === "removal" ? "is not put back" : "stays";
    return {
      outcome: "left",
      reason: `${describeStep(step)} ${verb}, because the file no longer allows that (${error.message.replace(/\.$/, "")})`,
    };
  }
}

function revertAtPath(file: Draft, step: DocumentStep, blankAt: BlankLookup): Reversal {
  const document = openDocument(file, step.format);
  const path = followItems(document, step);
  if (step.kind === "removal") return revertRemoval(document, path, step);
  if (!path) return standsAtIndex(document, step) ? left(describeStep(step), ITEM_IS_LOST) : ABSENT;
  const kind = document.kind(path);
  if (!kind) return isBehindCode(document, path) ? left(describeStep(step), IS_COMPUTED) : ABSENT;
  switch (step.kind) {
    case "value":
      return revertValue(document, path, step, blankAt);
    case "item":
      return revertItem(document, path, step, blankAt);
    case "wrap":
      return unwrap(file, path, step);
    case "call":
      return revertCall(file, path, step);
    case "reshape":
      return openDocument(file, "js").unshape(path, step.how)
        ? REVERTED
        : left(describeStep(step), "it is not empty");
    default:
      if (kind === "other") return ABSENT;
      if (document.size(path) > 0) return left(describePath(step.path), "it is not empty");
      return step.kind === "container" ? putBack(document, path, step, blankAt) : ABSENT;
  }
}
