import type { Claim, Verdict } from "../../edit/claim.js";
import type { Draft } from "../../edit/draft.js";
import type { Step, StepLog } from "../../edit/steps.js";

/** For an edit that is made again from its record, with no owner to ask. It spares only what it always would. */
export function replayVerdict({ found, usualOwner, isNewValue }: Claim): Verdict {
  return found === "other" && usualOwner === "shared" && isNewValue === false ? "leave" : "write";
}

/** A log that keeps nothing, for trying an edit out. */
export function idleLog(draft: Draft, earlier: readonly Step[]): StepLog {
  return {
    earlier,
    others: () => [],
    owner: undefined,
    claim: replayVerdict,
    isWrittenByOther: () => false,
    hasItem: () => false,
    add() {},
    amend() {},
    supersede() {},
    takeBack() {},
    withoutParts: () => draft.bytes,
    forgetParts() {},
    conceal: (text) => text,
  };
}
