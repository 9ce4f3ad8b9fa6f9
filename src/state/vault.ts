import { sha256 } from "../core/hash.js";
import { isObject, type Json, sameJson, sortKeys } from "../core/json.js";
import { isPrivate, type Secrets } from "../core/secrets.js";
import type { ResourceRecord } from "./state.js";

const SENSITIVE_FIELDS = ["applied", "memo", "identity"] as const;

interface HiddenField {
  /** The hash of the committed field that this one completes. After a teammate's change it no longer fits. */
  completes: string;
  value: Json;
  secrets: [value: string, name: string][];
}

export type HiddenFields = Partial<Record<(typeof SENSITIVE_FIELDS)[number], HiddenField>>;

function fingerprint(value: unknown): string {
  return sha256(JSON.stringify(sortKeys(value ?? null)));
}

function forSharing(value: unknown, seal: (text: string) => string): unknown {
  if (typeof value === "string") return seal(value);
  if (Array.isArray(value)) return value.map((item) => forSharing(item, seal));
  // It is sealed only so that the secrets in it are found, and known to later runs.
  if (isPrivate(value)) return (forSharing(value.$private, seal), { $private: null });
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [seal(key), forSharing(item, seal)]));
}

/** Splits a record into what is committed and what stays in `.recipe/local/`. */
export function splitRecord(
  record: ResourceRecord,
  secrets: Secrets,
): { shared: ResourceRecord; hidden?: HiddenFields } {
  let shared = record;
  let hidden: HiddenFields | undefined;
  for (const field of SENSITIVE_FIELDS) {
    const value = record[field];
    const found = new Map<string, string>();
    const sealed = forSharing(value, (text) => secrets.seal(text, found));
    if (value === undefined || sameJson(value, sealed)) continue;
    shared = { ...shared, [field]: sealed };
    hidden = { ...hidden, [field]: { completes: fingerprint(sealed), value, secrets: [...found] } };
  }
  return { shared, hidden };
}

/** The reverse. Secrets of earlier runs become known again, so that a diff masks the value that it replaces. */
export function joinRecord(
  shared: ResourceRecord,
  hidden: HiddenFields | undefined,
  secrets: Secrets,
): ResourceRecord {
  let record = shared;
  for (const field of SENSITIVE_FIELDS) {
    const part = hidden?.[field];
    for (const [value, name] of part?.secrets ?? []) secrets.add(value, name);
    if (part && part.completes === fingerprint(shared[field])) record = { ...record, [field]: part.value };
  }
  return record;
}
