import { spawnSync } from "node:child_process";
import { StringDecoder } from "node:string_decoder";
import { hearSignals } from "../../core/interruptible.js";
import { type Key, KeyDecoder } from "./key-decoder.js";

const MARK_PASTES = "\u001B[?2004h";
const UNMARK_PASTES = "\u001B[?2004l";
/** If giving the terminal back took longer than this, the process was stopped and continued on the way. */
const STOPPED_MILLISECONDS = 250;

/** What is drawn, and must be taken off the screen while the shell has the terminal. */
export interface Drawing {
  suspend(): void;
  resume(): void;
}

/**
 * The one owner of standard input. While `listening` it reads every key. While `hushed` it reads none and echoes none,
 * and Ctrl-C is a signal again, which reaches running programs and stops code that never yields.
 */
export class Keyboard {
  private mode: "released" | "listening" | "hushed" = "released";
  private hasListened = false;
  private readonly queue: Key[] = [];
  private wake = (): void => {};
  private readonly decoder = new KeyDecoder((key) => this.hear(key));
  private readonly bytes = new StringDecoder();

  constructor(
    private readonly controller: AbortController,
    private readonly drawing?: Drawing,
  ) {
    controller.signal.addEventListener("abort", () => this.wake());
    process.on("exit", () => this.release());
  }

  /** The next key. Throws once the run is interrupted. */
  async read(): Promise<Key> {
    for (;;) {
      this.controller.signal.throwIfAborted();
      this.listen();
      const key = this.queue.shift();
      if (key) return key;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
  }

  /** Forgets what was typed since the last question, so that an Enter too many decides nothing unseen. */
  async dropTypeahead(): Promise<void> {
    if (!this.hasListened) return;
    this.listen();
    await hearSignals(this.controller.signal);
    this.decoder.flush();
    this.queue.length = 0;
  }

  interrupt(): never {
    this.controller.abort();
    throw this.controller.signal.reason;
  }

  listen(): void {
    if (this.mode === "listening") return;
    this.release();
    const { stdin } = process;
    if (!this.hasListened)
      for (const event of ["end", "error"]) stdin.on(event, () => this.controller.abort());
    this.hasListened = true;
    this.mode = "listening";
    stdin.setRawMode(true);
    if (process.platform !== "win32") process.on("SIGTSTP", this.onStopSignal);
    stdin.on("data", this.onData).resume();
    if (process.env["TERM"] !== "dumb") process.stdout.write(MARK_PASTES);
  }

  hush(): void {
    if (this.mode !== "listening") return;
    // Node knows only the raw mode and the one that it found. Leaving the raw mode takes this change back too.
    const { status } = spawnSync("/bin/stty", ["isig", "icanon", "icrnl"], {
      stdio: ["inherit", "ignore", "ignore"],
    });
    if (status !== 0) return this.release();
    this.stopReading();
    this.mode = "hushed";
  }

  release(): void {
    if (this.mode === "released") return;
    if (this.mode === "listening") this.stopReading();
    this.mode = "released";
    process.removeListener("SIGTSTP", this.onStopSignal);
    process.stdin.setRawMode(false);
  }

  private stopReading(): void {
    process.stdin.removeListener("data", this.onData).pause();
    if (process.env["TERM"] !== "dumb") process.stdout.write(UNMARK_PASTES);
  }

  private readonly onData = (chunk: Buffer): void => this.decoder.write(this.bytes.write(chunk));

  private readonly onStopSignal = (): void => this.suspend(process.pid);

  private hear(key: Key): void {
    if (key.ctrl && key.name === "c") return this.controller.abort();
    // As the terminal itself would, Ctrl-Z stops the whole job, with an `npx` around it.
    if (key.ctrl && key.name === "z") return this.suspend(0);
    this.queue.push(key);
    this.wake();
  }

  private suspend(processId: number): void {
    const { mode } = this;
    if (process.platform === "win32" || mode === "released") return;
    const start = performance.now();
    this.drawing?.suspend();
    this.release();
    // The call returns once the job has been continued.
    if (processId === 0 || performance.now() - start < STOPPED_MILLISECONDS)
      process.kill(processId, "SIGTSTP");
    this.listen();
    if (mode === "hushed") this.hush();
    this.drawing?.resume();
  }
}
