import colorNames from "color-name";
import * as v from "valibot";
import { defineResource, type Difference, RecipeError, type ResourceContext } from "../../provider.js";
import { changedFields } from "../http/changed-fields.js";
import { requireChangeable } from "./access.js";
import { github, type Repository } from "./connection.js";
import { isCausedBy } from "./github-error.js";

function hexOf(color: string): string {
  const name = color.trim().toLowerCase();
  if (Object.hasOwn(colorNames, name))
    return Buffer.from(colorNames[name as keyof typeof colorNames]).toString("hex");
  return name.replace(/^#/, "").replace(/^(.)(.)(.)$/, "$1$1$2$2$3$3");
}

const text = v.pipe(
  v.union([v.string(), v.number()], "Expected text"),
  v.transform((value) => String(value).trim()),
);

const props = v.pipe(
  v.object({
    name: v.optional(text),
    color: v.optional(
      v.pipe(
        v.string(),
        v.transform(hexOf),
        v.regex(/^[0-9a-f]{6}$/, 'Expected hex, such as "ff6347", or a CSS name, such as "tomato"'),
      ),
    ),
    description: v.optional(v.pipe(text, v.maxLength(100, "GitHub allows 100 characters"))),
  }),
  v.transform(({ name, color, description }) => ({ name: name ?? description ?? "", color, description })),
  v.check(({ name }) => !/^\.{0,2}$/.test(name), 'needs a "name", or a "description" to use as its name'),
  v.check(
    ({ name }) => [...name].length <= 50,
    "has a name longer than the 50 characters that GitHub allows",
  ),
);

interface Label {
  name: string;
  color: string;
  description: string;
}
type Props = v.InferOutput<typeof props>;

/** GitHub's own colour for a label made with none. */
const DEFAULT_COLOR = "ededed";

const labelBody = v.object({
  name: v.string(),
  color: v.pipe(v.string(), v.toLowerCase()),
  description: v.nullish(v.string(), ""),
});

function differences(given: Props, current: Label): Difference[] {
  return changedFields(given, current, ["name", "color", "description"]);
}

async function checkChange({ parent, ...context }: ResourceContext<Props>): Promise<void> {
  if (parent) await requireChangeable(context, parent as unknown as Repository, "change labels");
}

function repositoryOf(context: ResourceContext<Props>): { owner: string; repo: string } {
  const { owner, repo } = context.parent as unknown as Repository;
  return { owner, repo };
}

/** One listing serves all the labels of a repository. A write keeps it up to date, and a failed one drops it. */
function listing(context: ResourceContext<Props>): { labels?: Promise<Map<string, Label>> | undefined } {
  return context.once(`github labels ${String(context.parent?.["id"])} ${context.isApplying}`, () => ({}));
}

async function write(
  context: ResourceContext<Props>,
  route: string,
  name: string,
  fields: object,
): Promise<Label> {
  const shared = listing(context);
  try {
    const label = await (
      await github(context)
    ).rest(route, { ...repositoryOf(context), ...fields }, labelBody);
    (await shared.labels)?.set(name.toLowerCase(), label);
    return label;
  } catch (error) {
    shared.labels = undefined;
    throw error;
  }
}

export const GithubLabel = defineResource<Props, Label, v.InferInput<typeof props>>({
  type: "GithubLabel",
  parent: "GithubRepo",
  props,
  identity: [],
  goesWithParent: true,
  sharesOriginal: true,
  id: ({ name }) => name.toLowerCase(),
  title: ({ name }) => `label ${name}`,
  describeCreate: ({ name, color, description }) => ({
    color,
    description: description === name ? undefined : description,
  }),
  diff: differences,
  async read(context, { name }): Promise<Label | undefined> {
    const client = await github(context);
    const list = async (): Promise<Map<string, Label>> => {
      const labels = await client.list("GET /repos/{owner}/{repo}/labels", repositoryOf(context), labelBody);
      return new Map(labels.map((label) => [label.name.toLowerCase(), label]));
    };
    return (await (listing(context).labels ??= list())).get(name.toLowerCase());
  },
  async check(context, given, current) {
    if (!current || differences(given, current).length > 0) await checkChange(context);
  },
  checkDestroy: checkChange,
  create: (context, { name, color = DEFAULT_COLOR, description }) =>
    write(context, "POST /repos/{owner}/{repo}/labels", name, { name, color, description }).catch(
      (error: unknown) => {
        // A new repository's default labels can turn up after it has been listed. Reading again finds this one.
        throw isCausedBy(error, "invalid") && error.problems.some(({ kind }) => kind === "already_exists")
          ? new RecipeError(error.message, { transient: true })
          : error;
      },
    ),
  update: (context, { name, color, description }, current) =>
    write(context, "PATCH /repos/{owner}/{repo}/labels/{label}", name, {
      label: current.name,
      new_name: name,
      color,
      description,
    }),
  destroy: async (context, { name }) =>
    (await github(context)).delete(
      "/repos/{owner}/{repo}/labels/{label}",
      { ...repositoryOf(context), label: name },
      `the label ${name}`,
    ),
});
