import { listOfNames } from "../../core/names.js";
import { sameEntry } from "../../core/disk.js";
import { interruptible } from "../../core/interruptible.js";
import { isLeftover } from "../../state/state.js";
import type { PlanBuilder } from "../plan-builder.js";
import { bystandersIn, remake, withoutNeedlessFailures } from "./bystanders.js";
import { checkFold } from "./check-fold.js";
import type { Edit } from "./edit.js";
import { type FileState, Fold, type FoldOptions } from "./fold.js";
import { handOverSteps } from "./hand-over.js";
import { areAsRecorded, cancelsOut, steadyState } from "./steady.js";
import type { Turn } from "./turn.js";

/** What a plan's edits make of a file. */
export interface FoldedFile {
  end: FileState;
  /** One for each row of the plan. */
  turns: Turn[];
}

const LARGE_FILE_BYTES = 100_000;
const MANY_EDITS = 100;

/** A fold never yields, so a long one runs where Ctrl-C can stop it. That is too costly to do for every file. */
async function fold(
  builder: PlanBuilder,
  start: FileState,
  edits: Edit[],
  options: FoldOptions,
): Promise<Fold> {
  const work = (): Fold => new Fold(builder, start, edits, options);
  const isLong = (start.entry?.bytes.length ?? 0) > LARGE_FILE_BYTES || edits.length > MANY_EDITS;
  return isLong ? interruptible(work, builder.project.signal) : work();
}

/** Adds what the second fold did to the rows of the first. */
function mergeTurns(first: Fold, second: Fold): Turn[] {
  const turns = first.turns.all();
  for (const turn of second.turns.all().filter(({ hasChanged }) => hasChanged)) {
    const own = first.turns.of(turn.edit.address);
    if (own) {
      own.hasChanged = true;
      own.diffs.push(...turn.diffs);
    } else {
      turn.notes.add(`kept for ${listOfNames(turn.record?.recipes)}`);
      turns.push(turn);
    }
  }
  return turns;
}

/**
 * Works out a file's new content and records. One resource may have found in place what another now takes away, so
 * after a removal a second fold makes every edit again, those of other recipes included.
 */
export async function foldFile(
  builder: PlanBuilder,
  start: FileState,
  edits: Edit[],
  keepsWhole = false,
): Promise<FoldedFile> {
  const edited = new Set(edits.map(({ address }) => address));
  const others = [...start.records].filter(
    ([address, record]) => !edited.has(address) && !isLeftover(record),
  );
  const leavingWhole = edits.find(({ wanted, definition }) => !wanted && definition.covers === "whole");
  const mayKeepWhole = leavingWhole !== undefined && others.length > 0 && !keepsWhole;
  if (mayKeepWhole && start.records.get(leavingWhole.address)?.origin === "created")
    return foldFile(builder, start, edits, true);

  const first = await fold(builder, start, edits, { keepsWhole });
  const turns = first.turns.all();
  const hasChanged = turns.some((turn) => turn.hasChanged);
  if (!hasChanged || turns.some(({ failure }) => failure)) return { end: first.end, turns };
  if (areAsRecorded(edits, start) && cancelsOut(first)) return { end: steadyState(first), turns };
  const wanted = edits.flatMap((edit) => (edit.wanted ? [{ ...edit, takesBack: undefined }] : []));
  const isOnlyWhole = edits.every(({ definition }) => definition.covers === "whole" && !definition.revert);
  if (isOnlyWhole && others.length === 0) return { end: first.end, turns };

  const { isDisturbed } = first.steps;
  const foldAgain = (staying: Edit[]): Promise<Fold> =>
    fold(builder, first.end, [...staying, ...wanted], { isTrial: !isDisturbed });
  const holding = isDisturbed ? await bystandersIn(builder, start, others) : [];
  const attempt = await foldAgain(holding);
  const bystanders = withoutNeedlessFailures(builder, holding, attempt);
  const second = bystanders.length < holding.length ? await foldAgain(bystanders) : attempt;
  const handOver = isDisturbed && handOverSteps(first, second);
  if (handOver) {
    const folded = await foldFile(builder, handOver.start, edits, keepsWhole);
    for (const turn of folded.turns) {
      const heirs = handOver.heirs.get(turn.edit.address);
      if (heirs) turn.notes.add(`what ${listOfNames(heirs)} needs too stays`);
    }
    return folded;
  }
  const lost = second.turns.all().filter(({ edit, failure }) => failure && !edited.has(edit.address));
  if (mayKeepWhole && (lost.length > 0 || others.some((other) => !remake(builder, other))))
    return foldFile(builder, start, edits, true);
  for (const { edit, record } of lost) {
    builder.warnings.push({
      message: `${edit.address} is taken out along with the rest, and cannot be made again.`,
      hint: `Run ${listOfNames(record?.recipes)} to see why.`,
    });
  }
  const isRefilled = isDisturbed && !sameEntry(first.end.entry, second.end.entry);
  const third =
    isRefilled && (await fold(builder, second.end, [...bystanders, ...wanted], { isTrial: true }));
  // An edit that never comes to rest is made only once.
  if (!third || !sameEntry(second.end.entry, third.end.entry)) {
    await checkFold(builder, first, second);
    return { end: first.end, turns };
  }
  await checkFold(builder, second, third);
  return { end: second.end, turns: mergeTurns(first, second) };
}
