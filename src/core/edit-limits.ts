import { createRequire } from "node:module";
import { RecipeError } from "./problem.js";

const MEGABYTE = 1024 * 1024;
/** The journal holds the file before and after in one string, and a string holds at most 512 MB. */
const MOST_MEGABYTES = 256;
const HEAP_PER_BYTE = 16;
/** A parser's tree grows with the number of tokens, whatever their length. */
const TOKENS_PER_MEGABYTE_OF_HEAP = { YAML: 1000, JavaScript: 400 };
/** A file this short fits any usual heap, so it is not measured. */
const SURELY_SMALL = 256 * 1024;

interface Syntax {
  language: keyof typeof TOKENS_PER_MEGABYTE_OF_HEAP;
  tokens: Iterator<unknown>;
}

function heapMegabytes(): number {
  // The module is slow to load, and most runs never need it.
  const v8 = createRequire(process.execPath)("node:v8") as typeof import("node:v8");
  return v8.getHeapStatistics().heap_size_limit / MEGABYTE;
}

/** Strings, comments, words and signs. It is good enough for counting, and nothing is rewritten by it. */
export function roughTokens(code: string): Iterator<unknown> {
  return code.matchAll(/"[^"\n]*"|'[^'\n]*'|`[^`]*`|\/\/.*|\/\*[^]*?(?:\*\/|$)|[\w$]+|[^\s,;:)\]}]/g);
}

function hasMoreThan(limit: number, tokens: Iterator<unknown>): boolean {
  for (let count = 0; count <= limit; count++) if (tokens.next().done) return false;
  return true;
}

/** Refuses a file that would fill the heap, because V8 then ends the process with no word about the file. */
export function checkEditable(text: string, file: string, syntax?: Syntax): void {
  if (text.length <= SURELY_SMALL) return;
  const heap = heapMegabytes();
  const refusal = (limit: string, canBeRaised = true): RecipeError => {
    const doubled = Math.ceil(heap / 1024) * 2048;
    const raise = `Give Node more memory, with NODE_OPTIONS=--max-old-space-size=${doubled}, or edit it by hand.`;
    return new RecipeError(`${file} is too large to edit: the limit is ${limit}.`, {
      hint: canBeRaised ? raise : "Split it up, or edit it by hand.",
    });
  };
  const bytes = Buffer.byteLength(text);
  if (bytes > MOST_MEGABYTES * MEGABYTE) throw refusal(`${MOST_MEGABYTES} MB`, false);
  const withHeap = `with a heap of ${Math.round(heap)} MB`;
  const megabytes = Math.floor(heap / HEAP_PER_BYTE);
  if (bytes > megabytes * MEGABYTE) throw refusal(`${megabytes} MB ${withHeap}`);
  if (!syntax) return;
  const tokens = Math.round(heap) * TOKENS_PER_MEGABYTE_OF_HEAP[syntax.language];
  if (text.length > tokens && hasMoreThan(tokens, syntax.tokens))
    throw refusal(`${tokens.toLocaleString("en")} tokens of ${syntax.language} ${withHeap}`);
}
