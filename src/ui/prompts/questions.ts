// What is asked, whichever way it is drawn.
import type { GivenAnswer, OpenQuestion, Operator } from "../../engine/operator.js";
import type { Change, Question } from "../../plan/plan.js";
import { BLANK } from "../line.js";
import type { ListedRecipe } from "../list-view.js";
import { errorLines, trustLines } from "../report-view.js";
import type { Screen } from "../screen.js";
import { type Ask, spokenAnswer } from "./ask.js";
import type { FieldSpec, Option } from "./field.js";

/** With more remote deletions than this, one phrase confirms them all. */
const MOST_TYPED_NAMES = 3;
/** With more options than this, typing narrows them. */
const MOST_UNSEARCHED = 12;

export interface RecipesOnOffer {
  local: string[];
  builtIn: ListedRecipe[];
}

export function messageOf({ kind, name, label, instance }: Question): string {
  const aside = kind === "env" && label ? name : instance;
  return aside === undefined ? (label ?? name) : `${label ?? name} (${aside})`;
}

function kindOf({ type }: Question): FieldSpec["kind"] {
  return type === "number" ? "text" : type;
}

export function spokenValueOf(answer: GivenAnswer): string {
  return spokenAnswer({ kind: kindOf(answer), options: answer.options }, answer.value);
}

export function specFor(question: OpenQuestion): FieldSpec {
  const { default: initial, check, hasDefault } = question;
  const spec = { kind: kindOf(question), message: messageOf(question), initial, check };
  switch (spec.kind) {
    case "confirm":
      return { ...spec, initial: /^(?:true|yes)$/.test(String(initial)) };
    case "secret":
      return { ...spec, hint: hasDefault ? "Enter for the default" : undefined };
    case "text":
      return spec;
    default:
      return {
        ...spec,
        options: question.options ?? [],
        isSearchable: (question.options?.length ?? 0) > MOST_UNSEARCHED,
      };
  }
}

export async function confirm(ask: Ask, message: string): Promise<boolean> {
  return (await ask({ kind: "confirm", message, initial: false })) === true;
}

async function confirmDeletions(ask: Ask, changes: Change[]): Promise<boolean> {
  const outermost = changes.filter(
    ({ address }) => !changes.some((other) => address.startsWith(`${other.address}/`)),
  );
  const names =
    outermost.length > MOST_TYPED_NAMES
      ? [{ title: `${changes.length} remote objects`, name: `delete ${changes.length}` }]
      : outermost.map(({ title, deletesRemote = "" }) => ({ title, name: deletesRemote }));
  for (const { title, name } of names) {
    const typed = await ask({
      kind: "text",
      message: `This cannot be undone (${title}). Type "${name}" to go on`,
    });
    if (String(typed).trim().toLowerCase() !== name.toLowerCase()) return false;
  }
  return true;
}

function recipeOptions({ local, builtIn }: RecipesOnOffer): Option[] {
  const fittingFirst = builtIn.toSorted((a, b) => Number(b.fits) - Number(a.fits));
  return [
    ...local.map((name) => ({ value: name, label: name, description: "In this folder" })),
    ...fittingFirst.map(({ name, title, fits, reason }) => ({
      // A file or a folder of the same name must not be taken for it.
      value: local.includes(`${name}.mdx`) ? `builtin:${name}` : name,
      label: name,
      description: title,
      fits,
      reason,
    })),
  ];
}

/** The questions that stand by themselves, apart from a recipe's own and the review. */
export function sideQuestions(screen: Screen, ask: Ask, offer: () => Promise<RecipesOnOffer>): Operator {
  return {
    async chooseRecipes() {
      const options = recipeOptions(await offer());
      // A later one may fit once the first has been planned.
      const check = (names: unknown): string | undefined => {
        const { label, reason } = options.find(({ value }) => value === (names as string[])[0]) ?? {};
        return reason && `${label} does not fit this project. ${reason}`;
      };
      const spec = { message: "Which recipes?", options, isSearchable: true, needsOne: true, check };
      return (await ask({ kind: "multiselect", ...spec })) as string[];
    },
    trust(request) {
      screen.print(trustLines(request));
      return confirm(ask, "Trust it?");
    },
    keepDespite(failure) {
      screen.clear();
      screen.print([...errorLines([failure]), BLANK], "stderr");
      return confirm(ask, "Keep the changes anyway?");
    },
    confirmDeletions: (changes) => confirmDeletions(ask, changes),
  };
}
