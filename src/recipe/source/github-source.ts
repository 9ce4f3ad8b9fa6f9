import { posix } from "node:path";
import { failureOf, isSuccess, type Reply, request } from "../../core/download.js";
import { fieldOf, RecipeError } from "../../core/problem.js";
import { secureUrl } from "../../core/urls.js";
import { filesBelow } from "./list-folder.js";
import type { ListedFile, Source, SourceLookup } from "./source.js";

const SPEC = /^github:([\w.-]+\/[\w.-]+)(?:\/([^#]+))?(?:#(.+))?$/;
const AS_JSON = "application/vnd.github+json";
const AS_BYTES = "application/vnd.github.raw+json";

function encodePath(path: string): string {
  return path.split("/").map(encodeURIComponent).join("/");
}

function jsonIn({ body }: Reply): unknown {
  try {
    return JSON.parse(body.toString());
  } catch {
    return undefined;
  }
}

/** What a failed request means, whichever it was. */
function refusal(reply: Reply, hasToken: boolean): RecipeError {
  const { status, headers } = reply;
  const said = fieldOf(jsonIn(reply), "message");
  if (typeof said !== "string" || status >= 500) return failureOf(reply);
  const reason = said.replace(/\.$/, "");
  const isUsedUp = headers.get("x-ratelimit-remaining") === "0" || headers.has("retry-after");
  if (status === 429 || (status === 403 && (isUsedUp || /rate limit/i.test(said))))
    return new RecipeError("GitHub's rate limit has been reached.", {
      hint: hasToken ? "Run again later." : "Set GITHUB_TOKEN, which raises the limit, or run again later.",
    });
  if (status === 401)
    return new RecipeError(
      `GitHub ${hasToken ? "rejected the token" : "asks for a token"} (401): ${reason}.`,
      {
        hint: "Set GH_TOKEN or GITHUB_TOKEN to a valid token. A public repository on github.com needs none.",
      },
    );
  return new RecipeError(`GitHub answered ${status}: ${reason}.`, {
    hint: status === 403 ? "The token needs the right to read the repository's contents." : undefined,
  });
}

function unknownCommit({ status }: Reply, repository: string, ref: string): RecipeError | undefined {
  if (status === 409)
    return new RecipeError(`The repository ${repository} is empty.`, { hint: "Push the recipe first." });
  if (status === 422)
    return new RecipeError(`The repository ${repository} has no branch, tag or commit "${ref}".`, {
      hint: "Check the spelling after the #.",
    });
  if (status !== 404) return undefined;
  return new RecipeError(`GitHub has no repository ${repository} with the ref "${ref}".`, {
    hint: "Check the spelling. For a private repository, set GITHUB_TOKEN.",
  });
}

/** Asked for a folder, a submodule or a broken link, GitHub describes it in JSON and sends no bytes. */
function isDescription(reply: Reply): boolean {
  if (!reply.headers.get("content-type")?.startsWith("application/json")) return false;
  const [entry] = [jsonIn(reply)].flat();
  return fieldOf(entry, "_links") !== undefined && fieldOf(entry, "sha") !== undefined;
}

/** Only a tree tells which files are executable. */
function filesInTree(reply: Reply, repository: string): ListedFile[] {
  const answer = jsonIn(reply);
  const tree = fieldOf(answer, "tree");
  if (!Array.isArray(tree) || fieldOf(answer, "truncated"))
    throw new RecipeError(`GitHub does not list all the files of ${repository}.`, {
      hint: "The repository may be too large for that. Run the recipe by its git+https address.",
    });
  return tree
    .filter((entry) => fieldOf(entry, "type") !== "tree")
    .map((entry) => ({
      path: String(fieldOf(entry, "path")),
      isExecutable: fieldOf(entry, "mode") === "100755",
    }));
}

/** An enterprise token is for an Enterprise Server alone, and not for one other than GH_HOST names. */
function tokenFor(api: string, env: SourceLookup["env"]): string | undefined {
  const isItsServer = api.endsWith("/api/v3") && [undefined, "", new URL(api).host].includes(env["GH_HOST"]);
  const enterprise = isItsServer ? env["GH_ENTERPRISE_TOKEN"] || env["GITHUB_ENTERPRISE_TOKEN"] : undefined;
  return (enterprise || env["GH_TOKEN"] || env["GITHUB_TOKEN"])?.trim();
}

/** The ref is resolved to a commit once, so that every file comes from the same one. */
export async function githubSource(id: string, spec: string, { env, signal }: SourceLookup): Promise<Source> {
  const [, repository, path = "recipe.mdx", ref = "HEAD"] = SPEC.exec(spec) ?? [];
  if (!repository)
    throw new RecipeError(`"${spec}" does not name a file on GitHub.`, {
      hint: "Write github:owner/repo/path[#ref].",
    });
  const api = secureUrl(env["GITHUB_API_URL"] || "https://api.github.com", "GITHUB_API_URL").href.replace(
    /\/$/,
    "",
  );
  const token = tokenFor(api, env);
  const get = (route: string, accept: string, limit?: number): Promise<Reply> => {
    const headers = {
      accept,
      "user-agent": "mdx-recipe",
      ...(token ? { authorization: `Bearer ${token}` } : {}),
    };
    return request(`${api}/repos/${repository}/${route}`, { signal, env, headers, limit, isCode: true });
  };
  const found = await get(`commits/${encodePath(ref)}`, AS_JSON);
  if (!isSuccess(found)) throw unknownCommit(found, repository, ref) ?? refusal(found, Boolean(token));
  const commit = fieldOf(jsonIn(found), "sha");
  if (typeof commit !== "string")
    throw new RecipeError(`${api} does not answer as GitHub's API does.`, {
      hint: "Check GITHUB_API_URL, and any proxy. For GitHub Enterprise Server it ends in /api/v3.",
    });
  const entry = posix.join("/", path.endsWith(".mdx") ? path : `${path}.mdx`);
  let tree: Promise<Reply> | undefined;
  return {
    id,
    spec,
    resolved: `github:${repository}${entry}#${commit}`,
    entry,
    join: (from, relative) => posix.join(posix.dirname(from), relative),
    async read(location, limit) {
      const reply = await get(`contents${encodePath(location)}?ref=${commit}`, AS_BYTES, limit);
      if (reply.status === 404) return undefined;
      if (!isSuccess(reply)) throw refusal(reply, Boolean(token));
      return isDescription(reply) ? undefined : reply.body;
    },
    async list(location) {
      const reply = await (tree ??= get(`git/trees/${commit}?recursive=1`, AS_JSON));
      if (!isSuccess(reply)) throw refusal(reply, Boolean(token));
      return filesBelow(location, filesInTree(reply, repository));
    },
    display: (location) => `github:${repository}${location}`,
  };
}
