import {
  defineResource,
  didYouMean,
  type Difference,
  RecipeError,
  type ResourceContext,
} from "../../provider.js";
import { contentful, environmentPath, isPublished, remove, type Sys, versionOf } from "./connection.js";
import { lookUp, noteWritten } from "./lookup.js";
import { fieldsNotIn, mergeModel } from "./merge-model.js";
import { describeField, type Model, ruleOf, storageOf } from "./model.js";

export type ContentTypeBody = Omit<Model, "id"> & { sys: Sys };
type Stored = Model & { sys: Sys };
type Context = ResourceContext<Model>;

function outputsOf({ sys, name, description, displayField, fields, metadata }: ContentTypeBody): Stored {
  return {
    id: sys.id,
    sys,
    name,
    description: description ?? undefined,
    displayField: displayField ?? undefined,
    fields,
    metadata,
  };
}

function idsOf(model: Model | undefined): Record<string, true> {
  return Object.fromEntries(model?.fields.map(({ id }) => [id, true]) ?? []);
}

function pathOf(context: Pick<Context, "ancestors">, id: string): string {
  return `${environmentPath(context)}/content_types/${id}`;
}

export async function existingType(
  context: ResourceContext<unknown>,
  id: string,
): Promise<Stored | undefined> {
  const body = await lookUp<ContentTypeBody>(context, `content_types/${id}`);
  return body && outputsOf(body);
}

async function saveAndActivate(
  context: Context,
  { id, ...body }: Model,
  sys: Sys | undefined,
): Promise<Stored> {
  const client = await contentful(context);
  const path = pathOf(context, id);
  const saved = await client.write<ContentTypeBody>("PUT", path, body, sys && versionOf(sys));
  const active = await client.write<ContentTypeBody>(
    "PUT",
    `${path}/published`,
    undefined,
    versionOf(saved.sys),
  );
  noteWritten(context, `content_types/${id}`, active);
  return outputsOf(active);
}

export const ContentType = defineResource<Model, Stored>({
  type: "ContentfulContentType",
  parent: "ContentfulEnvironment",
  goesWithParent: true,
  sharesOriginal: true,
  id: ({ id }) => id,
  title: ({ name }) => `content type ${name}`,
  describeCreate: ({ fields }) => Object.fromEntries(fields.map((field) => [field.id, describeField(field)])),
  keyedProps: ["managed"],
  originalProps: ({ sys: _sys, description = null, managed, ...model }, given) => ({
    ...model,
    ...(given.description !== undefined && { description }),
    managed: { ...managed, ...idsOf(given) },
  }),
  diff(given, current, { recorded }): Difference[] {
    const model = mergeModel(current, given, recorded?.props);
    const changed = model.fields.flatMap((field) => {
      const found = current.fields.find(({ id }) => id === field.id);
      const from = found && describeField(found);
      const to = describeField(field);
      return from === to ? [] : [{ field: field.id, from, to }];
    });
    const dropped = fieldsNotIn(model, current).map((field) => ({
      field: field.id,
      from: describeField(field),
      loses: true,
    }));
    const activation = isPublished(current.sys) ? [] : [{ field: "(active)", from: false, to: true }];
    const description = { field: "description", from: current.description, to: model.description };
    return [
      ...(description.from === description.to ? [] : [description]),
      ...changed,
      ...dropped,
      ...activation,
    ];
  },
  async read(context, { id }) {
    const body = await (await contentful(context)).find<ContentTypeBody>(pathOf(context, id));
    return body && { ...outputsOf(body), managed: idsOf(context.recorded?.props) };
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
  async checkDestroy(context, { id, name, sys: { publishedVersion } }) {
    // A type that is not active has no entries, and Contentful refuses a search for them.
    if (publishedVersion === undefined) return;
    const entries = await (
      await contentful(context)
    ).list<{ sys: Sys }>(`${environmentPath(context)}/entries`, {
      content_type: id,
      order: "sys.id",
      select: "sys",
    });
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
    const model = mergeModel(current, given, context.recorded?.props);
    const dropped = fieldsNotIn(model, current).map((field) => ({ ...field, omitted: true }));
    if (dropped.length === 0) return saveAndActivate(context, model, current.sys);
    // Contentful deletes a field only after a version in which it is omitted has been activated.
    const omitting = { ...model, fields: [...model.fields, ...dropped] };
    const { sys } = await saveAndActivate(context, omitting, current.sys);
    return saveAndActivate(context, model, sys);
  },
  destroy: async (context, { id, sys }) =>
    remove(await contentful(context), pathOf(context, id), sys.publishedVersion !== undefined),
});
