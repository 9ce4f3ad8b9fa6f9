import type { Key, ReactElement } from "react";
import type { Fields } from "./resource/types.js";
import { element } from "./recipe/render/element.js";

export { Fragment } from "react";
export type { JSX } from "react";

interface SourcePosition {
  fileName: string;
  lineNumber: number;
  columnNumber?: number;
}

/** Like React's own, but each component gets a boundary, and a resource learns its key. */
export function jsx(type: unknown, props: Fields, key?: Key): ReactElement {
  return jsxDEV(type, props, key);
}

export const jsxs: typeof jsx = jsx;

/** The same, with the source position for errors. */
export function jsxDEV(
  type: unknown,
  props: Fields,
  key?: Key,
  _isStatic?: boolean,
  source?: SourcePosition,
): ReactElement {
  const name =
    typeof type === "function" ? ((type as { displayName?: string }).displayName ?? type.name) : undefined;
  const at = source && {
    file: source.fileName,
    line: source.lineNumber,
    column: source.columnNumber ?? 1,
    name,
  };
  return element(type, key === undefined ? props : { ...props, key }, at);
}
