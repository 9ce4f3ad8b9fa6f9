import { escapePattern } from "../../core/escape.js";
import { RecipeError } from "../../core/problem.js";
import { privately } from "../../core/secrets.js";
import type { Draft } from "../draft.js";
import type { Range } from "../lines.js";
import { contains, copiesOf, rangeOf, reformattedCopies } from "./copies.js";
import { makeEdit } from "./make-edit.js";
import { splitsWord } from "./places.js";
import { type Splice, textOf } from "./record.js";
import { fillByName, fillFromMatch, parseTemplate, resultPattern, type Template } from "./template.js";
import { type TextView, withLf } from "./text-view.js";

export interface Replacement {
  /** A line break in it matches any line ending. */
  find: string | RegExp;
  /** With a RegExp, `$1`, `$<name>`, `$&` and `$$` work as in `String.replace`. Otherwise it is plain text. */
  with: string;
  /** Replaces every match. Without it, there must be exactly one. */
  all?: boolean | undefined;
}

class Replacer {
  readonly template: Template;
  readonly shown: string;
  private readonly pattern: RegExp;
  /** The text that `find` spells out. A match within it tells nothing that the recipe does not. */
  private readonly spelled: string;

  constructor(
    private readonly file: Draft,
    private readonly given: Replacement,
  ) {
    const { find } = given;
    if (typeof find === "string") {
      this.spelled = withLf(find);
      this.shown = JSON.stringify(find);
      this.pattern = new RegExp(escapePattern(this.spelled), "g");
      this.template = [withLf(given.with)];
      return;
    }
    // It is matched against a text that has only LF.
    const source = find.source.replace(/\\r(\\n)|(\\.)/gs, "$1$2");
    this.spelled = source.replace(/\\(.)|[()]/gs, (_, sign = "") => (sign === "n" ? "\n" : sign));
    this.shown = String(find);
    this.pattern = new RegExp(source, `${find.flags.replace(/[gy]/g, "")}g`);
    this.template = parseTemplate(withLf(given.with), find);
  }

  splicesIn(view: TextView, findSettled?: () => Range[]): Splice[] {
    const { file, given, shown } = this;
    if (!file.exists)
      throw new RecipeError(`${shown} cannot be replaced in ${file.path}, which does not exist.`, {
        hint: "Correct the path, or make the file first.",
      });
    const matches = Array.from(view.text.matchAll(this.pattern), (match) => this.spliceFor(view, match));
    const results = this.resultsIn(view);
    if (matches.length === 0) {
      const isThere = results.length === 1 || (results.length > 1 && given.all);
      if (isThere || (findSettled && (given.all || given.with.trim() === ""))) return [];
      throw new RecipeError(`${shown} is not in ${file.path}.`, {
        hint: "Change what is to be found, or remove this replacement if the file no longer needs it.",
      });
    }
    if (matches.length > 1 && !given.all) {
      const lines = view.describeLines(matches.map(({ start }) => start));
      throw new RecipeError(`${shown} matches ${matches.length} times in ${file.path}, on ${lines}.`, {
        hint: 'Make it longer, so that it matches once, or add "all" to replace every match.',
      });
    }
    const settled = findSettled?.() ?? [];
    const isSettled = ({ start, end }: Range): boolean =>
      settled.some((range) => range.start <= end && start <= range.end);
    // A replacement that adds to its match is matched again, within its own result.
    const isDone = (splice: Splice): boolean => {
      const [before, after] = [view.slice(splice), textOf(splice.pieces)];
      return before === after || (after.length > before.length && results.some((r) => contains(r, splice)));
    };
    return matches.filter((splice) => !isSettled(splice) && !isDone(splice));
  }

  private spliceFor(view: TextView, match: RegExpExecArray): Splice {
    const range = rangeOf(match);
    const was = view.rawSlice(range);
    const isTold = this.spelled.includes(match[0]) || match[0].trim() === "";
    return { ...range, pieces: fillFromMatch(this.template, match), was: isTold ? was : privately(was) };
  }

  /** Where the replacement plainly stands, and not as a part of a longer word. */
  private resultsIn(view: TextView): Range[] {
    const { template } = this;
    const isWhole = (range: Range): boolean => !splitsWord(view.text, range);
    if (template.some((part) => typeof part !== "string")) {
      const pattern = resultPattern(template, this.pattern);
      return pattern ? Array.from(view.text.matchAll(pattern), rangeOf).filter(isWhole) : [];
    }
    const text = template.join("");
    if (text.trim() === "") return [];
    const exact = copiesOf(view, [text]).filter(isWhole);
    // A replacement that itself only changes the layout is not there in another one.
    const hasNewWords = text.replace(/\W/g, "") !== this.spelled.replace(/\W/g, "");
    return exact.length > 0 || !hasNewWords ? exact : reformattedCopies(view, text, false).filter(isWhole);
  }
}

/**
 * Replaces text, within a line or across lines. With no match it throws, unless the replacement is there already.
 * Returns false if the user's change to the text wins.
 */
export function replaceText(file: Draft, replacement: Replacement): boolean {
  const { find, all = false } = replacement;
  if (find === "") throw new RecipeError("There is no text to find.", { hint: 'Give "find" some text.' });
  const replacer = new Replacer(file, replacement);
  return makeEdit(file, {
    kind: "replacement",
    edit: [
      String(find),
      replacement.with,
      `${typeof find === "string" ? "text" : "pattern"}${all ? ", all" : ""}`,
    ],
    isForAll: all,
    splicesIn: (view, settled) => replacer.splicesIn(view, settled),
    rewrite: (fillings) => fillByName(replacer.template, fillings),
  });
}
