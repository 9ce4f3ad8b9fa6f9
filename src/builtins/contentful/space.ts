import * as v from "valibot";
import { type Context, defineResource, RecipeError } from "../../provider.js";
import { changedFields } from "../http/changed-fields.js";
import { filled } from "../props.js";
import { chosenId, contentful, type Sys, versionOf } from "./connection.js";

interface SpaceBody {
  sys: Sys;
  name: string;
}

interface Space {
  id: string;
  name: string;
  version: number;
}

function outputsOf({ sys, name }: SpaceBody): Space {
  return { id: sys.id, name, version: sys.version };
}

function organizationOf(context: Context): Record<string, string | undefined> {
  return { "X-Contentful-Organization": context.env("CONTENTFUL_ORGANIZATION_ID") };
}

export const ContentfulSpace = defineResource({
  type: "ContentfulSpace",
  props: v.pipe(
    v.object({ name: v.optional(filled), id: v.optional(chosenId) }),
    v.check(
      ({ name, id }) => name !== undefined || id !== undefined,
      'needs a "name", or the "id" of an existing space',
    ),
  ),
  sharesOriginal: true,
  id: ({ name, id }) => name ?? id ?? "",
  title: ({ name, id }) => `Contentful space ${name ?? id}`,
  describeCreate: () => ({}),
  // Given an id, the name is only what the recipe calls the space.
  diff: (given, current: Space) => (given.id === undefined ? changedFields(given, current, ["name"]) : []),
  async read(context, { name, id }): Promise<Space | undefined> {
    const client = await contentful(context);
    const knownId = id ?? (context.recorded?.identity["id"] as string | undefined);
    if (knownId !== undefined) {
      const body = await client.find<SpaceBody>(`/spaces/${encodeURIComponent(knownId)}`);
      if (body || context.recorded?.isBeingDeleted) return body && outputsOf(body);
      throw new RecipeError(
        `Contentful answered 404 for the space ${knownId}. It was deleted, or the token cannot see it.`,
        {
          hint: id
            ? "Check the id and the token."
            : `Check the token's access. If it is truly gone, pass --forget "ContentfulSpace:${name}".`,
        },
      );
    }
    const spaces = await client.list<SpaceBody>(
      "/spaces",
      { order: "sys.createdAt" },
      organizationOf(context),
    );
    const [match, ...others] = spaces.filter((space) => space.name === name);
    if (others.length === 0) return match && outputsOf(match);
    throw new RecipeError(`${others.length + 1} Contentful spaces are named "${name}".`, {
      hint: `Say which with id="…": ${[match, ...others].map((space) => space?.sys.id).join(", ")}.`,
    });
  },
  async create(context, { name }) {
    return outputsOf(
      await (
        await contentful(context)
      ).write<SpaceBody>("POST", "/spaces", { name }, organizationOf(context)),
    );
  },
  update: async (context, { name }, current) =>
    outputsOf(
      await (
        await contentful(context)
      ).write<SpaceBody>("PUT", `/spaces/${current.id}`, { name }, versionOf(current)),
    ),
  destroy: async (context, { id }) => (await contentful(context)).write("DELETE", `/spaces/${id}`),
});
