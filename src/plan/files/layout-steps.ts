import { tryDecode } from "../../core/encoding.js";
import type { Draft } from "../../edit/draft.js";
import { editorsFor } from "../../edit/editors.js";
import type { ObjectMark } from "../../edit/prettier/step.js";
import type { Entry } from "./step-stack.js";

export function isLayout({ step }: Entry): boolean {
  return step.kind === "layout";
}

/** A parser finds it again in any layout, so the file may be formatted around it. */
export function isParsed({ step, isWhole }: Entry): boolean {
  return !isWhole && editorsFor(step).length > 0;
}

/** It wrote the very text that it was given, which is never formatted. */
export function isLiteral(entry: Entry): boolean {
  return !isLayout(entry) && !isParsed(entry);
}

/** The file is clean only through an edit. It counts as unclean, and is not formatted, while this step is there. */
export function marksUnclean({ step }: Entry): boolean {
  return step.kind === "layout" && step.wasUnclean === true;
}

export function openedBy({ step }: Entry): ObjectMark[] {
  return (step.kind === "layout" && step.opened) || [];
}

/** Undefined if the file is not text. */
export function textIn({ bytes }: Draft): string | undefined {
  return bytes ? tryDecode(bytes)?.text : "";
}
