import type * as v from "valibot";
import { defineResource } from "../../provider.js";
import { checkEntry } from "./check-entry.js";
import { checkNotLinked } from "./check-not-linked.js";
import { contentful, environmentPath, isPublished, remove, versionOf } from "./connection.js";
import {
  changedValues,
  type EntryBody,
  type EntryContext,
  entryDifferences,
  entryProps,
  type EntryProps,
  fieldsOfType,
  isLive,
  refuseIfArchived,
  stored,
  type StoredEntry,
} from "./entry-state.js";
import { isEmpty, linksIn } from "./entry-values.js";
import { localesOf } from "./lookup.js";

function pathOf(context: EntryContext, id: string): string {
  return `${environmentPath(context)}/entries/${id}`;
}

async function outputsOf(context: EntryContext, body: EntryBody): Promise<StoredEntry> {
  const locale = (await localesOf(context)).default;
  const type = body.sys.contentType.sys.id;
  const fields = Object.fromEntries(
    Object.entries(body.fields ?? {}).map(([id, values]) => [id, values?.[locale]]),
  );
  return { id: body.sys.id, type, fields, body, model: (await fieldsOfType(context, type)) ?? [] };
}

/** A PUT replaces the whole entry, so other fields, other locales and metadata are sent back as they were. */
async function save(
  context: EntryContext,
  given: EntryProps,
  current: StoredEntry | undefined,
): Promise<StoredEntry> {
  if (current && changedValues(given, current).length === 0) return current;
  const client = await contentful(context);
  const locale = (await localesOf(context)).default;
  const model = (await fieldsOfType(context, given.type)) ?? [];
  const fields = { ...current?.body.fields };
  for (const [id, value] of Object.entries(given.fields)) {
    const values = { ...fields[id], [locale]: isEmpty(value) ? undefined : stored(model, id, value) };
    fields[id] = Object.values(values).some((item) => item !== undefined) ? values : undefined;
  }
  const headers = current ? versionOf(current.body.sys) : { "X-Contentful-Content-Type": given.type };
  const body = { fields, metadata: current?.body.metadata };
  return outputsOf(context, await client.write<EntryBody>("PUT", pathOf(context, given.id), body, headers));
}

export const Entry = defineResource<EntryProps, StoredEntry, v.InferInput<typeof entryProps>>({
  type: "ContentfulEntry",
  parent: "ContentfulEnvironment",
  props: entryProps,
  goesWithParent: true,
  keyedProps: ["fields"],
  id: ({ id }) => id,
  title: ({ id }) => `entry ${id}`,
  describeCreate: ({ fields }) => fields,
  originalProps: (current, given) => ({
    ...given,
    fields: Object.fromEntries(Object.keys(given.fields).map((id) => [id, current.fields[id] ?? null])),
    wasDraft: !isLive(current),
  }),
  diff(given, current, context) {
    const differences = entryDifferences(given, current, context);
    // Putting an entry back has no `check`, so this is the only place to refuse it while planning.
    if (differences.length > 0) refuseIfArchived(current);
    return differences;
  },
  async read(context, { id }) {
    const body = await (await contentful(context)).find<EntryBody>(pathOf(context, id));
    return body && outputsOf(context, body);
  },
  check: checkEntry,
  checkDestroy: checkNotLinked,
  // Defaults fill the empty fields of a new entry. If the recipe wants one of them empty, a second save clears it.
  create: async (context, given) => save(context, given, await save(context, given, undefined)),
  update: save,
  // Publishing checks each link, and the values against the type.
  finishAfter: ({ type, fields }, { model }) => [
    { type: "ContentfulContentType", id: type },
    ...linksIn(model, fields)
      .filter(({ linkType }) => linkType === "Entry")
      .map(({ id }) => ({ type: "ContentfulEntry", id })),
  ],
  async finish(context, { id, wasDraft }, current) {
    const { sys } = current.body;
    if (wasDraft ? !isLive(current) : isPublished(sys)) return current;
    const client = await contentful(context);
    const path = `${pathOf(context, id)}/published`;
    return outputsOf(
      context,
      await client.write<EntryBody>(wasDraft ? "DELETE" : "PUT", path, undefined, versionOf(sys)),
    );
  },
  destroy: async (context, current) =>
    remove(await contentful(context), pathOf(context, current.id), isLive(current)),
});
