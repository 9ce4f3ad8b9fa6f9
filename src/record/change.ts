// What is to be recorded. Paths start at the project's root.
import { tryDecode } from "../core/encoding.js";
import type { Problem } from "../core/problem.js";

export interface Version {
  bytes: Buffer;
  isExecutable: boolean;
}

export type Tree = Map<string, Version>;

export interface FileChange {
  path: string;
  /** Its earlier path, if it was renamed. */
  from?: string | undefined;
  before: Version | undefined;
  after: Version | undefined;
}

/** A commit, or all that the working tree has changed, which has no message. */
export interface Commit {
  message: string | undefined;
  changes: FileChange[];
}

export interface Remark {
  path: string;
  reason: string;
}

export interface History {
  /** The short id of the commit that the changes start from. */
  base: string;
  commits: Commit[];
  /** The earlier tree's settings in the folders of the changes, which an edit may go by. */
  settings: Tree;
  /** Those dotenv files that git ignores and that are to be recorded, as they are now. */
  ignoredDotenv: Tree;
  /** Every dotenv file of the repository, now and at both ends of the change, whatever is recorded. */
  dotenvFiles: [path: string, Version][];
  leftOut: Remark[];
  warnings: Problem[];
}

/** Undefined if it is absent or binary. */
export function textOf(version: Version | undefined): string | undefined {
  return version && tryDecode(version.bytes)?.text;
}

export function isSameVersion(left: Version | undefined, right: Version | undefined): boolean {
  if (!left || !right) return left === right;
  return left.isExecutable === right.isExecutable && left.bytes.equals(right.bytes);
}

/** The files that some changes touch, before the first and after the last. */
export function endsOf(changes: FileChange[]): { before: Tree; after: Tree; paths: Set<string> } {
  const before: Tree = new Map();
  const after: Tree = new Map();
  const paths = new Set<string>();
  for (const change of changes) {
    const { path, from = path } = change;
    if (change.before && !paths.has(from)) before.set(from, change.before);
    paths.add(from).add(path);
    after.delete(from);
    if (change.after) after.set(path, change.after);
  }
  return { before, after, paths };
}
