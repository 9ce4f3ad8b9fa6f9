// A record names only its type, and two types may share a name. So each definition knows where it came from.
import { sha256 } from "../core/hash.js";
import type { AnyDefinition, Provenance } from "./types.js";

/** The `module` of a definition that no recipe's file made or imported. */
const PROGRAM = "(program)";

// A program that uses the library defines its types outside any recipe, and may destroy what they made without
// rendering them. The list is shared between copies of this package, since a package of resources may bring its own.
const PROGRAM_DEFINITIONS = Symbol.for("mdx-recipe.definitions");
const holder = globalThis as { [PROGRAM_DEFINITIONS]?: Map<string, AnyDefinition> };
const programDefinitions = (holder[PROGRAM_DEFINITIONS] ??= new Map<string, AnyDefinition>());

type Owner = (definition: AnyDefinition) => void;
let owner: Owner | undefined;

/** Hands a new definition to the recipe that is defining it, or else keeps it for the program. */
export function announce(definition: AnyDefinition): void {
  if (owner) return owner(definition);
  const namesake = programDefinitions.get(definition.type);
  if (namesake) programDefinitions.set(`${namesake.type} ${namesake.code}`, namesake);
  programDefinitions.set(definition.type, definition);
}

/** The same `define…` function, whose definitions go to `receiver` alone. */
export function definingFor(receiver: Owner, define: (definition: unknown) => unknown): typeof define {
  return (definition) => {
    owner = receiver;
    try {
      return define(definition);
    } finally {
      owner = undefined;
    }
  };
}

/** The program's types of this name. Of several with the same code, only the latest counts. */
export function programDefinitionsOf(type: string): AnyDefinition[] {
  const latest = programDefinitions.get(type);
  const earlier = [...programDefinitions.values()].filter(
    (definition) => definition.type === type && definition.code !== latest?.code,
  );
  return [...(latest ? [latest] : []), ...earlier].filter((definition) => !definition.isBuiltIn);
}

/** The same for two copies of one definition, but also for two that one factory made. */
export function codeHash(definition: object): string {
  const functions = Object.entries(definition).filter(([, value]) => typeof value === "function");
  return sha256(functions.sort().join("\n").replace(/\s+/g, "")).slice(0, 12);
}

/** Undefined for a built-in. */
export function provenanceOf({ isBuiltIn, module = PROGRAM, code }: AnyDefinition): Provenance | undefined {
  return isBuiltIn ? undefined : { module, code };
}

export function isFromProgram({ module = PROGRAM }: Provenance): boolean {
  return module === PROGRAM;
}

/** A definition stays the same type when it is edited. A record of format 1 does not tell, and fits any own type. */
export function isSameType(left: Provenance | undefined, right: Provenance | undefined): boolean {
  if (!left || !right) return left === right;
  if (left.module === undefined || right.module === undefined) return true;
  return left.module === right.module && (left.module !== PROGRAM || left.code === right.code);
}
