import { remembered, uniqueBy } from "../../core/collections.js";
import { splice } from "../lines.js";
import { type Hunk, textChanges } from "../text-changes.js";
import { Outline } from "./outline.js";
import { type Parser, print, type Style, syntaxTree } from "./printer.js";
import { type Settings, settingsFor, type Surroundings } from "./settings.js";
import { shownStyles } from "./shown-style.js";
import type { ObjectMark } from "./step.js";

/** In characters. A larger file is seldom written by hand, and would take Prettier seconds. */
const LARGEST_TEXT = 100_000;

function overlaps({ before: first }: Hunk, { before: second }: Hunk): boolean {
  return first.start === second.start || (first.start < second.end && second.start < first.end);
}

/** `base` with the changes of both versions. Undefined if they change the same line. */
function withBothChanges(base: string, ...versions: [string, string]): string | undefined {
  const [mine = [], theirs = []] = versions.map((version) =>
    textChanges(base, version).map((hunk) => ({
      ...hunk,
      text: version.slice(hunk.after.start, hunk.after.end),
    })),
  );
  if (mine.some((hunk) => theirs.some((other) => overlaps(hunk, other)))) return undefined;
  return [...mine, ...theirs]
    .sort((a, b) => b.before.start - a.before.start)
    .reduce((text, hunk) => splice(text, hunk.before, hunk.text), base);
}

/** Prettier for the versions of one file. A text is clean if formatting changes nothing. Nothing loads before it is used. */
export class Formatter {
  private found: { settings: Settings | undefined } | undefined;
  private earlierGuess: Style | undefined;
  private readonly printed = new Map<string, Map<string, string | undefined>>();

  constructor(
    private readonly path: string,
    private readonly usualParser: Parser,
    private readonly files: Surroundings,
  ) {}

  /** The style for a new file, which only a config can tell. */
  get declaredStyle(): Style | undefined {
    return this.settings?.isComplete ? this.settings.style : undefined;
  }

  /** This guess was right for the file once, so it is tried first. */
  prefer(guess: Style): void {
    this.earlierGuess = guess;
  }

  takes(text: string): boolean {
    return text.length <= LARGEST_TEXT;
  }

  format(text: string, style: Style): string | undefined {
    const { settings } = this;
    const known = remembered(
      this.printed,
      JSON.stringify(style),
      () => new Map<string, string | undefined>(),
    );
    return settings && remembered(known, text, () => print(text, this.path, settings.parser, style));
  }

  /** The style in which the text is clean, if there is one. With no config, it is one that `sample` shows. */
  styleOf(text: string, sample = text): Style | undefined {
    return this.stylesFor(sample).find((style) => this.format(text, style) === text);
  }

  outline(text: string): Outline {
    return new Outline(text, this.settings && syntaxTree(text, this.path, this.settings.parser));
  }

  /**
   * Lays out what is left of `before` once edits are taken out of it. `opened` is undefined if none of them was
   * formatted, and then a text that is not clean stays as it is.
   */
  afterRemoval(before: string, reverted: string, opened: ObjectMark[] | undefined): string {
    const closed = opened?.length ? this.outline(reverted).withClosed(opened) : reverted;
    if (closed === before) return reverted;
    if (closed === reverted && this.styleOf(reverted)) return reverted;
    const style = this.styleOf(before, reverted) ?? this.styleOf(before);
    if (style) return this.format(closed, style) ?? reverted;
    return (opened && this.formatChange(before, closed)) ?? reverted;
  }

  /** Whether two texts are the same but for what Prettier may change. */
  areAlike(first: string, second: string): boolean {
    const style = { objectWrap: "collapse" };
    const formatted = this.format(first, style);
    return formatted !== undefined && formatted === this.format(second, style);
  }

  /** For a file that someone has made unclean since: formats the change, and leaves the other lines as they are. */
  private formatChange(before: string, after: string): string | undefined {
    // The config may have come after the edit, so the style that the file shows may fit better.
    const styles = [
      ...this.stylesFor(before),
      ...shownStyles(before, this.settings?.parser ?? this.usualParser),
    ];
    const [nearest] = styles
      .map((style) => ({ style, base: this.format(before, style) ?? "" }))
      .filter(({ base }) => base !== "")
      .map((trial) => ({ ...trial, distance: textChanges(trial.base, before).length }))
      .sort((a, b) => a.distance - b.distance);
    const wanted = nearest && this.format(after, nearest.style);
    if (!nearest || wanted === undefined) return undefined;
    const merged = withBothChanges(nearest.base, before, wanted);
    return merged !== undefined && this.format(merged, nearest.style) === wanted ? merged : undefined;
  }

  private stylesFor(sample: string): Style[] {
    if (!this.settings) return [];
    const { style, parser, isComplete } = this.settings;
    if (isComplete) return [style];
    const earlier = this.earlierGuess ? [this.earlierGuess] : [];
    const guesses = [...earlier, {}, ...shownStyles(sample, parser)].map((guess) => ({ ...guess, ...style }));
    return uniqueBy(guesses, (guess) => JSON.stringify(guess));
  }

  private get settings(): Settings | undefined {
    return (this.found ??= { settings: settingsFor(this.path, this.usualParser, this.files) }).settings;
  }
}
