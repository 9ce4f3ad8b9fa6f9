// An item of a repository that has a registry.json, and no built files.
import { posix } from "node:path";
import * as v from "valibot";
import { tryDecode } from "../../../edit.js";
import { type Context, didYouMean, RecipeError, secureUrl } from "../../../provider.js";
import { checked } from "../read-data.js";
import type { Address } from "./address.js";
import { asItem, type Item, readRegistryJson } from "./item.js";
import { get } from "./request.js";

type GithubAddress = Extract<Address, { kind: "github" }>;

const MOST_INCLUDES = 100;
const MOST_FILES = 200;

const registrySchema = v.object({
  include: v.optional(v.array(v.string()), []),
  items: v.optional(v.array(v.looseObject({ name: v.string() })), []),
});

function readFile(context: Context, { repository, ref }: GithubAddress, path: string): Promise<Buffer> {
  if (/^(?:\.\.|\/)/.test(path))
    throw new RecipeError(`The registry of ${repository} names ${path}, which is outside it.`, {
      hint: "Tell the registry's authors.",
    });
  const { GITHUB_API_URL, GH_TOKEN, GITHUB_TOKEN } = context.processEnv;
  const api = secureUrl(GITHUB_API_URL || "https://api.github.com", "GITHUB_API_URL").href.replace(/\/$/, "");
  const token = (GH_TOKEN || GITHUB_TOKEN)?.trim();
  if (token) context.markSecret(token, "GITHUB_TOKEN");
  const route = path.split("/").map(encodeURIComponent).join("/");
  return get(context, `file ${path} in ${repository}`, {
    url: `${api}/repos/${repository}/contents/${route}${ref ? `?ref=${encodeURIComponent(ref)}` : ""}`,
    headers: {
      accept: "application/vnd.github.raw+json",
      ...(token && { authorization: `Bearer ${token}` }),
    },
    loginHint: "Set GITHUB_TOKEN to a token that can read the repository. It also raises the rate limit.",
  });
}

/** The paths in an included registry start at its own folder. */
async function withContents(
  context: Context,
  address: GithubAddress,
  item: Item,
  folder: string,
): Promise<Item> {
  if (item.files.length > MOST_FILES)
    throw new RecipeError(
      `${address.name} has more than the limit of ${MOST_FILES} files for an item on GitHub.`,
      {
        hint: "Use the address of the built item.",
      },
    );
  const files = item.files.map(async (file) => {
    const path = posix.join(folder, file.path);
    const content = tryDecode(await readFile(context, address, path))?.text;
    if (content !== undefined) return { ...file, path, content };
    throw new RecipeError(`${path} of ${address.name} is not text.`, { hint: "An item can hold only text." });
  });
  return { ...item, files: await Promise.all(files) };
}

export async function githubItem(context: Context, address: GithubAddress): Promise<Item> {
  const paths = new Set(["registry.json"]);
  const names: string[] = [];
  for (const path of paths) {
    const where = `${address.repository}/${path}`;
    if (paths.size > MOST_INCLUDES)
      throw new RecipeError(`${where} includes more than the limit of ${MOST_INCLUDES} registries.`, {
        hint: "Use the address of the built item.",
      });
    const data = await readRegistryJson(await readFile(context, address, path), where);
    const { items, include } = checked(registrySchema, data, `${where} is no registry`, "Check the address.");
    const found = items.find(({ name }) => name === address.item);
    if (found) return withContents(context, address, asItem(found, address.name), posix.dirname(path));
    names.push(...items.map(({ name }) => name));
    for (const included of include) paths.add(posix.join(posix.dirname(path), included));
  }
  throw new RecipeError(`The registry of ${address.repository} has no item "${address.item}".`, {
    hint: didYouMean(address.item, names) ?? "Check its name.",
  });
}
