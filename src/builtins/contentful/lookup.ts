// What the checks of a plan read of an environment. Each thing is asked for once in a run.
import type { ResourceContext } from "../../provider.js";
import { contentful, environmentPath } from "./connection.js";

type Context = ResourceContext<unknown>;

export interface Locales {
  default: string;
  /** The others in which a required, localized field must have a value. */
  required: string[];
}

function answers(context: Context): Map<string, Promise<unknown>> {
  return context.once("contentful lookups", () => new Map<string, Promise<unknown>>());
}

/** `path` starts at the environment. Undefined if the object is absent, or the space is yet to be created. */
export async function lookUp<Body>(context: Context, path: string): Promise<Body | undefined> {
  if (!context.ancestors["ContentfulSpace"]) return undefined;
  const key = `${environmentPath(context)}/${path}`;
  const answer = answers(context).get(key) ?? contentful(context).then((client) => client.find(key));
  answers(context).set(key, answer);
  return answer as Promise<Body | undefined>;
}

/** Later lookups see what the run has written. */
export function noteWritten(context: Context, path: string, body: object): void {
  answers(context).set(`${environmentPath(context)}/${path}`, Promise.resolve(body));
}

export async function localesOf(context: Context): Promise<Locales> {
  const ofNewSpace = { default: "en-US", required: [] };
  if (!context.ancestors["ContentfulSpace"]) return ofNewSpace;
  const path = `${environmentPath(context)}/locales`;
  const locales = await context.once(`contentful ${path}`, async () =>
    (await contentful(context)).list<{ code: string; default: boolean; optional?: boolean }>(path),
  );
  return {
    default: locales.find((locale) => locale.default)?.code ?? ofNewSpace.default,
    required: locales
      .filter((locale) => !locale.default && locale.optional === false)
      .map(({ code }) => code),
  };
}
