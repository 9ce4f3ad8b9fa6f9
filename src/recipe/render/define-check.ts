import type { ReactNode } from "react";
import { positionOf } from "../../core/problem.js";
import { checkProps } from "../../resource/check-props.js";
import type { Context, Fields, PropsSchema } from "../../resource/types.js";
import { host, problemNode } from "./boundary.js";
import { ORIGIN, originOf, resourceWrapper } from "./resource.js";
import { useScope } from "./scope.js";

export interface CheckDefinition<Given, Props> {
  /** The element's name in messages. */
  type: string;
  /** Any Standard Schema. */
  props?: PropsSchema<Given, Props>;
  /** Its line in the plan. Checks with the same title, in the same `<Directory>`, are one. */
  title(props: Props): string;
  /** Throws if the project does not work. */
  verify(context: Context, props: Props): Promise<unknown>;
}

/** Makes a component that proves the result, once a run has changed something. */
export function defineCheck<Props extends object = Fields, Given = Props>(
  definition: CheckDefinition<Given, Props>,
): (props: Given) => ReactNode {
  const schema = definition.props as PropsSchema<unknown, Fields> | undefined;
  const component = resourceWrapper((elementProps: Fields) => {
    const { [ORIGIN]: _origin, ...given } = elementProps;
    const { at } = originOf(elementProps);
    const { directory } = useScope();
    const { props, problems } = checkProps(definition.type, schema, given);
    if (problems.length > 0)
      return problemNode(problems.map((problem) => ({ ...problem, ...positionOf(at) })));
    const title = definition.title(props as Props) + (directory === "." ? "" : ` (in ${directory})`);
    const verify = (context: Context): Promise<unknown> => definition.verify(context, props as Props);
    return host({ kind: "check", check: { title, directory, verify } });
  });
  return component as (props: Given) => ReactNode;
}
