import { Box, type Instance, render, renderToString, Text as InkText, type TextProps, Transform } from "ink";
import { type ReactNode, useEffect, useState } from "react";
import type { Progress } from "../apply/apply.js";
import { type Line, printable, type Screen, type Text, type Tone, usesColour } from "./line.js";
import { plainScreen } from "./plain-screen.js";
import { prepareYoga } from "./yoga.js";

const styles: Record<Tone, TextProps> = {
  strong: { bold: true },
  emphasis: { italic: true },
  code: { color: "cyan" },
  link: { underline: true },
  dim: { dimColor: true },
  added: { color: "green" },
  removed: { color: "red" },
  changed: { color: "yellow" },
  waiting: { color: "magenta" },
  error: { color: "red", bold: true },
};

const CURSOR_UP = "\u001B[A";
const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const FRAME_MILLISECONDS = 80;
/** A live area taller than the terminal flickers and wipes the scrollback, so it shows only the last few steps. */
const LIVE_LINES = 3;
/** An apply that ends sooner than this needs no live area. */
const QUICK_MILLISECONDS = 100;
const WIDEST = 120;
const LINES_AT_ONCE = 200;

function Texts({ texts }: { texts: Text[] }): ReactNode {
  return texts.map(({ text, tone }, index) => (
    <InkText key={index} {...(tone && usesColour() ? styles[tone] : {})}>
      {printable(text).replaceAll("\t", "    ")}
    </InkText>
  ));
}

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

function Lines({ lines, columns }: { lines: Line[]; columns: number }): ReactNode {
  return (
    <Box flexDirection="column">
      {lines.map((line, index) => (
        <LineView key={index} line={line} columns={columns} />
      ))}
    </Box>
  );
}

function widthOf(stream: NodeJS.WriteStream): number {
  return Math.min(stream.columns || 80, WIDEST);
}

function Live({ recent }: { recent: Progress[] }): ReactNode {
  const [frame, setFrame] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setFrame((count) => count + 1), FRAME_MILLISECONDS);
    return () => clearInterval(timer);
  }, []);
  const lines = recent.map(({ title, done, total }, index): Line => {
    const parts = [{ text: title.replaceAll("\n", " ") }];
    if (index < recent.length - 1) return { gutter: [{ text: "✓ ", tone: "added" }], parts, isCut: true };
    return {
      gutter: [{ text: `${SPINNER[frame % SPINNER.length]} `, tone: "code" }],
      parts: [{ text: `${Math.min(done + 1, total)}/${total} `, tone: "dim" }, ...parts],
      isCut: true,
    };
  });
  return <Lines lines={lines} columns={widthOf(process.stdout)} />;
}

/** Finished output is drawn once and scrolls away. Only the progress is live. */
export async function createInkScreen(): Promise<Screen> {
  await prepareYoga();
  const recent: Progress[] = [];
  let live: Instance | undefined;
  let starting: NodeJS.Timeout | undefined;

  const stopLive = (): void => {
    clearTimeout(starting);
    if (live) {
      // Ink's own clear() erases twice where a frame is still to be drawn. An empty last frame leaves one blank line.
      live.rerender(null);
      live.unmount();
      process.stdout.write(CURSOR_UP);
    }
    live = undefined;
    starting = undefined;
  };
  const startLive = (): void => {
    starting ??= setTimeout(() => {
      live = render(<Live recent={recent} />, { patchConsole: false, exitOnCtrlC: false });
    }, QUICK_MILLISECONDS);
  };

  return {
    print(lines, name = "stdout") {
      const stream = process[name];
      if (!stream.isTTY) return plainScreen.print(lines, name);
      stopLive();
      const columns = widthOf(stream);
      for (let start = 0; start < lines.length; start += LINES_AT_ONCE) {
        stream.write(
          `${renderToString(<Lines lines={lines.slice(start, start + LINES_AT_ONCE)} columns={columns} />, { columns })}\n`,
        );
      }
      if (recent.length > 0) startLive();
    },
    showProgress(progress) {
      recent.push(progress);
      if (recent.length > LIVE_LINES) recent.shift();
      startLive();
    },
    endProgress() {
      recent.length = 0;
      stopLive();
    },
  };
}
