import type { Position } from "../core/problem.js";
import type { Fields, Task } from "../resource/types.js";
import type { ResourceRecord, StateChange } from "../state/state.js";
import type { FileEntry } from "../core/disk.js";
import type { ObjectRef } from "../project/objects.js";

export interface WriteOperation {
  kind: "write";
  path: string;
  before: FileEntry | undefined;
  after: FileEntry | undefined;
  /** A folder is at its path until the operations before it have removed that. */
  replacesFolder?: boolean;
  /** The path that a move brings the file from. */
  movedFrom?: string | undefined;
  state: StateChange[];
}

export interface FolderOperation {
  /** `prune` removes the folder only if it is empty. */
  kind: "folder" | "prune";
  path: string;
  mode?: number;
  state: StateChange[];
}

export interface TaskOperation {
  kind: "task";
  type: string;
  file: string;
  task: Task;
  /** Files that must end as the plan wrote them, whatever the task makes of them. */
  pinned?: string[];
  /** Earlier versions of files that the task touches. If it does not arrive at them, it runs again from them. */
  restores?: Map<string, FileEntry> | undefined;
}

export interface ObjectOperation {
  /** `ensure` creates or updates, by what is there when its turn comes. */
  kind: "ensure" | "destroy";
  ref: ObjectRef;
  title: string;
  at?: Position | undefined;
  current: Fields | undefined;
  /** The record to leave behind, completed by what the apply learns. With none, the record goes. */
  record: ResourceRecord | undefined;
  /** It is only looked up, for its children's sake. */
  isReference?: boolean;
  /** Records that go with it. */
  state: StateChange[];
}

/** What the applier does, in order. */
export type Operation = WriteOperation | FolderOperation | TaskOperation | ObjectOperation;
