import { posix } from "node:path";
import { RecipeError, secureUrl } from "../../../provider.js";

/** `name` is its spelling in messages and in the state, so it holds no token and no version. */
export type Address = { name: string } & (
  | { kind: "url"; url: string }
  | { kind: "file"; path: string }
  | { kind: "namespace"; namespace: string; item: string }
  | { kind: "github"; repository: string; item: string; ref: string | undefined }
);

export const OWN_NAMESPACE = "@shadcn";

/** A name goes into a URL that is sent the user's token, so it must not be able to lead elsewhere. */
const ITEM_NAME = /^\w[\w.+~-]*(?:\/\w[\w.+~-]*)*$/;
const IN_NAMESPACE = /^(@\w[\w-]*)\/(.+)$/;
const ON_GITHUB = /^(\w[\w-]*\/\.?\w[\w.-]*)\/([^#]+)(?:#(\w\S*))?$/;

function urlAddress(text: string): Address {
  const shown = text.replace(/[?#].*/, "").replace(/\/\/[^/]*@/, "//");
  secureUrl(shown, "The item's address");
  const url = new URL(text);
  if (url.username || url.password)
    throw new RecipeError(`The address of ${shown} cannot hold a password.`, {
      hint: 'Give the registry a namespace with "headers" in components.json.',
    });
  return { kind: "url", name: url.origin + url.pathname, url: url.href };
}

export function parseAddress(text: string): Address {
  if (/^https?:\/\//i.test(text)) return urlAddress(text);
  if (text.endsWith(".json")) return { kind: "file", name: posix.normalize(text), path: text };
  const [, repository, inRepository = "", ref] = ON_GITHUB.exec(text) ?? [];
  if (repository && ITEM_NAME.test(inRepository))
    return { kind: "github", name: `${repository}/${inRepository}`, repository, item: inRepository, ref };
  const [, namespace = OWN_NAMESPACE, item = text] = IN_NAMESPACE.exec(text) ?? [];
  if (ITEM_NAME.test(item))
    return { kind: "namespace", name: namespace === OWN_NAMESPACE ? item : text, namespace, item };
  throw new RecipeError(`${JSON.stringify(text)} is not the address of an item.`, {
    hint: "Write button, @acme/chart, owner/repo/item, a URL, or the path of a .json file.",
  });
}
