import { isObject } from "../../core/json.js";
import type { Definitions } from "../../project/definitions.js";
import { definitionOf } from "../../resource/component.js";
import { definingFor } from "../../resource/provenance.js";
import type { AnyDefinition, Fields } from "../../resource/types.js";

const DEFINERS = ["defineFileEdit", "defineFileResource", "defineResource"];

/** Gives a recipe the resource types that its files define or import, whether or not it renders them. */
export class OwnDefinitions {
  constructor(
    private readonly definitions: Definitions,
    private readonly recipe: string,
  ) {}

  /** The host's names as one file sees them: what it defines with them is the recipe's. */
  definersFor(file: string, names: Fields): Fields {
    const receive = (definition: AnyDefinition): void => {
      definition.module = file;
      this.definitions.add(this.recipe, definition);
    };
    const definers = DEFINERS.filter((name) => typeof names[name] === "function").map((name) => [
      name,
      definingFor(receive, names[name] as (definition: unknown) => unknown),
    ]);
    return { ...names, ...Object.fromEntries(definers) };
  }

  /** The first module to export a type gives it its name, which tells it from others that one factory made. */
  takeExports(module: string, exports: unknown): void {
    for (const [name, value] of isObject(exports) ? Object.entries(exports) : []) {
      const definition = definitionOf(value);
      if (!definition || definition.isBuiltIn) continue;
      if (!definition.module?.includes("#")) definition.module = `${module}#${name}`;
      this.definitions.add(this.recipe, definition);
    }
  }
}
