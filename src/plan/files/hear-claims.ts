import { type Claim, isRefused, type Verdict } from "../../edit/claim.js";
import type { Draft } from "../../edit/draft.js";
import { Ownership } from "../ownership.js";
import type { PlanBuilder } from "../plan-builder.js";
import { replayVerdict } from "./idle-log.js";
import { opaqueClaim } from "./opaque-claim.js";
import type { Referee } from "./referee.js";
import type { Turn } from "./turn.js";

/** An edit that is only made again for another recipe's sake has no right to the user's version of it. */
function bystanderVerdict(claim: Claim): Verdict {
  return claim.found === "other" && claim.takesYours ? "leave" : replayVerdict(claim);
}

/** What answers the claims of a resource in its turn. Undefined if it is not to be applied at all. */
export function hearClaims(
  builder: PlanBuilder,
  referee: Referee,
  turn: Turn,
  draft: Draft,
): ((claim: Claim) => Verdict) | undefined {
  const { edit } = turn;
  const { definition, address, wanted } = edit;
  if (!wanted?.claimant) return bystanderVerdict;
  // In a second fold, a whole file goes by what the first one made of it.
  const isLive = definition.covers === "whole" || definition.revert !== undefined;
  const ownership = new Ownership(builder, wanted.claimant, isLive ? turn.record : referee.recordOf(address));
  turn.ownership = ownership;
  if (!definition.revert) {
    return (claim) => {
      const heard = referee.caseFor(edit, claim);
      const verdict = heard ? turn.follow(ownership.rule(heard)) : "write";
      if (claim.takesYours && verdict === "write" && referee.hadFile) turn.replacesYours = true;
      return verdict;
    };
  }
  if (!definition.takesOwner && !ownership.keepsDeleted) return replayVerdict;
  const verdict = turn.follow(ownership.rule(opaqueClaim(builder, draft, edit, turn.record)));
  if (!isRefused(verdict)) return replayVerdict;
  // Its `revert` must be given the props that made the edit.
  if (turn.record?.steps) ownership.holdRecord();
  return undefined;
}
