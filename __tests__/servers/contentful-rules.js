// What Contentful accepts when a content type or an entry is saved or published.
import { Reply } from "./server.js";

const TYPES = [
  "Symbol",
  "Text",
  "RichText",
  "Integer",
  "Number",
  "Date",
  "Boolean",
  "Object",
  "Location",
  "Link",
  "ResourceLink",
  "Array",
];

export function failure(status, id, message, details) {
  return new Reply(status, { sys: { type: "Error", id }, message, details });
}

export function found(value) {
  if (value === undefined) throw failure(404, "NotFound", "The resource could not be found.");
  return value;
}

export function requireThat(condition, status, message) {
  if (!condition) throw failure(status, status === 422 ? "ValidationFailed" : "BadRequest", message);
}

function checkMetadata(metadata, fields) {
  const byField = metadata?.annotations?.ContentTypeField;
  for (const part of [metadata, metadata?.annotations, byField])
    requireThat(!part || Object.keys(part).length > 0, 422, "A part of the metadata is empty");
  for (const id of Object.keys(byField ?? {}))
    requireThat(
      fields.some((field) => field.id === id),
      422,
      `The annotated field ${id} does not exist`,
    );
}

export function checkType({ name, displayField, fields, metadata }, active = []) {
  checkMetadata(metadata, fields);
  requireThat(name && fields.length <= 50, 422, "A type needs a name, and at most 50 fields");
  requireThat(
    !displayField || fields.some(({ id }) => id === displayField),
    422,
    "The display field does not exist",
  );
  for (const { id, name: label, type, linkType, items, allowedResources } of fields) {
    requireThat(
      /^[a-zA-Z]\w{0,63}$/.test(id) && label && TYPES.includes(type),
      422,
      `The field ${id} is not valid`,
    );
    requireThat(
      (items?.type ?? type) !== "ResourceLink" || allowedResources,
      422,
      `${id} needs allowedResources`,
    );
    requireThat(type !== "Link" || linkType, 422, `The link ${id} needs a linkType`);
    requireThat(
      type !== "Array" || ["Symbol", "Link", "ResourceLink"].includes(items?.type),
      422,
      `The list ${id} has a bad item type`,
    );
  }
  for (const before of active) {
    const after = fields.find(({ id }) => id === before.id);
    requireThat(after || before.omitted, 400, "You need to omit a field before deleting it");
    requireThat(!after || after.type === before.type, 400, "A field's type cannot change");
  }
}

/** Saving checks only that each field and each locale is known. */
export function checkDraft(fields, model, locales) {
  for (const [id, values] of Object.entries(fields)) {
    const field = model.find((candidate) => candidate.id === id);
    requireThat(field, 422, `No field with id "${id}" found`);
    const allowed = locales.filter((locale) => locale.default || field.localized).map(({ code }) => code);
    requireThat(
      Object.keys(values ?? {}).every((code) => allowed.includes(code)),
      422,
      `Invalid locale for ${id}`,
    );
  }
}

function linksIn(value) {
  if (value?.sys?.type === "Link") return [value.sys];
  return value && typeof value === "object" ? Object.values(value).flatMap(linksIn) : [];
}

function brokenRules({ validations = [], items }, value, entries) {
  const size = value.length;
  const linkedType = entries.get(value.sys?.id)?.sys.contentType.sys.id;
  const broken = validations.flatMap((rule) => [
    rule.in && !rule.in.includes(value) && "in",
    (size < rule.size?.min || size > rule.size?.max) && "size",
    rule.regexp && !new RegExp(rule.regexp.pattern).test(value) && "regexp",
    rule.linkContentType && linkedType && !rule.linkContentType.includes(linkedType) && "linkContentType",
  ]);
  return [
    ...broken.filter(Boolean),
    ...(items ? value.flatMap((item) => brokenRules(items, item, entries)) : []),
  ];
}

/** Publishing checks the values. A link resolves if its target exists, even as a draft. */
export function checkPublishable({ fields }, model, locales, { entries, assets }) {
  const errors = [];
  for (const field of model) {
    for (const { code, optional } of locales.filter((locale) => locale.default || field.localized)) {
      const value = fields[field.id]?.[code] ?? undefined;
      const path = ["fields", field.id, code];
      if (value === undefined) {
        if (field.required && !optional)
          errors.push({ name: "required", path, details: `The property "${field.id}" is required here` });
        continue;
      }
      for (const name of brokenRules(field, value, entries)) errors.push({ name, path });
      for (const link of field.type === "Object" ? [] : linksIn(value)) {
        const targets = link.linkType === "Asset" ? assets : entries;
        if (!targets?.has(link.id)) errors.push({ name: "notResolvable", link, path });
      }
    }
  }
  if (errors.length === 0) return;
  const id = errors.every(({ link }) => link) ? "UnresolvedLinks" : "InvalidEntry";
  throw failure(422, id, "Validation error", { errors });
}
