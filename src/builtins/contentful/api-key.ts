import * as v from "valibot";
import { defineResource, RecipeError, type ResourceContext } from "../../provider.js";
import { filled } from "../props.js";
import { chosenId, contentful, spacePath, type Sys, versionOf } from "./connection.js";

interface Link {
  sys: { type: string; linkType: string; id: string };
}

interface KeyBody {
  sys: Sys;
  name: string;
  description?: string | null;
  accessToken: string;
  environments?: Link[];
}

interface ApiKey {
  id: string;
  name: string;
  accessToken: string;
  spaceId: unknown;
  environments: string[];
  links: Link[];
  description: string | null | undefined;
  version: number;
}

const props = v.object({
  name: filled,
  environments: v.array(chosenId),
  // To put a key back: whether it reached each environment that a recipe has named.
  reached: v.optional(v.record(v.string(), v.boolean())),
  // A state of format 1 has this instead, and the key then goes back to exactly its `environments`.
  exact: v.optional(v.boolean()),
});
type Props = v.InferOutput<typeof props>;

function outputsOf(
  context: ResourceContext<Props>,
  { sys, name, description, accessToken, environments = [] }: KeyBody,
): ApiKey {
  return {
    id: sys.id,
    version: sys.version,
    name,
    description,
    accessToken,
    spaceId: context.parent?.["id"],
    environments: environments.map((link) => link.sys.id),
    links: environments,
  };
}

/** A link that the key has goes back as it came, since it may be to an alias. */
function links(environments: string[], existing: Link[] = []): Link[] {
  return environments.map(
    (id) =>
      existing.find(({ sys }) => sys.id === id) ?? { sys: { type: "Link", linkType: "Environment", id } },
  );
}

function wantedEnvironments({ environments, reached = {}, exact }: Props, current: ApiKey): string[] {
  if (exact) return environments;
  if (Object.keys(reached).length === 0) return [...new Set([...current.environments, ...environments])];
  const staying = current.environments.filter((id) => reached[id] !== false);
  // Contentful takes an empty list to mean master, which the key may never have reached.
  return staying.length > 0 ? staying : environments;
}

export const ApiKey = defineResource<Props, ApiKey>({
  type: "ContentfulApiKey",
  parent: "ContentfulSpace",
  props,
  secrets: ["accessToken"],
  goesWithParent: true,
  sharesOriginal: true,
  id: ({ name }) => name,
  title: ({ name }) => `API key ${name}`,
  describeCreate: ({ environments }) => ({ environments }),
  keyedProps: ["reached"],
  originalProps: ({ name, environments }: ApiKey, given) => ({
    name,
    environments,
    reached: Object.fromEntries(given.environments.map((id) => [id, environments.includes(id)])),
  }),
  diff(given, current: ApiKey) {
    const to = wantedEnvironments(given, current);
    return to.toSorted().join() === current.environments.toSorted().join()
      ? []
      : [{ field: "environments", from: current.environments, to }];
  },
  async read(context, { name }): Promise<ApiKey | undefined> {
    const keys = (await (await contentful(context)).list<KeyBody>(`${spacePath(context)}/api_keys`)).map(
      (body) => outputsOf(context, body),
    );
    const known = keys.find(({ id }) => id === context.recorded?.identity["id"]);
    const [match, ...others] = keys.filter((key) => key.name === name);
    if (known || others.length === 0) return known ?? match;
    throw new RecipeError(`The space has ${others.length + 1} API keys named "${name}".`, {
      hint: "Rename all but one.",
    });
  },
  async create(context, { name, environments }) {
    return outputsOf(
      context,
      await (
        await contentful(context)
      ).write<KeyBody>("POST", `${spacePath(context)}/api_keys`, { name, environments: links(environments) }),
    );
  },
  async update(context, given, current) {
    // Leaving the environments out would reset them to master.
    const body = {
      name: current.name,
      description: current.description,
      environments: links(wantedEnvironments(given, current), current.links),
    };
    return outputsOf(
      context,
      await (
        await contentful(context)
      ).write<KeyBody>("PUT", `${spacePath(context)}/api_keys/${current.id}`, body, versionOf(current)),
    );
  },
  destroy: async (context, { id }) =>
    (await contentful(context)).write("DELETE", `${spacePath(context)}/api_keys/${id}`),
});
