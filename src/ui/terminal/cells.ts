// Text as a terminal shows it: a character is what a person sees as one, and may be two columns wide.
import stringWidth from "string-width";
import { joined, printable, type Text } from "../line.js";

const ASCII = /^[ -~]*$/;
/** The segmenter takes quadratic time on a long text, so it is given pieces that end where no character can go on. */
const PIECES = /[^]{1,500}(?:[^]*?(?=[ -~\u4E00-\u9FFF]|$))/gu;

let segmenter: Intl.Segmenter | undefined;

export function charactersOf(text: string): string[] {
  if (ASCII.test(text)) return [...text];
  const known = (segmenter ??= new Intl.Segmenter());
  return (text.match(PIECES) ?? []).flatMap((piece) =>
    Array.from(known.segment(piece), ({ segment }) => segment),
  );
}

export function widthOf(text: string | Text[]): number {
  const whole = typeof text === "string" ? text : joined(text);
  return ASCII.test(whole) ? whole.length : stringWidth(whole);
}

/** Fit for one row. */
export function inline(text: string): string {
  return printable(text).replaceAll("\t", "    ").replaceAll("\n", "⏎");
}

/** Breaks texts into rows at the edge, not between words, as suits code and what is being typed. */
export function wrapCells(texts: Text[], width: number): Text[][] {
  if (widthOf(texts) <= width) return [texts];
  const rows: Text[][] = [[]];
  let used = 0;
  for (const { text, tone } of texts) {
    let piece: Text | undefined;
    for (const character of charactersOf(text)) {
      const needed = widthOf(character);
      if (used + needed > width && used > 0) {
        rows.push([]);
        [used, piece] = [0, undefined];
      }
      if (!piece) {
        piece = { text: "", tone };
        rows.at(-1)?.push(piece);
      }
      piece.text += character;
      used += needed;
    }
  }
  return rows;
}

/** Breaks between words where it can. */
export function wrapWords({ text, tone }: Text, width: number): Text[][] {
  const lines = [""];
  for (const word of inline(text.replaceAll("\n", " ")).split(" ")) {
    const longer = `${lines.at(-1)} ${word}`.trimStart();
    if (widthOf(longer) <= width || lines.at(-1) === "") lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.flatMap((line) => wrapCells([{ text: line, tone }], width));
}
