import type { Json, JsonObject } from "../core/json.js";
import type { Answer } from "../core/blocker.js";
import { type Classes, classesIn } from "../core/revive.js";
import type { Private } from "../core/secrets.js";
import type { Step } from "../edit/steps.js";
import { provenanceOf } from "../resource/provenance.js";
import type { AnyDefinition, Provenance } from "../resource/types.js";

export interface Instance {
  /** The recipe's own name. */
  of: string;
  name: string;
  /** The inputs whose answers tell it from the others. */
  inputs?: string[] | undefined;
}

export interface RecipeRecord {
  /** What to pass to `recipe run` from the project's root. */
  source: string;
  /** For a recipe from outside: the exact version or commit, and the hash of its code. */
  resolved?: string;
  hash?: string;
  answers: Record<string, Answer>;
  instance?: Instance | undefined;
  /** What the user has left out in a review: each address, with a hash of the value that the recipe had for it. */
  leftOut?: Record<string, string> | undefined;
}

export interface ResourceRecord {
  type: string;
  /** The recipes that declare it. The last one wrote it. */
  recipes: string[];
  /** `created` is deleted with its last recipe, `changed` is put back, and `adopted` is left alone. */
  origin: "created" | "changed" | "adopted";
  /** Removals run from the highest to the lowest. */
  order: number;
  /** The props as last applied. */
  applied: JsonObject;
  /** Those of them that JSON has turned into text. */
  classes?: Classes | undefined;
  /** Absent for a built-in type. */
  definedBy?: Provenance | undefined;
  /** Where its value is published, if a wrapper fetched it. */
  upstream?: string | undefined;
  /** What its definition needs to take it back. */
  memo?: Json;
  /** The small changes that a file edit made, each with what reverses it. */
  steps?: Step[] | undefined;
  /** A hash for each of the recipe's values that the user chose not to take. */
  kept?: string[] | undefined;
  /** Known only on the machines that have written it, where its absence means that the user deleted it. */
  seen?: Private<boolean> | undefined;
  /** The enclosing `<Directory>`, where its definition may need that. */
  directory?: string;
  /** For a file edit. */
  file?: string;
  /** Where a symbolic link on the way to `file` led when it was written. */
  target?: string | undefined;
  /** Where a move has taken `file` since. */
  movedTo?: string | undefined;
  /** For a move: the path that it moves. `file` is the new path, or this one while the file has not moved. */
  from?: string;
  /** For a CRUD resource. */
  parent?: string;
  identity?: JsonObject;
  /** A create was sent and its answer not seen. If the object turns up, it is ours. */
  unconfirmed?: boolean;
  /** A destroy was sent and its answer not seen. If the object is absent, that is why. */
  deleting?: boolean;
  /** A write was begun, and the definition's `finish` has not been seen to succeed. */
  unfinished?: boolean;
}

interface Tables {
  recipes: RecipeRecord;
  resources: ResourceRecord;
  /** Files and folders that were made to hold resources. They go when they are empty. */
  created: "file" | "folder";
}

export type State = { [Table in keyof Tables]: Map<string, Tables[Table]> };

/** Sets one row, or with no `value` removes it. */
export type StateChange = {
  [Table in keyof Tables]: { table: Table; key: string; value?: Tables[Table] };
}[keyof Tables];

/** What it takes to hand a recipe's own type its props again. A built-in needs none of it. */
export function ownTypeFields(definition: AnyDefinition, props: object): Partial<ResourceRecord> {
  return definition.isBuiltIn ? {} : { definedBy: provenanceOf(definition), classes: classesIn(props) };
}

/** No recipe declares it any more. It holds steps that must wait until other edits of its file have gone. */
export function isLeftover(record: ResourceRecord): boolean {
  return record.recipes.length === 0;
}

/** It is about where a file is, and has no part in the file's content. */
export function isMove(record: ResourceRecord): record is ResourceRecord & { from: string; file: string } {
  return record.from !== undefined && record.file !== undefined;
}

export function emptyState(): State {
  return { recipes: new Map(), resources: new Map(), created: new Map() };
}

export function copyState({ recipes, resources, created }: State): State {
  return { recipes: new Map(recipes), resources: new Map(resources), created: new Map(created) };
}

export function setResource(key: string, value?: ResourceRecord): StateChange {
  return { table: "resources", key, value };
}

/** The change that would put the same row back to what it is in `state`. */
export function currentRow(state: State, { table, key }: StateChange): StateChange {
  return { table, key, value: state[table].get(key) } as StateChange;
}

export function changeState(state: State, changes: StateChange[]): State {
  for (const { table, key, value } of changes) {
    if (value === undefined) state[table].delete(key);
    else (state[table] as Map<string, unknown>).set(key, value);
  }
  return state;
}
