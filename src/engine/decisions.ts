import type { Blocker } from "../core/blocker.js";
import type { Rulings } from "../plan/goal.js";

export function keyOf({ kind, asker = "", name }: Blocker): string {
  return `${kind}\n${asker}\n${name}`;
}

interface Moment {
  replies: ReadonlyMap<string, unknown>;
  reopened: ReadonlySet<string>;
}

/** The answers of one run, in an order that can be taken back. */
export class AnswerLog {
  private now: Moment = { replies: new Map(), reopened: new Set() };
  private past: Moment[] = [];
  private reviewed: { now: Moment; past: Moment[] } | undefined;
  private readonly latest = new Map<string, unknown>();

  get canGoBack(): boolean {
    return this.past.length > 0;
  }

  replyTo(need: Blocker): unknown {
    return this.now.replies.get(keyOf(need));
  }

  /** The place of its reply among all that were given, or -1. */
  placeOf(need: Blocker): number {
    return [...this.now.replies.keys()].indexOf(keyOf(need));
  }

  /** What was last answered, even if that has been taken back. */
  suggestionFor(need: Blocker): unknown {
    return this.latest.get(keyOf(need));
  }

  isReopened(need: Blocker): boolean {
    return this.now.reopened.has(keyOf(need));
  }

  add(need: Blocker, answer: unknown): void {
    this.latest.set(keyOf(need), answer);
    this.moveTo({ ...this.now, replies: new Map(this.now.replies).set(keyOf(need), answer) });
  }

  /** The question is asked again, with its present answer as the default. */
  reopen(need: Blocker, answer: unknown): void {
    const key = keyOf(need);
    const replies = new Map([...this.now.replies].filter(([other]) => other !== key));
    this.latest.set(key, answer);
    this.moveTo({ replies, reopened: new Set(this.now.reopened).add(key) });
  }

  goBack(): void {
    this.now = this.past.pop() ?? this.now;
  }

  /** The answers have led to a plan that could be reviewed. */
  markReviewed(): void {
    this.reviewed = { now: this.now, past: [...this.past] };
  }

  /** Whether there was anything to take back. */
  returnToReviewed(): boolean {
    if (!this.reviewed || this.reviewed.now === this.now) return false;
    [this.now, this.past] = [this.reviewed.now, [...this.reviewed.past]];
    return true;
  }

  private moveTo(moment: Moment): void {
    this.past.push(this.now);
    this.now = moment;
  }
}

/** All that the user has decided. A value never changes under a mounted recipe, so this outlives the mounting. */
export class Decisions implements Rulings {
  readonly answers = new AnswerLog();
  readonly resolutions: Rulings["resolutions"] = new Map();
  leaveOut: Rulings["leaveOut"] = new Map();
  /** `leaveOut` as it was before the last change to it, until a plan has shown that change to be possible. */
  leaveOutBefore: Rulings["leaveOut"] | undefined;
  /** Why a change to `leaveOut` or to an answer was taken back, until the user has been told. */
  refusal: string | undefined;
  picked: string[] | undefined;
  /** Once the review is open it ends only on the user's word, even if nothing is left to change. */
  isReviewing = false;
}

/** The recipes must be mounted anew, with what has been decided so far. */
export class StartOver extends Error {}
