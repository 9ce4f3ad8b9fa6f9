// Refuses at plan time what Contentful would refuse to save or to publish.
import { didYouMean, type Json, RecipeError } from "../../provider.js";
import { existingType } from "./content-type.js";
import {
  declaredType,
  type EntryBody,
  type EntryContext,
  entryDifferences,
  type EntryProps,
  fieldsOfType,
  refuseIfArchived,
  type StoredEntry,
} from "./entry-state.js";
import { isEmpty, type Link, linksIn, unmetExpectation } from "./entry-values.js";
import { type Locales, localesOf, lookUp } from "./lookup.js";
import { type Field, type Model, ruleOf } from "./model.js";

function refuse({ id }: EntryProps, cause: string, hint: string): never {
  throw new RecipeError(`The entry ${id} ${cause}.`, { hint });
}

function checkValues(given: EntryProps, model: Field[]): void {
  for (const [name, value = null] of Object.entries(given.fields)) {
    const field = model.find(({ id }) => id === name);
    if (!field) {
      const hint =
        didYouMean(
          name,
          model.map(({ id }) => id),
        ) ?? "Add it to the schema.";
      refuse(given, `has the field "${name}", which ${given.type} lacks`, hint);
    }
    const expected = isEmpty(value) ? undefined : unmetExpectation(field, value);
    if (expected) refuse(given, `has a bad value for "${name}"`, `Give ${expected}.`);
  }
}

/** `body` is undefined for a new entry. Only that gets defaults, and only for the fields that it leaves out. */
function checkRequired(
  given: EntryProps,
  required: Field[],
  body: EntryBody | undefined,
  locales: Locales,
): void {
  const valueOf = ({ id, defaultValue }: Field, locale: string): Json | undefined => {
    const isGiven = Object.hasOwn(given.fields, id);
    if (isGiven && locale === locales.default) return given.fields[id];
    if (body) return body.fields?.[id]?.[locale];
    return isGiven ? undefined : defaultValue?.[locale];
  };
  const lackingIn = (locale: string, fields: Field[]): string =>
    fields
      .filter((field) => isEmpty(valueOf(field, locale)))
      .map(({ id }) => `"${id}"`)
      .join(" and ");
  const lacking = lackingIn(locales.default, required);
  if (lacking) refuse(given, `lacks ${lacking}, which ${given.type} requires`, "Add it to `fields`.");
  for (const locale of locales.required) {
    const untranslated = lackingIn(
      locale,
      required.filter(({ localized }) => localized),
    );
    if (!untranslated) continue;
    refuse(
      given,
      `lacks ${untranslated} in the locale ${locale}, which ${given.type} requires`,
      "A recipe writes the default locale only. Translate it in Contentful, or let that locale leave required fields empty.",
    );
  }
}

async function checkLink(
  context: EntryContext,
  given: EntryProps,
  { field, linkType, id }: Link,
): Promise<void> {
  const isEntry = linkType === "Entry";
  const cause = `links to the ${linkType.toLowerCase()} ${id} in "${field.id}"`;
  const declared = isEntry
    ? context.declared<EntryProps>("ContentfulEntry").find((other) => other.id === id)
    : undefined;
  let type = declared?.type;
  if (!declared || context.plan?.sibling("ContentfulEntry", id).isLeftOut) {
    const body = await lookUp<EntryBody>(
      context,
      `${isEntry ? "entries" : "assets"}/${encodeURIComponent(id)}`,
    );
    if (!body && declared)
      refuse(given, `${cause}, which this run leaves out`, "Select both entries, or neither.");
    if (!body && !isEntry)
      refuse(given, `${cause}, which does not exist`, "Check the id, or upload it in Contentful.");
    if (!body && context.plan?.isAllDeclared)
      refuse(
        given,
        `${cause}, which neither exists nor is declared`,
        "Check the id, or declare it with <ContentfulEntry>.",
      );
    type = isEntry ? body?.sys.contentType.sys.id : undefined;
  }
  const allowed = ruleOf(field.items ?? field, "linkContentType");
  if (type && allowed?.length && !allowed.includes(type))
    refuse(given, `${cause}, which is a ${type}`, `Link to an entry of the type ${allowed.join(" or ")}.`);
}

/** An entry can be saved only once its type is active and has its fields. */
async function checkOrder(context: EntryContext, given: EntryProps): Promise<void> {
  const existing = await existingType(context, given.type);
  const isReady =
    existing?.sys.publishedVersion !== undefined &&
    Object.keys(given.fields).every((name) => existing.fields.some(({ id }) => id === name));
  if (isReady || !context.plan?.sibling("ContentfulContentType", given.type).comesLater) return;
  refuse(
    given,
    `comes before its type ${given.type}`,
    "Nest it in its <ContentfulContentType>, or move it below.",
  );
}

export async function checkEntry(
  context: EntryContext,
  given: EntryProps,
  current: StoredEntry | undefined,
): Promise<void> {
  const { id, type } = given;
  if (current && current.type !== type)
    refuse(given, `exists with the type ${current.type}, which cannot change`, "Give this entry another id.");
  if (current) refuseIfArchived(current);
  const model = await fieldsOfType(
    context,
    type,
    context.plan?.sibling<Model>("ContentfulContentType", type).applied,
  );
  if (!model && context.isOffline) return;
  if (!model)
    refuse(
      given,
      `has the unknown type ${type}`,
      "Nest it in its <ContentfulContentType>, or check the type's id.",
    );
  checkValues(given, model);
  const required = model.filter((field) => field.required);
  if (current && entryDifferences(given, current, context).length === 0) {
    // Nothing will be published, so what editors have come to require does not matter yet.
    const declared = declaredType(context, type)?.fields ?? model;
    const own = required.filter((field) => declared.some((other) => other.id === field.id));
    return checkRequired(given, own, current.body, { ...(await localesOf(context)), required: [] });
  }
  // A new environment comes with master's entries.
  const body = context.parent ? current?.body : await lookUp<EntryBody>(context, `entries/${id}`);
  checkRequired(given, required, body, await localesOf(context));
  if (context.isOffline) return;
  if (declaredType(context, type)) await checkOrder(context, given);
  await Promise.all(linksIn(model, given.fields).map((link) => checkLink(context, given, link)));
}
