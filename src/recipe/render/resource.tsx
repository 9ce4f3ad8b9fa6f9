import { type ReactNode, useMemo } from "react";
import { pick } from "../../core/json.js";
import { limits, tooDeep } from "../../core/limits.js";
import { positionOf, RecipeError } from "../../core/problem.js";
import { checkOwner } from "../../resource/check-owner.js";
import { checkProps } from "../../resource/check-props.js";
import type { AnyDefinition, AnyFileResource, AnyResource, Fields } from "../../resource/types.js";
import { projectPath } from "../../core/paths.js";
import { Boundary, host, problemNode } from "./boundary.js";
import { childrenAsText } from "./children-as-text.js";
import { Naming } from "./naming.js";
import { type Scope, ScopeContext, useScope } from "./scope.js";
import type { Declaration, FileDeclaration, ObjectDeclaration } from "./tree.js";

/** The prop in which a resource is told its key and position. */
export const ORIGIN = "__origin";
/** Marks a component that wants the origin prop, and that has its own boundary. */
export const TAKES_ORIGIN = Symbol("takes origin");

export type Origin = Pick<Declaration, "at" | "key" | "reference" | "owner" | "upstream">;

/** As the recipe wrote them, and as the definition's schema gives them. */
type BothProps = { given: Fields; props: Fields };

export function originOf(props: object): Origin {
  return ((props as Fields)[ORIGIN] as Origin | undefined) ?? { at: undefined, key: undefined };
}

function declareFile(
  definition: AnyFileResource,
  { given, props }: BothProps,
  origin: Origin,
  scope: Scope,
): FileDeclaration {
  const { directory, rendering } = scope;
  const context = rendering.project.context(directory);
  const secrets = definition.secretsIn?.(props) ?? {};
  for (const [name, value] of Object.entries(secrets)) context.markSecret(value, name);
  const file = projectPath(directory, definition.file(props, context));
  const destination = definition.destination && projectPath(directory, definition.destination(props));
  if (destination === file)
    throw new RecipeError(`<${definition.type}> would move ${file} to where it is.`, {
      hint: "Give two different paths.",
    });
  const naming = new Naming({ definition, given, props, at: origin.at, secrets }, rendering.project, context);
  const paths = destination ? `${file}\n${destination}` : file;
  const named = naming.addressAfter(`${definition.type}:${file}${definition.id ? "#" : ""}`, paths);
  return {
    kind: "file",
    definition,
    address: rendering.project.definitions.addressFor(named, definition, rendering.recipe),
    props,
    directory,
    file,
    destination,
    ...origin,
  };
}

function declareObject(
  definition: AnyResource,
  { given, props }: BothProps,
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
  const element = { definition, given, props, at: origin.at, secrets: pick(props, definition.secrets ?? []) };
  const naming = new Naming(element, rendering.project, rendering.project.context(directory));
  const named = naming.addressAfter(`${parent ? `${parent.address}/` : ""}${definition.type}:`);
  const address = rendering.project.definitions.addressFor(named, definition, rendering.recipe);
  return { kind: "crud", definition, address, props, directory, parent, enclosing, ...origin };
}

/** Takes `owner` out of the props. */
function withOwner(origin: Origin, type: string, given: Fields): Origin {
  const owner = checkOwner(given["owner"], `The "owner" of <${type}>`) ?? origin.at?.defaultOwner;
  if ("owner" in given) delete given["owner"];
  return owner ? { ...origin, owner } : origin;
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
  rendering.blockers.suspending(() => rendering.project.objects.peek(declaration));
  return resourceNode(declaration, children);
}

/** Checks an element of any resource type, and puts its declaration into the tree. */
export function useDeclaration(definition: AnyDefinition, elementProps: Fields): ReactNode {
  const scope = useScope();
  if (scope.rendering.hasFailed) return null;
  const { [ORIGIN]: _origin, children, ...given } = elementProps;
  let origin = originOf(elementProps);
  try {
    if (definition.takesOwner) origin = withOwner(origin, definition.type, given);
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
      return resourceNode(declareFile(definition, { given, props }, origin, scope), nested);
    const declaration = declareObject(definition, { given, props }, origin, scope);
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
