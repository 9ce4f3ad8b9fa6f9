import type { Problem } from "../core/problem.js";
import type { Operator } from "../engine/operator.js";
import type { Plan } from "../plan/plan.js";
import { BLANK, say } from "./line.js";
import { planLines, type ViewOptions } from "./plan-view.js";
import type { Ask } from "./prompts/ask.js";
import { warningLines } from "./report-view.js";
import type { Screen } from "./screen.js";
import { Timeline } from "./timeline.js";

/** An operator that asks a person. */
export interface Conversation {
  operator: Operator;
  ask: Ask;
  /** Gives the terminal back. */
  end(): void;
}

/** Shows a run on a screen, and asks nothing. */
export class Reporter {
  /** One for each plan that has been applied, on a screen that shows progress. */
  readonly timelines: Timeline[] = [];
  private expected: Plan | undefined;
  private readonly warned = new Set<string>();

  constructor(
    readonly screen: Screen,
    readonly options: ViewOptions,
  ) {}

  get operator(): Operator {
    const { screen } = this;
    return {
      showPlan: (plan, isFollowUp) => this.showPlan(plan, isFollowUp),
      onNotice: (text) => screen.print([say(text, "changed")], "stderr"),
      onWarning: (warning) => screen.print(warningLines([warning]), "stderr"),
      onProgress: (progress) => {
        if (!screen.showProgress) return;
        if (this.expected) this.timelines.push(new Timeline(this.expected));
        this.expected = undefined;
        const timeline = this.timelines.at(-1);
        timeline?.note(progress);
        if (timeline) screen.showProgress(timeline);
      },
      onOutput: (line) => {
        const timeline = this.timelines.at(-1);
        if (timeline) timeline.output = line;
      },
    };
  }

  showPlan(plan: Plan, isFollowUp: boolean): void {
    const { screen, options } = this;
    screen.clear();
    if (isFollowUp) screen.print([BLANK, say("Now that more is known:", "strong"), BLANK]);
    screen.print(planLines(plan, { ...options, hasProse: !isFollowUp }));
    this.expect(plan);
  }

  /** The plan has been shown, but for its warnings, and may be applied next. */
  expect(plan: Plan): void {
    this.warn(plan.warnings);
    this.timelines.at(-1)?.stop();
    this.expected = plan;
  }

  private warn(warnings: Problem[]): void {
    this.screen.print(warningLines(warnings.filter(({ message }) => !this.warned.has(message))), "stderr");
    for (const { message } of warnings) this.warned.add(message);
  }
}
