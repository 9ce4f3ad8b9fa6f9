import { uniqueBy } from "../core/collections.js";
import type { Blocker } from "../core/blocker.js";
import { describePosition, positionOf, type Problem } from "../core/problem.js";
import { choicesOf } from "../recipe/render/answers.js";
import type { SuspendedElement } from "../recipe/render/tree.js";
import type { Candidate, RenderedRecipe } from "./candidates.js";
import type { Change, UnplannedElement, Plan, PlanRow, Question } from "./plan.js";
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

function rowsOf(
  recipe: RenderedRecipe,
  candidates: Map<string, Candidate>,
  unplaced: Map<string, Change>,
): PlanRow[] {
  // A resource that is declared again has no row, so its children move out to its place.
  const rowless: number[] = [];
  return recipe.outline.items.flatMap((item): PlanRow[] => {
    while ((rowless.at(-1) ?? -1) >= item.depth) rowless.pop();
    const [step, depth] = [item.step, item.depth - rowless.length];
    if ("block" in item) return [{ kind: "prose", block: item.block, step, depth }];
    if ("waiting" in item) return [{ kind: "pending", pending: pendingFor(item.waiting, step), step, depth }];
    const { declaration } = item;
    const candidate = candidates.get(declaration.address);
    if (candidate?.declaration !== declaration) {
      if (!declaration.reference) rowless.push(item.depth);
      return [];
    }
    if (candidate.need && declaration.kind === "file") {
      const pending = {
        ...pendingFor({ needs: [candidate.need], at: undefined }, step),
        title: declaration.file,
      };
      return [{ kind: "pending", pending, step, depth }];
    }
    if (candidate.deferredFor && declaration.kind === "file") {
      return [
        {
          kind: "pending",
          pending: {
            title: declaration.file,
            step,
            waitsFor: [],
            note: `${UNKNOWN}: ${candidate.deferredFor}`,
          },
          step,
          depth,
        },
      ];
    }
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
    rows: rowsOf(recipe, candidates, unplaced),
  }));
  if (unplaced.size > 0)
    sections.push({
      recipe: undefined,
      rows: [...unplaced.values()].map((change) => ({ kind: "change", change, step: 0, depth: 0 })),
    });
  const rows = sections.flatMap((section) => section.rows);
  return {
    changes: rows.flatMap((row) => (row.kind === "change" ? [row.change] : [])),
    missing: uniqueBy(questions.map(questionFor), ({ kind, name }) => `${kind} ${name}`),
    pending: rows.flatMap((row) => (row.kind === "pending" ? [row.pending] : [])),
    installs: builder.placed.flatMap(({ operation }) =>
      operation.kind === "task" ? [operation.task.title] : [],
    ),
    checks: [],
    errors: tidyProblems([...recipes.flatMap(({ outline }) => outline.problems), ...builder.errors]),
    warnings: tidyProblems(builder.warnings),
    sections,
  };
}
