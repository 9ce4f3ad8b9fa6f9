import { type Json, type JsonObject, mapStrings } from "../core/json.js";
import { SEALED, sealedPattern } from "../core/secrets.js";
import type { ResourceRecord } from "./state.js";

/** The props that a resource is commonly named by. */
const NAMING_PROPS = new Set(["name", "file", "path", "from"]);

function idOf(address: string, { type, file, parent }: ResourceRecord): string {
  const prefix = file === undefined ? `${parent ? `${parent}/` : ""}${type}:` : `${type}:${file}#`;
  return address.slice(prefix.length);
}

/** The sealed texts of a record that its address may spell out, each with that part of the address. */
function* namings(address: string, record: ResourceRecord): Generator<[sealed: string, clear: string]> {
  const { applied, file = "" } = record;
  const id = idOf(address, record);
  const isIdClear = Object.values(applied).includes(id);
  for (const [prop, value] of Object.entries(applied)) {
    const text = prop === "path" && Array.isArray(value) ? value.join(".") : value;
    if (typeof text !== "string") continue;
    // A seal alone fits any address, so it counts only in a prop that names.
    if (!NAMING_PROPS.has(prop) && text.replace(SEALED, "").trim() === "") continue;
    if (prop === "file" || (prop === "path" && id === "")) yield [text, file];
    else if (!isIdClear) yield [text, id];
  }
}

/** The words that a record has sealed and its address shows all the same, by their seals. */
export function wordsInAddress(address: string, record: ResourceRecord): Map<string, string> {
  const words = new Map<string, string>();
  for (const [sealed, clear] of namings(address, record)) {
    const seals = sealed.match(SEALED);
    const found = seals && !clear.includes("…") ? sealedPattern(sealed).exec(clear) : undefined;
    for (const [index, word] of found?.slice(1).entries() ?? [])
      if (!word.includes("«secret:")) words.set(seals?.[index] ?? "", word);
  }
  return words;
}

export function unsealed<Value extends Json | undefined>(value: Value, words: Map<string, string>): Value {
  if (value === undefined) return value;
  const escaped = (seal: string): string => JSON.stringify(words.get(seal) ?? seal).slice(1, -1);
  return JSON.parse(JSON.stringify(value).replace(SEALED, escaped)) as Value;
}

/** The props with only those that name the resource unsealed. Any other seal may be a real use. */
export function withNamesUnsealed(applied: JsonObject, words: Map<string, string>): JsonObject {
  const open = (text: string): string => unsealed(text, words);
  return Object.fromEntries(
    Object.entries(applied).map(([prop, value]) => [
      prop,
      NAMING_PROPS.has(prop) ? mapStrings(value, open) : value,
    ]),
  );
}
