import { remembered } from "../core/collections.js";
import { isFromProgram, isSameType, programDefinitionsOf, provenanceOf } from "../resource/provenance.js";
import type { AnyDefinition, Provenance } from "../resource/types.js";
import { isLeftover, type ResourceRecord, type State } from "../state/state.js";

type TypeOfRecord = Pick<ResourceRecord, "type" | "recipes" | "definedBy">;

/** Where it is not certain which code is meant, none is used. */
function onlyOf(definitions: AnyDefinition[]): AnyDefinition | undefined {
  return definitions.length === 1 ? definitions[0] : undefined;
}

/** The resource types that one run knows: the built-in ones, and those of each recipe that it has loaded. */
export class Definitions {
  private readonly builtIn: Map<string, AnyDefinition>;
  private readonly byRecipe = new Map<string, Set<AnyDefinition>>();
  /** Who was the first in this run to declare each address. */
  private readonly claims = new Map<string, { recipe: string; definition: AnyDefinition }>();
  /** The addresses that hold a recipe's name. They stay as they are when the recipe is renamed. */
  private readonly qualified: string[];

  constructor(
    builtIn: readonly AnyDefinition[],
    private readonly state: State,
    /** Whether a recipe's file is gone, as when it has been renamed. */
    private readonly isGone: (recipe: string) => boolean,
  ) {
    this.builtIn = new Map(builtIn.map((definition) => [definition.type, definition]));
    this.qualified = [...state.resources.keys()].filter((address) => /\(of .*\)$/.test(address));
  }

  add(recipe: string, definition: AnyDefinition): void {
    if (!definition.isBuiltIn)
      remembered(this.byRecipe, recipe, () => new Set<AnyDefinition>()).add(definition);
  }

  /** The code of a recorded resource. Another type of the same name is never taken for it. */
  find(record: TypeOfRecord): AnyDefinition | undefined {
    const { type, recipes, definedBy } = record;
    const builtIn = definedBy ? undefined : this.builtIn.get(type);
    if (builtIn) return builtIn;
    const own = recipes.toReversed().map((recipe) => this.named(type, recipe));
    const programs = programDefinitionsOf(type);
    if (definedBy?.module === undefined) return onlyOf(own.find((named) => named.length > 0) ?? programs);
    const others = [...this.byRecipe.keys()].map((recipe) => this.named(type, recipe));
    for (const named of [...own, ...others]) {
      const found = this.pick(named, definedBy, recipes);
      if (found) return found;
    }
    const sameCode = programs.find(({ code }) => code === definedBy.code);
    return sameCode ?? (isFromProgram(definedBy) ? onlyOf(programs) : undefined);
  }

  /** Where another recipe has the same address with another type of that name, this recipe's name is added to it. */
  addressFor(address: string, definition: AnyDefinition, recipe: string): string {
    this.add(recipe, definition);
    const qualified = `${address} (of ${recipe})`;
    const { resources } = this.state;
    if (resources.has(qualified)) return qualified;
    const inherited = this.qualified.find((key) => {
      const { type, recipes } = resources.get(key) ?? {};
      return key.startsWith(`${address} (of `) && type === definition.type && recipes?.includes(recipe);
    });
    if (inherited !== undefined) return inherited;
    const provenance = provenanceOf(definition);
    const record = resources.get(address);
    if (record && !isLeftover(record)) {
      if (record.recipes.includes(recipe) || isSameType(record.definedBy, provenance)) return address;
      const isFromFormat1 = !record.definedBy && !this.builtIn.has(record.type);
      const isRenamed = provenance && record.definedBy && record.recipes.every(this.isGone);
      return isFromFormat1 || isRenamed ? address : qualified;
    }
    const claim = remembered(this.claims, address, () => ({ recipe, definition }));
    return claim.recipe === recipe || isSameType(provenanceOf(claim.definition), provenance)
      ? address
      : qualified;
  }

  /** Another instance of the same recipe may have been run since the type moved, and these not yet. */
  private isSibling(id: string, owners: string[]): boolean {
    const recipeOf = (owner: string): string => this.state.recipes.get(owner)?.instance?.of ?? owner;
    return !owners.includes(id) && owners.some((owner) => recipeOf(owner) === recipeOf(id));
  }

  private named(type: string, recipe: string): AnyDefinition[] {
    return [...(this.byRecipe.get(recipe) ?? [])].filter((definition) => definition.type === type);
  }

  /** By its place, or else by its code, which a definition keeps when it is moved or renamed. */
  private pick(named: AnyDefinition[], recorded: Provenance, owners: string[]): AnyDefinition | undefined {
    const inPlace = named.filter((definition) => isSameType(recorded, provenanceOf(definition)));
    const hasCode = ({ code }: AnyDefinition): boolean => code === recorded.code;
    if (inPlace.length > 0) return onlyOf(inPlace) ?? onlyOf(inPlace.filter(hasCode));
    // A factory gives all its types the same code, so one that has records of its own is another type.
    const hasRecords = ({ module }: AnyDefinition): boolean =>
      [...this.state.resources.values()].some(
        ({ definedBy, recipes }) =>
          definedBy && definedBy.module === module && !recipes.every((id) => this.isSibling(id, owners)),
      );
    return onlyOf(named.filter((definition) => hasCode(definition) && !hasRecords(definition)));
  }
}
