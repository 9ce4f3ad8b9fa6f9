import type { FileEntry } from "../core/disk.js";
import { decode, type Decoded, encode } from "../core/encoding.js";
import type { StepLog } from "./steps.js";

/** A parsed file that several edits can share. It counts its changes and prints itself. */
export interface EditableDocument {
  readonly revision: number;
  toString(): string;
}

type Opener<Document> = (text: string, file: string) => Document;

/** One file in memory while edits are folded over it. It keeps the file's encoding, mark and mode. */
export class Draft {
  private content: Buffer | undefined;
  private decoded: Decoded | undefined;
  private permissions: number | undefined;
  private opened: { open: Opener<EditableDocument>; document: EditableDocument; printed: number } | undefined;
  private changes = 0;
  private log: StepLog | undefined;

  constructor(
    /** From the project's root. */
    readonly path: string,
    entry: FileEntry | undefined,
  ) {
    this.content = entry?.bytes;
    this.permissions = entry?.mode;
  }

  /** Grows with every change. */
  get revision(): number {
    return this.changes + (this.opened?.document.revision ?? 0);
  }

  /** Where the editors write down their steps. The engine sets it for each resource in turn. */
  get steps(): StepLog {
    if (!this.log) throw new Error("An editor that yields steps can only be used in a definition's apply().");
    return this.log;
  }

  set steps(log: StepLog) {
    this.log = log;
  }

  get hasSteps(): boolean {
    return this.log !== undefined;
  }

  get exists(): boolean {
    const isUnprinted = this.opened !== undefined && this.opened.printed !== this.opened.document.revision;
    return this.content !== undefined || this.decoded !== undefined || isUnprinted;
  }

  /** Undefined while the file does not exist. Setting undefined deletes it. */
  get bytes(): Buffer | undefined {
    this.print();
    return (this.content ??= this.decoded && encode(this.decoded.text, this.decoded.encoding));
  }

  set bytes(bytes: Buffer | undefined) {
    const current = this.bytes;
    if (bytes && current ? bytes.equals(current) : bytes === current) return;
    this.close();
    this.content = bytes;
    this.decoded = undefined;
    this.changes++;
  }

  /** Empty while the file does not exist. */
  get text(): string {
    this.print();
    this.decoded ??= this.content && decode(this.content, this.path);
    return this.decoded?.text ?? "";
  }

  set text(text: string) {
    if (text === this.text) return;
    this.close();
    this.store(text);
    this.changes++;
  }

  get mode(): number | undefined {
    return this.permissions;
  }

  set mode(mode: number | undefined) {
    if (mode !== this.permissions) this.changes++;
    this.permissions = mode;
  }

  get entry(): FileEntry | undefined {
    const { bytes, mode } = this;
    return bytes && { bytes, mode };
  }

  /** Consecutive edits that pass the same `open` share one parse, so that many of them take linear time. */
  document<Document extends EditableDocument>(open: Opener<Document>): Document {
    if (this.opened?.open !== open) {
      const { text } = this;
      this.close();
      this.opened = { open, document: open(text, this.path), printed: 0 };
    }
    return this.opened.document as Document;
  }

  private store(text: string): void {
    this.content = undefined;
    this.decoded = { text, encoding: this.decoded?.encoding ?? "utf8" };
  }

  private print(): void {
    if (!this.opened || this.opened.printed === this.opened.document.revision) return;
    this.opened.printed = this.opened.document.revision;
    this.store(this.opened.document.toString());
  }

  private close(): void {
    this.changes = this.revision;
    this.opened = undefined;
  }
}
