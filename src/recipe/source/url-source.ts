import { failureOf, isSuccess, type Reply, request } from "../../core/download.js";
import { limits } from "../../core/limits.js";
import { RecipeError } from "../../core/problem.js";
import { secureUrl, withoutQuery } from "../../core/urls.js";
import type { Source, SourceLookup } from "./source.js";

const HAS_KNOWN_TYPE = /\.(?:mdx?|[cm]?[jt]s|[jt]sx)$/;

/** Such a page can pass for MDX that declares nothing, and then all that the recipe has made would be removed. */
function isWebPage(reply: Reply): boolean {
  return isSuccess(reply) && /^\s*<(?:!doctype html|html[\s>])/i.test(reply.body.toString("utf8", 0, 1000));
}

/** As in a browser, a file is where its redirects have led, and what it imports lies beside that. */
export async function urlSource(spec: string, { signal, env }: SourceLookup): Promise<Source> {
  const url = secureUrl(spec, "The recipe's address");
  if (url.username || url.password)
    throw new RecipeError("A recipe's address cannot hold a password.", {
      hint: "Download the recipe and run the file.",
    });
  const replies = new Map<string, Reply>();
  const fetchFile = async (location: string, limit: number): Promise<Reply> => {
    secureUrl(location, "A file of the recipe");
    const reply = replies.get(location) ?? (await request(location, { signal, env, limit, isCode: true }));
    if (!isSuccess(reply) && reply.status !== 404) throw failureOf(reply);
    if ((location === url.href || HAS_KNOWN_TYPE.test(withoutQuery(location))) && isWebPage(reply))
      throw new RecipeError(`${withoutQuery(reply.url)} is a web page, and not a file of a recipe.`, {
        hint: "It may be asking you to log in. Use the address of the raw file.",
      });
    replies.set(location, reply).set(reply.url, reply);
    return reply;
  };
  const final = (await fetchFile(url.href, limits.recipeBytes)).url;
  return {
    id: withoutQuery(url.href),
    spec: /token|key|secret|sig/i.test(url.search) ? withoutQuery(url.href) : url.href,
    resolved: withoutQuery(final),
    // A file's name tells how to compile it, and a download may end at one that tells nothing.
    entry: HAS_KNOWN_TYPE.test(withoutQuery(final)) ? final : url.href,
    join: (from, path) => new URL(path, replies.get(from)?.url ?? from).href,
    async read(location, limit) {
      const reply = await fetchFile(location, limit);
      return isSuccess(reply) ? reply.body : undefined;
    },
    display: withoutQuery,
  };
}
