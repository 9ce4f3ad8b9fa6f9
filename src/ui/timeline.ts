import type { Progress } from "../apply/apply.js";
import { isActive, type Plan } from "../plan/plan.js";
import { stepsOf } from "./steps.js";

/** A step of a recipe, an install or a check. */
export interface Stage {
  number?: number | undefined;
  label: string;
  /** The titles by which its operations are reported. */
  titles: string[];
  isProgram: boolean;
  /** Up to the latest report. */
  milliseconds: number;
}

/** Follows an apply, and puts the time that it takes down to the stages of its plan. */
export class Timeline {
  readonly stages: Stage[];
  current: Stage | undefined;
  latest: Progress | undefined;
  /** The last line of the program that is running. */
  output = "";
  private since = performance.now();
  private readonly byTitle = new Map<string, Stage>();
  private readonly seen = new Set<string>();

  constructor(plan: Plan) {
    let heading = "";
    const steps = stepsOf(plan).map(({ number, title, level, changes }) => {
      if (level !== "step") heading = title;
      // The headings have no rows here, and a step such as "Install it" says little without its own.
      const isUnderHeading = level === "step" && heading !== "";
      return {
        number: isUnderHeading ? undefined : number,
        label: [isUnderHeading && heading, title].filter(Boolean).join(" › ") || "Apply the changes",
        titles: changes.filter(isActive).map((change) => change.title.replace(/\/$/, "")),
        isProgram: false,
      };
    });
    const programs = [...plan.installs, ...plan.checks].map((title) => ({
      label: title,
      titles: [title],
      isProgram: true,
    }));
    const stages = [...steps, ...programs].filter(({ titles }) => titles.length > 0);
    this.stages = stages.map((stage) => ({ ...stage, milliseconds: 0 }));
    // A file is written once, in the first step that edits it.
    for (const stage of this.stages.toReversed())
      for (const title of stage.titles) this.byTitle.set(title, stage);
  }

  note(progress: Progress): void {
    const stage = this.byTitle.get(progress.title) ?? this.current ?? this.stages[0];
    this.stop();
    this.since = performance.now();
    this.current = stage;
    this.seen.add(progress.title);
    this.latest = progress;
    this.output = "";
  }

  stop(): void {
    if (this.current) this.current.milliseconds = this.timeOf(this.current);
    this.current = undefined;
  }

  timeOf(stage: Stage): number {
    return stage.milliseconds + (stage === this.current ? performance.now() - this.since : 0);
  }

  isDone(stage: Stage): boolean {
    if (stage === this.current) return false;
    const isLastOperation = this.latest !== undefined && this.latest.done + 1 >= this.latest.total;
    return (isLastOperation && !stage.isProgram) || stage.titles.every((title) => this.seen.has(title));
  }
}

export function duration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  if (milliseconds < 999.5) return `${Math.round(milliseconds)} ms`;
  if (seconds < 10) return `${(milliseconds / 1000).toFixed(1)} s`;
  return seconds < 60 ? `${seconds} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}
