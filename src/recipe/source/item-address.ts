// The names that the state has for `shadcn:…`. What the address leads to is for `<Shadcn>` to find.
import { relative, resolve } from "node:path";
import { toPosix } from "../../core/paths.js";
import { RecipeError } from "../../core/problem.js";
import { isUrl, withoutQuery } from "../../core/urls.js";
import type { SourceLookup } from "./source.js";

const PREFIX = "shadcn:";

export interface ItemRecipe {
  /** It stays the same from version to version. */
  id: string;
  /** What a later run finds it by. */
  source: string;
  /** The prop of `<Shadcn>`. A path starts at the project's root. */
  item: string;
}

/** The rest of the query stays, since it may be what names the item. */
function withoutCredentials(url: URL): string {
  const query = new URLSearchParams(
    [...url.searchParams].filter(([name]) => !/token|key|secret|sig|auth|pass|licen[cs]e/i.test(name)),
  );
  return url.origin + url.pathname + (query.size > 0 ? `?${query}` : "");
}

export function isItemAddress(spec: string): boolean {
  return spec.startsWith(PREFIX);
}

export function itemAt(spec: string, { from, root }: Pick<SourceLookup, "from" | "root">): ItemRecipe {
  const given = spec.slice(PREFIX.length);
  if (given === "")
    throw new RecipeError(`"${PREFIX}" needs the address of an item.`, {
      hint: "For example: shadcn:button",
    });
  if (isUrl(given) && URL.canParse(given)) {
    const id = PREFIX + withoutCredentials(new URL(given));
    return { id, source: id, item: given };
  }
  if (given.endsWith(".json")) {
    const path = toPosix(relative(root, resolve(from, given)));
    const item = path.startsWith("../") ? path : `./${path}`;
    return { id: PREFIX + item, source: PREFIX + item, item };
  }
  const item = given.replace(/^@shadcn\//, "");
  return { id: PREFIX + withoutQuery(item), source: PREFIX + item, item };
}
