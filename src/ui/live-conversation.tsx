import { Box } from "ink";
import type {
  GivenAnswer,
  OpenQuestion,
  Operator,
  Reply,
  Review,
  Situation,
  Verdict,
} from "../engine/operator.js";
import { type Change, isActive } from "../plan/plan.js";
import { DetailView } from "./components/detail.js";
import { type Outline, outlineOf, OutlineView } from "./components/outline.js";
import { layOutPrompt, PromptView } from "./components/prompt.js";
import { CONFIRMATION, ReviewView } from "./components/review.js";
import { Row } from "./components/row.js";
import { hasTones } from "./components/texts.js";
import { changedLines } from "./ending-view.js";
import type { InkScreen } from "./ink-screen.js";
import { BLANK } from "./line.js";
import type { Conversation, Reporter } from "./operator.js";
import { planLines } from "./plan-view.js";
import { type Ask, BACK, readAnswer, spokenAnswer } from "./prompts/ask.js";
import type { FieldSpec } from "./prompts/field.js";
import { kindOf, messageOf, type RecipesOnOffer, sideQuestions, specFor } from "./prompts/questions.js";
import { ReviewState } from "./review/review-state.js";
import { widthOf } from "./terminal/cells.js";
import { Keyboard } from "./terminal/keyboard.js";

/** A plan of more changes than this takes long enough to make again that the review says so. */
const MOST_REPLANNED_QUIETLY = 300;
/** The outline keeps at least this many rows, however many options a question has. */
const OUTLINE_SHARE = 1 / 3;

/** Asks beneath an outline that fills in, and shows the plan as a review. */
export class LiveConversation implements Conversation {
  private readonly keyboard: Keyboard;
  private readonly notices: string[] = [];
  private state: ReviewState | undefined;
  /** The review is on the screen, and waits for the plan that its last verdict calls for. */
  private isReplanning = false;
  private title = "";
  private readonly confirmed = new Map<string, Change>();

  constructor(
    private readonly screen: InkScreen,
    private readonly reporter: Reporter,
    controller: AbortController,
    private readonly offer: () => Promise<RecipesOnOffer>,
  ) {
    this.keyboard = new Keyboard(controller, screen.live);
  }

  get operator(): Operator {
    const { screen, reporter } = this;
    const shown = reporter.operator;
    const offer = (): Promise<RecipesOnOffer> => {
      this.showLine("Looking at the project…");
      return this.offer();
    };
    return {
      ...shown,
      ...sideQuestions(screen, this.ask, offer),
      ask: ([question], situation) => this.askQuestion(question, situation),
      review: (review) => this.review(review),
      onNotice: (text) => {
        this.notices.push(text);
        shown.onNotice?.(text);
      },
      onApplied: () => {
        screen.clear();
        screen.print(changedLines(this.title, [...this.confirmed.values()], reporter.timelines));
      },
    };
  }

  /** A question by itself, which stays in the scrollback with its answer. */
  readonly ask: Ask = async (spec) => {
    await this.keyboard.dropTypeahead();
    const answer = await this.prompt(spec);
    this.screen.clear();
    this.screen.print([
      {
        gutter: [{ text: "✓ ", tone: "added" }],
        parts: [
          { text: spec.message },
          { text: " · ", tone: "dim" },
          { text: spokenAnswer(spec, answer), tone: "code" },
        ],
      },
    ]);
    this.keyboard.hush();
    return answer;
  };

  end(): void {
    this.screen.clear();
    this.keyboard.release();
  }

  private showLine(text: string): void {
    const cursor = { column: widthOf(text), rowsBelow: 0 };
    this.screen.show(({ width }) => ({
      node: <Row width={width} parts={[{ text, tone: "dim" }]} />,
      cursor,
    }));
    this.screen.live.draw();
  }

  private prompt(spec: FieldSpec, outline?: Outline): Promise<unknown> {
    if (this.isReplanning) this.screen.clear();
    this.isReplanning = false;
    return readAnswer(spec, this.keyboard, (state) =>
      this.screen.show(({ width, height: rows }) => {
        // One row short of the terminal, so that it stays on the first screen.
        const height = rows - 1;
        const layout = layOutPrompt(state, {
          width,
          height: height - (outline ? Math.floor(height * OUTLINE_SHARE) : 0),
        });
        const node = (
          <Box flexDirection="column">
            {outline && <OutlineView outline={outline} width={width} height={height - layout.height} />}
            <PromptView layout={layout} state={state} width={width} />
          </Box>
        );
        return { node, cursor: layout.cursor };
      }),
    );
  }

  private async askQuestion(question: OpenQuestion, situation: Situation): Promise<Reply> {
    const outline = outlineOf(situation);
    const answer = await this.prompt({ ...specFor(question), canGoBack: situation.canGoBack }, outline);
    // The outline stays while the plan is made again, which may take requests.
    this.screen.show(({ width, height }) => ({
      node: (
        <Box flexDirection="column">
          <OutlineView outline={outline} width={width} height={height - 2} />
          <Row width={width} parts={[{ text: "…", tone: "dim" }]} />
        </Box>
      ),
      cursor: { column: 1, rowsBelow: 0 },
    }));
    this.screen.live.draw();
    this.keyboard.hush();
    return answer === BACK ? "back" : { question, answer };
  }

  private async chooseAnswer(answers: GivenAnswer[]): Promise<Verdict | undefined> {
    const options = answers.map((answer) => ({
      value: answer.key,
      label: messageOf(answer),
      description: spokenAnswer({ kind: kindOf(answer), options: answer.options }, answer.value),
    }));
    const spec: FieldSpec = {
      kind: "select",
      message: "Which answer?",
      options,
      isSearchable: true,
      canGoBack: true,
    };
    this.screen.clear();
    const key = options.length === 1 ? options[0]?.value : await this.prompt(spec);
    return key === BACK ? undefined : { kind: "change answer", key: String(key) };
  }

  private async review(review: Review): Promise<Verdict> {
    const { screen, reporter, keyboard } = this;
    if (!this.isReplanning) {
      await keyboard.dropTypeahead();
      if (reporter.options.detail === "whole")
        screen.print([...planLines(review.plan, reporter.options), BLANK]);
    }
    this.state?.update(review);
    const state = (this.state ??= new ReviewState(review, hasTones()));
    const verdict = await this.readVerdict(state);
    this.isReplanning = verdict.kind === "leave out" || verdict.kind === "settle";
    if (this.isReplanning) {
      this.showReview(state, review.plan.changes.length > MOST_REPLANNED_QUIETLY);
      screen.live.draw();
      return verdict;
    }
    screen.clear();
    keyboard.hush();
    if (verdict.kind === "apply" || verdict.kind === "decline") reporter.expect(review.plan);
    if (verdict.kind === "apply") this.confirm(state);
    return verdict;
  }

  private async readVerdict(state: ReviewState): Promise<Verdict> {
    const { keyboard } = this;
    keyboard.listen();
    // A key that is already waiting must not confirm a plan that was never drawn.
    this.showReview(state, false);
    this.screen.live.draw();
    for (;;) {
      const outcome = state.press(await keyboard.read());
      if (outcome === "interrupt") keyboard.interrupt();
      const verdict = outcome === "choose answer" ? await this.chooseAnswer(state.review.answers) : outcome;
      if (typeof verdict === "object") return verdict;
      this.showReview(state, false);
    }
  }

  private showReview(state: ReviewState, isPlanning: boolean): void {
    this.screen.show((room) => {
      if (state.isDetailOpen) return { node: <DetailView state={state} {...room} /> };
      const node = <ReviewView state={state} notices={this.notices} isPlanning={isPlanning} {...room} />;
      return { node, cursor: { column: Math.min(widthOf(CONFIRMATION), room.width), rowsBelow: 0 } };
    });
  }

  private confirm(state: ReviewState): void {
    const { plan } = state.review;
    this.title ||= state.title;
    this.state = undefined;
    for (const change of state.changes)
      if (isActive(change) || (change.note && !this.confirmed.has(change.address)))
        this.confirmed.set(change.address, change);
    // The run will end as one with nothing to change, which has no other place for what was left out or kept.
    if (!state.review.isFollowUp && !plan.changes.some(isActive) && plan.pending.length === 0) {
      this.screen.print(changedLines(this.title, [...this.confirmed.values()], []));
      this.title = "";
      this.confirmed.clear();
    }
  }
}
