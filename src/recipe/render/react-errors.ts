import { messageOf, RecipeError } from "../../core/problem.js";

const HOOK_ORDER: [string, string] = [
  "A component called other hooks than on its last render.",
  "Call hooks at the top of the component, before any condition or return.",
];

const ASYNC_COMPONENT: [string, string] = [
  "A component is an async function.",
  "Make the promise outside the component, and read it with use().",
];

const meanings: Record<string, [message: string, hint: string] | undefined> = {
  31: [
    "An object stands where text or an element belongs.",
    "Show one of its fields, or JSON.stringify() it.",
  ],
  130: [
    "An element's type is not a component.",
    "Check its import: a default export needs no braces, and a named one does.",
  ],
  185: [
    "The recipe never settles: an effect sets state again and again.",
    "Give the effect a list of dependencies.",
  ],
  300: HOOK_ORDER,
  301: ["The recipe never settles: a component sets state while it renders.", "Set state in an effect."],
  310: HOOK_ORDER,
  321: [
    "A hook was called outside a component.",
    "Call it in a function whose name is capitalised, and render that as an element.",
  ],
  482: ASYNC_COMPONENT,
};

export function refuseAsync(): never {
  throw new RecipeError(ASYNC_COMPONENT[0], { hint: ASYNC_COMPONENT[1] });
}

/** Production React reports an error by its number alone. This explains those that a recipe can cause. */
export function inWords(error: unknown): unknown {
  const [, number = ""] = /^Minified React error #(\d+)/.exec(messageOf(error)) ?? [];
  const [message, hint] = meanings[number] ?? [];
  return message ? new RecipeError(message, { hint }) : error;
}
