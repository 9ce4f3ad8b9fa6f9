import { Box } from "ink";
import type { OpenQuestion, Reply, Situation } from "../../engine/operator.js";
import { type Outline, outlineOf, OutlineView } from "../components/outline.js";
import { layOutPrompt, PromptView } from "../components/prompt.js";
import { Row } from "../components/row.js";
import type { InkScreen } from "../ink-screen.js";
import type { Text } from "../line.js";
import { widthOf } from "../terminal/cells.js";
import type { Keyboard } from "../terminal/keyboard.js";
import { BACK, readAnswer, spokenAnswer } from "./ask.js";
import type { FieldSpec } from "./field.js";
import { specFor } from "./questions.js";

/** The outline keeps at least this share of the rows, however many options a question has. */
const OUTLINE_SHARE = 1 / 3;

/** Questions that are redrawn in place. */
export class LivePrompts {
  constructor(
    private readonly screen: InkScreen,
    private readonly keyboard: Keyboard,
  ) {}

  /** A question by itself, which stays in the scrollback with its answer. */
  async askAside(spec: FieldSpec): Promise<unknown> {
    const { screen, keyboard } = this;
    await keyboard.dropTypeahead();
    const answer = await this.read(spec);
    const said: Text = { text: spokenAnswer(spec, answer), tone: "code" };
    screen.clear();
    screen.print([
      {
        gutter: [{ text: "✓ ", tone: "added" }],
        parts: [{ text: spec.message }, { text: " · ", tone: "dim" }, said],
      },
    ]);
    keyboard.hush();
    return answer;
  }

  /** One of a recipe's own, beneath the outline. */
  async askQuestion(question: OpenQuestion, situation: Situation): Promise<Reply> {
    const outline = outlineOf(situation);
    const answer = await this.read({ ...specFor(question), canGoBack: situation.canGoBack }, outline);
    // The outline stays while the plan is made again, which may take requests.
    this.showWaiting("Planning…", outline);
    this.keyboard.hush();
    return answer === BACK ? "back" : { question, answer };
  }

  showWaiting(text: string, outline?: Outline): void {
    this.screen.show(({ width, height }) => ({
      node: (
        <Box flexDirection="column">
          {outline && <OutlineView outline={outline} width={width} height={height - 2} />}
          <Row width={width} parts={[{ text, tone: "dim" }]} />
        </Box>
      ),
      cursor: { column: widthOf(text), rowsBelow: 0 },
    }));
    this.screen.live.draw();
  }

  read(spec: FieldSpec, outline?: Outline): Promise<unknown> {
    return readAnswer(spec, this.keyboard, (state) =>
      this.screen.show(({ width, height: rows }) => {
        // One row short of the terminal, so that it stays on the first screen.
        const height = rows - 1;
        const reserved = outline ? Math.floor(height * OUTLINE_SHARE) : 0;
        const layout = layOutPrompt(state, { width, height: height - reserved });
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
}
