import { limits, tooMany } from "../../core/limits.js";

/** The elements made since React last built a node. One loop can fill the heap before React sees any of them. */
let unrendered = 0;

export function hasTooManyElements(): boolean {
  return unrendered > limits.elements;
}

export function countElement(): void {
  unrendered++;
  if (hasTooManyElements()) throw tooMany();
}

export function resetElementCount(): void {
  unrendered = 0;
}
