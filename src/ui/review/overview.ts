import type { Review } from "../../engine/operator.js";
import { isActive, type Plan } from "../../plan/plan.js";
import { marks } from "../change-view.js";
import { counted } from "../line.js";
import { runsProgram, summaryOf } from "../plan-view.js";
import { planTitle } from "../steps.js";

/** What a review shows above and beneath its list. */
export interface Overview {
  title: string;
  summary: string;
  /** The same in marks, for a narrow terminal. */
  shortSummary: string;
  /** The installs and the checks, which have no rows. */
  programs: string[];
  /** The programs that are rows of the list, and so may be out of view. */
  commands: string[];
}

/** With several installs, the plan does not say which package goes with which. */
function installsOf({ installs, changes }: Plan): string[] {
  const packages = changes.filter((change) => change.type === "NPMPackage" && isActive(change)).length;
  return installs.map((title) =>
    installs.length === 1 && packages > 0 ? `${title}  (${counted(packages, "package")})` : title,
  );
}

function shortSummaryOf({ changes, pending }: Plan, leftOut: number): string {
  const actions = ["create", "update", "replace", "delete", "conflict"] as const;
  const counts = actions.map(
    (action) => [marks[action].text.trim(), changes.filter((one) => one.action === action).length] as const,
  );
  const all = [...counts, ["?", pending.length] as const, ["◯", leftOut] as const];
  return all.flatMap(([mark, count]) => (count > 0 ? mark + count : [])).join(" ");
}

export function overviewOf({ plan, title, isFollowUp }: Review): Overview {
  const leftOut = plan.changes.filter((change) => change.leftOut).length;
  const counts = [summaryOf(plan, "future"), leftOut > 0 && `${leftOut} left out`];
  return {
    title: isFollowUp ? "Now that more is known" : planTitle(plan, title),
    summary: counts.filter(Boolean).join(", ") || "nothing to change",
    shortSummary: shortSummaryOf(plan, leftOut) || "no change",
    programs: [...installsOf(plan), ...plan.checks.map((check) => `${check}  (a check)`)],
    commands: plan.changes
      .filter((change) => runsProgram(change) && isActive(change))
      .map((change) => change.title.replace(/^\$ /, "") + (change.action === "delete" ? "  (its undo)" : "")),
  };
}
