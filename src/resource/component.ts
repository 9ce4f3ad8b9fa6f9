import { createContext, type ReactNode, useContext } from "react";
import { remembered } from "../core/collections.js";
import { RecipeError } from "../core/problem.js";
import type { AnyDefinition, Fields } from "./types.js";

// A shared symbol, because a package of resources may bring its own copy of this one.
const DEFINITION = Symbol.for("mdx-recipe.definition");

type Component = (props: Fields) => ReactNode;
const components = new WeakMap<AnyDefinition, Component>();

/** The renderer supplies the hook that declares a resource, so a definition need not know the renderer. */
export const DeclareContext = createContext<
  ((definition: AnyDefinition, props: Fields) => ReactNode) | undefined
>(undefined);

export function outsideRecipe(): RecipeError {
  return new RecipeError("A resource or a recipe hook was used outside a recipe.", {
    hint: "Render it with `render` from mdx-recipe.",
  });
}

/** A definition becomes a component, so the reconciler has no case for any type. */
export function componentFor(definition: AnyDefinition): Component {
  return remembered(components, definition, () => {
    const component: Component = (props) => {
      const useDeclaration = useContext(DeclareContext);
      if (!useDeclaration) throw outsideRecipe();
      return useDeclaration(definition, props);
    };
    return Object.assign(component, { displayName: definition.type, [DEFINITION]: definition });
  });
}

/** Undefined for any value but a resource's component. */
export function definitionOf(component: unknown): AnyDefinition | undefined {
  if (typeof component !== "function") return undefined;
  return (component as { [DEFINITION]?: AnyDefinition })[DEFINITION];
}
