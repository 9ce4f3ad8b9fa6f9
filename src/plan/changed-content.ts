// A line or an appended item is named by its content. A recipe that changes one drops a resource and adds another, and
// for an owner to have its say, the two must be seen as one.
import { groupBy } from "../core/collections.js";
import { letterPairs, pairUp } from "../core/similarity.js";
import type { Candidate } from "./candidates.js";
import type { PlanBuilder } from "./plan-builder.js";

interface InSlot {
  address: string;
  /** The same for resources that may take each other's place. */
  slot: string;
}

function slotOf(parts: (string | undefined)[]): string | undefined {
  return parts.includes(undefined) ? undefined : parts.join("\n");
}

/** For each new address, the dropped one that it continues. */
export function findChangedContent(
  { project: { state, definitions } }: PlanBuilder,
  candidates: Candidate[],
  dropped: string[],
): Map<string, string> {
  const added = candidates.flatMap(({ declaration, recipe, applied }): InSlot[] => {
    const { address, owner } = declaration;
    if (declaration.kind !== "file" || state.resources.has(address)) return [];
    const { definition, file } = declaration;
    if (!owner && !definition.updatesInPlace) return [];
    const slot = slotOf([recipe.id, definition.type, file, definition.slot?.(applied)]);
    return slot === undefined ? [] : [{ address, slot }];
  });
  if (added.length === 0) return new Map();
  const gone = dropped.flatMap((address): InSlot[] => {
    const record = state.resources.get(address);
    const definition = record?.steps && definitions.find(record);
    if (!record || definition?.kind !== "file") return [];
    const slot = slotOf([record.recipes.at(-1), record.type, record.file, definition.slot?.(record.applied)]);
    return slot === undefined ? [] : [{ address, slot }];
  });
  const goneBySlot = groupBy(gone, ({ slot }) => slot);
  const pairs = [...groupBy(added, ({ slot }) => slot)].flatMap(([slot, fresh]) => {
    const old = goneBySlot.get(slot) ?? [];
    const [[onlyFresh], [onlyOld]] = [fresh, old];
    if (onlyFresh && onlyOld && fresh.length + old.length === 2) return [[onlyFresh, onlyOld] as const];
    return pairUp(fresh, old, ({ address }) => letterPairs(address.slice(address.indexOf("#") + 1)));
  });
  return new Map(pairs.map(([fresh, old]) => [fresh.address, old.address]));
}
