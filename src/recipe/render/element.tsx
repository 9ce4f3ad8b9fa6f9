import { createElement, type ElementType, type ReactElement, type ReactNode } from "react";
import { remembered } from "../../core/collections.js";
import { limits } from "../../core/limits.js";
import { fieldOf } from "../../core/problem.js";
import { componentFor, definitionOf } from "../../resource/component.js";
import type { Fields } from "../../resource/types.js";
import { Boundary } from "./boundary.js";
import { countElement } from "./element-count.js";
import { refuseAsync } from "./react-errors.js";
import { ORIGIN, type Origin, TAKES_ORIGIN } from "./resource.js";
import type { Site } from "./tree.js";

const guardedTypes = new WeakMap<object, ElementType>();
const WRAPPED_KINDS = new Set<unknown>(
  ["memo", "forward_ref", "lazy"].map((kind) => Symbol.for(`react.${kind}`)),
);

function isComponent(type: unknown): type is object {
  return typeof type === "function" || WRAPPED_KINDS.has(fieldOf(type, "$$typeof"));
}

/** Children that are passed one by one need no keys, so development React has nothing to warn of. */
function create(type: ElementType, props: Fields): ReactElement {
  const { children } = props;
  const isList = Array.isArray(children) && children.length > 1 && children.length <= limits.resources;
  return isList ? createElement(type, props, ...(children as ReactNode[])) : createElement(type, props);
}

// The type is wrapped, not the element, so that keys, `cloneElement` and `Children` work as they do anywhere.
function guarded(type: object): ElementType {
  return remembered(guardedTypes, type, () => {
    const definition = definitionOf(type);
    // A resource from another copy of this package is rebuilt on this copy's React.
    if (definition) return componentFor(definition);
    if (TAKES_ORIGIN in type) return type as unknown as ElementType;
    // React would call it again and again, and never show what it returns.
    const Inner = type.constructor.name === "AsyncFunction" ? refuseAsync : (type as ElementType);
    return function Guarded({ [ORIGIN]: origin, ...props }: Fields): ReactNode {
      return <Boundary at={(origin as Origin | undefined)?.at}>{createElement(Inner, props)}</Boundary>;
    };
  });
}

/** Creates an element. A component gets a boundary of its own, and a resource learns its key and its position. */
export function element(type: unknown, props: Fields, at: Site | undefined): ReactElement {
  countElement();
  if (!isComponent(type)) return create(type as ElementType, props);
  const origin: Origin = { at, key: props["key"] === undefined ? undefined : String(props["key"]) };
  return create(guarded(type), Object.assign({}, props, { [ORIGIN]: origin }));
}
