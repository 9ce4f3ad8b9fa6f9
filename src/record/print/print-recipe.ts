import { cases } from "../../builtins/cases.js";
import { uniqueBy } from "../../core/collections.js";
import { listOfNames } from "../../core/names.js";
import type { Element, Step } from "../element.js";
import type { Param } from "../params.js";
import type { Substitute } from "../substitutions.js";
import { attribute } from "./literals.js";
import { ElementPrinter, tag } from "./print-element.js";
import { commitProse, escapeLine } from "./prose.js";
import { besideFolderOf, RECORDED_FIELD } from "./recipe-files.js";

export interface PrintedRecipe {
  text: string;
  beside: Map<string, Buffer>;
  elements: Element[];
}

export interface Outline {
  /** The name of the recipe's file. */
  name: string;
  title: string;
  base: string;
  params: (Param & { isInstance: boolean })[];
  steps: Step[];
}

const STEP_BREAK = "\n\n---\n\n";

function input(props: Record<string, string | boolean | undefined>): string {
  const attributes = Object.entries(props).flatMap(([name, value]) =>
    value === undefined || value === false ? [] : attribute(name, value, () => [], "  "),
  );
  return tag("Input", attributes, "");
}

function questionsOf(elements: Element[]): string[] {
  const questions = uniqueBy(
    elements.flatMap(({ question }) => question ?? []),
    ({ name }) => name,
  );
  return questions.map(({ isSecret, ...props }) =>
    input({ ...props, type: isSecret ? "secret" : undefined }),
  );
}

function blocks(...texts: string[]): string {
  return texts.filter(Boolean).join("\n\n");
}

function printStep({ message, isCommit, elements, folded }: Step, printer: ElementPrinter): string {
  const names = listOfNames(folded).replaceAll("*/", "* /");
  return blocks(
    isCommit ? commitProse(message) : message,
    questionsOf(elements).join("\n"),
    printer.printAll(elements),
    names && `{/* What this commit did to ${names} is part of another step, or was taken back. */}`,
  );
}

export function printRecipe(
  { name, title, base, params, steps }: Outline,
  substitute: Substitute,
): PrintedRecipe {
  const printer = new ElementPrinter(besideFolderOf(name), substitute);
  const inputs = params.map((param) =>
    input({
      name: param.name,
      label: cases.sentence(param.name),
      default: param.text,
      instance: param.isInstance,
    }),
  );
  const introduction = blocks(
    `---\n${RECORDED_FIELD}: "${base}"\n---`,
    `# ${escapeLine(title)}`,
    inputs.join("\n"),
  );
  const text = [introduction, ...steps.map((step) => printStep(step, printer))].join(STEP_BREAK);
  return { text: `${text}\n`, beside: printer.beside, elements: steps.flatMap(({ elements }) => elements) };
}

/** A recipe with nothing but these steps, to try them. */
export function printElements(steps: Element[][]): PrintedRecipe {
  const printer = new ElementPrinter("beside", () => []);
  const text = steps.map((elements) => blocks(questionsOf(elements).join("\n"), printer.printAll(elements)));
  return { text: `${text.join(STEP_BREAK)}\n`, beside: printer.beside, elements: steps.flat() };
}
