import type { Owner } from "../../edit/claim.js";

export interface ElementUse {
  name: string;
  line: number;
  column: number;
  props: string[];
}

/** The body of an async function, whose lines are the lines of its source. */
export interface CompiledModule {
  code: string;
  imports: { specifier: string; line: number }[];
  /** Each distinct use of a component that the file does not define itself, in any branch. */
  elements: ElementUse[];
  /** The components that the file defines or imports. */
  components: string[];
  defaultOwner?: Owner | undefined;
}
