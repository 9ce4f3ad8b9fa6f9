import type { Context, TaskFiles } from "../../provider.js";
import type { Setup } from "./package-manager.js";
import type { Unpinned } from "./unpinned.js";

/** One install, for one package.json. */
export interface Job {
  context: Context;
  files: TaskFiles;
  setup: Setup;
  manifestPath: string;
  unpinned: Unpinned[];
  /** The names of the packages that recipes declare in this package.json. */
  declared: string[];
}
