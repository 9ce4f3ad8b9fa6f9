import { EventEmitter } from "node:events";
import { emitKeypressEvents, type Interface, type Key as ReadlineKey } from "node:readline";

/** A key as readline names it, or a whole paste under the name `paste`. */
export interface Key extends ReadlineKey {
  /** What it types. */
  text: string | undefined;
  /** It came at once with other letters, so it was pasted and not pressed. */
  isInWord?: boolean;
}

const PASTE_START = "\u001B[200~";
const PASTE_END = "\u001B[201~";
/** After this long, an escape character is the Escape key and not the start of another. */
const ESCAPE_MILLISECONDS = 50;
/** A terminal that does not mark its pastes sends their lines this close together, which no typist does. */
const BURST_MILLISECONDS = 12;
const ESCAPE_SEQUENCE = /\p{Cc}[[O][\d;]*[~A-Z]/gu;
const SEVERAL_LINES = /^(?:\P{Cc}|\t)+[\r\n]+(?:\P{Cc}|\t)(?:\P{Cc}|[\t\r\n])*$/u;

function pasteOf(raw: string): Key {
  const text = raw.replaceAll(/\r\n?/g, "\n").replaceAll(/[^\P{Cc}\n\t]/gu, "");
  // A single line is often copied with its line break, which is no part of the value.
  return { name: "paste", text: text.replace(/^([^\n]*)\n+$/, "$1") };
}

/** Turns what a terminal sends into keys. */
export class KeyDecoder {
  private unread = "";
  private hasWord = false;
  private burst: NodeJS.Timeout | undefined;
  private readonly keys = new EventEmitter();

  constructor(private readonly onKey: (key: Key) => void) {
    emitKeypressEvents(
      this.keys as NodeJS.ReadStream,
      { escapeCodeTimeout: ESCAPE_MILLISECONDS } as unknown as Interface,
    );
    this.keys.on("keypress", (text: string | undefined, key: ReadlineKey) =>
      onKey({ ...key, text, isInWord: this.hasWord }),
    );
  }

  write(text: string): void {
    this.unread += text;
    clearTimeout(this.burst);
    const [start, end] = [this.unread.indexOf(PASTE_START), this.unread.indexOf(PASTE_END)];
    if (start >= 0 && end > start) {
      const all = this.unread;
      this.unread = all.slice(0, start);
      this.flush();
      this.onKey(pasteOf(all.slice(start + PASTE_START.length, end)));
      return this.write(all.slice(end + PASTE_END.length));
    }
    // The rest of a marked paste is on its way. Ctrl-C is still heard, in case it never comes.
    if (start >= 0 && !text.includes("\u0003")) return;
    const mayGoOn = /[\r\n]/.test(this.unread) || PASTE_START.startsWith(this.unread);
    if (mayGoOn) this.burst = setTimeout(() => this.flush(), BURST_MILLISECONDS);
    else this.flush();
  }

  flush(): void {
    const text = this.unread;
    this.unread = "";
    this.hasWord = /\p{L}{3}/u.test(text.replaceAll(ESCAPE_SEQUENCE, " "));
    if (!SEVERAL_LINES.test(text)) {
      this.keys.emit("data", text.replaceAll("\r\n", "\r"));
      return;
    }
    const isEntered = text.endsWith("\r");
    this.onKey(pasteOf(isEntered ? text.slice(0, -1) : text));
    if (isEntered) this.keys.emit("data", "\r");
  }
}
