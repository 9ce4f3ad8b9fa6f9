import type { Answer, Blocker } from "../core/blocker.js";
import { sameJson } from "../core/json.js";
import { questionFor } from "../plan/assemble.js";
import type { Goal } from "../plan/goal.js";
import type { Planner } from "../plan/planner.js";
import { type AnswerLog, keyOf } from "./decisions.js";
import type { RunContext } from "./open-recipe.js";
import type { GivenAnswer, OpenQuestion } from "./operator.js";
import { redacted } from "./present.js";

/** Puts the needs of a plan as questions, and passes the answers on. */
export class Questions {
  private readonly log: AnswerLog;
  private readonly variables = new Map<Blocker, Answer>();

  constructor(
    private readonly context: RunContext,
    private readonly goal: Goal,
    private readonly planner: Planner,
  ) {
    this.log = context.decisions.answers;
  }

  /** Meets the needs that were answered before the run started over. Whether there was one. */
  async replay(needs: Blocker[]): Promise<boolean> {
    const answered = needs.filter((need) => this.fits(need, this.log.replyTo(need)));
    for (const need of answered) await this.pass(need, this.log.replyTo(need));
    return answered.length > 0;
  }

  open(need: Blocker): OpenQuestion {
    const question = questionFor(need);
    const fallback = this.defaultFor(need);
    const shown = { ...question, default: question.type === "secret" ? undefined : fallback };
    return {
      ...redacted(shown, this.context.request.secrets),
      check: (answer) => this.planner.check(need, this.meaningOf(need, answer)),
      hasDefault: fallback !== undefined,
    };
  }

  answer(need: Blocker, answer: unknown): Promise<void> {
    const value = this.meaningOf(need, answer);
    this.log.add(need, value);
    return this.pass(need, value);
  }

  reopen(key: string): void {
    for (const [need, value] of this.answered()) if (keyOf(need) === key) this.log.reopen(need, value);
  }

  given(): GivenAnswer[] {
    const { secrets } = this.context.request;
    return this.answered().map(([need, value]) => {
      const question = redacted(questionFor(need), secrets);
      const holdsSecret =
        secrets.appearsIn(String(value)) && !secrets.isChanceAnswer(need.name, String(value));
      return {
        ...question,
        key: keyOf(need),
        asker: need.asker,
        value: question.type === "secret" || holdsSecret ? undefined : value,
        isNew: this.log.replyTo(need) !== undefined,
      };
    });
  }

  /** Those that were at hand come first, in the order of their recipes. The others follow as they were given. */
  private answered(): [Blocker, Answer][] {
    const inputs = this.goal.recipes.flatMap(({ rendering }) =>
      rendering.inputs.answered().sort(([a], [b]) => (a.at?.line ?? 0) - (b.at?.line ?? 0)),
    );
    return [...inputs, ...this.variables].sort(([a], [b]) => this.log.placeOf(a) - this.log.placeOf(b));
  }

  private fits(need: Blocker, answer: unknown): answer is Answer {
    return answer !== undefined && this.planner.check(need, answer) === undefined;
  }

  private defaultFor(need: Blocker): Answer | undefined {
    const suggestion = this.log.suggestionFor(need);
    return this.fits(need, suggestion) ? suggestion : need.options.default;
  }

  /** A default that is a secret, or holds one, was not shown as it is. Taking it must still give the real one. */
  private meaningOf(need: Blocker, answer: unknown): unknown {
    const fallback = this.defaultFor(need);
    if (fallback === undefined) return answer;
    const isBlank = answer === "" && (need.kind === "env" || need.options.type === "secret");
    const shown = redacted({ default: fallback }, this.context.request.secrets).default;
    return isBlank || sameJson(answer, shown) ? fallback : answer;
  }

  private pass(need: Blocker, value: unknown): Promise<void> {
    if (need.kind === "env") this.variables.set(need, String(value));
    return this.planner.answer(need, value);
  }
}
