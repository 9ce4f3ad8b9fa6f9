import type { FileEntry } from "../../core/disk.js";
import { sameJson } from "../../core/json.js";
import type { Problem } from "../../core/problem.js";
import { Draft } from "../../edit/draft.js";
import { openDocument } from "../../edit/editors.js";
import { resolvePath } from "../../edit/values/resolve-path.js";
import { type Step, targetOf } from "../../edit/steps.js";
import { isLeftover, type ResourceRecord, setResource, type StateChange } from "../../state/state.js";
import {
  asRecorded,
  describeEdit,
  type Edit,
  editFromRecord,
  hasCustomStep,
  prepareEdits,
} from "../files/edit.js";
import { foldFile } from "../files/fold-file.js";
import { fileState, stateChangesOf } from "../files/plan-file.js";
import { recordFinder } from "../files/plan-files.js";
import { isEffective } from "../files/turn.js";
import type { PlanBuilder } from "../plan-builder.js";
import { VersionProbes, type Versions } from "./file-versions.js";
import type { RecordChange } from "./record-change.js";
import { rejoinChanges } from "./rejoin-changes.js";

export interface UndoneFile {
  entry: FileEntry | undefined;
  rows: StateChange[];
  warnings: Problem[];
  /** False if some of what the run did cannot be told from the user's later changes. */
  isComplete: boolean;
}

type Records = Map<string, ResourceRecord>;

/** An item or a line that is changed in place keeps its number, although it then names another target. */
function isSameStep(left: Step, right: Step): boolean {
  if (left.order !== right.order || left.kind !== right.kind) return false;
  return left.kind === "item" || left.kind === "lines" || targetOf(left) === targetOf(right);
}

function hasSteps({ now, earlier }: RecordChange): boolean {
  return now?.steps !== undefined || earlier?.steps !== undefined;
}

/** Whether the run changed or removed a value of the resource's, which must then be written again. */
function needsWritingAgain({ now, earlier }: RecordChange, added: Step[]): boolean {
  if (!earlier || isLeftover(earlier)) return false;
  if (hasCustomStep(earlier)) return !hasCustomStep(now) || !sameJson(now?.applied, earlier.applied);
  const isKept = (step: Step): boolean =>
    (now?.steps ?? []).some((other) => sameJson(other, step)) ||
    added.some((other) => targetOf(other) === targetOf(step));
  return (earlier.steps ?? []).filter(isEffective).some((step) => !isKept(step));
}

/** A step that `accepts` other values would take along a change that came after the run. Here it accepts none. */
function withValuesAsLeft(records: Records, changes: RecordChange[], after: Draft): Records {
  const pinned = (step: Step): Step => {
    if (step.kind !== "value" || step.accepts === undefined) return step;
    const document = openDocument(after, step.format);
    return {
      ...step,
      accepts: undefined,
      value: document.read(resolvePath(document, step.path) ?? []) ?? step.value,
    };
  };
  const added = changes.flatMap(({ address, now, earlier }) =>
    now?.steps && !earlier ? [[address, { ...now, steps: now.steps.map(pinned) }] as const] : [],
  );
  return new Map([...records, ...added]);
}

/** Chooses the edits that undo a run in one file. */
class UndoEdits {
  readonly edits: Edit[] = [];
  readonly warnings: Problem[] = [];
  isComplete = true;
  private readonly probes: VersionProbes;
  /** The types of which the run added a resource that the user has since changed. */
  private readonly changedTypes = new Set<string>();

  constructor(
    private readonly builder: PlanBuilder,
    private readonly versions: Versions,
    changes: RecordChange[],
  ) {
    this.probes = new VersionProbes(builder, versions);
    for (const { address, now, earlier } of changes) {
      const edit = now && !earlier && editFromRecord(builder, address, now);
      if (edit && this.probes.hasChangedSince(edit, now)) this.changedTypes.add(now.type);
    }
    for (const change of changes.toSorted((a, b) => (a.earlier?.order ?? 0) - (b.earlier?.order ?? 0)))
      this.add(change);
  }

  private add(change: RecordChange): void {
    const { address, now, earlier } = change;
    const takesBack = (step: Step): boolean => !earlier?.steps?.some((other) => isSameStep(other, step));
    const added = now?.steps?.filter(takesBack) ?? [];
    const isRewritten = needsWritingAgain(change, added);
    const record = isRewritten ? earlier : now;
    const edit = record && editFromRecord(this.builder, address, record);
    const mayHaveOverwritten = edit && now && earlier?.steps && added.length === 0;
    if (mayHaveOverwritten && this.probes.overwroteByHand(edit, earlier, now)) this.isComplete = false;
    if (!record || (!isRewritten && added.length === 0)) return;

    const again = isRewritten ? asRecorded(edit, record) : undefined;
    if (!edit || edit.definition.covers === "whole" || (isRewritten && !again)) {
      this.isComplete = false;
      return;
    }
    if (again && !now && this.probes.wasLeftAlone(again)) return;
    if (again && this.isSafe(again, now)) {
      this.edits.push({ ...again, takesBack });
      return;
    }
    if (added.length > 0) this.edits.push({ ...edit, takesBack });
    if (!again) return;
    const what = describeEdit(edit, record, "none").detail ?? `the edit of <${record.type}>`;
    this.warnings.push({
      message: `In ${this.versions.path}, ${what} stays, because you changed it after the run.`,
    });
  }

  /** A line or an item is named by its content, so a run that changes one drops a resource and adds another. */
  private isSafe(again: Edit, now: ResourceRecord | undefined): boolean {
    const isNamedByContent = again.wanted?.record.steps?.some(
      ({ kind }) => kind === "lines" || kind === "item",
    );
    if (!now && isNamedByContent && this.changedTypes.has(again.definition.type)) return false;
    return this.probes.sparesTheUser(again, now);
  }
}

/** Undoes a run in a file that has changed since: its new steps are taken back, and what it changed is written again. */
export async function undoBySteps(
  builder: PlanBuilder,
  versions: Versions,
  allChanges: RecordChange[],
): Promise<UndoneFile> {
  const { path, after } = versions;
  const chosen = allChanges.filter(({ isChosen }) => isChosen);
  const { changes, renamed } = rejoinChanges(builder, chosen);
  const involved = changes.flatMap(({ address, now, earlier }) =>
    [now, earlier].flatMap((record) => (record && editFromRecord(builder, address, record)) ?? []),
  );
  const found = await recordFinder(builder)(path, involved);
  const records = new Map([...found].map(([address, record]) => [renamed.get(address) ?? address, record]));
  // A run that only puts a value back over an edit by hand leaves its record as it was.
  const changed = new Set(allChanges.map(({ address }) => address));
  const unchanged = [...records]
    .filter(([address]) => !changed.has(address))
    .map(([address, record]) => ({
      address,
      now: record,
      earlier: record,
      isChosen: builder.options.isSelected(address),
    }))
    .filter(({ isChosen }) => isChosen);
  await prepareEdits(unchanged.flatMap(({ address, now }) => editFromRecord(builder, address, now) ?? []));
  const { edits, warnings, isComplete } = new UndoEdits(builder, versions, [...changes, ...unchanged]);

  // What the run only found in place has no step to take back, and must not hold in place what does.
  const onlyFound = changes.filter((change) => !hasSteps(change));
  for (const { address, earlier } of onlyFound) {
    if (earlier) records.set(address, earlier);
    else records.delete(address);
  }
  const start = fileState(builder, path, withValuesAsLeft(records, changes, new Draft(path, after)));
  const { end, turns } = await foldFile(builder, start, edits);
  const folded = new Map(edits.map((edit) => [edit.address, edit]));
  // The fold knows the steps of what it wrote, and of what it had to leave. The rest is as it was before the run.
  const restored = changes
    .filter(hasSteps)
    .filter(({ address, earlier }) => (earlier ? !folded.get(address)?.wanted : !folded.has(address)));
  return {
    entry: end.entry,
    rows: [
      ...[...renamed].flatMap(([later, address]) => [
        setResource(later),
        setResource(address, records.get(address)),
      ]),
      ...stateChangesOf(start, end),
      ...restored.map(({ address, earlier }) => setResource(address, earlier)),
      ...onlyFound.map(({ address }) => setResource(address, end.records.get(address))),
    ],
    warnings: [...warnings, ...turns.flatMap((turn) => turn.warnings)],
    isComplete: isComplete && turns.every(({ failure }) => !failure),
  };
}
