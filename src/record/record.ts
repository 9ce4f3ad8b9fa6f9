// `recipe new --from`: from a change that git knows to a recipe that has been seen to make it.
import { groupBy } from "../core/collections.js";
import { listOfNames } from "../core/names.js";
import { type Problem, RecipeError } from "../core/problem.js";
import { Arranger } from "./arrange.js";
import { endsOf, type FileChange, type History, isSameVersion, type Remark, type Tree } from "./change.js";
import { likeness } from "./compare.js";
import { Describer } from "./describe/describe-change.js";
import { DotenvValues, ignoredChanges } from "./dotenv-values.js";
import { type HistoryRequest, readHistory } from "./git/read-history.js";
import { isRange } from "./git/revisions.js";
import { type Param, Params } from "./params.js";
import { type Outline, printRecipe } from "./print/print-recipe.js";
import { Replayer } from "./replay.js";
import { reviewElements } from "./review.js";
import { stepsOf } from "./steps.js";
import { substitutions } from "./substitutions.js";

export interface RecordRequest extends HistoryRequest, Pick<Outline, "name" | "title"> {
  params: Param[];
  /** Hears how many changes of files there are, before they are tried. */
  onRead?(count: number): void;
}

export interface Recording extends Pick<History, "base" | "leftOut"> {
  text: string;
  /** The files that go beside the recipe, by their paths from its folder. */
  beside: Map<string, Buffer>;
  steps: number;
  /** How many there are of each component. */
  elements: Record<string, number>;
  /** The files that the replay gave byte for byte, and those that it gave as `reason` says. */
  replayed: string[];
  inexact: Remark[];
  warnings: Problem[];
}

function nothingToRecord(
  { from, only, skip }: RecordRequest,
  changes: FileChange[],
  leftOut: Remark[],
): RecipeError {
  const message = `There is no change to record ${isRange(from) ? "in" : "since"} ${from}.`;
  const reasons = leftOut.slice(0, 5).map(({ path, reason }) => `${path} is left out: ${reason}.`);
  const names = listOfNames([...endsOf(changes).paths]);
  if (names)
    reasons.push(
      `What changed in ${names} was taken back, or is only an encoding, line endings or a dotenv file's comments.`,
    );
  const usual =
    only.length + skip.length > 0
      ? "Check --only and --skip."
      : "For the last commit, pass --from HEAD~1..HEAD.";
  return new RecipeError(message, { hint: reasons.join("\n") || usual });
}

function failedReplay(fault: string): RecipeError {
  return new RecipeError(`The recipe was not written, because it did not pass its replay. ${fault}`, {
    hint: "Leave that file out with --skip, and add its change to the recipe by hand.",
  });
}

function worksOnlyOnce(fault: string): Problem {
  return {
    message: `A second instance would fail: ${fault}`,
    hint: "A patch fits only once. Give each entry a line of its own and record again, or use <Text> or <Replace>.",
  };
}

function outcomeOf(changes: FileChange[], files: Tree): Pick<Recording, "replayed" | "inexact"> {
  const { before, after, paths } = endsOf(changes);
  const changed = [...paths].filter((path) => !isSameVersion(before.get(path), after.get(path)));
  const isExact = (path: string): boolean => isSameVersion(files.get(path), after.get(path));
  return {
    replayed: changed.filter(isExact),
    inexact: changed
      .filter((path) => !isExact(path))
      .map((path) => ({ path, reason: likeness(path, files.get(path), after.get(path)) ?? "" })),
  };
}

export async function record(request: RecordRequest): Promise<Recording> {
  const history = await readHistory(request);
  const ignored = ignoredChanges(history);
  const commits = history.commits.map((commit) => ({
    ...commit,
    changes: [...commit.changes, ...ignored.changes],
  }));
  const changes = commits.flatMap((commit) => commit.changes);
  const leftOut = [...history.leftOut, ...ignored.leftOut];
  request.onRead?.(changes.length);
  const params = new Params(request.params);
  const values = new DotenvValues(history);
  const replayer = new Replayer(history.settings, request.signal);

  const arranged = await new Arranger(replayer, new Describer(replayer, params, values)).arrange(commits);
  const steps = stepsOf(commits, arranged).map((step) => ({ ...step, message: values.masked(step.message) }));
  const elements = steps.flatMap((step) => step.elements);
  if (elements.length === 0) throw nothingToRecord(request, changes, leftOut);
  const substitute = substitutions(params, values, changes);
  const warnings = reviewElements(elements, changes, { params, values, substitute });

  const named = new Set(elements.flatMap(({ type, path }) => (type === "File" ? params.namesIn(path) : [])));
  const inputs = params.all.map((param) => ({ ...param, isInstance: named.has(param.name) }));
  const recipe = printRecipe({ ...request, base: history.base, params: inputs, steps }, substitute);
  const replay = await replayer.replay(recipe, changes, { variables: values.read });
  if (replay.fault !== undefined) throw failedReplay(values.masked(replay.fault));
  const others = new Map([...named].map((name) => [name, `another ${name}`]));
  const fault =
    others.size > 0 && (await replayer.faultOfSecondInstance(recipe, changes, values.read, others));
  if (fault) warnings.push(worksOnlyOnce(values.masked(fault)));
  return {
    ...recipe,
    ...outcomeOf(changes, replay.files),
    base: history.base,
    steps: steps.length,
    elements: Object.fromEntries(
      [...groupBy(elements, ({ type }) => type)].map(([type, all]) => [type, all.length]),
    ),
    leftOut,
    warnings: [...history.warnings, ...warnings],
  };
}
