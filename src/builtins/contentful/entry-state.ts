// An entry as a recipe gives it and as Contentful has it, and how the two differ.
import * as v from "valibot";
import {
  type Difference,
  isObject,
  type Json,
  type JsonObject,
  RecipeError,
  type ResourceContext,
  sameJson,
  toJson,
} from "../../provider.js";
import { filled } from "../props.js";
import { chosenId, isPublished, type Sys } from "./connection.js";
import { existingType } from "./content-type.js";
import { isSameValue, storedValue } from "./entry-values.js";
import { mergeModel } from "./merge-model.js";
import { type Field, type Model, typeId } from "./model.js";

export const entryProps = v.object({
  id: chosenId,
  type: v.pipe(filled, v.transform(typeId)),
  fields: v.pipe(
    v.custom<Record<string, unknown>>(isObject, "Expected an object"),
    v.transform((fields): JsonObject => toJson(fields)),
  ),
  // To put an entry back: whether it had no published version.
  wasDraft: v.optional(v.boolean()),
});
export type EntryProps = v.InferOutput<typeof entryProps>;
export type EntryContext = ResourceContext<EntryProps>;

export interface EntryBody {
  sys: Sys & { contentType: { sys: { id: string } } };
  fields?: Record<string, JsonObject | undefined>;
  metadata?: Json;
}

export interface StoredEntry {
  id: string;
  type: string;
  /** In the default locale. */
  fields: JsonObject;
  body: EntryBody;
  model: Field[];
}

export function declaredType(context: EntryContext, type: string): Model | undefined {
  return context.declared<Model>("ContentfulContentType").find(({ id }) => id === type);
}

/** The fields that the type will have, since it may be about to change. `applied` is its last declaration. */
export async function fieldsOfType(
  context: EntryContext,
  type: string,
  applied?: Model,
): Promise<Field[] | undefined> {
  const declared = declaredType(context, type);
  const existing = await existingType(context, type);
  return (declared && existing ? mergeModel(existing, declared, applied) : (declared ?? existing))?.fields;
}

export function stored(model: Field[], id: string, value: Json | undefined): Json | undefined {
  const field = model.find((candidate) => candidate.id === id);
  return field && value !== undefined ? storedValue(field, value) : value;
}

export function changedValues(given: EntryProps, { model, fields }: StoredEntry): Difference[] {
  const isSame = (id: string, value: Json | undefined): boolean =>
    isSameValue(
      model.find((field) => field.id === id),
      stored(model, id, value),
      fields[id],
    );
  return Object.entries(given.fields)
    .filter(([id, value]) => !isSame(id, value))
    .map(([field, to]) => ({ field, from: fields[field], to }));
}

export function isLive({ body }: StoredEntry): boolean {
  return body.sys.publishedVersion !== undefined;
}

export function refuseIfArchived({ id, body }: StoredEntry): void {
  if (body.sys.archivedVersion === undefined) return;
  throw new RecipeError(`The entry ${id} is archived.`, {
    hint: "Unarchive it in Contentful. To leave it so, take it out of the recipe and pass --forget with its address.",
  });
}

/** Changes that an editor has saved over a published entry are theirs to publish. Ours were left by a run cut short. */
function isLeftHalfDone(given: EntryProps, { recorded }: EntryContext): boolean {
  if (!recorded) return false;
  // A state of format 1 shows a cut-off update only by still having the earlier props.
  const hasEarlierProps = given.wasDraft === undefined && !sameJson(recorded.props, given);
  return recorded.isUnfinished || recorded.isUnconfirmed || hasEarlierProps;
}

export function entryDifferences(
  given: EntryProps,
  current: StoredEntry,
  context: EntryContext,
): Difference[] {
  const changed = changedValues(given, current);
  const publication = (to: boolean): Difference[] => [...changed, { field: "(published)", from: !to, to }];
  if (given.wasDraft) return isLive(current) ? publication(false) : changed;
  const isDeclaredDraft = given.wasDraft === undefined && !isLive(current);
  const needsPublishing = changed.length > 0 || isDeclaredDraft || isLeftHalfDone(given, context);
  return needsPublishing && !isPublished(current.body.sys) ? publication(true) : changed;
}
