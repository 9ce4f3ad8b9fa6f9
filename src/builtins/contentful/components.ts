import { createElement, Fragment, type FunctionComponent, type ReactNode } from "react";
import * as v from "valibot";
import { positionOf, RecipeError } from "../../core/problem.js";
import { checkProps } from "../../resource/check-props.js";
import type { Fields, PropsSchema } from "../../resource/types.js";
import { problemNode } from "../../recipe/render/boundary.js";
import { ORIGIN, type Origin, originOf, resourceWrapper } from "../../recipe/render/resource.js";
import { type Scope, useScope } from "../../recipe/render/scope.js";
import type { ObjectRef } from "../../project/objects.js";
import { filled } from "../props.js";
import { ApiKey } from "./api-key.js";
import { ContentType } from "./content-type.js";
import { Entry } from "./entry.js";
import { Environment, MASTER } from "./environment.js";
import { ContentfulSpace } from "./space.js";

const flat = { spaceName: v.optional(filled), environmentName: v.optional(filled) };
type Flat = { spaceName?: string | undefined; environmentName?: string | undefined };

function enclosing(scope: Scope, type: string): ObjectRef | undefined {
  let ref = scope.enclosing;
  while (ref && ref.definition.type !== type) ref = ref.enclosing;
  return ref;
}

function resource(component: unknown, props: Fields, origin: Origin, children?: ReactNode): ReactNode {
  return createElement(component as FunctionComponent<Fields>, { ...props, [ORIGIN]: origin }, children);
}

interface Placement<Props> {
  type: string;
  schema: PropsSchema<unknown, Props & Flat & Fields>;
  needsEnvironment: boolean;
  render(props: Props & Flat, origin: Origin, children: ReactNode, scope: Scope): ReactNode;
}

/** The flat form names its space and environment. They become references around it, so both forms have one address. */
function placed<Given, Props>({
  type,
  schema,
  needsEnvironment,
  render,
}: Placement<Props>): (props: Given & Flat & { children?: ReactNode }) => ReactNode {
  return resourceWrapper((elementProps) => {
    const scope = useScope();
    const { children, [ORIGIN]: _origin, ...given } = elementProps as Fields;
    const origin = originOf(elementProps);
    const { props, problems } = checkProps(type, schema, given);
    if (problems.length > 0)
      return problemNode(problems.map((problem) => ({ ...problem, ...positionOf(origin.at) })));
    const { spaceName, environmentName } = props as Flat;
    const space = enclosing(scope, "ContentfulSpace");
    if (!space && spaceName === undefined) {
      throw new RecipeError(`<${type}> must be inside <ContentfulSpace>.`, {
        hint: 'Nest it there, or name the space with spaceName="…".',
      });
    }
    if (space && spaceName !== undefined && spaceName !== space.props["name"]) {
      throw new RecipeError(`<${type}> names the space "${spaceName}", but is nested in another.`, {
        hint: "Remove spaceName, or move the element out.",
      });
    }
    const reference = (kind: Origin["reference"]): Origin => ({
      at: origin.at,
      key: undefined,
      reference: kind,
    });
    let element = render(props as Props & Flat, origin, children as ReactNode, scope);
    const name = environmentName ?? (enclosing(scope, "ContentfulEnvironment") ? undefined : MASTER);
    if (needsEnvironment && name !== undefined)
      element = resource(Environment, { name }, reference(name === MASTER ? "implied" : "named"), element);
    return space ? element : resource(ContentfulSpace, { name: spaceName }, reference("named"), element);
  });
}

export const ContentfulEnvironment = placed<{ name: string }, { name: string }>({
  type: "ContentfulEnvironment",
  schema: v.object({ name: filled, spaceName: flat.spaceName }),
  needsEnvironment: false,
  // Master comes with its space, and can be neither created nor deleted.
  render: ({ name }, origin, children) =>
    resource(Environment, { name }, name === MASTER ? { ...origin, reference: "implied" } : origin, children),
});

export const ContentfulContentType = placed<{ schema: string }, { schema: string }>({
  type: "ContentfulContentType",
  schema: v.object({ schema: filled, ...flat }),
  needsEnvironment: true,
  render({ schema }, origin, children, { rendering }) {
    const [first, ...others] = rendering.loaded(`schema ${schema}`, async () =>
      (await import("./sdl.js")).modelsIn(schema),
    );
    // The first type is the element's own: it has the key and the children, so it is applied last.
    const rest = others.map((model) => resource(ContentType, model, { ...origin, key: undefined }));
    return createElement(Fragment, null, ...rest, resource(ContentType, first ?? {}, origin, children));
  },
});

type EntryProps = { id: string; fields: Fields; type?: string | undefined };

export const ContentfulEntry = placed<EntryProps, EntryProps>({
  type: "ContentfulEntry",
  schema: v.object({
    id: filled,
    fields: v.record(v.string(), v.unknown()),
    type: v.optional(filled),
    ...flat,
  }),
  needsEnvironment: true,
  render({ id, fields, type: given }, origin, children, scope) {
    const type = given ?? enclosing(scope, "ContentfulContentType")?.props["id"];
    if (type !== undefined) return resource(Entry, { id, fields, type }, origin, children);
    throw new RecipeError("<ContentfulEntry> must be inside <ContentfulContentType>.", {
      hint: 'Nest it there, or name its type with type="…".',
    });
  },
});

export const ContentfulApiKey = placed<{ name: string }, { name: string }>({
  type: "ContentfulApiKey",
  schema: v.object({ name: filled, ...flat }),
  needsEnvironment: true,
  render({ name, environmentName }, origin, children, scope) {
    const environment = environmentName ?? enclosing(scope, "ContentfulEnvironment")?.props["name"] ?? MASTER;
    return resource(ApiKey, { name, environments: [environment] }, origin, children);
  },
});
