import { createContext, useContext } from "react";
import { outsideRecipe } from "../../resource/component.js";
import type { Fields } from "../../resource/types.js";
import type { ObjectRef } from "../../project/objects.js";
import type { Rendering } from "./rendering.js";

/** What an element inherits from the resources around it. */
export interface Scope {
  rendering: Rendering;
  directory: string;
  depth: number;
  /** The nearest CRUD resource. */
  enclosing: ObjectRef | undefined;
  /** The outputs of the nearest resource of any kind. */
  parent: Fields | undefined;
}

export const ScopeContext = createContext<Scope | undefined>(undefined);

export function useScope(): Scope {
  const scope = useContext(ScopeContext);
  if (scope) return scope;
  throw outsideRecipe();
}
