import * as v from "valibot";
import { defineResource, RecipeError, type ResourceContext } from "../../provider.js";
import { filled } from "../props.js";
import { chosenId, contentful, spacePath, type Sys, versionOf } from "./connection.js";

interface KeyBody {
  sys: Sys;
  name: string;
  description?: string | null;
  accessToken: string;
  environments?: { sys: { id: string } }[];
}

interface ApiKey {
  id: string;
  name: string;
  accessToken: string;
  spaceId: unknown;
  environments: string[];
  description: string | null | undefined;
  version: number;
}

/** With `exact`, the key reaches these environments and no other. That is how an adopted key is put back. */
const props = v.object({ name: filled, environments: v.array(chosenId), exact: v.optional(v.boolean()) });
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
  };
}

function links(environments: string[]): object[] {
  return environments.map((id) => ({ sys: { type: "Link", linkType: "Environment", id } }));
}

function wantedEnvironments({ environments, exact }: Props, current: ApiKey): string[] {
  return exact ? environments : [...new Set([...current.environments, ...environments])];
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
  originalProps: ({ name, environments }: ApiKey) => ({ name, environments, exact: true }),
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
      environments: links(wantedEnvironments(given, current)),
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
