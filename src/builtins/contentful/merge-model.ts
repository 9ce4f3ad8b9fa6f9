// An update replaces the whole content type. So it starts from what is there, and changes only what a schema can say.
import { type Field, type Metadata, type Model, ruleOf, type Shape } from "./model.js";

const RULES = ["in", "linkContentType"] as const;

function fieldOf(model: Model | undefined, id: string | undefined): Field | undefined {
  return model?.fields.find((field) => field.id === id);
}

/** A type is put back from a copy of Contentful's own answer. Only there does a field say whether it is localized. */
function isCopy(field: Field): boolean {
  return field.localized !== undefined;
}

/** A rule is the recipe's if its schema states it or did so last time. Any other is an editor's. */
function mergeShape<Kind extends Shape>(
  found: Kind,
  wanted: Shape,
  applied: Shape | undefined,
  isPutBack: boolean,
): Kind {
  let validations = found.validations ?? [];
  for (const rule of RULES) {
    const choices = ruleOf(wanted, rule);
    if (!ruleOf(found, rule)) {
      const missing = wanted.validations?.filter((validation) => validation[rule]) ?? [];
      validations = [...missing, ...validations];
    } else if (ruleOf(applied, rule) ?? (choices && !isPutBack)) {
      const index = validations.findIndex((validation) => validation[rule]);
      const replacement = choices ? [{ ...validations[index], [rule]: choices }] : [];
      validations = validations.toSpliced(index, 1, ...replacement);
    }
  }
  return validations.length > 0 || found.validations ? { ...found, validations } : found;
}

function mergeField(found: Field, wanted: Field, applied: Field | undefined): Field {
  const isPutBack = isCopy(wanted);
  if (isPutBack && !applied) return found;
  return {
    ...mergeShape(found, wanted, applied, isPutBack),
    required: wanted.required,
    omitted: wanted.omitted ?? false,
    items: found.items && wanted.items && mergeShape(found.items, wanted.items, applied?.items, isPutBack),
  };
}

/** Fields keep their order. A new one goes before the field that follows it in the schema, or last. */
function mergeFields(current: Model, given: Model, applied: Model | undefined): Field[] {
  const fields = current.fields.flatMap((found) => {
    const wanted = fieldOf(given, found.id);
    const earlier = fieldOf(applied, found.id);
    if (wanted) return [mergeField(found, wanted, earlier)];
    // Only a field that the recipe declared before is dropped. One that an editor added is theirs.
    return earlier ? [] : [found];
  });
  const managed = Object.keys(given.managed ?? {});
  // A copy also holds the editors' fields, and one that they have deleted since must stay deleted.
  const ours = given.fields.filter(({ id }) => managed.length === 0 || managed.includes(id));
  let next = fields.length;
  for (const field of ours.toReversed()) {
    const index = fields.findIndex(({ id }) => id === field.id);
    if (index === -1) fields.splice(next, 0, field);
    else next = index;
  }
  return fields;
}

function unlessEmpty<Part extends object>(part: Part): Part | undefined {
  return Object.values(part).some((value) => value !== undefined) ? part : undefined;
}

/** A field's annotations go with it, and come back with it. */
function mergeMetadata(current: Model, given: Model, fields: Field[]): Metadata | undefined {
  const annotated = fields.map(({ id }) => {
    const source = fieldOf(current, id) ? current : given;
    return [id, source.metadata?.annotations?.ContentTypeField?.[id]] as const;
  });
  const ContentTypeField = unlessEmpty(Object.fromEntries(annotated));
  const annotations = unlessEmpty({ ...current.metadata?.annotations, ContentTypeField });
  return unlessEmpty({ ...current.metadata, annotations });
}

function mergeDisplayField(current: Model, given: Model, fields: Field[]): string | undefined {
  const wanted = fieldOf(given, given.displayField);
  const comesBack = wanted && isCopy(wanted) && !fieldOf(current, wanted.id);
  const isDropped =
    current.displayField !== undefined && !fields.some(({ id }) => id === current.displayField);
  const isPossible = fields.some(({ id }) => id === given.displayField);
  if (isPossible && (comesBack || isDropped)) return given.displayField;
  return isDropped ? undefined : current.displayField;
}

/** The content type as it will be. `applied` is what the recipe declared last time. */
export function mergeModel(current: Model, given: Model, applied: Model | undefined): Model {
  const fields = mergeFields(current, given, applied);
  return {
    id: current.id,
    name: current.name,
    description: given.description === undefined ? current.description : (given.description ?? undefined),
    displayField: mergeDisplayField(current, given, fields),
    fields,
    metadata: mergeMetadata(current, given, fields),
  };
}

/** The fields of `model` that `other` does not have. */
export function fieldsNotIn(other: Model, model: Model): Field[] {
  return model.fields.filter(({ id }) => !fieldOf(other, id));
}
