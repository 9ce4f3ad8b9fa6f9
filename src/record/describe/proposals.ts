// What the components that understand a file could do of its change.
import { isRecipeError } from "../../core/problem.js";
import type { Element, Proposal } from "../element.js";
import { proposeValues, readData } from "./config.js";
import { proposeImports } from "./imports.js";
import { isGitIgnore, proposeIgnoreRules, rulesOf } from "./lines.js";
import { inUsualOrder, isManifest, proposeManifest } from "./manifest.js";

/** Past this, a patch is easier to read. */
const MOST_ELEMENTS = 300;

export function elementsOf(proposals: Proposal[]): Element[] {
  return proposals.flatMap(({ elements }) => elements);
}

/** Undefined if a file cannot be parsed, which leaves it to be taken as text. */
export async function unlessInvalid<Result>(
  read: () => Result | Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await read();
  } catch (error) {
    if (isRecipeError(error)) return undefined;
    throw error;
  }
}

export async function propose(path: string, before: string, after: string): Promise<Proposal[]> {
  const proposers = [proposeIgnoreRules, proposeImports, isManifest(path) ? proposeManifest : proposeValues];
  const proposals: Proposal[] = [];
  for (const proposer of proposers)
    proposals.push(...((await unlessInvalid(() => proposer(path, before, after))) ?? []));
  return isManifest(path) || elementsOf(proposals).length <= MOST_ELEMENTS ? proposals : [];
}

/** Whether two texts of a file of data differ only in comments and layout. */
export async function meanTheSame(path: string, left: string, right: string): Promise<boolean> {
  const meaningOf = async (text: string): Promise<string | undefined> => {
    const data = isGitIgnore(path) ? rulesOf(text) : await unlessInvalid(() => readData(path, text));
    return JSON.stringify(isManifest(path) ? inUsualOrder(data) : data);
  };
  const meaning = await meaningOf(left);
  return meaning !== undefined && meaning === (await meaningOf(right));
}
