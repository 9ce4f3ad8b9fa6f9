import * as v from "valibot";
import { callOptions, type KeyPath } from "../../edit.js";

/** `[react()]`, or `[name=Build]`, whose value may be in quotes. Any other brackets are part of a key. */
const SELECTOR = /\[\s*(?:([\p{L}\d_$.]+\(\))|([\p{L}\d_-]+)\s*=\s*("[^"]*"|'[^']*'|[^\]]*?))\s*\]/gu;

function plainKeys(text: string): string[] {
  if (text === "") return [];
  return text
    .replace(/\[(\d+)\]/g, ".$1")
    .replace(/^\./, "")
    .split(".");
}

function parsePath(path: string): KeyPath {
  const keys: KeyPath = [];
  let end = 0;
  for (const { 0: whole, 1: call, 2: field = "", 3: text = "", index } of path.matchAll(SELECTOR)) {
    keys.push(...plainKeys(path.slice(end, index)));
    keys.push(call ? callOptions(call) : { match: { [field]: text.replace(/^(["'])(.*)\1$/, "$2") } });
    end = index + whole.length;
  }
  return [...keys, ...plainKeys(path.slice(end))];
}

const fields = v.pipe(
  v.record(
    v.pipe(v.string(), v.regex(/^[^$]/)),
    v.pipe(v.union([v.string(), v.number()]), v.transform(String)),
  ),
  v.minEntries(1),
);

/** `a.b`, `a[0].b`, `a[name=x].b`, `a[call()].b`, or `["a", "b.c", { name: "x" }]`. */
export const keyPath = v.pipe(
  v.union(
    [v.string(), v.array(v.union([v.string(), v.number(), fields]))],
    "Expected a dotted string or an array of keys",
  ),
  v.transform((path): KeyPath => {
    if (typeof path === "string") return parsePath(path);
    return path.map((key) => (typeof key === "object" ? { match: key } : String(key)));
  }),
);
