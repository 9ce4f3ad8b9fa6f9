import { groupBy } from "../../core/collections.js";
import { sameJson } from "../../core/json.js";
import { isSealed } from "../../core/secrets.js";
import { type ResourceRecord, setResource } from "../../state/state.js";
import { asRecorded, describeEdit, type Edit, Fold, prepareEdits } from "./fold.js";
import { editFromRecord } from "../plan-removals.js";
import { PlanBuilder } from "../plan-builder.js";

/** Those of the recorded edits that the file holds now, as edits to be made again. */
async function editsThatHold(
  builder: PlanBuilder,
  file: string,
  records: [string, ResourceRecord][],
): Promise<Edit[]> {
  const edits = records.flatMap(([address, record]): Edit[] => {
    const edit = editFromRecord(builder, address, record);
    if (!edit || edit.definition.snapshot || isSealed(record.applied)) return [];
    return [{ ...edit, wanted: asRecorded(record) }];
  });
  await prepareEdits(edits);
  const { project, options } = builder;
  if (project.files.kindOf(file) !== "file") return [];
  const { results } = new Fold(new PlanBuilder(project, options), file, project.files.read(file), edits);
  return results.filter(({ change }) => change.action === "none").map(({ edit }) => edit);
}

/**
 * A file may also hold edits that are no part of this plan, such as another recipe's. It is not deleted from under
 * them, and where a change could take them along they are made again. Returns the edits to plan, and those bystanders.
 */
export async function respectOthersEdits(
  builder: PlanBuilder,
  edits: Edit[],
): Promise<{ own: Edit[]; bystanders: Edit[] }> {
  const handled = new Set([
    ...edits.map(({ address }) => address),
    ...builder.state.flatMap(({ key, value }) => (value ? [] : [key])),
  ]);
  const others = groupBy(
    [...builder.project.state.resources].filter(([address]) => !handled.has(address)),
    ([, record]) => record.file,
  );
  const disturbed = new Set<string>();
  const own = edits.filter((edit) => {
    const { address, file, definition, record, wanted } = edit;
    const [[, other] = []] = others.get(file) ?? [];
    if (!other || !record || sameJson(wanted?.applied, record.applied)) return true;
    if (wanted || definition.covers !== "whole" || record.origin !== "created") return disturbed.add(file);
    const note = `stays, because it holds an edit of ${other.recipes.join(" and ")}`;
    builder.changes.set(address, { ...describeEdit(edit, "none"), note });
    if (!builder.options.isPartial) builder.state.push(setResource(address));
    return false;
  });
  const holding = [...disturbed].map((file) => editsThatHold(builder, file, others.get(file) ?? []));
  return { own, bystanders: (await Promise.all(holding)).flat() };
}
