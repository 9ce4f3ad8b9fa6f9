import { sameJson } from "../core/json.js";
import { fieldOf } from "../core/problem.js";
import { FORMAT_VERSION } from "./state-format.js";
import type { ResourceRecord } from "./state.js";
import { fittingFields, type HiddenFields } from "./vault.js";

const MOST_SPARES_OF_ONE = 3;
const MOST_SPARE_ADDRESSES = 5000;

interface Stored {
  resources?: Record<string, HiddenFields>;
  spare?: Record<string, HiddenFields[]>;
}

function holdsOriginal({ steps, memo }: HiddenFields): boolean {
  return memo !== undefined || [steps?.value].flat().some((step) => fieldOf(step, "was") !== undefined);
}

/**
 * The text of `private.json`. Git switches the state from branch to branch and leaves this file, so it also keeps
 * what fits no record of the state at hand.
 */
export class VaultFile {
  /** The newest first. */
  private readonly versions = new Map<string, HiddenFields[]>();
  private readonly recorded = new Set<string>();

  constructor(text = "{}") {
    const { resources = {}, spare = {} } = JSON.parse(text) as Stored;
    for (const [address, hidden] of Object.entries(resources)) this.versions.set(address, [hidden]);
    for (const [address, older] of Object.entries(spare))
      this.versions.set(address, [...(this.versions.get(address) ?? []), ...older]);
  }

  /** The private parts of a record that the state has. */
  partsOf(address: string, shared: ResourceRecord): HiddenFields | undefined {
    this.recorded.add(address);
    const versions = this.versions.get(address) ?? [];
    if (versions.length < 2) return versions[0];
    const fitting = versions.toReversed().map((hidden) => fittingFields(shared, hidden));
    return Object.assign({}, versions[0], ...fitting) as HiddenFields;
  }

  /** Undefined if there is nothing to keep. Of a record that this run removed, only what it had overwritten is kept. */
  print(current: Map<string, HiddenFields | undefined>): string | undefined {
    const spare = [...this.versions].flatMap(([address, versions]) => {
      const isRemoved = this.recorded.has(address) && !current.has(address);
      const others = versions.filter((hidden) =>
        isRemoved ? holdsOriginal(hidden) : !sameJson(hidden, current.get(address)),
      );
      return others.length > 0 ? [[address, others.slice(0, MOST_SPARES_OF_ONE)] as const] : [];
    });
    const resources = [...current].filter(([, hidden]) => hidden);
    if (resources.length + spare.length === 0) return undefined;
    return JSON.stringify({
      formatVersion: FORMAT_VERSION,
      resources: Object.fromEntries(resources),
      spare: spare.length > 0 ? Object.fromEntries(spare.slice(0, MOST_SPARE_ADDRESSES)) : undefined,
    });
  }
}
