import * as v from "valibot";
import { defineResource, RecipeError, type ResourceContext } from "../../provider.js";
import { changedFields } from "../http/changed-fields.js";
import { filled } from "../props.js";
import { github } from "./connection.js";

interface Option {
  id?: string;
  name: string;
  color: string;
  description: string;
}

/** A board's columns are the options of its Status field. */
interface StatusField {
  id: string;
  options: Option[];
}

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
const STARTER_COLUMNS = "done,in progress,todo";
const FIELD = "... on ProjectV2SingleSelectField { id options { id name color description } }";
const READ = `query($id: ID!) { node(id: $id) { ... on ProjectV2 { items(first: 1) { totalCount } field(name: "Status") { ${FIELD} } } } }`;
const UPDATE = `mutation($input: UpdateProjectV2FieldInput!) { updateProjectV2Field(input: $input) { projectV2Field { ${FIELD} } } }`;

const isNamed = (name: string) => (other: { name: string }) =>
  other.name.toLowerCase() === name.toLowerCase();

async function readBoard(context: Context): Promise<StatusField & { cards: number }> {
  const load = async (): Promise<StatusField & { cards: number }> => {
    const { node } = await (
      await github(context)
    ).graphql<{ node: { items: { totalCount: number }; field: Partial<StatusField> | null } }>("read", READ, {
      id: context.parent?.["id"],
    });
    if (!node.field?.id)
      throw new RecipeError(
        `The project "${String(context.parent?.["name"])}" has no single-select field named Status.`,
        { hint: "Add one: its options are the columns." },
      );
    return { id: node.field.id, options: node.field.options ?? [], cards: node.items.totalCount };
  };
  // The list is replaced whole and has no version, so a write must start from a fresh read.
  return context.isApplying ? load() : context.once(`github board ${String(context.parent?.["id"])}`, load);
}

/** Each option is sent with its id. Without it GitHub makes a new option, and every card loses its column. */
async function writeBoard(
  context: Context,
  field: StatusField,
  options: Option[],
  name: string,
): Promise<Column> {
  const input = { fieldId: field.id, singleSelectOptions: options };
  const result = await (
    await github(context)
  ).graphql<{ updateProjectV2Field: { projectV2Field: StatusField } }>("create", UPDATE, { input });
  return columnIn(result.updateProjectV2Field.projectV2Field.options, name);
}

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
  diff(given, current: Column, context) {
    const board = current.board.map((name) => ({ name }));
    const positionIn = (columns: Props[]): number => columns.findIndex(isNamed(given.name)) + 1;
    const from = positionIn(board);
    const to = positionIn(inRecipeOrder(board, context, given.order));
    return [
      ...changedFields(given, current, ["name"]),
      ...(from === to ? [] : [{ field: "position", from, to }]),
    ];
  },
  async read(context, { name }): Promise<Column | undefined> {
    const { options } = await readBoard(context);
    return options.some(isNamed(name)) ? columnIn(options, name) : undefined;
  },
  async check(context) {
    const declared = context.declared<Props>("GithubProjectColumn");
    const others = context.parent
      ? (await readBoard(context)).options.filter(({ name }) => !declared.some(isNamed(name)))
      : [];
    if (declared.length + others.length > MOST_COLUMNS)
      throw new RecipeError(`A board can have at most ${MOST_COLUMNS} columns.`, { hint: "Declare fewer." });
  },
  async create(context, { name }) {
    const field = await readBoard(context);
    const declared = context.declared<Props>("GithubProjectColumn");
    // A new board comes with starter columns. They are ours to replace while nobody has used or changed them.
    const names = field.options.map((option) => option.name.toLowerCase());
    const isFresh = context.isParentOurs && field.cards === 0 && names.sort().join() === STARTER_COLUMNS;
    const kept = field.options.filter((option) => !isFresh || declared.some(isNamed(option.name)));
    return writeBoard(
      context,
      field,
      inRecipeOrder([...kept, { name, color: "GRAY", description: "" }], context),
      name,
    );
  },
  async update(context, { name, order }) {
    const field = await readBoard(context);
    return writeBoard(
      context,
      field,
      inRecipeOrder(
        field.options.map((option) => (isNamed(name)(option) ? { ...option, name } : option)),
        context,
        order,
      ),
      name,
    );
  },
  async destroy(context, { name }) {
    const field = await readBoard(context);
    const rest = field.options.filter((option) => !isNamed(name)(option));
    // GitHub ignores an empty list, so the last column gives way to the one that a new board starts with.
    await writeBoard(
      context,
      field,
      rest.length > 0 ? rest : [{ name: "Todo", color: "GREEN", description: "" }],
      name,
    );
  },
});
