import { parse } from "@babel/parser";

function* nodesIn(value) {
  if (typeof value !== "object" || value === null) return;
  if (typeof value.type === "string") yield value;
  for (const child of Object.values(value)) yield* nodesIn(child);
}

/**
 * Makes a module synchronous. Prettier's core is asynchronous only so that a plugin may be, and those that we bundle
 * are not. The edits of a file never wait, so they could not call it as it is.
 */
export function withoutAwait(code) {
  const keywords = [];
  for (const node of nodesIn(parse(code, { sourceType: "module" }).program)) {
    if (node.type === "Identifier" && ["Promise", "then"].includes(node.name))
      throw new Error(`Code that uses \`${node.name}\` cannot be made synchronous.`);
    if (node.async || node.type === "AwaitExpression") keywords.push(node.start);
  }
  // Both keywords have five letters, so blanking one leaves every offset as it is.
  return keywords.reduce((text, start) => {
    if (!/^a(?:sync|wait)$/.test(text.slice(start, start + 5))) throw new Error(`No keyword is at ${start}.`);
    return `${text.slice(0, start)}     ${text.slice(start + 5)}`;
  }, code);
}
