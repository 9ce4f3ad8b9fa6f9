import { createElement, type FunctionComponent, type ReactNode } from "react";
import { positionOf } from "../../core/problem.js";
import { checkProps } from "../../resource/check-props.js";
import type { ResourceComponent } from "../../resource/define.js";
import type { Fields, PropsSchema } from "../../resource/types.js";
import type { ListedFile } from "../source/source.js";
import { problemNode } from "./boundary.js";
import { ORIGIN, type Origin, originOf, resourceWrapper } from "./resource.js";
import { type Scope, useScope } from "./scope.js";

interface DeclareOptions {
  /**
   * The resource is looked up and has no line in the plan. A `named` one must exist, or be declared elsewhere in the
   * recipe. An `implied` one comes with its parent.
   */
  reference?: "named" | "implied" | undefined;
  /**
   * For a file resource whose value is fetched: a name for where it is published. Between recipes that give the same
   * name, another value is a newer version, and so an update where it would be a conflict.
   */
  upstream?: string | undefined;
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
  /** A file beside the recipe that wrote the element, for use in `useLoad`. */
  readSource(reference: string): Promise<Buffer>;
  /** The file that wrote the element, which tells apart the keys of loads that read beside it. */
  file: string | undefined;
  /** Tells the user what the element had to leave undone. */
  warn(message: string, hint?: string): void;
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

function wrappedElement({ rendering }: Scope, origin: Origin, children: ReactNode): WrappedElement {
  return {
    declare: (resource, props, { reference = origin.reference, upstream = origin.upstream } = {}) =>
      declared(resource, props, { ...origin, reference, upstream }, children),
    declareExtra: (resource, props, { reference, upstream, children: nested } = {}) =>
      declared(resource, props, { at: origin.at, key: undefined, reference, upstream }, nested),
    useFolder(reference) {
      return rendering.loaded(`folder ${origin.at?.file}\n${reference}`, () =>
        rendering.project.readTimeout.limit(
          `Listing ${reference}`,
          rendering.beside.listFolder(reference, origin.at),
        ),
      );
    },
    readSource: (reference) => rendering.beside.readSource(reference, origin.at),
    file: origin.at?.file,
    warn(message, hint) {
      rendering.warnings.set(message, { message, hint, ...positionOf(origin.at) });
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
    return definition.render(props as Props, wrappedElement(useScope(), origin, children as ReactNode));
  });
}
