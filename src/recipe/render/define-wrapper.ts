import { createElement, type FunctionComponent, type ReactNode } from "react";
import { positionOf } from "../../core/problem.js";
import { checkProps } from "../../resource/check-props.js";
import type { ResourceComponent } from "../../resource/define.js";
import type { Fields, PropsSchema } from "../../resource/types.js";
import type { ListedFile } from "../source/source.js";
import { problemNode } from "./boundary.js";
import { ORIGIN, type Origin, originOf, resourceWrapper } from "./resource.js";
import { useScope } from "./scope.js";

interface DeclareOptions {
  /**
   * The resource is looked up and has no line in the plan. A `named` one must exist, or be declared elsewhere in the
   * recipe. An `implied` one comes with its parent.
   */
  reference?: "named" | "implied" | undefined;
}

/** The element that a recipe wrote. The resources that it declares report their errors at its position. */
export interface WrappedElement {
  /** The resource that the element stands for. It gets the element's key and children. */
  declare<Given>(resource: ResourceComponent<Given>, props: Given, options?: DeclareOptions): ReactNode;
  /** A further resource, beside the first or around it. It has no key. */
  declareExtra<Given>(
    resource: ResourceComponent<Given>,
    props: Given,
    options?: DeclareOptions & { children?: ReactNode },
  ): ReactNode;
  /** The files in a folder beside the recipe that wrote the element, at any depth. It suspends, like a hook. */
  useFolder(reference: string): ListedFile[];
}

export interface WrapperDefinition<Given, Props> {
  /** The element's name in messages. */
  type: string;
  /** Any Standard Schema. */
  props?: PropsSchema<Given, Props>;
  /** It may call hooks, suspend and throw. */
  render(props: Props, element: WrappedElement): ReactNode;
}

function declared(resource: unknown, props: unknown, origin: Origin, children: ReactNode): ReactNode {
  return createElement(
    resource as FunctionComponent<Fields>,
    { ...(props as Fields), [ORIGIN]: origin },
    children,
  );
}

function wrappedElement(origin: Origin, children: ReactNode): WrappedElement {
  return {
    declare: (resource, props, { reference = origin.reference } = {}) =>
      declared(resource, props, { ...origin, reference }, children),
    declareExtra: (resource, props, { reference, children: nested } = {}) =>
      declared(resource, props, { at: origin.at, key: undefined, reference }, nested),
    useFolder(reference) {
      const { rendering } = useScope();
      return rendering.loaded(`folder ${origin.at?.file}\n${reference}`, () =>
        rendering.project.readTimeout.limit(
          `Listing ${reference}`,
          rendering.listFolder(reference, origin.at),
        ),
      );
    },
  };
}

/** Makes a component that stands in front of a resource, which keeps the key and position of the recipe's element. */
export function defineWrapper<Props extends object = Fields, Given = Props>(
  definition: WrapperDefinition<Given, Props>,
): ResourceComponent<Given> {
  const schema = definition.props as PropsSchema<unknown, Fields> | undefined;
  return resourceWrapper((elementProps) => {
    const { children, [ORIGIN]: _origin, ...given } = elementProps as Fields;
    const origin = originOf(elementProps);
    const { props, problems } = checkProps(definition.type, schema, given);
    if (problems.length > 0)
      return problemNode(problems.map((problem) => ({ ...problem, ...positionOf(origin.at) })));
    return definition.render(props as Props, wrappedElement(origin, children as ReactNode));
  });
}
