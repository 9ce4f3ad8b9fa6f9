// From `@acme/chart` to the request that fetches it.
import * as v from "valibot";
import { type Context, didYouMean, isSecretName, RecipeError, secureUrl } from "../../../provider.js";
import { checked } from "../read-data.js";
import { OWN_NAMESPACE } from "./address.js";
import { readRegistryJson } from "./item.js";
import { get, type RegistryRequest } from "./request.js";

const template = v.pipe(v.string(), v.includes("{name}", "must have {name} in it"));
const texts = v.optional(v.record(v.string(), v.string()), {});

export const registriesSchema = v.optional(
  v.record(
    v.pipe(v.string(), v.startsWith("@", "must start with @")),
    v.pipe(
      v.unknown(),
      v.transform((given) => (typeof given === "string" ? { url: given } : given)),
      v.strictObject({ url: template, params: texts, headers: texts }),
    ),
  ),
  {},
);

export type Registries = v.InferOutput<typeof registriesSchema>;
type Registry = Registries[string];

/** What the project says about where its items come from. */
export interface Channels {
  registries: Registries;
  style: string;
}

const VARIABLE = /\$\{(\w+)\}/g;

/** A project's own files must not choose where the user's requests go, so this comes from the process alone. */
function baseUrl({ processEnv }: Context): string {
  const given = processEnv["REGISTRY_URL"] || "https://ui.shadcn.com/r";
  return secureUrl(given, "REGISTRY_URL").href.replace(/\/$/, "");
}

async function fromDirectory(context: Context, namespace: string, own: string[]): Promise<Registry> {
  const what = `directory of registries, to look up ${namespace}`;
  const bytes = await get(context, what, { url: `${baseUrl(context)}/registries.json` });
  const listed = checked(
    v.array(v.object({ name: v.string(), url: v.string() })),
    await readRegistryJson(bytes, "The directory of registries"),
    "The directory of registries cannot be read",
    `Add ${namespace} to "registries" in components.json.`,
  );
  const url = listed.find(({ name }) => name === namespace)?.url;
  // The directory is outside data, and must not name a variable to be sent.
  if (url !== undefined && !url.includes("${")) return { url, params: {}, headers: {} };
  throw new RecipeError(`The registry ${namespace} is not set up.`, {
    hint:
      didYouMean(namespace, url ? [] : [...own, ...listed.map(({ name }) => name)]) ??
      `Add "${namespace}": "https://…/{name}.json" to "registries" in components.json.`,
  });
}

function unsetIn(context: Context, text: string): string[] {
  return [...text.matchAll(VARIABLE)].flatMap(([, name = ""]) => (context.env(name) ? [] : name));
}

function expanded(context: Context, text: string, isSecret = false): string {
  return text.replace(VARIABLE, (_, name: string) => {
    const value = context.env(name) ?? "";
    if (isSecret) context.markSecret(value, name);
    return value;
  });
}

/** An entry whose variable is not set is left out, so that a registry's free items need no token. */
function expandedEntries(context: Context, entries: Record<string, string>): [string, string][] {
  return Object.entries(entries)
    .filter(([, value]) => value.trim() !== "" && unsetIn(context, value).length === 0)
    .map(([name, value]) => {
      const isLiteralSecret = !value.includes("${") && (isSecretName(name) || /^authorization$/i.test(name));
      if (isLiteralSecret) context.markSecret(value.replace(/^\w+ /, ""), name);
      return [name, expanded(context, value, true).trim()];
    });
}

function urlFor(context: Context, namespace: string, { url }: Registry, item: string, style: string): URL {
  const [unset] = unsetIn(context, url);
  if (unset)
    throw new RecipeError(`The address of the registry ${namespace} needs ${unset}, which is not set.`, {
      hint: "Set it in the environment, .env.local or .env.",
    });
  const address = expanded(context, url).replaceAll("{style}", style);
  if (/^\w+:\/\/[^/]*\{name\}/.test(address) && item.includes("/"))
    throw new RecipeError(`"${item}" would lead away from the registry ${namespace}.`, {
      hint: "Its names are part of a host's name, so they cannot hold a slash.",
    });
  return secureUrl(address.replaceAll("{name}", item), `The address of the registry ${namespace}`);
}

export async function requestFor(
  context: Context,
  { registries, style }: Channels,
  { namespace, item }: { namespace: string; item: string },
): Promise<RegistryRequest> {
  if (namespace === OWN_NAMESPACE) return { url: `${baseUrl(context)}/styles/${style}/${item}.json` };
  const registry =
    registries[namespace] ?? (await fromDirectory(context, namespace, Object.keys(registries)));
  const { params, headers } = registry;
  const url = urlFor(context, namespace, registry, item, style);
  for (const [name, value] of expandedEntries(context, params)) url.searchParams.append(name, value);
  const unset = unsetIn(context, JSON.stringify([params, headers]));
  return {
    url: url.href,
    headers: Object.fromEntries(
      expandedEntries(context, headers).map(([name, value]) => [name.toLowerCase(), value]),
    ),
    loginHint:
      unset.length > 0
        ? `Set ${[...new Set(unset)].join(" and ")} in the environment, .env.local or .env.`
        : `Check the "headers" of ${namespace} in components.json, and the token that they send.`,
  };
}
