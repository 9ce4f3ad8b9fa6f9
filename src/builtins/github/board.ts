import * as v from "valibot";
import { type Context, RecipeError, type ResourceContext } from "../../provider.js";
import { github } from "./connection.js";
import type { Problem } from "./reply.js";

export interface Option {
  id?: string;
  name: string;
  color: string;
  description: string;
}

/** A board's columns are the options of its Status field. */
export interface Board {
  fieldId: string;
  options: Option[];
  cards: number;
}

const FIELD = "... on ProjectV2SingleSelectField { id options { id name color description } }";
const options = v.array(
  v.object({ id: v.string(), name: v.string(), color: v.string(), description: v.nullish(v.string(), "") }),
);
const names = v.nullish(v.array(v.object({ name: v.string() })), []);

const READ = {
  query: `query($id: ID!) { node(id: $id) { ... on ProjectV2 { items(first: 1) { totalCount } field(name: "Status") { ${FIELD} } } } }`,
  shape: v.object({
    node: v.object({
      items: v.object({ totalCount: v.number() }),
      field: v.nullable(v.partial(v.object({ id: v.string(), options }))),
    }),
  }),
  tolerates: ({ kind, at }: Problem) => kind === "NOT_FOUND" && at === "node.field",
};
const UPDATE = {
  query: `mutation($input: UpdateProjectV2FieldInput!) { updateProjectV2Field(input: $input) { projectV2Field { ${FIELD} } } }`,
  shape: v.object({ updateProjectV2Field: v.object({ projectV2Field: v.object({ options }) }) }),
};
const SCHEMA = {
  query: `query { option: __type(name: "ProjectV2SingleSelectFieldOptionInput") { inputFields { name } }
    mutation: __type(name: "Mutation") { fields { name } } }`,
  shape: v.object({
    option: v.nullable(v.object({ inputFields: names })),
    mutation: v.nullable(v.object({ fields: names })),
  }),
};

/** The board of the enclosing project. */
export async function readBoard(context: ResourceContext<unknown>): Promise<Board> {
  const { id, name } = context.parent ?? {};
  const load = async (): Promise<Board> => {
    const { data } = await (await github(context)).graphql("read", READ, { id });
    const { field, items } = data.node;
    if (field?.id && field.options)
      return { fieldId: field.id, options: field.options, cards: items.totalCount };
    throw new RecipeError(`The project "${String(name)}" has no single-select field named Status.`, {
      hint: "Add one: its options are the columns.",
    });
  };
  // The list is replaced whole and has no version, so a write must start from a fresh read.
  return context.isApplying ? load() : context.once(`github board ${String(id)}`, load);
}

/** The schema is asked, and not the version, so that a server works as soon as it can. */
export async function requireEditableColumns(context: Context): Promise<void> {
  const client = await github(context);
  const { data } = await context.once("github schema", () => client.graphql("read", SCHEMA));
  const canUpdate = data.mutation?.fields.some(({ name }) => name === "updateProjectV2Field");
  if (canUpdate && data.option?.inputFields.some(({ name }) => name === "id")) return;
  const { enterpriseVersion, server } = client;
  const product = enterpriseVersion
    ? `GitHub Enterprise Server ${enterpriseVersion}`
    : "a GitHub Enterprise Server too old for it";
  const cause = canUpdate
    ? "its API takes no id for a single-select option, so every card would lose its column"
    : "its API cannot update a project's field";
  throw new RecipeError(
    `A board's columns cannot be changed on ${server.host}, which is ${product}: ${cause}.`,
    {
      hint: "Leave <GithubProjectColumn> out and set the columns on GitHub, or upgrade the server.",
    },
  );
}

/** Each option is sent with its id. Without it GitHub makes a new option, and every card loses its column. */
export async function writeBoard(context: Context, { fieldId }: Board, wanted: Option[]): Promise<Option[]> {
  await requireEditableColumns(context);
  const input = { fieldId, singleSelectOptions: wanted };
  const { data } = await (await github(context)).graphql("create", UPDATE, { input });
  return data.updateProjectV2Field.projectV2Field.options;
}
