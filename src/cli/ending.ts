// The commands that a run ends with: the one that repeats it, and the one that takes it back.
import { isAbsolute, join } from "node:path";
import { groupBy } from "../core/collections.js";
import { isUrl, withoutQuery } from "../core/urls.js";
import type { GivenAnswer, Outcome } from "../engine/operator.js";
import type { Report } from "../engine/request.js";
import { isLocalId } from "../recipe/source/locate.js";
import { endingLines, type Repeat } from "../ui/ending-view.js";
import type { Line } from "../ui/line.js";
import type { Flags } from "./flags.js";

function quoted(word: string): string {
  if (/^[\p{L}\p{N}_@+=:,./-]+$/u.test(word)) return word;
  if (process.platform === "win32") return `"${word.replaceAll('"', '\\"')}"`;
  return `'${word.replaceAll("'", "'\\''")}'`;
}

function valued(flag: string, values: string[] | string | undefined): string[] {
  return [values ?? []].flat().map((value) => `${flag} ${quoted(value)}`);
}

function undoCommand({ cwd, install }: Flags): string {
  return ["recipe undo", ...valued("--cwd", cwd), ...(install ? [] : ["--no-install"])].join(" ");
}

/** One flag settles every conflict, so those that were settled in another way are skipped. */
function choiceFlags({ resolutions, plan }: Outcome, { changes }: Report, flags: Flags): string[] {
  const settled = [...resolutions].filter(([address]) =>
    changes.some((change) => change.address === address),
  );
  const overwrites = settled.some(([, resolution]) => resolution === "overwrite");
  const ownWay = overwrites ? "overwrite" : "keep";
  const skipped = [
    ...plan.changes.filter(({ leftOut }) => leftOut).map(({ address }) => address),
    ...changes.filter(({ leftOut }) => leftOut).map(({ address }) => address),
    ...settled.filter(([, resolution]) => resolution !== ownWay).map(([address]) => address),
  ];
  const deletesRemote = changes.some((change) => change.deletesRemote !== undefined);
  return [
    ...valued("--only", flags.only),
    ...valued("--skip", [...new Set([...(flags.skip ?? []), ...skipped])]),
    ...valued(
      "--on-conflict",
      settled.some(([, resolution]) => resolution === ownWay) ? ownWay : flags.onConflict,
    ),
    ...(deletesRemote || flags.allowRemoteDelete ? ["--allow-remote-delete"] : []),
  ];
}

function settingFlags({ cwd, install, check, packageManager, trust }: Flags): string[] {
  return [
    ...valued("--cwd", cwd),
    ...valued("--package-manager", packageManager),
    ...(install ? [] : ["--no-install"]),
    ...(check === false ? ["--no-check"] : []),
    ...(trust ? ["--trust"] : []),
  ];
}

/** A flag cannot hold a secret, or an item of a list that has a comma in it. */
function fitsFlag({ value }: GivenAnswer): boolean {
  return value !== undefined && !(Array.isArray(value) && value.some((item) => String(item).includes(",")));
}

function remarkOn(answers: GivenAnswer[], sentence: (names: string) => string): string[] {
  return answers.length > 0 ? [sentence([...new Set(answers.map(({ name }) => name))].join(", "))] : [];
}

function inputFlags(answers: GivenAnswer[]): string[] {
  const pairs = answers.filter(fitsFlag).map(({ name, value }) => `${name}=${String(value)}`);
  return valued("-i", [...new Set(pairs)]);
}

/** A flag gives its answer to every recipe and instance of the command. */
function canShareFlags(inputs: GivenAnswer[], { named, recipes }: Outcome): boolean {
  if (recipes.length === 1) return true;
  const byName = [...groupBy(inputs, ({ name }) => name).values()];
  const agree = byName.every((same) => same.every(({ value }) => String(value) === String(same[0]?.value)));
  return agree && named.length === recipes.length;
}

/** What repeats a run with no question. It holds no secret, and names those that it needs. */
function repeatFor(outcome: Outcome, report: Report, flags: Flags): Repeat {
  const { answers, named, recipes } = outcome;
  // The state has the others, and a command that names no recipe works only where the state is.
  const inputs = answers.filter(({ kind, isNew }) => kind === "input" && (isNew || named.length > 0));
  const variables = answers.filter(({ kind }) => kind === "env");
  const isInline = ({ value }: GivenAnswer): boolean => value !== undefined && process.platform !== "win32";
  const assignments = variables.filter(isInline).map(({ name, value }) => `${name}=${quoted(String(value))}`);
  const command = (names: string[], instance: string | undefined, own: string[]): string =>
    [
      ...assignments,
      "recipe run",
      ...names.map(quoted),
      ...valued("--as", instance),
      "--yes",
      ...own,
      ...settingFlags(flags),
    ].join(" ");

  const choices = choiceFlags(outcome, report, flags);
  const remarks = [
    remarkOn(
      variables.filter((answer) => !isInline(answer)),
      (names) => `Set ${names} in its environment.`,
    ),
    remarkOn(
      inputs.filter((answer) => !fitsFlag(answer)),
      (names) => `Add --inputs, with a file that has ${names}.`,
    ),
    report.changes
      .filter(({ address }) => outcome.resolutions.get(address) === "markers")
      .map(({ title }) => `It skips ${title}, since no flag writes conflict markers.`),
  ].flat();
  if (canShareFlags(inputs, outcome))
    return { commands: [command(named, flags.as, [...inputFlags(inputs), ...choices])], remarks };

  const singles = recipes.flatMap(({ id, source, instance }) => {
    const own = inputs.filter(
      ({ asker, isNew }) => (asker === id || asker === source) && (isNew || !instance),
    );
    const isBeneathRoot = flags.cwd !== undefined && isLocalId(source) && !isAbsolute(source);
    const name = isBeneathRoot ? join(flags.cwd ?? "", source) : source;
    return own.length > 0
      ? command([isUrl(name) ? withoutQuery(name) : name], instance, [...inputFlags(own), ...choices])
      : [];
  });
  return { commands: [...singles, command(named, flags.as, choices)], remarks };
}

export function endingFor(outcome: Outcome, report: Report, flags: Flags, hasAsked: boolean): Line[] {
  return endingLines(
    outcome.plan,
    report.changes,
    hasAsked ? repeatFor(outcome, report, flags) : undefined,
    undoCommand(flags),
  );
}
