import { tryDecode } from "../../core/encoding.js";
import { messageOf, positionOf } from "../../core/problem.js";
import { Draft } from "../../edit/draft.js";
import { syntaxError } from "../../edit/syntax.js";
import type { PlanBuilder } from "../plan-builder.js";
import type { Fold } from "./fold.js";
import { isParsed } from "./layout-steps.js";
import type { Turn } from "./turn.js";

interface Fault {
  /** The edits that it may be due to. */
  suspects: Turn[];
  /** Completes a sentence whose subject is the edit. */
  predicate: string;
  hint: string;
}

function sameContent(left: Buffer | undefined, right: Buffer | undefined): boolean {
  return (left ?? Buffer.alloc(0)).equals(right ?? Buffer.alloc(0));
}

async function syntaxFault(fold: Fold, again: Fold, changed: Turn[]): Promise<Fault | undefined> {
  const parts = changed.filter(({ edit }) => edit.definition.covers !== "whole");
  if (parts.length === 0) return undefined;
  const fault = (hint: string): Fault => ({
    suspects: parts,
    predicate: "would leave the file broken",
    hint,
  });
  const hasWorked = ({ edit }: Turn): boolean => {
    const earlier = fold.turns.of(edit.address);
    return earlier !== undefined && !earlier.failure;
  };
  const failed = again.turns.all().find((turn) => turn.failure && hasWorked(turn));
  const cause = await syntaxError(again.draft);
  if (failed?.failure) {
    const broken = fault(messageOf(failed.failure.error));
    const { address, definition } = failed.edit;
    const isVictim = cause === undefined && parts.every(({ edit }) => edit.address !== address);
    return isVictim
      ? { ...broken, predicate: `would make <${definition.type}> fail on the next run` }
      : broken;
  }
  if (cause === undefined) return undefined;
  // A file that was not valid before, such as a template, is not the edit's fault.
  const base = parts.length < changed.length ? fold.steps.withoutParts() : fold.start.entry?.bytes;
  if (!base?.length || (await syntaxError(new Draft(fold.start.path, { bytes: base })))) return undefined;
  return fault(cause);
}

function repeatFault(fold: Fold, again: Fold): Fault | undefined {
  if (sameContent(fold.end.entry?.bytes, again.end.entry?.bytes)) return undefined;
  return {
    suspects: again.turns.all().filter((turn) => turn.hasChanged),
    predicate: "would change the file again on every run",
    hint: "An edit must leave the file as it is when it is already there.",
  };
}

/**
 * The bytes at the checkpoint may be those from the middle of an edit, which was formatted only at its end. No editor is
 * to blame for that, and each formatting has been checked by itself.
 */
function differsOnlyByFormatting({ steps }: Fold, reverted: Draft): boolean {
  const { bytes, made } = steps.checkpoint;
  const before = bytes && tryDecode(bytes)?.text;
  if (!before || steps.newLayouts.length === 0 || (made.length > 0 && !made.some(isParsed))) return false;
  return steps.formatter?.areAlike(before, reverted.text) ?? false;
}

function revertFault(fold: Fold, again: Fold): Fault | undefined {
  const { bytes, made } = fold.steps.checkpoint;
  if (made.length === 0 && sameContent(bytes, fold.end.entry?.bytes)) return undefined;
  // The second fold changed nothing, so its draft is the result, already parsed.
  const { draft } = again;
  const { steps } = fold;
  const reversals =
    steps.newLayouts.length > 0
      ? steps.rehearse([...made, ...steps.newLayouts], draft, true)
      : steps.rehearseAsWritten(made, draft, true);
  const changed = fold.turns.all().filter((turn) => turn.hasChanged && turn.edit.wanted);
  const text = (!bytes && draft.bytes && tryDecode(draft.bytes)?.text) || undefined;
  const isEmpty =
    text !== undefined && (text.trim() === "" || changed.some(({ edit }) => edit.definition.isBlank?.(text)));
  if (isEmpty || sameContent(bytes, draft.bytes) || differsOnlyByFormatting(fold, draft)) return undefined;
  const stuck = new Set(
    made.filter((entry) => reversals.get(entry)?.outcome === "left").map(({ address }) => address),
  );
  const suspects = changed.filter(({ edit }) => stuck.has(edit.address));
  return {
    suspects: suspects.length > 0 ? suspects : changed,
    predicate: "cannot be taken back exactly",
    hint: "An apply() that changes the file by itself needs a revert() that gives the same bytes back. The editors of mdx-recipe/edit need none.",
  };
}

/**
 * Checks a file's edits as a whole, before any write: the result parses, applying them `again` changes nothing, and
 * reverting them gives the bytes back. A definition with its own `revert` only gets a warning, since it worked before
 * there was a check.
 */
export async function checkFold(builder: PlanBuilder, fold: Fold, again: Fold): Promise<void> {
  const changed = fold.turns.all().filter((turn) => turn.hasChanged);
  const fault =
    repeatFault(fold, again) ?? (await syntaxFault(fold, again, changed)) ?? revertFault(fold, again);
  if (!fault) return;
  const custom = fault.suspects.filter(({ edit }) => edit.definition.revert);
  const blamed = custom.length > 0 ? custom : fault.suspects;
  const types = [...new Set(blamed.map(({ edit }) => `<${edit.definition.type}>`))];
  const problems = custom.length > 0 ? builder.warnings : builder.errors;
  problems.push({
    message: `The edit of ${fold.start.path} by ${types.join(" or ")} ${fault.predicate}.`,
    hint: fault.hint,
    ...positionOf(blamed[0]?.edit.at),
  });
}
