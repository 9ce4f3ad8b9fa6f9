// Makes changes in a text, and writes down how each is found again.
import { groupBy } from "../../core/collections.js";
import { privately, SEALED, sealedPattern } from "../../core/secrets.js";
import type { Range } from "../lines.js";
import { Candidates } from "./candidates.js";
import type { Site } from "./step.js";
import type { TextView } from "./text-view.js";

/** The recipe's own text, or what a name such as `$1` stands for. */
export type Piece = string | { of: string; text: string };

/** New text for a range of a view. */
export interface Splice extends Range {
  pieces: Piece[];
  /** What the step is to keep as the original. */
  was: Site["was"];
  isLines?: boolean | undefined;
}

export function textOf(pieces: Piece[]): string {
  return pieces.map((piece) => (typeof piece === "string" ? piece : piece.text)).join("");
}

/** Whole lines for whole lines. A file with no final newline keeps having none. */
export function lineSplice(view: TextView, { start, end }: Range, lines: string[]): Splice {
  const text = lines.join("\n");
  const splice = (from: number, piece: string, isLines?: true): Splice => ({
    start: from,
    end,
    pieces: [piece],
    was: view.rawSlice({ start: from, end }),
    isLines,
  });
  if (view.isLineStart(end)) return splice(start, lines.length > 0 ? `${text}\n` : "", true);
  if (start === end) return splice(start, `\n${text}`);
  return lines.length === 0 && start > 0 ? splice(start - 1, "") : splice(start, text, true);
}

function withSecretsApart(piece: Piece, conceal: (text: string) => string): Piece[] {
  const sealed = typeof piece === "string" ? conceal(piece) : undefined;
  if (typeof piece !== "string" || sealed === undefined || sealed === piece) return [piece];
  const secrets = sealedPattern(sealed).exec(piece)?.slice(1) ?? [];
  const seals = sealed.match(SEALED) ?? [];
  return sealed.split(SEALED).flatMap((plain, index): Piece[] => {
    const [of, text] = [seals[index], secrets[index]];
    return of && text ? [plain, { of, text }] : [plain];
  });
}

function contentOf(given: Piece[], conceal: (text: string) => string): Pick<Site, "text" | "shape"> {
  const pieces = given.flatMap((piece) => withSecretsApart(piece, conceal)).filter((piece) => piece !== "");
  const text = textOf(pieces);
  if (pieces.every((piece) => typeof piece === "string")) return { text };
  const shape = pieces.map((piece) =>
    typeof piece === "string" ? piece : { of: piece.of, length: piece.text.length },
  );
  return { text: privately(text), shape };
}

/** Two gaps in one place could not be told apart, so they become one. */
function withGapsJoined(view: TextView, splices: Splice[]): Splice[] {
  const joined: Splice[] = [];
  for (const splice of splices.toSorted((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (last?.end !== splice.start || textOf([...last.pieces, ...splice.pieces]) !== "") {
      joined.push({ ...splice });
      continue;
    }
    last.end = splice.end;
    const isPublic = typeof last.was === "string" && typeof splice.was === "string";
    last.was = isPublic ? view.rawSlice(last) : privately(view.rawSlice(last));
  }
  return joined;
}

export function applySplices(
  view: TextView,
  given: Splice[],
  conceal: (text: string) => string,
): { result: TextView; sites: Site[] } {
  const splices = withGapsJoined(view, given);
  const result = view.spliced(splices.map((splice) => view.writing(splice, textOf(splice.pieces))));
  const candidates = new Candidates(result);
  const byText = groupBy(splices, ({ pieces }) => textOf(pieces));
  let growth = 0;
  const sites = splices.map(({ start, end, pieces, was, isLines }) => {
    const text = textOf(pieces);
    const range = { start: start + growth, end: start + growth + text.length };
    growth += text.length - (end - start);
    const site: Site = { ...contentOf(pieces, conceal), was, ...candidates.places.of(range, isLines) };
    if (isLines) site.isLines = true;
    else site.inLine = candidates.places.inLine(range);
    const depth = isLines && text === "" ? candidates.places.depthAt(range.start) : 0;
    if (depth !== 0) site.depth = depth;
    const twins = candidates.twins(site);
    if (twins.length > 1)
      site.twin = { index: twins.findIndex((twin) => twin.start === range.start), count: twins.length };
    const foreign = text === "" ? 0 : candidates.holding(site).length - (byText.get(text)?.length ?? 0);
    return foreign > 0 ? { ...site, foreign } : site;
  });
  return { result, sites };
}
