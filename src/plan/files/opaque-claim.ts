// An edit with its own `revert` changes text and says nothing of it. Its one claim is read from what it would do.
import { textOrEmpty } from "../../core/encoding.js";
import type { FileEntry } from "../../core/disk.js";
import { sameJson } from "../../core/json.js";
import type { Claim, Finding } from "../../edit/claim.js";
import type { Draft } from "../../edit/draft.js";
import type { ResourceRecord } from "../../state/state.js";
import type { PlanBuilder } from "../plan-builder.js";
import { asRecorded, type Edit, hasCustomStep } from "./edit.js";
import { Probe } from "./probe.js";

function wordsIn(entry: FileEntry | undefined): string[] {
  return textOrEmpty(entry?.bytes).match(/[\p{L}\d_]+/gu) ?? [];
}

function onlyAdds(before: FileEntry | undefined, after: FileEntry | undefined): boolean {
  const old = wordsIn(before);
  let found = 0;
  for (const word of wordsIn(after)) if (word === old[found]) found++;
  return found === old.length;
}

export function opaqueClaim(
  builder: PlanBuilder,
  { path, entry }: Draft,
  edit: Edit,
  record: ResourceRecord | undefined,
): Claim {
  const probe = new Probe(builder, path, entry);
  const value = edit.wanted?.record.applied;
  const isNewValue = !sameJson(record?.applied, value);
  const find = (): Finding => {
    if (probe.holds(edit, record)) return "same";
    const earlier = record && isNewValue ? asRecorded(edit, record) : undefined;
    if (earlier && probe.holds(earlier, record)) return hasCustomStep(record) ? "own" : "earlier";
    return onlyAdds(entry, probe.resultOf(edit, record)) ? "nothing" : "other";
  };
  return { target: "edit", value, found: find(), isNewValue };
}
