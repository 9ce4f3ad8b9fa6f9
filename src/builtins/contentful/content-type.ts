import {
  defineResource,
  didYouMean,
  type Difference,
  RecipeError,
  type ResourceContext,
} from "../../provider.js";
import { changedFields } from "../http/changed-fields.js";
import { contentful, environmentPath, isPublished, remove, type Sys, versionOf } from "./connection.js";
import { describeField, type Field, type Model, ruleOf, type Shape, storageOf } from "./model.js";

export type ContentTypeBody = Omit<Model, "id"> & { sys: Sys };
type Stored = Model & { sys: Sys };
type Context = ResourceContext<Model>;

function outputsOf({ sys, name, description, displayField, fields }: ContentTypeBody): Stored {
  return {
    id: sys.id,
    sys,
    name,
    description: description ?? undefined,
    displayField: displayField ?? undefined,
    fields,
  };
}

function pathOf(context: Pick<Context, "ancestors">, id: string): string {
  return `${environmentPath(context)}/content_types/${id}`;
}

/** A type of the environment, read once for all the checks of a plan. */
export function existingType(context: ResourceContext<unknown>, id: string): Promise<Model | undefined> {
  if (!context.parent) return Promise.resolve(undefined);
  const path = pathOf(context, id);
  return context.once(`contentful ${path}`, async () => {
    const body = await (await contentful(context)).find<ContentTypeBody>(path);
    return body && outputsOf(body);
  });
}

/** Only a field that the recipe declared before is dropped. One that an editor added is theirs. */
function droppedFields(given: Model, current: Stored, context: Context): Field[] {
  const wasDeclared = (id: string): boolean =>
    context.recorded?.props.fields.some((field) => field.id === id) ?? false;
  return current.fields.filter(({ id }) => wasDeclared(id) && !given.fields.some((field) => field.id === id));
}

/** The rules that a schema can state are replaced. The rest, set in the web app, stay. */
function mergeShape<Kind extends Shape>(wanted: Kind, found: Kind | undefined): Kind {
  const others = found?.validations?.filter((rule) => !rule.in && !rule.linkContentType) ?? [];
  const own = wanted.validations?.filter((rule) => rule.in ?? rule.linkContentType) ?? [];
  return { ...found, ...wanted, validations: [...own, ...others] };
}

async function saveAndActivate(
  context: Context,
  { id, name, description, displayField, fields }: Model,
  version: number | undefined,
): Promise<Stored> {
  const client = await contentful(context);
  const body = { name, description, displayField, fields };
  const saved = await client.write<ContentTypeBody>(
    "PUT",
    pathOf(context, id),
    body,
    version === undefined ? {} : versionOf({ version }),
  );
  return outputsOf(
    await client.write<ContentTypeBody>(
      "PUT",
      `${pathOf(context, id)}/published`,
      undefined,
      versionOf(saved.sys),
    ),
  );
}

export const ContentType = defineResource<Model, Stored>({
  type: "ContentfulContentType",
  parent: "ContentfulEnvironment",
  goesWithParent: true,
  sharesOriginal: true,
  id: ({ id }) => id,
  title: ({ name }) => `content type ${name}`,
  describeCreate: ({ fields }) => Object.fromEntries(fields.map((field) => [field.id, describeField(field)])),
  originalProps: ({ sys: _sys, ...model }) => model,
  diff(given, current, context): Difference[] {
    const changed = given.fields.flatMap((field) => {
      const found = current.fields.find(({ id }) => id === field.id);
      const from = found && describeField(found);
      const to = describeField(field);
      return from === to ? [] : [{ field: field.id, from, to }];
    });
    const dropped = droppedFields(given, current, context).map((field) => ({
      field: field.id,
      from: describeField(field),
      loses: true,
    }));
    const activation = isPublished(current.sys) ? [] : [{ field: "(active)", from: false, to: true }];
    return [
      ...changedFields(given, { description: current.description }, ["description"]),
      ...changed,
      ...dropped,
      ...activation,
    ];
  },
  async read(context, { id }) {
    const body = await (await contentful(context)).find<ContentTypeBody>(pathOf(context, id));
    return body && outputsOf(body);
  },
  async check(context, given, current) {
    const declared = context.declared<Model>("ContentfulContentType").map(({ id }) => id);
    for (const field of given.fields) {
      const found = current?.fields.find(({ id }) => id === field.id);
      if (found && storageOf(found) !== storageOf(field)) {
        throw new RecipeError(
          `${given.name}.${field.id} cannot change from ${storageOf(found)} to ${storageOf(field)}: Contentful never changes a field's type.`,
          {
            hint: "Give the new field another name, or drop this one in a run of its own, which loses its content.",
          },
        );
      }
      for (const target of ruleOf(field.items ?? field, "linkContentType") ?? []) {
        if (declared.includes(target) || context.isOffline || (await existingType(context, target))) continue;
        const name = target.charAt(0).toUpperCase() + target.slice(1);
        throw new RecipeError(`${given.name}.${field.id} has the unknown type ${name}.`, {
          hint:
            didYouMean(name, [
              "String",
              "Text",
              "RichText",
              "Int",
              "Float",
              "Boolean",
              "Date",
              ...declared,
            ]) ?? `Declare \`type ${name}\`, or use String, Text, RichText, Int, Float, Boolean or Date.`,
        });
      }
    }
  },
  async checkDestroy(context, { id, name }) {
    const entries = await (
      await contentful(context)
    ).list<{ sys: Sys }>(`${environmentPath(context)}/entries`, { content_type: id, order: "sys.id" });
    const others = entries.filter(({ sys }) => !context.isDestroyedToo("ContentfulEntry", sys.id));
    if (others.length === 0) return;
    throw new RecipeError(
      `The content type ${name} cannot be deleted: it has ${others.length} entries that the recipe did not create.`,
      {
        hint: "Delete them in Contentful first, or keep the type by passing --forget with its address.",
      },
    );
  },
  create: (context, given) => saveAndActivate(context, given, undefined),
  async update(context, given, current) {
    const dropped = droppedFields(given, current, context);
    const merged = given.fields.map((field) => {
      const found = current.fields.find(({ id }) => id === field.id);
      return {
        ...mergeShape(field, found),
        name: found?.name ?? field.name,
        omitted: field.omitted ?? false,
        items: field.items && mergeShape(field.items, found?.items),
      };
    });
    const fields = [
      ...merged,
      ...current.fields.filter(
        (field) => !dropped.includes(field) && !merged.some(({ id }) => id === field.id),
      ),
    ];
    const displayField = fields.some(({ id }) => id === current.displayField)
      ? current.displayField
      : given.displayField;
    const model = {
      ...given,
      name: current.name,
      description: given.description ?? current.description,
      displayField,
      fields,
    };
    // Contentful deletes a field only after a version in which it is omitted has been activated.
    const omitting = {
      ...model,
      fields: [...fields, ...dropped.map((field) => ({ ...field, omitted: true }))],
    };
    const { sys } =
      dropped.length > 0 ? await saveAndActivate(context, omitting, current.sys.version) : current;
    return saveAndActivate(context, model, sys.version);
  },
  destroy: async (context, { id, sys }) =>
    remove(await contentful(context), pathOf(context, id), sys.publishedVersion !== undefined),
});
