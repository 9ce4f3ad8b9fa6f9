import type { Operator } from "../engine/operator.js";
import type { Resolution } from "../resource/types.js";
import { changeLine, diffLines } from "./change-view.js";
import { BLANK, say } from "./line.js";
import type { Conversation, Reporter } from "./operator.js";
import { planLines } from "./plan-view.js";
import { type Ask, BACK } from "./prompts/ask.js";
import { askPlainly } from "./prompts/plain-prompt.js";
import { confirm, type RecipesOnOffer, sideQuestions, specFor } from "./prompts/questions.js";
import { Keyboard } from "./terminal/keyboard.js";

/** Asks and tells line by line, and redraws nothing. */
export function plainConversation(
  reporter: Reporter,
  controller: AbortController,
  offer: () => Promise<RecipesOnOffer>,
): Conversation {
  const { screen } = reporter;
  const keyboard = new Keyboard(controller);
  const ask: Ask = (spec) => askPlainly(spec, keyboard);
  let hasAsked = false;
  let programs = new Set<string>();
  const operator: Operator = {
    ...reporter.operator,
    ...sideQuestions(screen, ask, offer),
    showPlan(plan, isFollowUp) {
      if (hasAsked && !isFollowUp) screen.print([BLANK]);
      programs = new Set([...plan.installs, ...plan.checks]);
      reporter.showPlan(plan, isFollowUp);
    },
    async ask([question], { plan, canGoBack }) {
      if (!hasAsked) screen.print([...planLines(plan, { ...reporter.options, detail: "outline" }), BLANK]);
      hasAsked = true;
      const answer = await ask({ ...specFor(question), canGoBack });
      return answer === BACK ? "back" : { question, answer };
    },
    async settleConflict(change) {
      const diff = diffLines(change, 4, reporter.options.detail);
      screen.print([...(hasAsked ? [BLANK] : []), changeLine(change, 0), ...diff, BLANK]);
      hasAsked = true;
      const options = [
        { value: "keep", label: "Keep mine" },
        { value: "overwrite", label: "Overwrite: make the change above" },
        ...(change.canMerge ? [{ value: "markers", label: "Write conflict markers" }] : []),
      ];
      return (await ask({
        kind: "select",
        message: `What should happen to ${change.title}?`,
        options,
      })) as Resolution;
    },
    confirm: () => confirm(ask, "Apply these changes?"),
    onProgress({ title }) {
      if (programs.has(title) || title.startsWith("$ "))
        screen.print([say(`Running ${title.replace("$ ", "")}`)]);
    },
  };
  return { operator, ask, end: () => keyboard.release() };
}
