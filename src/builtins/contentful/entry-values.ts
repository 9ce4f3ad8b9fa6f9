import { isObject, type Json, type JsonObject, sameJson } from "../../provider.js";
import { type Field, ruleOf, type Shape } from "./model.js";

function richText(text: string): Json {
  const paragraph = (value: string): Json => ({
    nodeType: "paragraph",
    data: {},
    content: [{ nodeType: "text", value, marks: [], data: {} }],
  });
  return {
    nodeType: "document",
    data: {},
    content: text
      .trim()
      .split(/\n\s*\n/)
      .map(paragraph),
  };
}

/** A link may be given as an id, and rich text as plain text. */
export function storedValue(shape: Shape & { items?: Shape | undefined }, value: Json): Json {
  const { items, type, linkType } = shape;
  if (items && Array.isArray(value)) return value.map((item) => storedValue(items, item));
  if (typeof value !== "string") return value;
  if (type === "Link") return { sys: { type: "Link", linkType, id: value } };
  return type === "RichText" ? richText(value) : value;
}

export interface Link {
  field: Field;
  linkType: string;
  id: string;
}

function targetOf(value: Json | undefined): Omit<Link, "field"> | undefined {
  const sys = isObject(value) ? value["sys"] : undefined;
  if (!isObject(sys) || sys["type"] !== "Link") return undefined;
  const { linkType, id } = sys;
  return typeof linkType === "string" && typeof id === "string" ? { linkType, id } : undefined;
}

function targetsIn(value: Json | undefined): Omit<Link, "field">[] {
  const target = targetOf(value);
  if (target) return [target];
  return Array.isArray(value) || isObject(value) ? Object.values(value).flatMap(targetsIn) : [];
}

/** The links among these values, those in rich text included. What looks like one in a JSON field is only data. */
export function linksIn(model: Field[], values: JsonObject): Link[] {
  return model
    .filter(({ type }) => type !== "Object")
    .flatMap((field) =>
      targetsIn(storedValue(field, values[field.id] ?? null)).map((target) => ({ field, ...target })),
    );
}

export function isEmpty(value: Json | undefined): boolean {
  return value === undefined || value === null || value === "" || sameJson(value, []);
}

/** Contentful drops empty values, and may spell a date in its own way. */
export function isSameValue(
  field: Field | undefined,
  left: Json | undefined,
  right: Json | undefined,
): boolean {
  const isSameDate = field?.type === "Date" && Date.parse(String(left)) === Date.parse(String(right));
  return sameJson(left, right) || isSameDate || (isEmpty(left) && isEmpty(right));
}

const expectations: Record<string, [string, (value: Json) => boolean]> = {
  Symbol: [
    "text of at most 256 characters (a field of type Text holds more)",
    (value) => typeof value === "string" && value.length <= 256,
  ],
  Text: ["text of at most 50,000 characters", (value) => typeof value === "string" && value.length <= 50_000],
  Integer: ["a whole number", Number.isInteger],
  Number: ["a number", (value) => typeof value === "number"],
  Boolean: ["true or false", (value) => typeof value === "boolean"],
  Date: [
    "a date such as 2026-01-31",
    (value) =>
      typeof value === "string" && /^\d{4}-\d\d-\d\d/.test(value) && !Number.isNaN(Date.parse(value)),
  ],
  Link: [
    "the id of an entry or an asset",
    (value) => typeof value === "string" || targetOf(value) !== undefined,
  ],
  RichText: ["text or a rich text document", (value) => typeof value === "string" || isObject(value)],
};

/** What the value should have been, if it does not fit. */
export function unmetExpectation(
  shape: Shape & { items?: Shape | undefined },
  value: Json,
): string | undefined {
  const { items, type } = shape;
  if (items)
    return Array.isArray(value) ? value.map((item) => unmetExpectation(items, item)).find(Boolean) : "a list";
  const choices = ruleOf(shape, "in");
  if (choices && !choices.some((choice) => choice === value)) return `one of ${choices.join(", ")}`;
  const [expected, fits] = expectations[type] ?? [];
  return fits && !fits(value) ? expected : undefined;
}
