import { mapFields, mapTexts, type TextChange } from "../core/chance/mentions.js";
import { sha256 } from "../core/hash.js";
import { isObject, type Json, pick, sameJson, sortKeys } from "../core/json.js";
import { isPrivate, isSealed, nameInSeal, type Secrets } from "../core/secrets.js";
import type { ResourceRecord } from "./state.js";
import { unsealed, withNamesUnsealed, wordsInAddress } from "./unseal.js";

const SENSITIVE_FIELDS = ["applied", "memo", "identity", "steps", "seen"] as const;
/** The values of a step that are the state's own words. */
const STEP_VOCABULARY = ["kind", "format", "sha256", "accepts", "above", "below", "marks"];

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

function holdsPrivate(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return isPrivate(value) || Object.values(value).some(holdsPrivate);
}

function withoutPrivate(value: unknown, onPrivate: (value: Json) => void): unknown {
  if (Array.isArray(value)) return value.map((item) => withoutPrivate(item, onPrivate));
  if (!isObject(value)) return value;
  if (isPrivate(value)) {
    onPrivate(value.$private);
    return { $private: null };
  }
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, withoutPrivate(item, onPrivate)]),
  );
}

function sealedStep(step: unknown, seal: TextChange): unknown {
  if (!isObject(step)) return mapTexts(step, seal);
  const vocabulary = pick(step, STEP_VOCABULARY);
  const rest = Object.fromEntries(Object.entries(step).filter(([key]) => !(key in vocabulary)));
  return { ...mapFields(rest, seal), ...vocabulary };
}

function sealedField(field: (typeof SENSITIVE_FIELDS)[number], value: unknown, seal: TextChange): unknown {
  if (field === "steps" && Array.isArray(value)) return value.map((step) => sealedStep(step, seal));
  return mapTexts(value, seal);
}

/** Tells `secrets` what is public in a committed record, and where its real uses are. */
export function learnCommitted(address: string, shared: ResourceRecord, secrets: Secrets): void {
  secrets.evidence.addCommitted(
    address,
    SENSITIVE_FIELDS.map((field) => shared[field]),
  );
}

/** Splits a record into what is committed and what stays in `.recipe/local/`. */
export function splitRecord(
  record: ResourceRecord,
  secrets: Secrets,
  address: string,
): { shared: ResourceRecord; hidden?: HiddenFields } {
  let shared = record;
  let hidden: HiddenFields | undefined;
  for (const field of SENSITIVE_FIELDS) {
    const value = record[field];
    if (value === undefined || (secrets.isEmpty && !holdsPrivate(value))) continue;
    const found = new Map<string, string>();
    // A private value is sealed only so that the secrets in it are found, and known to later runs.
    const open = withoutPrivate(value, (inner) => mapTexts(inner, (text) => secrets.sealAll(text, found)));
    const seal: TextChange = (text, setting) =>
      setting.isKey && text === "$private" ? text : secrets.seal(text, found, { address, setting });
    const sealed = secrets.isEmpty ? open : sealedField(field, open, seal);
    if (sameJson(value, sealed)) continue;
    shared = { ...shared, [field]: sealed };
    hidden = { ...hidden, [field]: { completes: fingerprint(sealed), value, secrets: [...found] } };
  }
  return { shared, hidden };
}

/** Those of the hidden fields that complete this very record. */
export function fittingFields(shared: ResourceRecord, hidden: HiddenFields): HiddenFields {
  const fitting = SENSITIVE_FIELDS.filter((field) => hidden[field]?.completes === fingerprint(shared[field]));
  return Object.fromEntries(fitting.map((field) => [field, hidden[field]]));
}

/** The reverse of `splitRecord`. Secrets of earlier runs become known again, so that a diff masks the value that it replaces. */
export function joinRecord(
  shared: ResourceRecord,
  hidden: HiddenFields | undefined,
  secrets: Secrets,
  address: string,
): ResourceRecord {
  // A state may have sealed a word that its address shows. Every clone can then tell what stood there.
  const words = isSealed(shared.applied) ? wordsInAddress(address, shared) : new Map<string, string>();
  for (const [seal, word] of words) secrets.add(word, nameInSeal(seal));
  learnCommitted(
    address,
    words.size > 0 ? { ...shared, applied: withNamesUnsealed(shared.applied, words) } : shared,
    secrets,
  );
  let record = shared;
  for (const field of SENSITIVE_FIELDS) {
    const part = hidden?.[field];
    for (const [value, name] of part?.secrets ?? []) secrets.add(value, name);
    if (part && part.completes === fingerprint(shared[field])) record = { ...record, [field]: part.value };
    else if (words.size > 0 && field in shared)
      record = { ...record, [field]: unsealed(shared[field], words) };
  }
  return record;
}
