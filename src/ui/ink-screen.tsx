import { renderToString } from "ink";
import type { ReactNode } from "react";
import { Lines } from "./components/lines.js";
import { FRAME_MILLISECONDS, ProgressView } from "./components/progress.js";
import type { Line } from "./line.js";
import { plainScreen } from "./plain-screen.js";
import type { Screen } from "./screen.js";
import { type Cursor, LiveArea } from "./terminal/live-area.js";
import type { Timeline } from "./timeline.js";
import { prepareYoga } from "./yoga.js";

/** An apply that ends sooner than this needs no progress. */
const QUICK_MILLISECONDS = 100;
const WIDEST_PRINTED = 120;
const WIDEST_LIVE = 100;
const LINES_AT_ONCE = 200;

export interface Room {
  width: number;
  height: number;
}

export type View = (room: Room) => { node: ReactNode; cursor?: Cursor | undefined };

/** Finished output is drawn once and scrolls away. Beneath it, one view at a time is redrawn in place. */
export class InkScreen implements Screen {
  readonly live = new LiveArea();
  private ticker: NodeJS.Timeout | undefined;
  private timeline: Timeline | undefined;

  static async open(): Promise<InkScreen> {
    await prepareYoga();
    return new InkScreen();
  }

  print(lines: Line[], name: "stdout" | "stderr" = "stdout"): void {
    const stream = process[name];
    if (!stream.isTTY) return plainScreen.print(lines, name);
    if (lines.length === 0) return;
    this.live.suspend();
    const columns = Math.min(stream.columns || 80, WIDEST_PRINTED);
    let batch: Line[] = [];
    const flush = (): void => {
      if (batch.length > 0)
        stream.write(`${renderToString(<Lines lines={batch} columns={columns} />, { columns })}\n`);
      batch = [];
    };
    for (const line of lines) {
      if (line.isVerbatim || batch.length === LINES_AT_ONCE) flush();
      if (line.isVerbatim) plainScreen.print([line], name);
      else batch.push(line);
    }
    flush();
    this.live.resume();
  }

  show(view: View): void {
    this.stopTicking();
    this.draw(view);
  }

  showProgress(timeline: Timeline): void {
    if (timeline === this.timeline) return;
    this.stopTicking();
    this.timeline = timeline;
    const tick = (): void => {
      this.draw((room) => ({
        node: <ProgressView timeline={timeline} {...room} />,
        cursor: { column: 0, rowsBelow: 0 },
      }));
      this.ticker = setTimeout(tick, FRAME_MILLISECONDS);
    };
    this.ticker = setTimeout(tick, QUICK_MILLISECONDS);
  }

  clear(): void {
    this.stopTicking();
    this.live.clear();
  }

  private stopTicking(): void {
    clearTimeout(this.ticker);
    this.timeline = undefined;
  }

  private draw(view: View): void {
    this.live.show(({ columns, rows }) => {
      // Terminals differ in what they do once the last column is filled.
      const width = Math.max(1, Math.min(columns - 1, WIDEST_LIVE));
      const { node, cursor } = view({ width, height: rows });
      return { lines: renderToString(node, { columns: width }).split("\n"), cursor };
    });
  }
}
