import type { Operator, Review, Verdict } from "../engine/operator.js";
import { type Change, changesSomething, isActive } from "../plan/plan.js";
import { changedLines } from "./ending-view.js";
import type { InkScreen } from "./ink-screen.js";
import { BLANK } from "./line.js";
import type { Conversation, Reporter } from "./operator.js";
import { planLines } from "./plan-view.js";
import type { Ask } from "./prompts/ask.js";
import { LivePrompts } from "./prompts/live-prompts.js";
import { type RecipesOnOffer, sideQuestions } from "./prompts/questions.js";
import { ReviewScreen } from "./review/review-screen.js";
import { Keyboard } from "./terminal/keyboard.js";

/** Asks beneath an outline that fills in, shows the plan as a review, and ends with what changed. */
export class LiveConversation implements Conversation {
  private readonly keyboard: Keyboard;
  private readonly prompts: LivePrompts;
  private readonly notices: string[] = [];
  private reviewing: ReviewScreen | undefined;
  private title: string | undefined;
  /** The changes of every review that the user has said yes to, by address. */
  private readonly confirmed = new Map<string, Change>();

  constructor(
    private readonly screen: InkScreen,
    private readonly reporter: Reporter,
    controller: AbortController,
    private readonly offer: () => Promise<RecipesOnOffer>,
  ) {
    this.keyboard = new Keyboard(controller, screen.live);
    this.prompts = new LivePrompts(screen, this.keyboard);
  }

  get operator(): Operator {
    const { screen, prompts } = this;
    const shown = this.reporter.operator;
    const offer = (): Promise<RecipesOnOffer> => {
      prompts.showWaiting("Looking at the project…");
      return this.offer();
    };
    return {
      ...shown,
      ...sideQuestions(screen, this.ask, offer),
      ask: ([question], situation) => {
        this.putReviewAside();
        return prompts.askQuestion(question, situation);
      },
      review: (review) => this.review(review),
      onNotice: (text) => {
        this.notices.push(text);
        shown.onNotice?.(text);
      },
      onApplied: () => this.printConfirmed(),
    };
  }

  readonly ask: Ask = (spec) => {
    // The time that the user takes is not that of a check.
    this.reporter.timelines.at(-1)?.stop();
    return this.prompts.askAside(spec);
  };

  end(): void {
    this.screen.clear();
    this.keyboard.release();
  }

  /** A row that is brought back may need an answer. */
  private putReviewAside(): void {
    if (!this.reviewing?.isReplanning) return;
    this.reviewing.isReplanning = false;
    this.screen.clear();
  }

  private async review(review: Review): Promise<Verdict> {
    const { screen, reporter, keyboard, prompts, notices } = this;
    const { plan, isFollowUp } = review;
    if (!this.reviewing?.isReplanning) {
      await keyboard.dropTypeahead();
      const isVerbose = reporter.options.detail === "whole";
      if (isVerbose) screen.print([...planLines(plan, reporter.options), BLANK]);
    }
    const reviewing = (this.reviewing ??= new ReviewScreen({ screen, keyboard, prompts, notices }, review));
    const verdict = await reviewing.decide(review);
    if (verdict.kind === "apply" || verdict.kind === "decline") reporter.expect(plan);
    if (verdict.kind !== "apply") return verdict;

    this.reviewing = undefined;
    this.title ??= reviewing.state.overview.title;
    for (const change of reviewing.state.changes)
      if (isActive(change) || !this.confirmed.has(change.address)) this.confirmed.set(change.address, change);
    // Such a run ends as one with nothing to change, and what was left out or kept would go unsaid.
    if (!isFollowUp && !changesSomething(plan)) this.printConfirmed();
    return verdict;
  }

  private printConfirmed(): void {
    this.screen.clear();
    this.screen.print(changedLines(this.title ?? "", [...this.confirmed.values()], this.reporter.timelines));
    this.confirmed.clear();
  }
}
