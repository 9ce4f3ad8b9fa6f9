import { Box, Text as InkText } from "ink";
import type { ReactNode } from "react";
import type { Text } from "../line.js";
import { inline, widthOf } from "../terminal/cells.js";
import { Texts } from "./texts.js";

/** More than any terminal is wide. Measuring a longer text would only cost time. */
const LONGEST = 600;
const GAP = 2;

export interface RowProps {
  width: number;
  /** Marks, which are never cut. */
  gutter?: Text[];
  parts: Text[];
  /** At the right edge. It takes up to half of the row, or whatever the parts leave. */
  aside?: Text[];
}

function fitForRow(texts: Text[]): Text[] {
  return texts.map(({ text, tone }) => ({ text: inline(text.slice(0, LONGEST)), tone }));
}

function Cell({ texts, width }: { texts: Text[]; width: number }): ReactNode {
  if (width <= 0) return null;
  return (
    <Box width={width} flexShrink={0}>
      <InkText wrap="truncate-end">
        <Texts texts={texts} />
      </InkText>
    </Box>
  );
}

/** Exactly one row of the terminal, whatever it is given. */
export function Row({ width, gutter = [], ...given }: RowProps): ReactNode {
  const [parts, aside] = [fitForRow(given.parts), fitForRow(given.aside ?? [])];
  const room = width - widthOf(gutter);
  const asideWidth = Math.min(widthOf(aside), Math.max(Math.floor(room / 2), room - widthOf(parts) - GAP));
  const gap = asideWidth > 0 ? GAP : 0;
  return (
    <Box height={1} flexShrink={0}>
      <Cell texts={gutter} width={widthOf(gutter)} />
      <Cell texts={parts} width={room - asideWidth - gap} />
      <Box marginLeft={gap}>
        <Cell texts={aside} width={asideWidth} />
      </Box>
    </Box>
  );
}

export function Gap({ isShown = true }: { isShown?: boolean }): ReactNode {
  return isShown && <Box height={1} flexShrink={0} />;
}

/** One with no short words is the first to go. */
export type Hint = [key: string, words: string, shortWords?: string];

/** What the keys do, in as many words as fit. */
export function Hints({
  hints,
  width,
  indent = "",
}: {
  hints: Hint[];
  width: number;
  indent?: string;
}): ReactNode {
  const spell = (isShort: boolean): Text[] =>
    hints
      .filter((hint) => !isShort || hint[2] !== "")
      .flatMap(([key, words, shortWords = words], index): Text[] => [
        { text: (index > 0 ? " ".repeat(isShort ? 2 : 3) : indent) + key },
        { text: ` ${isShort ? shortWords : words}`.trimEnd(), tone: "dim" },
      ]);
  const long = spell(false);
  return <Row width={width} parts={widthOf(long) <= width ? long : spell(true)} />;
}
