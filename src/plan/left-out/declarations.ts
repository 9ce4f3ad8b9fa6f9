// Leaving out a resource that a recipe declares, with all that cannot do without it.
import type { Blocker } from "../../core/blocker.js";
import { parentsOf, PATH_TYPES } from "../../core/paths.js";
import type { Declaration, DeclaredCheck, SuspendedElement } from "../../recipe/render/tree.js";
import type { Candidate, RenderedRecipe } from "../candidates.js";
import { describeEdit } from "../files/edit.js";
import { describe } from "../objects/plan-objects.js";
import { type Change, isActive } from "../plan.js";
import type { PlanBuilder } from "../plan-builder.js";
import { isChosenToLeaveOut } from "./marks.js";

/** The file or folder that is there only if the resource is applied. */
function pathMadeBy({ project }: PlanBuilder, declaration: Declaration): string | undefined {
  if (declaration.kind !== "file") return undefined;
  const { definition, file, destination } = declaration;
  const isMaker =
    destination !== undefined || definition.covers === "whole" || definition.covers === "folder";
  const path = destination ?? file;
  return isMaker && !project.files.has(path) ? path : undefined;
}

/** The chosen address without which a resource would have no parent, no file or no folder. */
function causeFor(
  { leftOut, project }: PlanBuilder,
  declaration: Declaration,
  unmade: Map<string, string>,
): string | undefined {
  if (declaration.kind === "crud") {
    for (let above = declaration.enclosing; above; above = above.enclosing)
      if (leftOut.has(above.address) && !project.objects.peek(above)) return leftOut.get(above.address);
  }
  const path = declaration.kind === "file" ? declaration.file : declaration.directory;
  return [path, ...parentsOf(path)].map((place) => unmade.get(place)).find(Boolean);
}

function rowFor({ declaration, applied, step }: Candidate, builder: PlanBuilder): Change {
  if (declaration.kind === "crud") return describe(declaration, "none", step);
  const record = {
    type: declaration.definition.type,
    recipes: [],
    origin: "adopted" as const,
    order: 0,
    applied,
  };
  const isLoaded = Object.keys(applied).length > 0;
  const known = isLoaded ? record : builder.project.state.resources.get(declaration.address);
  const definition = known ? declaration.definition : { ...declaration.definition, detail: undefined };
  return describeEdit({ ...declaration, definition, step, position: 0 }, known, "none");
}

/** Fills `builder.leftOut`, and gives each of those resources its row. */
export function leaveOutDeclarations(builder: PlanBuilder, candidates: Map<string, Candidate>): void {
  const { leftOut, changes, needs } = builder;
  const unmade = new Map<string, string>();
  const leave = ({ declaration }: Candidate, cause: string): void => {
    leftOut.set(declaration.address, cause);
    const path = pathMadeBy(builder, declaration);
    if (path !== undefined && !unmade.has(path)) unmade.set(path, cause);
  };
  for (const [address, candidate] of candidates)
    if (isChosenToLeaveOut(builder, candidate)) leave(candidate, address);
  if (leftOut.size === 0) return;
  for (const [address, candidate] of candidates) {
    const cause = leftOut.has(address) ? undefined : causeFor(builder, candidate.declaration, unmade);
    if (cause !== undefined) leave(candidate, cause);
  }

  const stillNeeded = new Set<Blocker | undefined>();
  for (const [address, candidate] of candidates) {
    const cause = leftOut.get(address);
    if (cause === undefined) stillNeeded.add(candidate.need);
    if (cause === undefined || candidate.declaration.reference) continue;
    const chosen = cause === address ? undefined : candidates.get(cause);
    const note = chosen
      ? `left out with ${rowFor(chosen, builder).title}`
      : "left out; `recipe run --review` can bring it back";
    changes.set(address, { ...rowFor(candidate, builder), note, leftOut: cause });
  }
  // Nobody is asked for a value that would not be written.
  for (const { need } of candidates.values()) if (need && !stillNeeded.has(need)) needs.delete(need);
}

/** The suspended elements that wait for the outputs of something that is left out. */
export function waitingInVain({ leftOut }: PlanBuilder, { outline }: RenderedRecipe): Set<SuspendedElement> {
  const readsLeftOut = ({ needs }: SuspendedElement): boolean =>
    needs.some(({ kind, name }) => kind === "output" && leftOut.has(name));
  const inVain = new Set(leftOut.size > 0 ? outline.waiting.filter(readsLeftOut) : []);
  const others = outline.waiting.filter((element) => !inVain.has(element));
  // If nothing else can resume, the keys that are still missing lie behind those elements.
  const waitsForKey = ({ needs }: SuspendedElement): boolean => needs.some(({ kind }) => kind === "key");
  return inVain.size > 0 && others.every(waitsForKey) ? new Set(outline.waiting) : inVain;
}

/** A check has nothing to prove if all the changes of its step are left out. */
export function checksThatStay(
  { leftOut, changes }: PlanBuilder,
  { outline }: RenderedRecipe,
): DeclaredCheck[] {
  if (leftOut.size === 0) return outline.checks;
  return outline.checks.filter(({ step }) => {
    const rows = outline.items.flatMap((item) =>
      item.step === step && "declaration" in item ? (changes.get(item.declaration.address) ?? []) : [],
    );
    // A folder stays for the other steps that need it.
    const hasWork = rows.some((row) => isActive(row) && row.type !== PATH_TYPES.folder);
    return hasWork || rows.every((row) => row.leftOut === undefined);
  });
}
