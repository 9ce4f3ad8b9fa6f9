// A plan as a person tells it: recipes with titles, and steps that are named by their first sentence.
import { groupBy } from "../core/collections.js";
import type { Plan, PlanRow, Wait } from "../plan/plan.js";
import type { ProseBlock } from "../recipe/render/prose.js";
import type { ShownChange } from "./change-summary.js";
import { capitalised } from "./line.js";
import { strayHeading } from "./plan-view.js";

type Section = Plan["sections"][number];

export interface Step {
  /** The same in each plan of one run. */
  key: string;
  /** Undefined for an introduction, and for what no recipe declares. */
  number: number | undefined;
  /** Empty if it has no prose, and is the only one. */
  title: string;
  /** A `recipe` is the title of one among several, and a `chapter` is a heading with no resources of its own. */
  level: "recipe" | "chapter" | "step";
  changes: ShownChange[];
  waits: Wait[];
}

function blocksIn(rows: PlanRow[]): ProseBlock[] {
  return rows.flatMap((row) => (row.kind === "prose" ? row.block : []));
}

function firstSentence({ spans }: ProseBlock): string {
  // A link is followed by its address, in brackets.
  const words = spans.filter(
    ({ text }, index) => !(spans[index - 1]?.style === "link" && /^ \(\S+\)$/.test(text)),
  );
  const text = words
    .map((span) => span.text)
    .join("")
    .replaceAll(/\s+/g, " ")
    .trim();
  return text.replace(/(?<!\b(?:e\.g|i\.e))\.(?: [A-Z].*)?$|:$/, "");
}

function headingOf({ rows }: Section): ProseBlock | undefined {
  const [first] = blocksIn(rows.filter(({ step }) => step <= 1));
  return first?.kind === "heading" ? first : undefined;
}

export function titleOf(section: Section): string | undefined {
  const heading = headingOf(section);
  if (!heading) return section.recipe;
  const instance = section.instanceOf && section.recipe?.slice(section.instanceOf.length + " --as ".length);
  return instance ? `${firstSentence(heading)} (${instance})` : firstSentence(heading);
}

/** A lone recipe goes by its heading. Anything else goes by the command. */
export function planTitle({ sections }: Plan, command: string): string {
  const [only, ...others] = sections.filter(({ recipe }) => recipe !== undefined);
  if (others.length > 1) return `Run ${others.length + 1} recipes`;
  return (only && others.length === 0 && titleOf(only)) || capitalised(command);
}

function stepsOfSection(section: Section): Step[] {
  const recipeHeading = headingOf(section);
  const groups = groupBy(section.rows, ({ step }) => step);
  return [...groups].flatMap(([number, rows]): Step[] => {
    const changes = rows.flatMap((row) =>
      row.kind === "change" ? { ...row.change, isEdit: row.isEdit } : [],
    );
    const waits = rows.flatMap((row) => (row.kind === "pending" ? row.wait : []));
    const block = blocksIn(rows).find((one) => one !== recipeHeading && one.kind !== "code");
    const isEmpty = changes.length + waits.length === 0;
    if (isEmpty && (block?.kind !== "heading" || number === 0)) return [];
    const untitled = groups.size > 1 ? `Step ${number}` : "";
    return [
      {
        key: `${section.recipe}\n${number}`,
        number: number > 0 && (block || groups.size > 1) ? number : undefined,
        title: block ? firstSentence(block) : untitled,
        level: isEmpty ? "chapter" : "step",
        changes,
        waits,
      },
    ];
  });
}

export function stepsOf({ sections }: Plan): Step[] {
  const recipes = sections.filter(({ recipe }) => recipe !== undefined).length;
  return sections.flatMap((section): Step[] => {
    const steps = stepsOfSection(section);
    if (section.recipe === undefined) {
      const title = recipes > 0 ? strayHeading(section.rows) : "";
      return steps.map((step) => ({ ...step, title, level: "recipe" }));
    }
    if (recipes === 1) return steps;
    const title = titleOf(section) ?? "";
    return [
      { key: section.recipe, number: undefined, title, level: "recipe", changes: [], waits: [] },
      ...steps,
    ];
  });
}
