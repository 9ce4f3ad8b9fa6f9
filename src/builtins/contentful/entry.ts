import * as v from "valibot";
import {
  defineResource,
  didYouMean,
  isObject,
  type Json,
  type JsonObject,
  RecipeError,
  type ResourceContext,
  sameJson,
  toJson,
} from "../../provider.js";
import { filled } from "../props.js";
import {
  chosenId,
  contentful,
  environmentPath,
  isPublished,
  remove,
  type Sys,
  versionOf,
} from "./connection.js";
import { existingType } from "./content-type.js";
import { isEmpty, isSameValue, storedValue, unmetExpectation } from "./entry-values.js";
import { type Field, type Model, typeId } from "./model.js";

const props = v.object({
  id: chosenId,
  type: v.pipe(filled, v.transform(typeId)),
  fields: v.pipe(
    v.custom<Record<string, unknown>>(isObject, "Expected an object"),
    v.transform((fields): JsonObject => toJson(fields)),
  ),
});
type Props = v.InferOutput<typeof props>;
type Context = ResourceContext<Props>;

interface EntryBody {
  sys: Sys & { contentType: { sys: { id: string } } };
  fields?: Record<string, JsonObject | undefined>;
  metadata?: Json;
}

interface Entry {
  id: string;
  type: string;
  /** In the default locale. */
  fields: JsonObject;
  body: EntryBody;
  model: Field[];
}

function defaultLocale(context: Context): Promise<string> {
  const path = `${environmentPath(context)}/locales`;
  return context.once(`contentful ${path}`, async () => {
    const locales = await (await contentful(context)).list<{ code: string; default: boolean }>(path);
    return locales.find((locale) => locale.default)?.code ?? "en-US";
  });
}

/** The recipe's own declaration wins, since the type may be about to change. */
async function fieldsOfType(context: Context, type: string): Promise<Field[] | undefined> {
  const declared = context.declared<Model>("ContentfulContentType").find(({ id }) => id === type)?.fields;
  const existing = (await existingType(context, type))?.fields;
  if (!declared) return existing;
  const undeclared = (existing ?? []).filter(({ id }) => !declared.some((field) => field.id === id));
  return [...declared, ...undeclared.map((field) => ({ ...field, required: false }))];
}

async function outputsOf(context: Context, body: EntryBody): Promise<Entry> {
  const locale = await defaultLocale(context);
  const type = body.sys.contentType.sys.id;
  const fields = Object.fromEntries(
    Object.entries(body.fields ?? {}).map(([id, values]) => [id, values?.[locale]]),
  );
  return { id: body.sys.id, type, fields, body, model: (await fieldsOfType(context, type)) ?? [] };
}

function stored(model: Field[], id: string, value: Json | undefined): Json | undefined {
  const field = model.find((candidate) => candidate.id === id);
  return field && value !== undefined ? storedValue(field, value) : value;
}

/** A PUT replaces the whole entry, so other fields, other locales and tags are sent back as they were. */
async function saveAndPublish(context: Context, given: Props, current: Entry | undefined): Promise<Entry> {
  const client = await contentful(context);
  const path = `${environmentPath(context)}/entries/${given.id}`;
  const locale = await defaultLocale(context);
  const model = (await fieldsOfType(context, given.type)) ?? [];
  const fields = { ...current?.body.fields };
  for (const [id, value] of Object.entries(given.fields)) {
    const values = { ...fields[id], [locale]: isEmpty(value) ? undefined : stored(model, id, value) };
    fields[id] = Object.values(values).some((item) => item !== undefined) ? values : undefined;
  }
  const headers = current ? versionOf(current.body.sys) : { "X-Contentful-Content-Type": given.type };
  const saved = await client.write<EntryBody>(
    "PUT",
    path,
    { fields, metadata: current?.body.metadata },
    headers,
  );
  return outputsOf(
    context,
    await client.write<EntryBody>("PUT", `${path}/published`, undefined, versionOf(saved.sys)),
  );
}

export const Entry = defineResource<Props, Entry, v.InferInput<typeof props>>({
  type: "ContentfulEntry",
  parent: "ContentfulEnvironment",
  props,
  goesWithParent: true,
  keyedProps: ["fields"],
  id: ({ id }) => id,
  title: ({ id }) => `entry ${id}`,
  describeCreate: ({ fields }) => fields,
  originalProps: (current: Entry, given) => ({
    ...given,
    fields: Object.fromEntries(Object.keys(given.fields).map((id) => [id, current.fields[id] ?? null])),
  }),
  diff(given, current: Entry, { recorded }) {
    const changed = Object.entries(given.fields)
      .filter(
        ([id, value]) =>
          !isSameValue(
            current.model.find((field) => field.id === id),
            stored(current.model, id, value),
            current.fields[id],
          ),
      )
      .map(([field, to]) => ({ field, from: current.fields[field], to }));
    // An editor's draft is theirs to publish. Only what a run of ours left half-done is finished here.
    const { sys } = current.body;
    const wasOursToPublish =
      recorded &&
      (recorded.isUnconfirmed ||
        !sameJson(recorded.props, given) ||
        (recorded.created && sys.publishedVersion === undefined));
    const isUnfinished = changed.length === 0 && wasOursToPublish && !isPublished(sys);
    return isUnfinished ? [...changed, { field: "(published)", from: false, to: true }] : changed;
  },
  async read(context, { id }): Promise<Entry | undefined> {
    const body = await (
      await contentful(context)
    ).find<EntryBody>(`${environmentPath(context)}/entries/${id}`);
    return body && outputsOf(context, body);
  },
  async check(context, { id, type, fields }, current) {
    const model = await fieldsOfType(context, type);
    const refuse = (cause: string, hint: string): never => {
      throw new RecipeError(`The entry ${id} ${cause}.`, { hint });
    };
    if (current && current.type !== type)
      refuse(`exists with the type ${current.type}, which cannot change`, "Give this entry another id.");
    if (current?.body.sys.archivedVersion !== undefined)
      refuse("is archived", "Unarchive it in Contentful, or take it out of the recipe.");
    if (!model) {
      if (context.isOffline) return;
      return refuse(
        `has the unknown type ${type}`,
        "Nest it in its <ContentfulContentType>, or check the type's id.",
      );
    }
    for (const [name, value = null] of Object.entries(fields)) {
      const field =
        model.find((candidate) => candidate.id === name) ??
        refuse(
          `has the field "${name}", which ${type} lacks`,
          didYouMean(
            name,
            model.map((other) => other.id),
          ) ?? "Add it to the schema.",
        );
      const expected = isEmpty(value) ? undefined : unmetExpectation(field, value);
      if (expected) refuse(`has a bad value for "${name}"`, `Give ${expected}.`);
    }
    const lacking = model
      .filter(
        (field) =>
          field.required && isEmpty(field.id in fields ? fields[field.id] : current?.fields[field.id]),
      )
      .map((field) => `"${field.id}"`);
    if (lacking.length > 0)
      refuse(`lacks ${lacking.join(" and ")}, which ${type} requires`, "Add it to `fields`.");
  },
  create: (context, given) => saveAndPublish(context, given, undefined),
  update: saveAndPublish,
  destroy: async (context, { id, body }) =>
    remove(
      await contentful(context),
      `${environmentPath(context)}/entries/${id}`,
      body.sys.publishedVersion !== undefined,
    ),
});
