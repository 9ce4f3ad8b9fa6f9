import { type ReactNode, useMemo } from "react";
import { sha256 } from "../../core/hash.js";
import { limits, tooDeep } from "../../core/limits.js";
import { positionOf, RecipeError } from "../../core/problem.js";
import { checkProps } from "../../resource/check-props.js";
import type { AnyDefinition, AnyFileResource, AnyResource, Fields } from "../../resource/types.js";
import { projectPath } from "../../core/paths.js";
import { Boundary, host, problemNode } from "./boundary.js";
import { childrenAsText } from "./children-as-text.js";
import { type Scope, ScopeContext, useScope } from "./scope.js";
import type { Declaration, FileDeclaration, ObjectDeclaration } from "./tree.js";

/** The prop in which a resource is told its key and position. */
export const ORIGIN = "__origin";
/** Marks a component that wants the origin prop, and that has its own boundary. */
export const TAKES_ORIGIN = Symbol("takes origin");

export type Origin = Pick<Declaration, "at" | "key" | "reference">;

const LONGEST_ID = 100;

export function originOf(props: object): Origin {
  return ((props as Fields)[ORIGIN] as Origin | undefined) ?? { at: undefined, key: undefined };
}

function checkedId(definition: AnyDefinition, id: unknown, scope: Scope): string {
  if ((typeof id !== "string" && typeof id !== "number") || id === "") {
    throw new RecipeError(`<${definition.type}> has no id: id() returned ${JSON.stringify(id)}.`, {
      hint: "Check the element's props.",
    });
  }
  const text = String(id);
  if (scope.rendering.project.secrets.plainlyAppearsIn(text)) {
    throw new RecipeError(
      `A secret is part of the name of <${definition.type}>, and names are committed with the state.`,
      {
        hint: "Name it by something that is not secret.",
      },
    );
  }
  const firstLine = (text.trim().split("\n", 1)[0] ?? "").slice(0, LONGEST_ID / 2);
  return text.length > LONGEST_ID || text.includes("\n") ? `${firstLine}…${sha256(text).slice(0, 12)}` : text;
}

function declareFile(
  definition: AnyFileResource,
  props: Fields,
  origin: Origin,
  scope: Scope,
): FileDeclaration {
  const { directory, rendering } = scope;
  const context = rendering.project.context(directory);
  for (const [name, value] of Object.entries(definition.secretsIn?.(props) ?? {}))
    context.markSecret(value, name);
  const file = projectPath(directory, definition.file(props, context));
  if (rendering.project.secrets.plainlyAppearsIn(file)) checkedId(definition, file, scope);
  const id = definition.id ? `#${checkedId(definition, definition.id(props, context), scope)}` : "";
  return {
    kind: "file",
    definition,
    address: `${definition.type}:${file}${id}`,
    props,
    directory,
    file,
    ...origin,
  };
}

function declareObject(
  definition: AnyResource,
  props: Fields,
  origin: Origin,
  scope: Scope,
): ObjectDeclaration {
  const { directory, enclosing, rendering } = scope;
  let parent = enclosing;
  while (definition.parent && parent && parent.definition.type !== definition.parent)
    parent = parent.enclosing;
  if (definition.parent && !parent) {
    throw new RecipeError(`<${definition.type}> must be inside <${definition.parent}>.`, {
      hint: `Nest it: <${definition.parent} …><${definition.type} … /></${definition.parent}>`,
    });
  }
  rendering.project.objects.markSecrets(definition, props);
  const id = checkedId(definition, definition.id(props, rendering.project.context(directory)), scope);
  const address = `${parent ? `${parent.address}/` : ""}${definition.type}:${id}`;
  return { kind: "crud", definition, address, props, directory, parent, enclosing, ...origin };
}

function Nested({ declaration, children }: { declaration: Declaration; children: ReactNode }): ReactNode {
  const outer = useScope();
  const scope = useMemo((): Scope => {
    const inherited = { ...outer, depth: outer.depth + 1, parent: outer.rendering.outputsOf(declaration) };
    if (declaration.kind === "crud") return { ...inherited, enclosing: declaration };
    return declaration.definition.covers === "folder"
      ? { ...inherited, directory: declaration.file }
      : inherited;
  }, [outer, declaration]);
  return <ScopeContext value={scope}>{children}</ScopeContext>;
}

function resourceNode(declaration: Declaration, children: ReactNode): ReactNode {
  const nested = children === undefined ? undefined : <Nested declaration={declaration}>{children}</Nested>;
  return host({ kind: "resource", declaration }, nested);
}

function Reader({
  declaration,
  children,
}: {
  declaration: ObjectDeclaration;
  children: ReactNode;
}): ReactNode {
  const { rendering } = useScope();
  rendering.suspending(() => rendering.project.objects.peek(declaration));
  return resourceNode(declaration, children);
}

/** Checks an element of any resource type, and puts its declaration into the tree. */
export function useDeclaration(definition: AnyDefinition, elementProps: Fields): ReactNode {
  const scope = useScope();
  const { [ORIGIN]: _origin, children, ...given } = elementProps;
  const origin = originOf(elementProps);
  try {
    if (scope.depth >= limits.nesting) throw tooDeep();
    const textProp = definition.kind === "file" ? definition.childrenProp : undefined;
    if (textProp && children !== undefined)
      given[textProp] = childrenAsText(definition.type, textProp, given, children);
    if (definition.takesKey && origin.key !== undefined) given["key"] = origin.key;
    const { props, problems } = checkProps(definition.type, definition.props, given);
    if (problems.length > 0)
      return problemNode(problems.map((problem) => ({ ...problem, ...positionOf(origin.at) })));
    const nested = textProp ? undefined : (children as ReactNode);
    if (definition.kind === "file")
      return resourceNode(declareFile(definition, props, origin, scope), nested);
    const declaration = declareObject(definition, props, origin, scope);
    return (
      <Boundary at={origin.at}>
        <Reader declaration={declaration}>{nested}</Reader>
      </Boundary>
    );
  } catch (error) {
    return problemNode([scope.rendering.explain(error, origin.at)]);
  }
}

/** For a component that stands in front of a resource and hands its props on. It may call hooks and suspend. */
export function resourceWrapper<Props extends object>(
  Inner: (props: Props) => ReactNode,
): (props: Props) => ReactNode {
  const wrapper = (props: Props): ReactNode => (
    <Boundary at={originOf(props).at}>
      <Inner {...props} />
    </Boundary>
  );
  return Object.assign(wrapper, { [TAKES_ORIGIN]: true });
}
