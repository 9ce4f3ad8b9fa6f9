import { createContext, useContext } from "react";
import type { Answer, EnvOptions, InputOptions } from "../../core/blocker.js";
import type { Position, Problem } from "../../core/problem.js";
import type { ObjectRef } from "../../project/objects.js";
import type { Outlook, Project } from "../../project/project.js";
import { outsideRecipe } from "../../resource/component.js";
import type { Fields } from "../../resource/types.js";
import type { ListedFile } from "../source/source.js";
import type { Blockers } from "./blockers.js";
import type { Declaration } from "./tree.js";

/** What lies beside the file that `at` is in. */
export interface RecipeFiles {
  listFolder(reference: string, at: Position | undefined): Promise<ListedFile[]>;
  /** It may also be a URL. */
  readSource(reference: string, at: Position | undefined): Promise<Buffer>;
}

/** What components and hooks may ask of the rendering that they are part of. */
export interface ComponentRendering {
  readonly project: Project;
  readonly outlook: Outlook;
  /** The recipe's name in the state. */
  readonly recipe: string;
  readonly blockers: Blockers;
  readonly hasFailed: boolean;
  readonly beside: RecipeFiles;
  readonly warnings: Map<string, Problem>;
  explain(error: unknown, at?: Position): Problem;
  input(name: string, options?: InputOptions): Answer;
  env(name: string, options?: EnvOptions): string;
  resource(key: string): Fields;
  loaded<Value>(key: string, load: () => Promise<Value>): Value;
  outputsOf(declaration: Declaration): Fields;
}

/** What an element inherits from the resources around it. */
export interface Scope {
  rendering: ComponentRendering;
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
