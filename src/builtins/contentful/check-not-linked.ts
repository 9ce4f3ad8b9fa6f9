// Contentful deletes an entry that others link to, and leaves them with a link to nothing.
import { type DestroyContext, type JsonObject, RecipeError } from "../../provider.js";
import { contentful, environmentPath } from "./connection.js";
import { type EntryBody, type EntryProps, fieldsOfType, type StoredEntry } from "./entry-state.js";
import { linksIn } from "./entry-values.js";
import { localesOf } from "./lookup.js";

type Context = DestroyContext<EntryProps>;

/** An entry's fields in each locale, once the run has written the default one. */
async function valuesAfter(context: Context, { sys, fields = {} }: EntryBody): Promise<JsonObject[]> {
  const byLocale: Record<string, JsonObject> = {};
  for (const [name, values] of Object.entries(fields))
    for (const [locale, value] of Object.entries(values ?? {})) (byLocale[locale] ??= {})[name] = value;
  const { default: locale } = await localesOf(context);
  const written = context.propsAfter<EntryProps>("ContentfulEntry", sys.id)?.fields;
  return Object.values({ ...byLocale, [locale]: { ...byLocale[locale], ...written } });
}

async function refuseIfLinked(
  context: Context,
  id: string,
  other: Pick<EntryProps, "id" | "type" | "fields">,
): Promise<void> {
  const links = linksIn((await fieldsOfType(context, other.type)) ?? [], other.fields);
  if (!links.some((link) => link.linkType === "Entry" && link.id === id)) return;
  throw new RecipeError(`The entry ${id} cannot be deleted: the entry ${other.id} links to it.`, {
    hint: "Take the link out first, or keep the entry by passing --forget with its address.",
  });
}

export async function checkNotLinked(context: Context, { id }: StoredEntry): Promise<void> {
  const staying = context.declared<EntryProps>("ContentfulEntry");
  // An undo deletes an entry that its run had made again, although the recipe declared it before.
  if (staying.some((other) => other.id === id)) return;
  for (const other of staying) await refuseIfLinked(context, id, other);

  const client = await contentful(context);
  const query = { links_to_entry: id, order: "sys.id" };
  for (const body of await client.list<EntryBody>(`${environmentPath(context)}/entries`, query)) {
    const { sys } = body;
    // An archived entry is not delivered, and nobody can edit its links.
    if (sys.archivedVersion !== undefined || context.isDestroyedToo("ContentfulEntry", sys.id)) continue;
    for (const fields of await valuesAfter(context, body))
      await refuseIfLinked(context, id, { id: sys.id, type: sys.contentType.sys.id, fields });
  }
}
