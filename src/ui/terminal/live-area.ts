// Ink's own live output draws nothing under CI, leaves rows behind after a resize, and wipes the scrollback once it
// is as tall as the terminal. So Ink lays each frame out, and this puts it on the screen.
import { stripVTControlCharacters } from "node:util";
import { widthOf } from "./cells.js";

export interface Size {
  columns: number;
  rows: number;
}

export interface Cursor {
  column: number;
  /** How many rows of the frame are beneath it. */
  rowsBelow: number;
}

export interface Frame {
  lines: string[];
  /** With none, the cursor is hidden. */
  cursor?: Cursor | undefined;
}

const CSI = "\u001B[";
const [SHOW_CURSOR, HIDE_CURSOR] = [`${CSI}?25h`, `${CSI}?25l`];
const [ENTER_FULL_SCREEN, LEAVE_FULL_SCREEN] = [`${CSI}?1049h`, `${CSI}?1049l`];
const [HOME, ERASE_LINE, ERASE_BELOW] = [`${CSI}H`, `${CSI}2K`, `${CSI}J`];
/** Erasing from the very corner of the screen would make tmux copy the screen into its history. */
const ERASE_FROM_HERE = `${ERASE_LINE}${CSI}C${ERASE_BELOW}\r`;

function move(count: number, direction: "A" | "C"): string {
  return count > 0 ? `${CSI}${count}${direction}` : "";
}

function terminalSize(): Size {
  return { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 };
}

/** The rows at the bottom of the output that are redrawn in place. A frame that needs every row gets the second screen. */
export class LiveArea {
  private view: ((size: Size) => Frame) | undefined;
  /** The widths of the drawn rows down to the cursor's, and that one's up to the cursor. */
  private drawn: number[] = [];
  private isFullScreen = false;
  private pending: NodeJS.Immediate | undefined;
  private isWatching = false;

  /** Draws soon, so that a burst of keys costs one frame. */
  show(view: (size: Size) => Frame): void {
    this.watch();
    this.view = view;
    this.pending ??= setImmediate(() => this.draw());
  }

  /** Draws now, as is needed before work that may not yield for a while. */
  draw(): void {
    clearImmediate(this.pending);
    this.pending = undefined;
    if (!this.view) return;
    const size = terminalSize();
    const { lines: all, cursor } = this.view(size);
    const lines = all.slice(-size.rows);
    let start = this.toTop();
    if (lines.length >= size.rows && !this.isFullScreen) {
      start += ERASE_FROM_HERE + ENTER_FULL_SCREEN + HOME;
      this.isFullScreen = true;
    }
    const { column = 0, rowsBelow = 0 } = cursor ?? {};
    const body = lines.map((line) => ERASE_LINE + line).join("\n");
    const end = `${ERASE_BELOW}\r${move(rowsBelow, "A")}${move(column, "C")}${cursor ? SHOW_CURSOR : ""}`;
    process.stdout.write(HIDE_CURSOR + start + body + end);
    const above = lines.slice(0, lines.length - rowsBelow - 1);
    this.drawn = [...above.map((line) => widthOf(stripVTControlCharacters(line))), column + 1];
  }

  clear(): void {
    this.view = undefined;
    this.suspend();
  }

  suspend(): void {
    if (this.drawn.length === 0) return;
    process.stdout.write(
      (this.isFullScreen ? LEAVE_FULL_SCREEN : this.toTop() + ERASE_FROM_HERE) + SHOW_CURSOR,
    );
    this.drawn = [];
    this.isFullScreen = false;
  }

  resume(): void {
    if (this.view) this.show(this.view);
  }

  /** A terminal that has become narrower has wrapped the rows that were drawn. */
  private toTop(): string {
    if (this.isFullScreen) return HOME;
    const { columns } = terminalSize();
    const rows = this.drawn.reduce((sum, width) => sum + Math.max(1, Math.ceil(width / columns)), 0);
    return `\r${move(rows - 1, "A")}`;
  }

  private watch(): void {
    if (this.isWatching) return;
    this.isWatching = true;
    process.stdout.on("resize", () => this.resume());
    process.on("exit", () => this.clear());
    // With no keyboard to hear Ctrl-Z, the frame stayed. The shell has written beneath it, so it cannot be erased now.
    process.on("SIGCONT", () => {
      if (process.listenerCount("SIGTSTP") === 0) this.drawn = [];
    });
  }
}
