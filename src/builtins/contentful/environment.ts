import * as v from "valibot";
import { defineResource, RecipeError, type ResourceContext } from "../../provider.js";
import { chosenId, contentful, notReady, spacePath } from "./connection.js";

interface EnvironmentBody {
  sys: { id: string; status?: { sys: { id: string } }; aliases?: { sys: { id: string } }[] };
}

type Outputs = { id: string; name: string; spaceId: unknown; aliases: string[]; hasFailed: boolean };

const LONGEST_WAIT_MILLISECONDS = 10 * 60_000;

function pathOf(context: ResourceContext<{ name: string }>, name: string): string {
  return `${spacePath(context)}/environments/${name}`;
}

/** A new environment is a copy of master, and cannot be used until the copying has ended. */
async function whenSettled(
  context: ResourceContext<{ name: string }>,
  name: string,
  first: EnvironmentBody,
): Promise<Outputs> {
  const client = await contentful(context);
  let body = first;
  let waited = 0;
  for (;;) {
    const status = body.sys.status?.sys.id ?? "ready";
    if (status === "ready" || status === "failed") {
      const aliases = body.sys.aliases?.map(({ sys }) => sys.id) ?? [];
      return { id: name, name, spaceId: context.parent?.["id"], aliases, hasFailed: status === "failed" };
    }
    if (waited > LONGEST_WAIT_MILLISECONDS) throw notReady(name, status);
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
    return body && whenSettled(context, name, body);
  },
  // One that has failed is refused here and not in `read`, so that it can still be destroyed.
  check(_context, { name }, current) {
    if (current?.hasFailed) throw notReady(name, "failed");
  },
  checkDestroy(_context, { name, aliases: [alias] }) {
    if (alias === undefined) return;
    throw new RecipeError(`The environment ${name} cannot be deleted: the alias ${alias} points to it.`, {
      hint: "Point the alias elsewhere first, or keep the environment by passing --forget with its address.",
    });
  },
  async create(context, { name }) {
    const body = await (
      await contentful(context)
    ).write<EnvironmentBody>("PUT", pathOf(context, name), { name });
    const outputs = await whenSettled(context, name, body);
    if (outputs.hasFailed) throw notReady(name, "failed");
    return outputs;
  },
  destroy: async (context, { name }) => (await contentful(context)).write("DELETE", pathOf(context, name)),
});
