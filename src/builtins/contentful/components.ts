import { createElement, Fragment, type ReactNode } from "react";
import * as v from "valibot";
import {
  defineWrapper,
  RecipeError,
  type ResourceComponent,
  useEnclosingProps,
  useLoad,
  type WrappedElement,
  type WrapperDefinition,
} from "../../provider.js";
import { filled } from "../props.js";
import { ApiKey } from "./api-key.js";
import { MASTER } from "./connection.js";
import { ContentType } from "./content-type.js";
import { Entry } from "./entry.js";
import { Environment } from "./environment.js";
import type { Model } from "./model.js";
import { ContentfulSpace } from "./space.js";

/** An element that is not nested in its space and environment names them with these props. */
const locationProps = { spaceName: v.optional(filled), environmentName: v.optional(filled) };
type Location = { spaceName?: string | undefined; environmentName?: string | undefined };

function checkSpace(type: string, spaceName: string | undefined, enclosing: { name?: string } | undefined) {
  if (!enclosing && spaceName === undefined) {
    throw new RecipeError(`<${type}> must be inside <ContentfulSpace>.`, {
      hint: 'Nest it there, or name the space with spaceName="…".',
    });
  }
  if (enclosing && spaceName !== undefined && spaceName !== enclosing.name) {
    throw new RecipeError(`<${type}> names the space "${spaceName}", but is nested in another.`, {
      hint: "Remove spaceName, or move the element out.",
    });
  }
}

/** A space that is only named becomes a reference around the element, so its address is the same as when it is nested. */
function defineInSpace<Props extends Location>(
  definition: WrapperDefinition<Props, Props>,
): ResourceComponent<Props> {
  return defineWrapper({
    ...definition,
    render(props, element) {
      const space = useEnclosingProps<{ name?: string }>("ContentfulSpace");
      checkSpace(definition.type, props.spaceName, space);
      const children = definition.render(props, element);
      if (space) return children;
      return element.declareExtra(
        ContentfulSpace,
        { name: props.spaceName },
        { reference: "named", children },
      );
    },
  });
}

function inEnvironment(name: string, element: WrappedElement, children: ReactNode): ReactNode {
  const reference = name === MASTER ? "implied" : "named";
  return element.declareExtra(Environment, { name }, { reference, children });
}

/** The same for an environment. An element that neither names one nor is nested in one is in master. */
function defineInEnvironment<Props extends Location>(
  definition: WrapperDefinition<Props, Props>,
): ResourceComponent<Props> {
  return defineInSpace({
    ...definition,
    render(props, element) {
      const isNested = useEnclosingProps("ContentfulEnvironment") !== undefined;
      const children = definition.render(props, element);
      if (isNested && props.environmentName === undefined) return children;
      return inEnvironment(props.environmentName ?? MASTER, element, children);
    },
  });
}

export const ContentfulEnvironment = defineInSpace<{ name: string } & Location>({
  type: "ContentfulEnvironment",
  props: v.object({ name: filled, spaceName: locationProps.spaceName }),
  // Master comes with its space, and can be neither created nor deleted.
  render: ({ name }, element) =>
    element.declare(Environment, { name }, { reference: name === MASTER ? "implied" : undefined }),
});

export const ContentfulContentType = defineInEnvironment<{ schema: string } & Location>({
  type: "ContentfulContentType",
  props: v.object({ schema: filled, ...locationProps }),
  render({ schema }, element) {
    const [first, ...others] = useLoad(`Contentful schema ${schema}`, async () =>
      (await import("./sdl.js")).modelsIn(schema),
    );
    // The first type is the element's own: it has the key and the children, so it is applied last.
    const rest = others.map((model) => element.declareExtra(ContentType, model));
    return createElement(Fragment, null, ...rest, element.declare(ContentType, first as Model));
  },
});

type EntryProps = { id: string; fields: Record<string, unknown>; type?: string | undefined };

export const ContentfulEntry = defineInEnvironment<EntryProps & Location>({
  type: "ContentfulEntry",
  props: v.object({
    id: filled,
    fields: v.record(v.string(), v.unknown()),
    type: v.optional(filled),
    ...locationProps,
  }),
  render({ id, fields, type: givenType }, element) {
    const enclosingType = useEnclosingProps<Model>("ContentfulContentType");
    const type = givenType ?? enclosingType?.id;
    if (type !== undefined) return element.declare(Entry, { id, fields, type });
    throw new RecipeError("<ContentfulEntry> must be inside <ContentfulContentType>.", {
      hint: 'Nest it there, or name its type with type="…".',
    });
  },
});

export const ContentfulApiKey = defineInEnvironment<{ name: string } & Location>({
  type: "ContentfulApiKey",
  props: v.object({ name: filled, ...locationProps }),
  render({ name, environmentName }, element) {
    const enclosing = useEnclosingProps<{ name: string }>("ContentfulEnvironment");
    return element.declare(ApiKey, { name, environments: [environmentName ?? enclosing?.name ?? MASTER] });
  },
});
