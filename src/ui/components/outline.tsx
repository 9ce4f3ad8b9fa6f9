import type { ReactNode } from "react";
import type { GivenAnswer, Situation } from "../../engine/operator.js";
import { isActive } from "../../plan/plan.js";
import type { Room } from "../ink-screen.js";
import { counted, type Text } from "../line.js";
import { messageOf, spokenValueOf } from "../prompts/questions.js";
import { planTitle, type Step, stepsOf } from "../steps.js";
import { widthOf } from "../terminal/cells.js";
import { windowStart } from "../terminal/window.js";
import { Gap, Row } from "./row.js";

/** With fewer rows than this, none is spent on a gap. */
const ROOMY = 9;
const MOST_NAMES = 3;
const LONGEST_REPEATED = 19;

/** What stands above a question. It is worked out once for each plan, and not for each key. */
export interface Outline {
  title: string;
  planned: number;
  steps: { step: Step; state: "waits" | "planned" | "idle"; summary: string }[];
  answers: GivenAnswer[];
}

function someOf(names: string[], most: number): string {
  const unique = [...new Set(names)];
  const rest = unique.length - most;
  return unique.slice(0, most).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** `asked` has the open questions, in the order in which they will come. */
function summarise(step: Step, asked: string[]): Outline["steps"][number] {
  const questions = step.waits.flatMap(({ kind, causes }) => (kind === "answer" ? causes : []));
  questions.sort((a, b) => asked.indexOf(a) - asked.indexOf(b));
  // A long question would be cut off here, and it stands in full just below.
  const isAskedNow = questions[0] === asked[0] && widthOf(asked[0] ?? "") > LONGEST_REPEATED;
  if (isAskedNow) questions.splice(0, questions.lastIndexOf(asked[0] ?? "") + 1, "this answer");
  if (questions.length > 0) return { step, state: "waits", summary: `waits for ${someOf(questions, 1)}` };
  const titles = [...new Set(step.changes.filter(isActive).map(({ title }) => title))];
  if (titles.length > 0) {
    const summary =
      titles.length === 1 ? titles.join("") : counted(step.changes.filter(isActive).length, "change");
    return { step, state: "planned", summary };
  }
  return { step, state: "idle", summary: step.waits.length > 0 ? "known after apply" : "no change" };
}

export function outlineOf({ plan, title, answers }: Situation): Outline {
  const asked = plan.missing.map(({ label, name }) => label ?? name);
  return {
    title: planTitle(plan, title),
    planned: plan.changes.filter(isActive).length,
    steps: stepsOf(plan).map((step) => summarise(step, asked)),
    answers: answers.filter(({ isNew }) => isNew),
  };
}

const MARKS: Record<Outline["steps"][number]["state"], Text> = {
  waits: { text: "◌ ", tone: "waiting" },
  planned: { text: "● ", tone: "added" },
  idle: { text: "· ", tone: "dim" },
};

function StepRow({ step, state, summary, width }: Outline["steps"][number] & { width: number }): ReactNode {
  const { number, title, level, changes, waits } = step;
  if (level !== "step" && changes.length === 0)
    return <Row width={width} parts={[{ text: title, tone: "strong" }]} />;
  const subjects = [
    ...changes.map((change) => change.title),
    ...waits.flatMap(({ subject }) => subject ?? []),
  ];
  return (
    <Row
      width={width}
      gutter={[MARKS[state], { text: number === undefined ? "" : `${number} `, tone: "dim" }]}
      parts={[{ text: title || someOf(subjects, MOST_NAMES) || "The changes" }]}
      aside={[{ text: summary, tone: state === "waits" ? "waiting" : "dim" }]}
    />
  );
}

function AnswerRow({ answer, width }: { answer: GivenAnswer; width: number }): ReactNode {
  const said = spokenValueOf(answer);
  return (
    <Row
      width={width}
      gutter={[{ text: "✓ ", tone: "added" }]}
      parts={[{ text: messageOf(answer) }, { text: " · ", tone: "dim" }, { text: said, tone: "code" }]}
    />
  );
}

/** The steps come before the answers so far. Where they do not all fit, the first that waits is in view. */
export function OutlineView({ outline, width, height }: Room & { outline: Outline }): ReactNode {
  if (height < 1) return null;
  const { title, planned, steps, answers } = outline;
  const isRoomy = height >= ROOMY;
  const room = height - (isRoomy ? 3 : 1);
  const answerRows = Math.min(answers.length, Math.max(room - steps.length, Math.floor(room / 4)));
  const stepRoom = room - answerRows;
  const isCut = steps.length > stepRoom && stepRoom > 1;
  const size = Math.min(steps.length, isCut ? stepRoom - 1 : stepRoom);
  const waiting = Math.max(
    0,
    steps.findIndex(({ state }) => state === "waits"),
  );
  const start = windowStart(waiting, size, steps.length, waiting - 1);
  return (
    <>
      <Row
        width={width}
        parts={[{ text: title, tone: "strong" }]}
        aside={planned > 0 ? [{ text: `${counted(planned, "change")} so far`, tone: "dim" }] : []}
      />
      <Gap isShown={isRoomy} />
      {steps.slice(start, start + size).map((entry) => (
        <StepRow key={entry.step.key} {...entry} width={width} />
      ))}
      {isCut && (
        <Row
          width={width}
          parts={[{ text: `  and ${counted(steps.length - size, "other step")}`, tone: "dim" }]}
        />
      )}
      <Gap isShown={isRoomy} />
      {answers.slice(answers.length - answerRows).map((answer) => (
        <AnswerRow key={answer.key} answer={answer} width={width} />
      ))}
    </>
  );
}
