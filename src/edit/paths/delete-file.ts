import { privately, reveal } from "../../core/secrets.js";
import { isRefused, WHOLE_FILE } from "../claim.js";
import type { Draft } from "../draft.js";
import { isAsWritten } from "../file-step.js";
import { ABSENT, type FileStep, isOriginalUnknown, type Reversal, REVERTED } from "../steps.js";

const DELETION = { kind: "file", isDeletion: true, sha256: undefined, text: undefined } as const;

/**
 * Makes sure that the file is not there, and keeps its bytes and mode to put it back. It is for a definition with
 * `covers: "whole"` and `isAbsent`.
 */
export function deleteFile(file: Draft): void {
  const { steps, mode } = file;
  const earlier = steps.earlier.find((step) => step.kind === "file");
  const hadContent = earlier !== undefined && !earlier.isDeletion;
  if (!file.exists) {
    if (hadContent) steps.amend(earlier, { ...earlier, ...DELETION });
    return;
  }
  const beneath = steps.withoutParts();
  const isOwn = hadContent && beneath !== undefined && isAsWritten(beneath, earlier);
  const verdict = steps.claim({
    target: WHOLE_FILE,
    value: null,
    found: isOwn ? "own" : "other",
    isNewValue: hadContent,
    // The user's work on a recipe's file is never dropped unasked.
    usualOwner: hadContent ? "shared" : "recipe",
  });
  if (isRefused(verdict)) return;
  steps.forgetParts();
  file.bytes = undefined;
  file.mode = undefined;
  // What comes back is the file from before the recipe, if this machine has that.
  const hasOriginal = earlier?.was !== undefined && !isOriginalUnknown(earlier);
  const original =
    beneath && !isOwn && !hasOriginal ? { was: privately(beneath.toString("base64")), mode } : {};
  if (earlier) steps.amend(earlier, { ...earlier, ...DELETION, ...original });
  else steps.add({ ...DELETION, ...original });
}

/** Puts the file back, but never over a new one. */
export function revertDeletion(file: Draft, { was, mode }: FileStep): Reversal {
  if (!was) return ABSENT;
  const original = reveal(was);
  const notPutBack = (why: string): Reversal => ({
    outcome: "left",
    reason: `the deleted file is not put back, because ${why}`,
  });
  if (original === undefined) return notPutBack("its content was kept only on another machine");
  const bytes = Buffer.from(original, "base64");
  if (file.bytes) return file.bytes.equals(bytes) ? REVERTED : notPutBack("a new one has taken its place");
  file.bytes = bytes;
  file.mode = mode;
  return REVERTED;
}
