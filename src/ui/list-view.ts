import { groupBy } from "../core/collections.js";
import { BLANK, type Line, say, spaces } from "./line.js";

export interface AppliedRecipe {
  name: string;
  source: string;
  resolved: string | undefined;
  instance: { of: string; name: string } | undefined;
  resources: number;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function row(indent: number, name: string, width: number, text: string): Line {
  return { gutter: [spaces(indent)], parts: [{ text: `${name}  `.padEnd(width), tone: "code" }, { text }] };
}

function holdings({ name, resources, resolved, instance }: AppliedRecipe): string {
  const from = resolved && resolved !== (instance?.of ?? name) ? `, from ${resolved}` : "";
  return counted(resources, "resource") + from;
}

function recipeLines(name: string, records: AppliedRecipe[], width: number): Line[] {
  const own = records.filter(({ instance }) => !instance).map(holdings);
  const instances = records.filter(({ instance }) => instance);
  instances.sort((a, b) =>
    (a.instance?.name ?? "").localeCompare(b.instance?.name ?? "", "en", { numeric: true }),
  );
  const flagOf = (record: AppliedRecipe): string => record.name.slice(name.length + 1);
  const flagWidth = instances.reduce((widest, record) => Math.max(widest, flagOf(record).length + 2), 0);
  const summary = [...own, ...(instances.length > 0 ? [counted(instances.length, "instance")] : [])];
  return [
    row(2, name, width, summary.join(", ")),
    ...instances.map((record) => row(4, flagOf(record), flagWidth, holdings(record))),
  ];
}

export function listLines(builtIn: { name: string; title: string }[], applied: AppliedRecipe[]): Line[] {
  const width = Math.max(...builtIn.map(({ name }) => name.length)) + 2;
  const byRecipe = groupBy(applied, ({ name, instance }) => instance?.of ?? name);
  return [
    say("Built-in recipes", "strong"),
    ...builtIn.map(({ name, title }): Line => ({
      gutter: [{ text: `  ${name.padEnd(width)}`, tone: "code" }],
      parts: [{ text: title }],
    })),
    BLANK,
    say("Applied to this project", "strong"),
    ...[...byRecipe].flatMap(([name, records]) => recipeLines(name, records, width)),
    ...(applied.length > 0 ? [] : [say("  None yet.", "dim")]),
  ];
}
