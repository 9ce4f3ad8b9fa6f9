import type { Json, JsonObject } from "../../provider.js";

/** A content type as Contentful stores it, less its defaults. */
export type Model = {
  id: string;
  name: string;
  /** Null takes a description away, as when an adopted type is put back. */
  description?: string | null | undefined;
  displayField?: string | undefined;
  fields: Field[];
  metadata?: Metadata | undefined;
  /** To put a type back: the ids of the fields that a recipe has declared. A state of format 1 has none. */
  managed?: Record<string, true> | undefined;
};

export type Metadata = {
  annotations?: { ContentType?: Json; ContentTypeField?: JsonObject | undefined } | undefined;
  taxonomy?: Json;
};

export type Validation = { in?: string[]; linkContentType?: string[] };

export type Shape = { type: string; linkType?: string | undefined; validations?: Validation[] | undefined };

export type Field = Shape & {
  id: string;
  name: string;
  required?: boolean | undefined;
  omitted?: boolean | undefined;
  localized?: boolean | undefined;
  /** By locale. */
  defaultValue?: JsonObject | undefined;
  items?: Shape | undefined;
};

/** `BlogPost` is stored as `blogPost`, as Contentful's own app would name it. */
export function typeId(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

export function ruleOf(shape: Shape | undefined, rule: keyof Validation): string[] | undefined {
  return shape?.validations?.find((validation) => validation[rule])?.[rule];
}

/** A field's stored type, such as `[Symbol]`. Contentful never lets it change. */
export function storageOf({ type, linkType, items }: Shape & { items?: Shape | undefined }): string {
  return items ? `[${storageOf(items)}]` : (linkType ?? type);
}

/** All that a schema can say about a field, in a line. */
export function describeField(field: Field): string {
  const shape = field.items ?? field;
  const choices = ruleOf(shape, "in") ?? ruleOf(shape, "linkContentType");
  return `${storageOf(field)}${choices ? ` (${choices.join(" | ")})` : ""}${field.required ? ", required" : ""}${field.omitted ? ", omitted" : ""}`;
}
