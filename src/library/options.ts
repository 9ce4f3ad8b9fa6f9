import { PACKAGE_MANAGERS } from "../core/package-managers.js";
import type { Environment } from "../core/user-folders.js";
import { type Choices, choicesIn } from "../engine/request.js";
import type { StoreRequest } from "./store.js";

/** The command line's flags, for a program. */
export interface RunOptions extends Choices {
  inputs?: Record<string, unknown>;
  /** Whether a missing value takes its default. It does unless this is false. */
  defaults?: boolean;
  /** In place of the process's environment. */
  env?: Environment;
  onConflict?: "keep" | "overwrite" | "fail";
  /** The limit on a read, or on a tree that does not settle, in milliseconds. */
  timeout?: number;
}

type RequestFields = Choices & Pick<StoreRequest, "inputs" | "takeDefaults" | "readMilliseconds">;

export function requestFields(options: RunOptions): RequestFields {
  const { inputs = {}, defaults = true, timeout } = options;
  if (![undefined, ...PACKAGE_MANAGERS].includes(options.packageManager))
    throw new TypeError(`"packageManager" is one of ${PACKAGE_MANAGERS.join(", ")}.`);
  const given = Object.entries(inputs).filter(([, value]) => value !== undefined);
  return { ...choicesIn(options), inputs: new Map(given), takeDefaults: defaults, readMilliseconds: timeout };
}
