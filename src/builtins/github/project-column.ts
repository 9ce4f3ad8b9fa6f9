import * as v from "valibot";
import { defineResource, type Difference, RecipeError, type ResourceContext } from "../../provider.js";
import { changedFields } from "../http/changed-fields.js";
import { filled } from "../props.js";
import { requireProjects } from "./access.js";
import { type Option, readBoard, requireEditableColumns, writeBoard } from "./board.js";
import type { Repository } from "./connection.js";

interface Column {
  id: string | undefined;
  name: string;
  /** The names of all the board's columns, in order. */
  board: string[];
}

/** `order` is set only when an adopted board is restored. Otherwise the columns take the recipe's order. */
type Props = { name: string; order?: string[] };
type Context = ResourceContext<Props>;

const MOST_COLUMNS = 50;
const STARTER_COLUMNS = ["Todo", "In Progress", "Done"];

const isNamed = (name: string) => (other: { name: string }) =>
  other.name.toLowerCase() === name.toLowerCase();

function columnIn(options: Option[], name: string): Column {
  const option = options.find(isNamed(name));
  return { id: option?.id, name: option?.name ?? name, board: options.map((other) => other.name) };
}

/** The declared columns take the recipe's order, in the places that they hold among the others. */
function inRecipeOrder<Item extends Props>(items: Item[], context: Context, order?: string[]): Item[] {
  const declared = order?.map((name) => ({ name })) ?? context.declared<Props>("GithubProjectColumn");
  const rank = (item: Props): number => declared.findIndex(isNamed(item.name));
  const ordered = items.filter((item) => rank(item) >= 0).sort((a, b) => rank(a) - rank(b));
  return items.map((item) => (rank(item) >= 0 ? (ordered.shift() ?? item) : item));
}

function differences(given: Props, current: Column, context: Context): Difference[] {
  const board = current.board.map((name) => ({ name }));
  const positionIn = (columns: Props[]): number => columns.findIndex(isNamed(given.name)) + 1;
  const from = positionIn(board);
  const to = positionIn(inRecipeOrder(board, context, given.order));
  return [
    ...changedFields(given, current, ["name"]),
    ...(from === to ? [] : [{ field: "position", from, to }]),
  ];
}

/** A project that is yet to be created will have the starter columns. */
function needsWrite(context: Context, given: Props, current: Column | undefined): boolean {
  const starter = STARTER_COLUMNS.find((name) => isNamed(name)(given));
  const expected =
    !context.parent && starter ? { id: undefined, name: starter, board: STARTER_COLUMNS } : current;
  return !expected || differences(given, expected, context).length > 0;
}

async function checkChange(context: Context): Promise<void> {
  // A project that is yet to be created checks the token itself.
  if (context.parent)
    await requireProjects(
      context,
      context.ancestors["GithubRepo"] as Repository | undefined,
      "change a board",
    );
  await requireEditableColumns(context);
}

export const GithubProjectColumn = defineResource<Props, Column, { name: string }>({
  type: "GithubProjectColumn",
  parent: "GithubProject",
  props: v.object({ name: filled }),
  identity: [],
  goesWithParent: true,
  sharesOriginal: true,
  id: ({ name }) => name.toLowerCase(),
  title: ({ name }) => `column ${name}`,
  describeCreate: () => ({}),
  originalProps: ({ name, board }) => ({ name, order: board }),
  diff: differences,
  async read(context, { name }): Promise<Column | undefined> {
    const { options } = await readBoard(context);
    return options.some(isNamed(name)) ? columnIn(options, name) : undefined;
  },
  async check(context, given, current) {
    const declared = context.declared<Props>("GithubProjectColumn");
    const others = context.parent
      ? (await readBoard(context)).options.filter(({ name }) => !declared.some(isNamed(name)))
      : [];
    if (declared.length + others.length > MOST_COLUMNS)
      throw new RecipeError(`A board can have at most ${MOST_COLUMNS} columns.`, { hint: "Declare fewer." });
    if (!context.isOffline && needsWrite(context, given, current)) await checkChange(context);
  },
  checkDestroy: checkChange,
  async create(context, { name }) {
    const board = await readBoard(context);
    const declared = context.declared<Props>("GithubProjectColumn");
    // A new board comes with starter columns. They are ours to replace while nobody has used or changed them.
    const hasOnlyStarters =
      board.options.length === STARTER_COLUMNS.length &&
      STARTER_COLUMNS.every((starter) => board.options.some(isNamed(starter)));
    const isFresh = context.isParentOurs && board.cards === 0 && hasOnlyStarters;
    const kept = board.options.filter((option) => !isFresh || declared.some(isNamed(option.name)));
    const options = inRecipeOrder([...kept, { name, color: "GRAY", description: "" }], context);
    return columnIn(await writeBoard(context, board, options), name);
  },
  async update(context, { name, order }) {
    const board = await readBoard(context);
    const renamed = board.options.map((option) => (isNamed(name)(option) ? { ...option, name } : option));
    return columnIn(await writeBoard(context, board, inRecipeOrder(renamed, context, order)), name);
  },
  async destroy(context, { name }) {
    const board = await readBoard(context);
    const rest = board.options.filter((option) => !isNamed(name)(option));
    // GitHub ignores an empty list, so the last column gives way to the one that a new board starts with.
    await writeBoard(
      context,
      board,
      rest.length > 0 ? rest : [{ name: "Todo", color: "GREEN", description: "" }],
    );
  },
});
