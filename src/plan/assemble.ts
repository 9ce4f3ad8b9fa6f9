import { uniqueBy } from "../core/collections.js";
import type { Blocker } from "../core/blocker.js";
import { describePosition, positionOf, type Problem } from "../core/problem.js";
import { choicesOf } from "../recipe/render/answers.js";
import type { SuspendedElement } from "../recipe/render/tree.js";
import type { Candidate, RenderedRecipe } from "./candidates.js";
import { waitingInVain } from "./left-out/declarations.js";
import type { Change, UnplannedElement, Plan, PlanRow, Question, Wait } from "./plan.js";
import type { PlanBuilder } from "./plan-builder.js";

const UNKNOWN = "(known after apply)";

export function isQuestion(need: Blocker): boolean {
  return (need.kind === "input" || need.kind === "env") && !need.isMet;
}

export function questionFor({ kind, name, options, at, instance }: Blocker): Question {
  const type = options.secret ? "secret" : (options.type ?? "text");
  const choices = options.options && choicesOf(options.options);
  const shownDefault = type === "secret" ? undefined : options.default;
  return {
    kind: kind === "env" ? "env" : "input",
    name,
    type,
    label: options.label,
    default: shownDefault,
    options: choices,
    instance,
    ...positionOf(at),
  };
}

function pendingFor({ needs, at }: Omit<SuspendedElement, "retry">, step: number): UnplannedElement {
  const waitsFor = needs.filter(isQuestion).map(({ name }) => name);
  const title = at?.label ?? (at?.name ? `<${at.name}>` : "…");
  const keys = needs.filter(({ kind }) => kind === "key").map(({ name }) => `the resource "${name}"`);
  return {
    title,
    step,
    waitsFor,
    note: waitsFor.length + keys.length > 0 ? `waits for ${[...waitsFor, ...keys].join(", ")}` : UNKNOWN,
  };
}

function waitFor(builder: PlanBuilder, needs: Blocker[], subject: string | undefined): Wait {
  const questions = needs.filter(isQuestion).map(({ name, options }) => options.label ?? name);
  if (questions.length > 0) return { subject, causes: questions, kind: "answer" };
  const objects = needs.flatMap(
    ({ kind, name }) => (kind === "output" && builder.changes.get(name)?.title) || [],
  );
  return { subject, causes: objects, kind: "apply" };
}

/** For a resource that is declared, but could not be loaded yet. */
function unloaded(
  builder: PlanBuilder,
  { declaration, need, deferredFor }: Candidate,
  step: number,
): { pending: UnplannedElement; wait: Wait } | undefined {
  if (declaration.kind !== "file" || builder.leftOut.has(declaration.address)) return undefined;
  const title = declaration.file;
  if (need) {
    const pending = { ...pendingFor({ needs: [need], at: undefined }, step), title };
    return { pending, wait: waitFor(builder, [need], title) };
  }
  if (!deferredFor) return undefined;
  return {
    pending: { title, step, waitsFor: [], note: `${UNKNOWN}: ${deferredFor}` },
    wait: { subject: title, causes: [deferredFor], kind: "apply" },
  };
}

function rowsOf(
  builder: PlanBuilder,
  recipe: RenderedRecipe,
  candidates: Map<string, Candidate>,
  unplaced: Map<string, Change>,
): PlanRow[] {
  const inVain = waitingInVain(builder, recipe);
  // A resource that is declared again has no row, so its children move out to its place.
  const rowless: number[] = [];
  return recipe.outline.items.flatMap((item): PlanRow[] => {
    while ((rowless.at(-1) ?? -1) >= item.depth) rowless.pop();
    const [step, depth] = [item.step, item.depth - rowless.length];
    if ("block" in item) return [{ kind: "prose", block: item.block, step, depth }];
    if ("waiting" in item) {
      const { waiting } = item;
      const wait = waitFor(builder, waiting.needs, waiting.at?.label);
      if (inVain.has(waiting)) wait.kind = "left out";
      return [{ kind: "pending", pending: pendingFor(waiting, step), wait, step, depth }];
    }
    const { declaration } = item;
    const candidate = candidates.get(declaration.address);
    if (candidate?.declaration !== declaration) {
      if (!declaration.reference) rowless.push(item.depth);
      return [];
    }
    const waiting = unloaded(builder, candidate, step);
    if (waiting) return [{ kind: "pending", ...waiting, step, depth }];
    const change = unplaced.get(declaration.address);
    unplaced.delete(declaration.address);
    return change ? [{ kind: "change", change, step, depth }] : [];
  });
}

export function tidyProblems(problems: Problem[]): Problem[] {
  const unique = uniqueBy(problems, (problem) => `${describePosition(problem)} ${problem.message}`);
  return unique.sort((a, b) => (a.file ?? "").localeCompare(b.file ?? "") || (a.line ?? 0) - (b.line ?? 0));
}

/** Puts what was planned into the order of the recipes. */
export function assemble(
  builder: PlanBuilder,
  recipes: RenderedRecipe[],
  candidates: Map<string, Candidate>,
  questions: Blocker[],
): Plan {
  const unplaced = new Map(builder.changes);
  const sections: Plan["sections"] = recipes.map((recipe) => ({
    recipe: recipe.id,
    instanceOf: recipe.instanceOf,
    rows: rowsOf(builder, recipe, candidates, unplaced),
  }));
  if (unplaced.size > 0)
    sections.push({
      recipe: undefined,
      rows: [...unplaced.values()].map((change) => ({ kind: "change", change, step: 0, depth: 0 })),
    });
  const rows = sections.flatMap((section) => section.rows);
  const edited = new Set(
    builder.writes().flatMap(({ path, before, after }) => (before && after ? path : [])),
  );
  for (const row of rows) if (row.kind === "change" && edited.has(row.change.title)) row.isEdit = true;
  return {
    changes: rows.flatMap((row) => (row.kind === "change" ? [row.change] : [])),
    missing: uniqueBy(questions.map(questionFor), ({ kind, name }) => `${kind} ${name}`),
    pending: rows.flatMap((row) =>
      row.kind === "pending" && row.wait.kind !== "left out" ? [row.pending] : [],
    ),
    installs: builder.placed.flatMap(({ operation }) =>
      operation.kind === "task" ? [operation.task.title] : [],
    ),
    checks: [],
    errors: tidyProblems([...recipes.flatMap(({ outline }) => outline.problems), ...builder.errors]),
    warnings: tidyProblems(builder.warnings),
    sections,
  };
}
