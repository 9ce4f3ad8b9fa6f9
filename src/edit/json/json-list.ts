import { parse } from "jsonc-parser";
import { remembered } from "../../core/collections.js";
import { type Json, sameJson, sortKeys } from "../../core/json.js";
import { BracketList, type Layout, type Member, type MemberSpan } from "../bracket-list.js";
import { scanMembers } from "./json-scan.js";

export const LENIENT = { allowTrailingComma: true, allowEmptyContent: true };

/** A member takes many times the memory of its text, so those after this many are kept in batches. */
const MOST_SINGLE_MEMBERS = 60_000;
const BATCH_SIZE = 1000;

/** The hashes of the keys of many members that stay one piece of text, commas and all, until one of them is wanted. */
type Batch = Int32Array;

export function valueOf(text: string): Json {
  try {
    return JSON.parse(text) as Json;
  } catch {
    // It has comments or trailing commas, which only the slower parser reads.
    return parse(text, [], LENIENT) as Json;
  }
}

function hashOf(key: string): number {
  let hash = 0;
  for (let index = 0; index < key.length; index++)
    hash = (Math.imul(hash, 1_000_003) + key.charCodeAt(index)) | 0;
  return hash;
}

function canonical(value: Json): string {
  return JSON.stringify(sortKeys(value));
}

/** The spans of a list's members, where a batch is one span. The last member is always single. */
function batchedSpans(text: string): { spans: MemberSpan[]; batches: Map<number, Batch> } {
  const spans: MemberSpan[] = [];
  const batches = new Map<number, Batch>();
  let pending: MemberSpan[] = [];
  scanMembers(text, (span) => {
    if (pending.length === BATCH_SIZE) {
      const [start, end] = [pending[0]?.start ?? 0, pending.at(-1)?.end ?? 0];
      const hashes = span.key === undefined ? [] : pending.map(({ key = "" }) => hashOf(key));
      batches.set(spans.length, Int32Array.from(hashes));
      spans.push({ key: undefined, start, valueStart: start, end });
      pending = [];
    }
    if (spans.length < MOST_SINGLE_MEMBERS) spans.push(span);
    else pending.push(span);
  });
  return { spans: spans.concat(pending), batches };
}

/** A JSON object or array of any length. */
export class JsonList extends BracketList {
  private readonly batches = new Map<Member, Batch>();
  private readonly canonicalItems = new WeakMap<Member, string>();

  constructor(text: string, layout: Layout) {
    const { spans, batches } = batchedSpans(text);
    super(text, { start: 0, end: text.length }, spans, layout);
    for (const [index, batch] of batches) this.batches.set(this.members[index] as Member, batch);
  }

  /** A key that is repeated counts once. */
  get size(): number {
    if (this.isArray) return this.members.length + this.batches.size * (BATCH_SIZE - 1);
    return this.byKey.size + this.batches.size * BATCH_SIZE;
  }

  override find(key: string): Member | undefined {
    if (this.batches.size === 0) return super.find(key);
    if (this.isArray) return /^\d+$/.test(key) ? this.itemAt(Number(key)) : undefined;
    const hash = hashOf(key);
    for (const [member, keyHashes] of this.batches) if (keyHashes.includes(hash)) this.unpack(member);
    return super.find(key);
  }

  lastIndexOf(item: Json): number {
    const wanted = canonical(item);
    let index = this.size;
    for (let position = this.members.length - 1; position >= 0; position--) {
      const member = this.members[position] as Member;
      if (this.batches.has(member)) {
        index -= BATCH_SIZE;
        const items = valueOf(`[${member.value.toString()}]`) as Json[];
        const found = items.findLastIndex((candidate) => sameJson(candidate, item));
        if (found >= 0) return index + found;
      } else {
        index--;
        if (this.canonicalOf(member) === wanted) return index;
      }
    }
    return -1;
  }

  /** Where among the members an item stands. With no index, or one past the last, that is the end. */
  positionOf(index: number | undefined): number {
    if (!this.isArray) return index ?? this.members.length;
    const member = index === undefined ? undefined : this.find(String(index));
    return member ? this.members.indexOf(member) : this.members.length;
  }

  setValue(member: Member, source: string): void {
    member.value = source;
    this.canonicalItems.delete(member);
  }

  private canonicalOf(member: Member): string {
    const compute = (): string => canonical(valueOf(member.value.toString()));
    // An item that has been opened may have changed, so only plain text is remembered.
    return typeof member.value === "string" ? remembered(this.canonicalItems, member, compute) : compute();
  }

  private itemAt(index: number): Member | undefined {
    let remaining = index;
    for (const member of this.members) {
      const isBatch = this.batches.has(member);
      const count = isBatch ? BATCH_SIZE : 1;
      if (remaining < count) return isBatch ? this.unpack(member)[remaining] : member;
      remaining -= count;
    }
    return undefined;
  }

  private unpack(batch: Member): Member[] {
    const [opening, closing] = this.brackets;
    const { members } = new JsonList(opening + batch.value.toString() + closing, this.layout);
    Object.assign(members[0] ?? {}, { lead: batch.lead });
    Object.assign(members.at(-1) ?? {}, { gap: batch.gap, note: batch.note });
    this.batches.delete(batch);
    const position = this.members.lastIndexOf(batch);
    this.members.splice(position, 1, ...members);
    for (const member of members) {
      if (member.key === undefined) continue;
      // Of two members with one key, the later counts.
      const namesake = this.byKey.get(member.key);
      const isHidden = namesake && this.members.includes(namesake, position + members.length);
      if (!isHidden) this.byKey.set(member.key, member);
    }
    return members;
  }
}
