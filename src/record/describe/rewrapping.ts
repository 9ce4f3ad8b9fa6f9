// Tools such as `sv add` print a file anew, and another project's lines may be wrapped in yet another way.
import { splice } from "../../edit/lines.js";
import { textChanges } from "../../edit/text-changes.js";

const FREE_LAYOUT = /\.(?:[cm]?[jt]sx?|vue|svelte|astro|css|scss|less)$/i;

/** Strings, comments, words and signs, without the space between them. */
function tokensOf(code: string): string {
  return JSON.stringify(code.match(/(["'])(?:\\.|(?!\1).)*\1|\/\/.*|\w+|\S/g));
}

/** The new text, less the changes that only move line breaks and spaces. In a template, those are content. */
export function withoutRewrapping(path: string, before: string, after: string): string {
  if (!FREE_LAYOUT.test(path)) return after;
  return textChanges(before, after).reduceRight((text, hunk) => {
    const [removed, added] = [
      before.slice(hunk.before.start, hunk.before.end),
      after.slice(hunk.after.start, hunk.after.end),
    ];
    const isInTemplate =
      removed.includes("`") || before.slice(0, hunk.before.start).split("`").length % 2 === 0;
    return !isInTemplate && tokensOf(removed) === tokensOf(added) ? splice(text, hunk.after, removed) : text;
  }, after);
}
