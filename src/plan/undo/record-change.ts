import { sameJson } from "../../core/json.js";
import type { ResourceRecord } from "../../state/state.js";
import type { PlanBuilder } from "../plan-builder.js";
import { planHandover } from "../plan-removals.js";

/** A resource that a run changed, and the record to go back to. */
export interface RecordChange {
  address: string;
  now: ResourceRecord | undefined;
  earlier: ResourceRecord | undefined;
  /** Neither `--only` nor `--skip` leaves it out, and no other recipe has come to declare it. */
  isChosen: boolean;
}

/** If the run wrote nothing, and a git merge has since brought a record that did, that one's steps must not be lost. */
function recordToRestore(
  before: ResourceRecord | undefined,
  left: ResourceRecord | undefined,
  now: ResourceRecord | undefined,
): ResourceRecord | undefined {
  const work = ({ applied, steps, origin }: ResourceRecord): unknown => [applied, steps, origin];
  if (!left && now?.steps && before?.origin === "adopted") return { ...now, recipes: before.recipes };
  if (!left || !now || sameJson(work(now), work(left))) return before;
  if (!before) return left.origin === "adopted" && now.origin !== "adopted" ? now : undefined;
  return sameJson(work(before), work(left)) ? { ...now, recipes: before.recipes } : before;
}

/** `left` is the record as the run left it. A teammate's recipe may have come to declare the resource since, or ceased to. */
export function recordChange(
  builder: PlanBuilder,
  address: string,
  before: ResourceRecord | undefined,
  left: ResourceRecord | undefined,
): RecordChange {
  const now = builder.project.state.resources.get(address);
  const earlier = recordToRestore(before, left, now);
  const isChosen = builder.options.isSelected(address);
  const isNewcomer = (recipe: string): boolean =>
    !left?.recipes.includes(recipe) && !earlier?.recipes.includes(recipe);
  const newcomers = now?.recipes.filter(isNewcomer) ?? [];
  const hasLeft = (recipe: string): boolean =>
    left?.recipes.includes(recipe) === true && !now?.recipes.includes(recipe);
  const staying = earlier?.recipes.filter((recipe) => !hasLeft(recipe)) ?? [];
  const hasSameOwners = newcomers.length === 0 && staying.length === (earlier?.recipes.length ?? 0);
  if (!isChosen || hasSameOwners) return { address, now, earlier, isChosen };
  const recipes = [...newcomers, ...staying];
  if (earlier && recipes.length > 0) return { address, now, earlier: { ...earlier, recipes }, isChosen };
  if (now && newcomers.length > 0) planHandover(builder, address, now, newcomers);
  else
    builder.warnings.push({
      message: `${address} stays as it is, because its recipe has given it up since that run.`,
    });
  return { address, now, earlier, isChosen: false };
}
