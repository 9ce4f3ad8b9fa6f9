import { type Json, sameJson } from "../../core/json.js";
import { appendLines, insertBeforeLine, lineStart, removeStatement } from "../lines.js";
import type { InsertOptions, Kind, Path, ValueDocument } from "../values/document.js";
import { type Change, sameNode } from "./yaml-compare.js";
import { type Cut, cuttings } from "./yaml-cut.js";
import { entryIn, type YamlEntry } from "./yaml-entries.js";
import { type Intent, YamlFile } from "./yaml-file.js";
import { parsePart } from "./yaml-parse.js";
import { itemIndex, Paster, standalone } from "./yaml-paste.js";
import { commentsOf, printBlock } from "./yaml-print.js";
import { originalOf, restorations } from "./yaml-restore.js";
import { styleOf, type YamlStyle } from "./yaml-style.js";
import { isCollection, isOpenEnded, keyName } from "./yaml-tree.js";
import { insertions, removals, replacements } from "./yaml-write.js";

function changeAt(path: Path, { parent, index }: YamlEntry, added: 0 | 1): Change | undefined {
  return parent && { holder: path.slice(0, -1), index, removed: 1, added };
}

function holdsNew(path: Path, value: Json): (edited: YamlFile) => boolean {
  return ({ reader }) => sameJson(reader.read(path), value) && !isOpenEnded(reader.nodeAt(path));
}

/**
 * YAML, edited by splicing its text, because printing a parsed document would reflow the rest.
 * No edit is made under an anchor that is in use, but one that is there already can be taken back.
 */
class YamlDocument implements ValueDocument {
  revision = 0;
  private current: YamlFile;
  private knownStyle: YamlStyle | undefined;

  constructor(
    text: string,
    readonly file: string,
  ) {
    this.current = new YamlFile(text, file);
  }

  toString(): string {
    // What is printed is likely to be opened next.
    this.current.remember();
    return this.current.text;
  }

  read(path: Path): Json | undefined {
    return this.current.reader.read(path);
  }

  kind(path: Path): Kind | undefined {
    const entry = this.current.entry(path);
    if (!entry) return undefined;
    const node = this.current.reader.resolve(entry.node);
    if (!isCollection(node)) return "other";
    return node.kind === "map" ? "object" : "array";
  }

  size(path: Path): number {
    return this.current.reader.size(path);
  }

  /** A map's own keys, without `<<` and what that brings. */
  keys(path: Path): string[] {
    const node = this.current.reader.nodeAt(path);
    return node?.kind === "map" ? node.items.flatMap((item) => keyName(item) ?? []) : [];
  }

  commentsIn(path: Path): string[] {
    const { text } = this.current;
    const entry = this.current.entry(path);
    return entry ? commentsOf(text.slice(lineStart(text, entry.head), entry.end)) : [];
  }

  holds(path: Path, value: Json): boolean {
    // A large value is not read only to differ from a small one.
    const size = typeof value === "object" && value !== null ? Object.keys(value).length : 0;
    return this.size(path) <= size && sameJson(this.read(path), value);
  }

  indexOf(path: Path, item: Json): number {
    const items = this.read(path);
    return Array.isArray(items) ? items.findLastIndex((candidate) => sameJson(candidate, item)) : -1;
  }

  insert(path: Path, value: Json, { isItem, index: wanted = Infinity }: InsertOptions): string | undefined {
    const { current } = this;
    if (!current.tree.root) return this.insertRoot(path, value);
    const at = isItem ? path : path.slice(0, -1);
    const key = isItem ? undefined : (path.at(-1) ?? "");
    const target = isItem ? [...path, String(Math.min(wanted, this.size(path)))] : path;
    const holder = current.holder(at, target);
    current.refuseShared(at, target);
    if (!isItem && typeof value === "object" && value !== null && current.reader.nodeAt(target))
      throw current.unsafe(target, "it is inherited through <<, and a new key would hide what it holds");
    const count = holder.node.items.length;
    // A key below an open-ended block of text would change that text, so it goes above.
    const last = isOpenEnded(holder.node) ? count - 1 : count;
    const index = Math.min(wanted, isItem ? count : last);
    return this.commit(insertions(current.lines, holder, { index, key, value }, this.style), {
      path: target,
      change: { holder: at, index, removed: 0, added: 1 },
      isMet: holdsNew(target, value),
    }).blank;
  }

  replace(path: Path, value: Json): string {
    const { current } = this;
    const entry = current.entry(path);
    if (!entry || (entry.node?.kind === "alias" && sameJson(value, {}))) throw current.unwritten(path, path);
    current.refuseAnchorsIn(entry.start, entry.end, path);
    current.refuseShared(path, path);
    this.commit(replacements(current.lines, entry, value, this.style), {
      path,
      change: changeAt(path, entry, 1),
      isMet: holdsNew(path, value),
    });
    return originalOf(current.text, entry);
  }

  restore(path: Path, source: string): void {
    const { current } = this;
    const entry = current.entry(path);
    if (!entry) return;
    this.commit(restorations(current.lines, entry, source, this.style), {
      path,
      change: changeAt(path, entry, 1),
      // The value must not run on into what follows it.
      isMet: (edited, { end }) => edited.text.slice(end, edited.entry(path)?.end ?? end).trim() === "",
    });
  }

  remove(path: Path, blank: string | undefined): void {
    const { current } = this;
    const entry = current.entry(path);
    if (!entry) return;
    current.refuseAnchorsIn(entry.head, entry.end, path);
    const candidates = entry.parent
      ? removals(current.lines, current.holder(path.slice(0, -1), path), entry.index, blank)
      : [{ text: removeStatement(current.lines, entry) }];
    this.commit(candidates, { path, change: changeAt(path, entry, 0), mayTerminate: true });
  }

  /** Takes a key or an item out, and returns what `paste` needs. */
  cut(path: Path): string {
    const { current } = this;
    const entry = current.entry(path);
    if (!entry) throw current.unwritten(path, path);
    if (!entry.parent) throw current.unsafe(path, "it is the whole document");
    const at = path.slice(0, -1);
    const holder = current.holder(at, path);
    current.refuseAnchorsIn(entry.head, entry.end, path);
    current.refuseShared(at, path);
    if (current.reader.inherits(holder.node, path.at(-1) ?? ""))
      throw current.unsafe(path, "it would still be inherited through <<");
    const { cut } = this.commit(cuttings(current.lines, holder, entry.index), {
      path,
      change: changeAt(path, entry, 0),
      mayTerminate: true,
    });
    const wasUnterminated = !holder.node.isFlow && entry.head + cut.source.length > current.text.length;
    const style = styleOf(this.current.text, this.current.tree.root);
    return JSON.stringify({ ...cut, style, wasUnterminated } satisfies Cut);
  }

  /** Puts back what `cut` took out. In a map, the index counts the keys that `keys` gives. */
  paste(at: Path, stored: string, wanted: number): void {
    const { current } = this;
    const cut = JSON.parse(stored) as Cut;
    const holder = current.holder(at, at);
    if (holder.node.kind !== cut.kind) throw current.unsafe(at, `it is no longer a ${cut.kind}`);
    const alone = parsePart(`${current.tree.directives}\n---\n${standalone(cut)}`, 0);
    const [member] = "root" in alone && isCollection(alone.root) ? alone.root.items : [];
    const name = member && keyName(member);
    if (name !== undefined && this.keys(at).includes(name))
      throw current.unsafe([...at, name], "it is there already");
    const index = itemIndex(holder.node, cut, wanted);
    const style = styleOf(current.text, current.tree.root);
    const texts = new Paster(current.lines, holder, index, cut, style).texts();
    this.commit(texts, {
      path: name === undefined ? at : [...at, name],
      change: { holder: at, index, removed: 0, added: 1 },
      isMet: (edited) => {
        const { node } = edited.holder(at, at);
        const { head, end, node: value } = entryIn(node, index);
        edited.refuseAnchorsIn(head, end, at);
        if (isOpenEnded(value) && !cut.wasUnterminated) return false;
        return sameNode(member?.key, node.items[index]?.key) && sameNode(member?.value, value, false);
      },
      mayTerminate: true,
      unterminates: ({ text }) => cut.wasUnterminated === true && text.endsWith(cut.source),
    });
  }

  private get style(): YamlStyle {
    return (this.knownStyle ??= styleOf(this.current.text, this.current.tree.root));
  }

  /** The value goes into the file's first document, which `...` or a second `---` may close. */
  private insertRoot(path: Path, value: Json): undefined {
    const { lines } = this.current;
    const markers = [...lines.matchAll(/^(?:---|\.\.\.)(?=\s)/gm)];
    const closing = markers.find(([marker], position) => marker === "..." || position > 0);
    const source = printBlock(value, { ...this.style, avoidsBlocks: true });
    const text = closing ? insertBeforeLine(lines, closing.index, source) : appendLines(lines, source);
    this.commit([{ text }], { path, change: undefined, isMet: holdsNew(path, value) });
    return undefined;
  }

  private commit<Candidate extends { text: string }>(
    candidates: Iterable<Candidate>,
    intent: Intent<Candidate>,
  ): Candidate {
    const [edited, candidate] = this.current.edit(candidates, intent);
    this.current = edited;
    this.revision++;
    return candidate;
  }
}

export type { YamlDocument };

export function openYaml(text: string, file: string): YamlDocument {
  return new YamlDocument(text, file);
}
