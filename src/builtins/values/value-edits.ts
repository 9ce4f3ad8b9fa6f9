import type { Json } from "../../core/json.js";
import type { EditContext } from "../../resource/types.js";
import {
  type Path,
  revertSteps,
  type SetOptions,
  setValue,
  type Step,
  type ValueDocument,
} from "../../edit/values.js";
import { lazy } from "../lazy.js";

export const jsonEditor = lazy(() => import("../../edit/json-document.js"));
export const yamlEditor = lazy(() => import("../../edit/yaml-document.js"));
export const jsEditor = lazy(() => import("../../edit/js-document.js"));

export type ValueContext<Applied> = EditContext<Applied, Step[]>;

function report(left: string[], document: ValueDocument, context: ValueContext<unknown>): void {
  for (const reason of left) context.warn(`In ${document.file}, ${reason}.`);
}

/** Sets a value, and remembers how to take it back. */
export function applyValue(
  document: ValueDocument,
  path: Path,
  value: Json,
  options: SetOptions,
  context: ValueContext<unknown>,
): void {
  const { steps, overwrote, left } = setValue(document, path, value, options, context.previous?.memo);
  if (overwrote) context.overwrote();
  if (steps.length > 0 || context.previous?.memo) context.remember(steps);
  report(left, document, context);
}

export function revertValue(document: ValueDocument, context: ValueContext<unknown>): void {
  const steps = context.previous?.memo ?? [];
  const { revision } = document;
  report(revertSteps(document, steps), document, context);
  if (document.revision !== revision && steps.some((step) => step.was)) context.overwrote();
}

/** Nothing but empty objects, which edits that were taken back in another order can leave. */
export function isHollowJson(text: string): boolean {
  return /^(?:[\s{},]|"[^"]*"\s*:\s*(?=\{))*$/.test(text);
}
