import { join } from "node:path";
import pty from "@lydell/node-pty";
import xterm from "@xterm/headless";
import { afterTests, BIN, CHECKOUT } from "./environment.js";

export const keys = { enter: "\r", down: "\x1B[B", space: " ", ctrlC: "\x03" };
const PATIENCE_MILLISECONDS = 120_000;

/** The CLI in a real pseudo-terminal, and the screen that a person would see. */
export class Terminal {
  raw = "";

  constructor(project, args, { columns = 80, rows = 24, env = {}, node = process.execPath } = {}) {
    this.emulator = new xterm.Terminal({ cols: columns, rows, scrollback: 5000, allowProposedApi: true });
    const options = {
      cols: columns,
      rows,
      cwd: project.root,
      env: { ...project.env, TERM: "xterm-256color", ...env },
    };
    // A pseudo-terminal can drop the last output of a process that has ended, so another outlives the CLI.
    const outlive = join(CHECKOUT, "__tests__/support/outlive.cjs");
    this.process = pty.spawn(process.execPath, [outlive, node, BIN, ...args], options);
    this.process.onData((data) => {
      this.raw += data;
      this.emulator.write(data);
    });
    afterTests(() => this.process.kill());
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

  get isCursorVisible() {
    return this.raw.lastIndexOf("\x1B[?25h") >= this.raw.lastIndexOf("\x1B[?25l");
  }

  async waitFor(pattern) {
    const isShown = () =>
      typeof pattern === "string" ? this.text.includes(pattern) : pattern.test(this.text);
    for (const deadline = Date.now() + PATIENCE_MILLISECONDS; !isShown();) {
      if (Date.now() > deadline || /\[exit \d+\]/.test(this.text))
        throw new Error(`${pattern} never showed:\n${this.text}`);
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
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
