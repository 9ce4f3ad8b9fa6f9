import type { Private } from "../../core/secrets.js";

/** `within` has the keys of the blocks that lead to the place, outermost first. */
type InStylesheet = { kind: "css"; target: string; within: string[] };

/** What came into the file along with a new rule or declaration. */
export type Company = {
  /** The comments before it. */
  above?: string[] | undefined;
  /** The comments after its start. */
  below?: string[] | undefined;
  /** It was put before all else, so the space that follows it is its own. */
  isFirst?: boolean | undefined;
};

/** A declaration with its fallbacks, or an at-rule that is one whole. `value` has the source of each. */
export type EntryStep = InStylesheet &
  Company & {
    part: "entry";
    value: string[];
    was?: string | Private<string> | undefined;
    /** How many others of its kind the place had. One more than these is this entry, changed. */
    others?: number | undefined;
    /** How many of those were the very same. They come before it. */
    twins?: number | undefined;
    /** It is `!important` because what it replaced was. */
    keepsImportant?: boolean | undefined;
  };

/** `nth` counts the blocks that `within` leads to. */
type Scaffolding = InStylesheet & { isScaffolding: true; nth: number };

/** A block that was made to hold entries. */
export type BlockStep = Scaffolding & Company & { part: "block" };
/** An empty block was spread over lines. `space` is what it held. */
export type SpaceStep = Scaffolding & { part: "space"; space: string };
/** A block's last statement had no semicolon. `mark` is a hash of its key, and `space` stood before the closing brace. */
export type SemicolonStep = Scaffolding & { part: "semicolon"; mark: string; space: string };

export type CssStep = EntryStep | BlockStep | SpaceStep | SemicolonStep;

export interface CssOptions {
  /** Where the stylesheet has another value, that one stays. */
  ifAbsent?: boolean | undefined;
}
