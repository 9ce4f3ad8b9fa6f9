import { tryDecode } from "../core/encoding.js";
import { sha256 } from "../core/hash.js";
import { reveal } from "../core/secrets.js";
import type { Draft } from "./draft.js";
import { ABSENT, type FileStep, KEPT_ELSEWHERE, left, type Reversal, REVERTED } from "./steps.js";

/** Git may have checked the file out with other line endings. That is no edit. */
function withLf(text: string): string {
  return text.replaceAll("\r\n", "\n");
}

/** What a step keeps of a text, to know it again. */
export function traceOfText(text: string, holdsSecret: boolean): Pick<FileStep, "sha256" | "text"> {
  return holdsSecret ? { text } : { sha256: sha256(withLf(text)) };
}

export function isAsWritten(bytes: Buffer, step: Pick<FileStep, "sha256" | "text">): boolean {
  if (step.sha256 === sha256(bytes)) return true;
  const text = tryDecode(bytes)?.text;
  if (text === undefined) return false;
  return step.text === undefined ? step.sha256 === sha256(withLf(text)) : withLf(step.text) === withLf(text);
}

/** Deletes the file, or puts back the one that it replaced. */
export function revertFile(file: Draft, step: FileStep, isForced: boolean): Reversal {
  const { bytes } = file;
  if (!bytes) return ABSENT;
  const original = step.was && reveal(step.was);
  if (step.was && original === undefined) return left("the recipe's content", KEPT_ELSEWHERE);
  const restored = original === undefined ? undefined : Buffer.from(original, "base64");
  if (!isForced && !isAsWritten(bytes, step) && !restored?.equals(bytes)) {
    const fate = restored ? "replaced by its earlier version" : "deleted";
    return { outcome: "left", reason: `you changed it, and it would be ${fate}`, canBeForced: true };
  }
  file.bytes = restored;
  file.mode = restored ? step.mode : undefined;
  return REVERTED;
}
