import type { ReactNode } from "react";
import { positionOf } from "../../core/problem.js";
import { host, problemNode } from "./boundary.js";
import { ORIGIN, originOf, resourceWrapper } from "./resource.js";

export interface RequiresProps {
  /** The recipe is refused unless this is truthy. */
  that: unknown;
  /** Why. Any paragraph after the first says what to do. */
  children: ReactNode;
}

function mistakeIn(props: RequiresProps): string | undefined {
  const unknown = Object.keys(props).find((name) => !["that", "children", ORIGIN].includes(name));
  if (unknown) return `<Requires> has no prop "${unknown}".`;
  if (!("that" in props)) return '<Requires> needs the prop "that".';
  // Each of these is truthy whatever it stands for, so the recipe would never be refused.
  if (typeof props.that === "function") return 'The "that" of <Requires> is a function, and not its result.';
  if (props.that instanceof Promise) return 'The "that" of <Requires> is a promise, and not its result.';
  return props.children === undefined ? "<Requires> needs a reason as its child." : undefined;
}

/** Refuses the recipe while planning, unless a condition holds. */
export const Requires: (props: RequiresProps) => ReactNode = resourceWrapper((props: RequiresProps) => {
  const message = mistakeIn(props);
  if (message === undefined) return props.that ? null : host({ kind: "refusal" }, props.children);
  const hint = "Write <Requires that={condition}>why, and what to do</Requires>.";
  return problemNode([{ message, hint, ...positionOf(originOf(props).at) }]);
});
