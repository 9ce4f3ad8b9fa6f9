import type { GivenAnswer, Review, Verdict } from "../../engine/operator.js";
import { DetailView } from "../components/detail.js";
import { CONFIRMATION, ReviewView } from "../components/review.js";
import { hasTones } from "../components/texts.js";
import type { InkScreen } from "../ink-screen.js";
import { BACK } from "../prompts/ask.js";
import type { FieldSpec } from "../prompts/field.js";
import type { LivePrompts } from "../prompts/live-prompts.js";
import { messageOf, spokenValueOf } from "../prompts/questions.js";
import { widthOf } from "../terminal/cells.js";
import type { Keyboard } from "../terminal/keyboard.js";
import { ReviewState } from "./review-state.js";

/** A plan of more changes than this takes long enough to make again that the review says so. */
const MOST_REPLANNED_QUIETLY = 300;

export interface Surroundings {
  screen: InkScreen;
  keyboard: Keyboard;
  prompts: LivePrompts;
  notices: string[];
}

/** One review, through all the plans that its verdicts call for. */
export class ReviewScreen {
  readonly state: ReviewState;
  /** It is on the screen, and waits for the next plan. */
  isReplanning = false;

  constructor(
    private readonly surroundings: Surroundings,
    first: Review,
  ) {
    this.state = new ReviewState(first, hasTones());
  }

  async decide(review: Review): Promise<Verdict> {
    const { screen, keyboard } = this.surroundings;
    if (review !== this.state.review) this.state.update(review);
    const verdict = await this.readVerdict();
    this.isReplanning = verdict.kind === "leave out" || verdict.kind === "settle";
    if (this.isReplanning) {
      this.show(review.plan.changes.length > MOST_REPLANNED_QUIETLY);
      screen.live.draw();
    } else {
      screen.clear();
      keyboard.hush();
    }
    return verdict;
  }

  private async readVerdict(): Promise<Verdict> {
    const { state } = this;
    const { screen, keyboard } = this.surroundings;
    keyboard.listen();
    // A key that is already waiting must not confirm a plan that was never drawn.
    this.show(false);
    screen.live.draw();
    for (;;) {
      const outcome = state.press(await keyboard.read());
      if (outcome === "interrupt") keyboard.interrupt();
      const verdict = outcome === "choose answer" ? await this.chooseAnswer(state.review.answers) : outcome;
      if (typeof verdict === "object") return verdict;
      this.show(false);
    }
  }

  private async chooseAnswer(answers: GivenAnswer[]): Promise<Verdict | undefined> {
    const { screen, prompts } = this.surroundings;
    const options = answers.map((answer) => ({
      value: answer.key,
      label: messageOf(answer),
      description: spokenValueOf(answer),
    }));
    const spec: FieldSpec = {
      kind: "select",
      message: "Which answer?",
      options,
      isSearchable: true,
      canGoBack: true,
      isNested: true,
    };
    screen.clear();
    const key = options.length === 1 ? options[0]?.value : await prompts.read(spec);
    return key === BACK ? undefined : { kind: "change answer", key: String(key) };
  }

  private show(isPlanning: boolean): void {
    const { state } = this;
    const { screen, notices } = this.surroundings;
    screen.show((room) => {
      if (state.isDetailOpen) return { node: <DetailView state={state} {...room} /> };
      const node = <ReviewView state={state} notices={notices} isPlanning={isPlanning} {...room} />;
      return { node, cursor: { column: Math.min(widthOf(CONFIRMATION), room.width), rowsBelow: 0 } };
    });
  }
}
