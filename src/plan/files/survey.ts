import type { FileEntry } from "../../core/disk.js";
import type { Claim } from "../../edit/claim.js";
import { Draft } from "../../edit/draft.js";
import type { Step } from "../../edit/steps.js";
import type { ResourceRecord } from "../../state/state.js";
import type { PlanBuilder } from "../plan-builder.js";
import type { Edit } from "./edit.js";
import { idleLog } from "./idle-log.js";
import { Turn } from "./turn.js";

/** Learns what edits want and find in one version of a file, by refusing all their claims. */
export class Survey {
  private draft: Draft;

  constructor(
    private readonly builder: PlanBuilder,
    private readonly path: string,
    private readonly entry: FileEntry | undefined,
  ) {
    this.draft = new Draft(path, entry);
  }

  /** By their targets. An edit that fails here has made no more than these. */
  claimsOf(edit: Edit, record: ResourceRecord | undefined, steps: Step[]): Map<string, Claim> {
    const { draft } = this;
    const claims = new Map<string, Claim>();
    draft.steps = {
      ...idleLog(draft, steps),
      owner: edit.wanted?.claimant?.owner,
      claim(claim) {
        claims.set(claim.target, claim);
        return "leave";
      },
    };
    const context = new Turn(this.builder, edit, record).context(steps, () => draft.text);
    const { revision } = draft;
    try {
      edit.definition.apply(draft, edit.wanted?.props ?? {}, context);
    } catch {
      // The fold reports an edit that fails.
    }
    if (draft.revision !== revision) this.draft = new Draft(this.path, this.entry);
    return claims;
  }
}
