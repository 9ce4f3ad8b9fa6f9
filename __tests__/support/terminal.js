import { join } from "node:path";
import pty from "@lydell/node-pty";
import xterm from "@xterm/headless";
import { afterTests, BIN, CHECKOUT } from "./environment.js";

export const keys = {
  enter: "\r",
  space: " ",
  backspace: "\x7F",
  escape: "\x1B",
  shiftTab: "\x1B[Z",
  up: "\x1B[A",
  down: "\x1B[B",
  right: "\x1B[C",
  left: "\x1B[D",
  home: "\x1B[H",
  end: "\x1B[F",
  pageUp: "\x1B[5~",
  pageDown: "\x1B[6~",
  delete: "\x1B[3~",
  ctrlC: "\x03",
  ctrlU: "\x15",
  ctrlZ: "\x1A",
};
export const CONFIRM = "Apply these changes?";
const PATIENCE_MILLISECONDS = 120_000;

/** The CLI in a real pseudo-terminal, and the screen that a person would see. */
export class Terminal {
  raw = "";

  constructor(project, args, { columns = 80, rows = 24, env = {}, node = process.execPath, shell } = {}) {
    this.emulator = new xterm.Terminal({ cols: columns, rows, scrollback: 5000, allowProposedApi: true });
    const options = {
      cols: columns,
      rows,
      cwd: project.root,
      env: { ...project.env, TERM: "xterm-256color", ...env },
    };
    // A pseudo-terminal can drop the last output of a process that has ended, so another outlives the CLI.
    const outlive = join(CHECKOUT, "__tests__/support/outlive.cjs");
    this.process = shell
      ? pty.spawn(shell, args, options)
      : pty.spawn(process.execPath, [outlive, node, BIN, ...args], options);
    this.process.onData((data) => {
      this.raw += data;
      this.emulator.write(data);
    });
    let isRunning = true;
    const ended = new Promise((resolve) => this.process.onExit(resolve)).then(() => (isRunning = false));
    afterTests(() => {
      // A CLI that is only hung up on saves its cache as it ends, into a folder that is being removed.
      if (isRunning) process.kill(-this.process.pid, shell ? "SIGHUP" : "SIGKILL");
      return ended;
    });
  }

  /** The scrollback and the screen. A line that the terminal had to wrap has `isWrapped`. */
  get lines() {
    const { active } = this.emulator.buffer;
    return Array.from({ length: active.length }, (_, index) => active.getLine(index));
  }

  get text() {
    return this.lines
      .map((line) => line.translateToString(true).trimEnd())
      .join("\n")
      .trimEnd();
  }

  /** Only the rows in view. */
  get screen() {
    const rows = this.lines.slice(this.emulator.buffer.active.baseY);
    return rows
      .map((line) => line.translateToString(true, 0, this.emulator.cols).trimEnd())
      .join("\n")
      .trimEnd();
  }

  /** All that a program can leave switched on. */
  get modes() {
    const { buffer, modes } = this.emulator;
    return {
      screen: buffer.active.type,
      marksPastes: modes.bracketedPasteMode,
      hasCursor: this.isCursorVisible,
    };
  }

  /** The text of the cells that are drawn in inverse, by row. */
  get inverted() {
    const inRow = (line) =>
      Array.from({ length: line.length }, (_, column) => line.getCell(column))
        .map((cell) => (cell.isInverse() ? cell.getChars() : ""))
        .join("");
    return this.lines.map(inRow).filter(Boolean);
  }

  get isCursorVisible() {
    return this.raw.lastIndexOf("\x1B[?25h") >= this.raw.lastIndexOf("\x1B[?25l");
  }

  async waitFor(pattern) {
    const isShown = () =>
      typeof pattern === "string" ? this.text.includes(pattern) : pattern.test(this.text);
    await this.until(isShown, pattern);
  }

  async until(isMet, what = isMet) {
    for (const deadline = Date.now() + PATIENCE_MILLISECONDS; !isMet();) {
      if (Date.now() > deadline || /\[exit \d+\]/.test(this.text))
        throw new Error(`${what} never showed:\n${this.text}`);
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  }

  /** Types, and waits until the screen shows the result. */
  async press(typed, pattern) {
    this.type(typed);
    await this.waitFor(pattern);
  }

  /** As a terminal does it: marked if the program has asked for that, and with each line break as a return. */
  paste(text) {
    const sent = text.replaceAll("\n", "\r");
    this.type(this.modes.marksPastes ? `\x1B[200~${sent}\x1B[201~` : sent);
  }

  resize(columns, rows) {
    this.emulator.resize(columns, rows);
    this.process.resize(columns, rows);
  }

  /** Waits for a prompt, then types. */
  async answer(prompt, ...typed) {
    await this.waitFor(`? ${prompt}`);
    for (const text of typed) {
      this.type(text);
      await new Promise((resolve) => setTimeout(resolve, 40));
    }
  }

  type(text) {
    this.process.write(text);
  }

  async exitCode() {
    await this.waitFor(/\[exit \d+\]/);
    return Number(/\[exit (\d+)\]/.exec(this.text)[1]);
  }
}
