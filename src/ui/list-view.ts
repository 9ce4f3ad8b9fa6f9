import { groupBy } from "../core/collections.js";
import type { BuiltInRecipe } from "../recipe/source/built-in.js";
import { BLANK, counted, type Line, say, spaces, type Text } from "./line.js";

export interface ListedRecipe extends BuiltInRecipe {
  /** It would not refuse this project. */
  fits: boolean;
  reason: string | undefined;
}

export interface AppliedRecipe {
  name: string;
  source: string;
  resolved: string | undefined;
  instance: { of: string; name: string } | undefined;
  resources: number;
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

function builtInLine({ name, title, fits }: ListedRecipe, width: number): Line {
  const mark: Text = fits ? { text: "  ✓ ", tone: "added" } : spaces(4);
  return {
    gutter: [mark, { text: name.padEnd(width), tone: fits ? "code" : "dim" }],
    parts: [{ text: title, tone: fits ? undefined : "dim" }],
  };
}

export function listLines(builtIn: ListedRecipe[], applied: AppliedRecipe[]): Line[] {
  const width = Math.max(...builtIn.map(({ name }) => name.length)) + 2;
  const groups = [...groupBy(builtIn, ({ group }) => group)].sort(([a], [b]) => a.localeCompare(b, "en"));
  const byRecipe = groupBy(applied, ({ name, instance }) => instance?.of ?? name);
  return [
    {
      parts: [
        { text: "Built-in recipes", tone: "strong" },
        { text: "  ✓ fits this project", tone: "dim" },
      ],
    },
    BLANK,
    ...groups.flatMap(([group, recipes]) => [
      say(group, "strong"),
      ...recipes.map((recipe) => builtInLine(recipe, width)),
    ]),
    ...(builtIn.every(({ fits }) => fits)
      ? []
      : [say("`recipe plan NAME` says why one does not fit.", "dim")]),
    BLANK,
    say("Applied to this project", "strong"),
    ...[...byRecipe].flatMap(([name, records]) => recipeLines(name, records, width)),
    ...(applied.length > 0 ? [] : [say("  None yet.", "dim")]),
  ];
}
