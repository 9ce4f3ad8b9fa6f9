import type { JsonObject } from "../../core/json.js";
import type { Draft } from "../draft.js";
import { editor } from "../editors.js";

export interface JsxWrapping {
  /** The name of the element to wrap, or `children`. */
  element: string;
  /** The name of the element to put around it. */
  wrapper: string;
  /** The wrapper's props. A value may hold `code()`. */
  props?: JsonObject | undefined;
}

/** Makes sure that one JSX element, or `{children}`, is inside a wrapper that has these props. It needs the "jsx" editor. */
export function wrapJsx(file: Draft, wrapping: JsxWrapping): void {
  editor("jsx").applyWrapping(file, wrapping);
}
