import type { Disk } from "../../core/disk.js";
import type { Environment } from "../../core/user-folders.js";

/** What is needed to find a recipe. */
export interface SourceLookup {
  /** The folder that a relative path starts from. */
  from: string;
  root: string;
  env: Environment;
  signal: AbortSignal;
  /** Where recipe files are read. */
  disk: Disk;
  /** The state's own spelling of a recipe's path, where the disk ignores case. */
  knownAs(id: string): string;
}

/** A file in a folder beside a recipe. */
export interface ListedFile {
  /** From that folder, with forward slashes. */
  path: string;
  isExecutable: boolean;
}

/** Where a recipe's files come from. A location is a path or a URL that only its source understands. */
export interface Source {
  /** The recipe's name in the state. It stays the same from version to version. */
  id: string;
  /** The path or address by which a later run finds it again, from the project's root. */
  spec: string;
  /** Set for a recipe from outside, which needs trust: the exact URL, version or commit. */
  resolved?: string;
  entry: string;
  /** Set where locations are paths on this machine. */
  isOnDisk?: boolean;
  join(from: string, relative: string): string;
  /** Undefined if it is absent. */
  read(location: string, limit: number): Promise<Buffer | undefined>;
  /**
   * All that is in a folder and its folders, where the source can tell. What `read` refuses is listed too, so that
   * nothing is left out in silence. `onFolder` hears of each folder on this machine.
   */
  list?(location: string, onFolder: (location: string) => void): Promise<ListedFile[]>;
  /** Its name in messages. */
  display(location: string): string;
}
