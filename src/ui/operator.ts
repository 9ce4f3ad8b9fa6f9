import type { Resolution } from "../resource/types.js";
import type { Operator } from "../engine/request.js";
import type { Change } from "../plan/plan.js";
import { builtInRecipes } from "../recipe/source/built-in.js";
import { changeLine, diffLines } from "./change-view.js";
import { BLANK, say, type Screen } from "./line.js";
import { planLines, type ViewOptions } from "./plan-view.js";
import type { Prompts } from "./prompts.js";
import { errorLines, trustLines, warningLines } from "./report-view.js";

/** With more remote deletions than this, one phrase confirms them all. */
const MOST_TYPED_NAMES = 3;

/** Shows a run on a screen, and asks nothing. */
export function reportingOperator(screen: Screen, detail: ViewOptions["detail"]): Operator {
  const warned = new Set<string>();
  return {
    showPlan(plan, isFollowUp) {
      screen.endProgress();
      if (isFollowUp) screen.print([BLANK, say("Now that more is known:", "strong"), BLANK]);
      screen.print(planLines(plan, { detail, hasProse: !isFollowUp }));
      screen.print(warningLines(plan.warnings.filter(({ message }) => !warned.has(message))), "stderr");
      for (const { message } of plan.warnings) warned.add(message);
    },
    onNotice: (text) => screen.print([say(text, "changed")], "stderr"),
    onWarning: (warning) => screen.print(warningLines([warning]), "stderr"),
    onProgress: (progress) => screen.showProgress(progress),
  };
}

async function confirmDeletions(prompts: Prompts, changes: Change[]): Promise<boolean> {
  const outermost = changes.filter(
    ({ address }) => !changes.some((other) => address.startsWith(`${other.address}/`)),
  );
  const names =
    outermost.length > MOST_TYPED_NAMES
      ? [{ title: `${changes.length} remote objects`, name: `delete ${changes.length}` }]
      : outermost.map(({ title, deletesRemote = "" }) => ({ title, name: deletesRemote }));
  for (const { title, name } of names) {
    const typed = await prompts.text(`This cannot be undone (${title}). Type "${name}" to go on`);
    if (typed.trim().toLowerCase() !== name.toLowerCase()) return false;
  }
  return true;
}

/** Shows a run in a terminal, and asks its user. Ink and Enquirer take turns, since only one may own the terminal. */
export function promptingOperator(
  screen: Screen,
  detail: ViewOptions["detail"],
  controller: AbortController,
  localRecipes: () => string[],
): Operator {
  const shown = reportingOperator(screen, detail);
  let hasAsked = false;
  const prompts = async (): Promise<Prompts> => {
    screen.endProgress();
    return new (await import("./prompts.js")).Prompts(controller);
  };
  return {
    ...shown,
    showPlan(plan, isFollowUp) {
      if (hasAsked && !isFollowUp) screen.print([BLANK]);
      return shown.showPlan?.(plan, isFollowUp);
    },
    async chooseRecipe() {
      const builtIn = builtInRecipes().map(({ name, title }) => ({
        name,
        message: `${name.padEnd(15)} ${title}`.slice(0, (process.stdout.columns || 80) - 3),
      }));
      return (await prompts()).choose(
        "Which recipe? Type to search",
        [...localRecipes().map((name) => ({ name, message: name })), ...builtIn],
        { isSearchable: true },
      );
    },
    async trust(request) {
      screen.print(trustLines(request));
      return (await prompts()).confirm("Trust it?");
    },
    async ask([question], plan) {
      if (!hasAsked) screen.print([...planLines(plan, { detail: "outline" }), BLANK]);
      hasAsked = true;
      return { question, answer: await (await prompts()).answer(question) };
    },
    async settleConflict(change) {
      screen.print([
        ...(hasAsked ? [BLANK] : []),
        changeLine(change, 0),
        ...diffLines(change, 4, detail),
        BLANK,
      ]);
      hasAsked = true;
      const options = [
        { name: "keep", message: "Keep mine" },
        { name: "overwrite", message: "Overwrite: make the change above" },
        ...(change.canMerge ? [{ name: "markers", message: "Write conflict markers" }] : []),
      ];
      return (await (
        await prompts()
      ).choose(`What should happen to ${change.title}?`, options)) as Resolution;
    },
    confirm: async () => (await prompts()).confirm("Apply these changes?"),
    async keepDespite(failure) {
      screen.endProgress();
      screen.print([...errorLines([failure]), BLANK], "stderr");
      return (await prompts()).confirm("Keep the changes anyway?");
    },
    confirmDeletions: async (changes) => confirmDeletions(await prompts(), changes),
  };
}
