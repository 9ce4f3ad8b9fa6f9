import { Lexer } from "yaml";
import { checkEditable } from "../../core/edit-limits.js";
import { lineAndColumn, RecipeError } from "../../core/problem.js";
import { lineEnding } from "../lines.js";
import { RecentTexts } from "../recent-texts.js";
import { describePath, type Path, ShapeError } from "../values/document.js";
import { type Change, differsOnlyBy } from "./yaml-compare.js";
import { entryAt, type Holder, type YamlEntry } from "./yaml-entries.js";
import { parseTree } from "./yaml-parse.js";
import { YamlReader } from "./yaml-reader.js";
import { reparse } from "./yaml-reparse.js";
import { isCollection, isOpenEnded, type YamlTree } from "./yaml-tree.js";

const trees = new RecentTexts<YamlTree>();

function treeOf(text: string, file: string): YamlTree {
  checkEditable(text, file, { language: "YAML", tokens: new Lexer().lex(text) });
  const tree = parseTree(text);
  if (!("cause" in tree)) return tree;
  throw new RecipeError(`${file} cannot be edited as YAML: ${tree.cause}.`, {
    file,
    ...lineAndColumn(text, tree.offset),
    hint: "Correct the file, or use <Text>.",
  });
}

/** What an edit is meant to do. */
export interface Intent<Candidate> {
  /** The value that a refusal names. */
  path: Path;
  /** Undefined where the whole document is replaced. */
  change: Change | undefined;
  isMet?: (edited: YamlFile, candidate: Candidate) => boolean;
  /** The file may gain a final line break, for a block of text that has come to end it. */
  mayTerminate?: boolean;
  /** The edit may leave a file with no final line break, though it has one now. */
  unterminates?: (candidate: Candidate) => boolean;
}

/** One version of a YAML file. An edit gives the next, once that has been read back. */
export class YamlFile {
  readonly reader: YamlReader;
  /** The text with a final line break, so that its last line is like any other. */
  readonly lines: string;

  constructor(
    readonly text: string,
    readonly name: string,
    readonly tree = trees.get(text, () => treeOf(text, name)),
  ) {
    this.reader = new YamlReader(tree.root, name);
    this.lines = text === "" || text.endsWith("\n") ? text : text + lineEnding(text);
  }

  /** Saves the next document of this text from parsing it. */
  remember(): void {
    trees.get(this.text, () => this.tree);
  }

  entry(path: Path): YamlEntry | undefined {
    return entryAt(this.tree.root, path);
  }

  /** The map or list that is written at `path`. `target` is the value that a refusal names. */
  holder(path: Path, target: Path): Holder {
    const entry = this.entry(path);
    const node = entry?.node;
    if (!entry || !isCollection(node)) throw this.unwritten(path, target);
    if (node.isFlow && node.items[0] && node.items[0].head <= node.start)
      throw this.unsafe(target, "it is in a pair that has no braces");
    return { ...entry, node };
  }

  /** Takes the first candidate that parses, does what is meant, and leaves every other value as it is. */
  edit<Candidate extends { text: string }>(
    candidates: Iterable<Candidate>,
    { path, change, isMet, mayTerminate, unterminates }: Intent<Candidate>,
  ): [YamlFile, Candidate] {
    let missingAnchor: string | undefined;
    const attempt = (text: string, candidate: Candidate): [YamlFile, Candidate] | undefined => {
      const tree = reparse(this.tree, this.text, text);
      if ("cause" in tree) missingAnchor ??= tree.missingAnchor;
      if ("cause" in tree || (change && !differsOnlyBy(this.tree.root, tree.root, change))) return undefined;
      const edited = new YamlFile(text, this.name, tree);
      return isMet?.(edited, candidate) === false ? undefined : [edited, candidate];
    };
    for (const candidate of candidates) {
      const { text } = candidate;
      const isUnterminated = this.lines !== this.text || unterminates?.(candidate);
      const bare = isUnterminated ? text.replace(/(?<=[^\r\n])\r?\n$/, "") : text;
      const result = attempt(bare, candidate) ?? (mayTerminate && bare !== text && attempt(text, candidate));
      if (result) return result;
    }
    if (missingAnchor) throw this.unsafe(path, `the alias *${missingAnchor} would have no anchor before it`);
    if (!isOpenEnded(this.tree.root)) throw this.unsafe(path, "its layout is unusual");
    const cause = "the file ends in a block of text with no line break, and that text would gain one";
    throw this.unsafe(path, cause, "End the file with a line break, then run again.");
  }

  /** Refuses where an alias stands for the value at `path`, or for one that holds it. */
  refuseShared(path: Path, target: Path): void {
    for (let length = 0; length <= path.length; length++) {
      const node = this.entry(path.slice(0, length))?.node;
      if (node && this.reader.isAliased(node))
        throw this.unsafe(target, `other values refer to it through the anchor &${node.anchor}`);
    }
  }

  /** Refuses where an alias elsewhere needs an anchor that lies between the offsets. */
  refuseAnchorsIn(start: number, end: number, target: Path): void {
    const anchor = this.text.slice(start, end).includes("&") && this.reader.anchorUsedOutside({ start, end });
    if (anchor) throw this.unsafe(target, `other values refer to its anchor &${anchor}`);
  }

  /** The refusal for a path that leads to nothing of its own in the text. */
  unwritten(path: Path, target: Path): ShapeError {
    if (!this.reader.nodeAt(path)) return this.unsafe(target, "it is not there");
    const isPlain = this.entry(path) && this.entry(path)?.node?.kind !== "alias";
    return this.unsafe(target, isPlain ? "it is not in a map or a list" : "it is reached through an alias");
  }

  unsafe(path: Path, cause: string, hint = "Change it by hand, then run again."): ShapeError {
    const name = describePath(path) || "The top level";
    return new ShapeError(`${name} in ${this.name} cannot be edited safely: ${cause}.`, { hint });
  }
}
