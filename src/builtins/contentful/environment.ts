import * as v from "valibot";
import { defineResource, RecipeError, type ResourceContext } from "../../provider.js";
import { chosenId, contentful, spacePath } from "./connection.js";

interface EnvironmentBody {
  sys: { id: string; status?: { sys: { id: string } } };
}

type Outputs = { id: string; name: string; spaceId: unknown };

export const MASTER = "master";
const LONGEST_WAIT_MILLISECONDS = 10 * 60_000;

function pathOf(context: ResourceContext<{ name: string }>, name: string): string {
  return `${spacePath(context)}/environments/${name}`;
}

/** A new environment is a copy of master, and cannot be used until the copying has ended. */
async function whenReady(
  context: ResourceContext<{ name: string }>,
  name: string,
  first: EnvironmentBody,
): Promise<Outputs> {
  const client = await contentful(context);
  let body = first;
  let waited = 0;
  for (;;) {
    const status = body.sys.status?.sys.id ?? "ready";
    if (status === "ready") return { id: name, name, spaceId: context.parent?.["id"] };
    if (status === "failed" || waited > LONGEST_WAIT_MILLISECONDS) {
      throw new RecipeError(`The Contentful environment ${name} is not ready: its status is "${status}".`, {
        hint: "Look at it in the web app. If it has failed, delete it there and run again.",
      });
    }
    const delay = Math.min(5000, Math.max(100, waited));
    await context.wait(delay, `the environment ${name} is being prepared.`);
    waited += delay;
    body = await client.get<EnvironmentBody>(pathOf(context, name));
  }
}

export const Environment = defineResource({
  type: "ContentfulEnvironment",
  parent: "ContentfulSpace",
  props: v.object({ name: chosenId }),
  goesWithParent: true,
  id: ({ name }) => name,
  title: ({ name }) => `environment ${name}`,
  describeCreate: () => ({}),
  diff: () => [],
  async read(context, { name }): Promise<Outputs | undefined> {
    const body = await (await contentful(context)).find<EnvironmentBody>(pathOf(context, name));
    return body && whenReady(context, name, body);
  },
  create: async (context, { name }) =>
    whenReady(
      context,
      name,
      await (await contentful(context)).write<EnvironmentBody>("PUT", pathOf(context, name), { name }),
    ),
  destroy: async (context, { name }) => (await contentful(context)).write("DELETE", pathOf(context, name)),
});
