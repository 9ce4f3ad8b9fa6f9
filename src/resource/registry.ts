import type { AnyDefinition } from "./types.js";

// A record in the state names only its type. This finds the code again when no element declares it.
// It is shared between copies of the package, since a package of resources may bring its own.
const REGISTRY = Symbol.for("mdx-recipe.definitions");
const holder = globalThis as { [REGISTRY]?: Map<string, AnyDefinition> };
const definitions = (holder[REGISTRY] ??= new Map<string, AnyDefinition>());

export function register(definition: AnyDefinition): void {
  definitions.set(definition.type, definition);
}

export function registered(type: string): AnyDefinition | undefined {
  return definitions.get(type);
}
