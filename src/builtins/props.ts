import * as v from "valibot";
import { isObject, isRegExp, type Json } from "../provider.js";
import { code } from "./code.js";

export const filled = v.pipe(v.string(), v.nonEmpty("It is empty"));
export const oneLine = v.pipe(filled, v.regex(/^[^\r\n]*$/, "It must be one line"));

/** Where a new key goes among its siblings. */
export const keyPlace = { beforeKey: v.optional(v.string()), afterKey: v.optional(v.string()) };

function isPlain(value: unknown, allowsCode: boolean): boolean {
  if (Array.isArray(value)) return value.every((item) => isPlain(item, allowsCode));
  if (isRegExp(value)) return allowsCode;
  if (!isObject(value))
    return (
      value === null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)
    );
  if ("$code" in value) return allowsCode;
  return (
    Object.prototype.toString.call(value) === "[object Object]" &&
    Object.values(value).every((inner) => inner === undefined || isPlain(inner, allowsCode))
  );
}

function asJson(value: unknown): Json {
  return JSON.parse(
    JSON.stringify(value, (_key, inner: unknown) => (isRegExp(inner) ? code(String(inner)) : inner)),
  ) as Json;
}

export const jsonValue = v.pipe(
  v.custom<unknown>(
    (value) => isPlain(value, false),
    "Expected plain data: strings, numbers, booleans, null, arrays and objects",
  ),
  v.transform(asJson),
);

export const codeValue = v.pipe(
  v.custom<unknown>((value) => isPlain(value, true), 'Expected plain data, a RegExp or code("…")'),
  v.transform(asJson),
);

export const exportName = v.pipe(
  v.string(),
  v.regex(/^[\p{L}_$][\p{L}\d_$]*$/u, "Expected the name of an export"),
);

const SHELL_HINT =
  'A shell never reads it. Name the program alone, and list its arguments: run="git" args={["init"]}';
export const program = v.pipe(
  filled,
  v.check((name) => !/\s/.test(name) || /^(?:\.{0,2}\/|[A-Za-z]:\\)/.test(name), SHELL_HINT),
);
export const words = v.array(v.pipe(v.union([v.string(), v.number()]), v.transform(String)));
