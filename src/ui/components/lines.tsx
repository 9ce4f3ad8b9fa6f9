import { Box, Text as InkText, Transform } from "ink";
import type { ReactNode } from "react";
import type { Line } from "../line.js";
import { Texts } from "./texts.js";

/** Where a word ends at the very edge, Ink starts the next line with the space after it. */
function withoutCarriedSpace(line: string, index: number): string {
  return index === 0 ? line : line.replace(/^((?:\p{Cc}\[[\d;]*m)*) /u, "$1");
}

function LineView({
  line: { gutter = [], parts, isCut },
  columns,
}: {
  line: Line;
  columns: number;
}): ReactNode {
  const gutterWidth = Math.min(
    gutter.reduce((width, { text }) => width + text.length, 0),
    Math.floor(columns / 2),
  );
  return (
    <Box minHeight={1}>
      <Box width={gutterWidth} flexShrink={0} justifyContent="flex-end">
        <InkText wrap="truncate-start">
          <Texts texts={gutter} />
        </InkText>
      </Box>
      <Box width={columns - gutterWidth}>
        {isCut || parts.some(({ text }) => text.includes("\n")) ? (
          <InkText wrap={isCut ? "truncate-end" : "wrap"}>
            <Texts texts={parts} />
          </InkText>
        ) : (
          <Transform transform={withoutCarriedSpace}>
            <Texts texts={parts} />
          </Transform>
        )}
      </Box>
    </Box>
  );
}

export function Lines({ lines, columns }: { lines: Line[]; columns: number }): ReactNode {
  return (
    <Box flexDirection="column">
      {lines.map((line, index) => (
        <LineView key={index} line={line} columns={columns} />
      ))}
    </Box>
  );
}
