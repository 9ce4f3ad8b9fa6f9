import type { ReactNode } from "react";
import type { Profile } from "../core/profile.js";
import type { Outlook } from "../project/project.js";
import type { Resolution } from "../resource/types.js";
import type { Rendering } from "../recipe/render/rendering.js";
import type { ModuleGraph } from "../recipe/source/module-graph.js";
import type { PastRun } from "../state/journal.js";
import type { RecipeRecord, StateChange } from "../state/state.js";
import type { RenderedRecipe } from "./candidates.js";

/** A recipe whose code has been loaded. */
export interface OpenRecipe extends Pick<RenderedRecipe, "id" | "readSource"> {
  origin: Omit<RecipeRecord, "answers">;
  rendering: Rendering;
  content: ReactNode;
  graph?: ModuleGraph;
}

/** What a command plans toward: what recipes declare, nothing, or the time before a run. */
export interface Goal {
  title: string;
  recipes: OpenRecipe[];
  /** The recipes as the user named or picked them. */
  named?: string[];
  /** The recipes whose records are at stake. One that is not among `recipes` is being destroyed. */
  running: Set<string>;
  undoes?: PastRun;
  /** Records that it has put under other names. The project's state already holds these rows. */
  renamed?: StateChange[];
  /** Once answers tell which instance a recipe is, puts that in its place, not yet mounted. Whether it did. */
  findInstances?(): Promise<boolean>;
  /** Set while several recipes that were named together have yet to be shown each other's changes. */
  readonly lineUp?: LineUp | undefined;
}

/** The project as these recipes would leave it. */
export type Foresee = (recipes: OpenRecipe[]) => Promise<Outlook>;

export interface LineUp {
  /** Mounts one more recipe, or one anew. */
  advance(foresee: Foresee): Promise<void>;
}

/** What the user has said about single changes. It outlives each plan. */
export interface Rulings {
  resolutions: Map<string, Resolution>;
  leaveOut: Map<string, boolean>;
}

/** The part of a command that shapes its plan. */
export interface PlanRequest {
  onConflict?: "ask" | "keep" | "overwrite" | "fail";
  only?: string[];
  skip?: string[];
  forget?: string[];
  /** A name that the recipe lacks is refused here, and only warned of in `sharedInputs`. */
  inputs: Map<string, unknown>;
  sharedInputs?: Map<string, unknown> | undefined;
  takeDefaults: boolean;
  install: boolean;
  /** Checks run unless this, or `install`, is false. */
  check?: boolean | undefined;
  profile?: Profile | undefined;
}
