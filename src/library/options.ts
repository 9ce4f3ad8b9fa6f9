import type { Environment } from "../core/user-folders.js";
import type { StoreRequest } from "./store.js";

/** The command line's flags, for a program. */
export interface RunOptions {
  inputs?: Record<string, unknown>;
  /** Whether a missing value takes its default. It does unless this is false. */
  defaults?: boolean;
  /** In place of the process's environment. */
  env?: Environment;
  onConflict?: "keep" | "overwrite" | "fail";
  only?: string[];
  skip?: string[];
  forget?: string[];
  allowRemoteDelete?: boolean;
  trust?: boolean;
  /** The limit on a read, or on a tree that does not settle, in milliseconds. */
  timeout?: number;
}

type Translated = Pick<
  StoreRequest,
  | "inputs"
  | "takeDefaults"
  | "onConflict"
  | "only"
  | "skip"
  | "forget"
  | "allowRemoteDelete"
  | "trust"
  | "readMilliseconds"
>;

export function requestFields({
  inputs = {},
  defaults = true,
  onConflict,
  only,
  skip,
  forget,
  allowRemoteDelete,
  trust,
  timeout,
}: RunOptions): Translated {
  const given = Object.entries(inputs).filter(([, value]) => value !== undefined);
  return {
    inputs: new Map(given),
    takeDefaults: defaults,
    onConflict,
    only,
    skip,
    forget,
    allowRemoteDelete,
    trust,
    readMilliseconds: timeout,
  };
}
