// The format of a registry's item.
import * as v from "valibot";
import { readJson, tryDecode } from "../../../edit.js";
import { RecipeError } from "../../../provider.js";
import { checked } from "../read-data.js";

export const ITEM_BYTES = 5 * 1024 * 1024;
const DEEPEST_JSON = 30;

const type = v.picklist(
  "ui component block hook lib page file item theme style base font example internal"
    .split(" ")
    .map((name) => `registry:${name}`),
);
const texts = v.optional(v.array(v.string()), []);
const values = v.optional(v.record(v.string(), v.string()), {});

/** A text is a value, or the body of a rule. A list repeats a property. */
export type CssTree = { [key: string]: string | (string | Record<string, string>)[] | CssTree };
const cssTree: v.GenericSchema<CssTree> = v.record(
  v.string(),
  v.union([
    v.string(),
    v.array(v.union([v.string(), v.record(v.string(), v.string())])),
    v.lazy(() => cssTree),
  ]),
);

const file = v.pipe(
  v.object({ path: v.string(), type, content: v.optional(v.string()), target: v.optional(v.string()) }),
  v.check(
    (given) => Boolean(given.target) || !["registry:page", "registry:file"].includes(given.type),
    'is a page or a file, and so needs a "target"',
  ),
);

const tailwindConfig = v.object({ theme: v.optional(v.record(v.string(), v.unknown()), {}), plugins: texts });

const schema = v.object({
  name: v.string(),
  type,
  description: v.optional(v.string()),
  docs: v.optional(v.string()),
  dependencies: texts,
  devDependencies: texts,
  registryDependencies: texts,
  files: v.optional(v.array(file), []),
  cssVars: v.optional(v.object({ theme: values, light: values, dark: values }), {}),
  css: v.optional(cssTree, {}),
  envVars: values,
  tailwind: v.optional(v.object({ config: v.optional(tailwindConfig, {}) }), {}),
});

export type Item = v.InferOutput<typeof schema>;
export type ItemFile = Item["files"][number];

function isTooDeep(value: unknown, depth = 0): boolean {
  if (typeof value !== "object" || value === null) return false;
  return depth > DEEPEST_JSON || Object.values(value).some((inner) => isTooDeep(inner, depth + 1));
}

/** The JSON of an item or a registry. `name` is its address in messages. */
export async function readRegistryJson(bytes: Buffer, name: string): Promise<unknown> {
  if (bytes.length > ITEM_BYTES)
    throw new RecipeError(`${name} is larger than the limit of 5 MB for an item.`, { hint: "Split it up." });
  const text = tryDecode(bytes)?.text ?? "";
  if (!/^\s*[[{/]/.test(text))
    throw new RecipeError(`${name} is ${/^\s*</.test(text) ? "a web page, and " : ""}not JSON.`, {
      hint: "Give the address of the item's .json file.",
    });
  const data = await readJson(text, name);
  if (!isTooDeep(data)) return data;
  throw new RecipeError(`${name} nests deeper than the limit of ${DEEPEST_JSON} levels.`, {
    hint: "Tell the registry's authors.",
  });
}

export function asItem(data: unknown, name: string): Item {
  const isList = v.is(v.object({ items: v.array(v.unknown()) }), data);
  const hint = isList ? "It is a whole registry. Name one of its items." : "Check the address.";
  return checked(schema, data, `${name} is not a registry item`, hint);
}

/** Such a file is copied as it is. */
export function isVerbatim({ type: kind }: Pick<ItemFile, "type">): boolean {
  return kind === "registry:file" || kind === "registry:item";
}

/** Such an item fits any project, and needs no components.json. */
export function isUniversal(item: Item): boolean {
  return isVerbatim(item) && item.files.every((one) => isVerbatim(one) && Boolean(one.target));
}
