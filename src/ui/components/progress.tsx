import { Box } from "ink";
import type { ReactNode } from "react";
import type { Text } from "../line.js";
import { windowStart } from "../terminal/window.js";
import { duration, type Stage, type Timeline } from "../timeline.js";
import { Gap, Row } from "./row.js";

const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const MOST_STAGES = 10;
/** For the running operation, its output and the cursor, and one more so that the frame never fills the terminal. */
const OTHER_ROWS = 4;
export const FRAME_MILLISECONDS = 80;

export function spinner(): Text {
  return {
    text: `${SPINNER[Math.floor(performance.now() / FRAME_MILLISECONDS) % SPINNER.length]} `,
    tone: "code",
  };
}

function StageView({
  timeline,
  stage,
  width,
}: {
  timeline: Timeline;
  stage: Stage;
  width: number;
}): ReactNode {
  const { current, latest, output } = timeline;
  const isCurrent = stage === current;
  const hasBegun = isCurrent || timeline.isDone(stage);
  const restingMark: Text = hasBegun ? { text: "✓ ", tone: "added" } : { text: "· ", tone: "dim" };
  const time = timeline.timeOf(stage);
  const detail = isCurrent && !stage.isProgram && latest;
  const below = (text: string): ReactNode => (
    <Row width={width} gutter={[{ text: "    " }]} parts={[{ text, tone: "dim" }]} />
  );
  return (
    <>
      <Row
        width={width}
        gutter={[
          isCurrent ? spinner() : restingMark,
          { text: `${stage.isProgram ? "$" : (stage.number ?? "")} `.trimStart(), tone: "dim" },
        ]}
        parts={[{ text: stage.label, tone: hasBegun ? undefined : "dim" }]}
        aside={hasBegun && time >= 1 ? [{ text: duration(time), tone: "dim" }] : []}
      />
      {detail && below(`${Math.min(detail.done + 1, detail.total)}/${detail.total} ${detail.title}`)}
      {isCurrent && output !== "" && below(output)}
    </>
  );
}

export function ProgressView({
  timeline,
  width,
  height,
}: {
  timeline: Timeline;
  width: number;
  height: number;
}): ReactNode {
  const { stages, current } = timeline;
  const size = Math.max(1, Math.min(MOST_STAGES, height - OTHER_ROWS));
  const index = current ? stages.indexOf(current) : 0;
  const start = windowStart(index, size, stages.length, index - Math.floor(size / 2));
  return (
    <Box flexDirection="column">
      {stages.slice(start, start + size).map((stage, offset) => (
        <StageView key={offset} timeline={timeline} stage={stage} width={width} />
      ))}
      <Gap />
    </Box>
  );
}
