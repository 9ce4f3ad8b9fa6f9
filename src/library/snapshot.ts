import type { Progress } from "../apply/apply.js";
import type { Report, Status } from "../engine/request.js";
import type { Action, Plan, PlanRow } from "../plan/plan.js";
import { plainText } from "../recipe/render/prose.js";

export interface TreeItem {
  kind: "prose" | "resource" | "pending";
  step: number;
  /** The prose, or what a person calls the resource. */
  text: string;
  address?: string;
  type?: string;
  action?: Action;
  children: TreeItem[];
}

/** The `--json` document, with the tree and the progress. All of it is plain JSON, with secrets masked. */
export interface Snapshot extends Omit<Report, "status"> {
  status: Status | "planning" | "applying";
  tree: TreeItem[];
  progress?: Progress | undefined;
}

function itemFor(row: PlanRow): TreeItem {
  const { step } = row;
  if (row.kind === "prose") return { kind: "prose", step, text: plainText(row.block), children: [] };
  if (row.kind === "pending")
    return { kind: "pending", step, text: `${row.pending.title} ${row.pending.note}`, children: [] };
  const { title, address, type, action } = row.change;
  return { kind: "resource", step, text: title, address, type, action, children: [] };
}

export function treeOf({ sections }: Plan): TreeItem[] {
  const roots: TreeItem[] = [];
  const ancestors: TreeItem[] = [];
  for (const row of sections.flatMap(({ rows }) => rows)) {
    const item = itemFor(row);
    ancestors.length = Math.min(ancestors.length, row.depth);
    (ancestors.at(-1)?.children ?? roots).push(item);
    if (item.kind === "resource") ancestors.push(item);
  }
  return roots;
}
