import { posix } from "node:path";
import { downloadIfPresent, secureUrl } from "../../core/download.js";
import { fieldOf, RecipeError } from "../../core/problem.js";
import type { Source, SourceLookup } from "./source.js";

const SPEC = /^github:([\w.-]+\/[\w.-]+)(?:\/([^#]+))?(?:#(.+))?$/;

function encodePath(path: string): string {
  return path.split("/").map(encodeURIComponent).join("/");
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
  const token = env["GH_TOKEN"] || env["GITHUB_TOKEN"];
  const get = (route: string, accept: string, limit?: number): Promise<Buffer | undefined> => {
    const headers = {
      accept,
      "user-agent": "mdx-recipe",
      ...(token ? { authorization: `Bearer ${token}` } : {}),
    };
    return downloadIfPresent(`${api}/repos/${repository}/${route}`, { signal, headers, limit });
  };
  const found = await get(`commits/${encodePath(ref)}`, "application/vnd.github+json");
  if (!found) {
    throw new RecipeError(`GitHub has no repository ${repository} with the ref "${ref}".`, {
      hint: "Check the spelling. For a private repository, set GITHUB_TOKEN.",
    });
  }
  const commit = String(fieldOf(JSON.parse(found.toString()), "sha"));
  const entry = posix.join("/", path.endsWith(".mdx") ? path : `${path}.mdx`);
  return {
    id,
    spec,
    resolved: `github:${repository}${entry}#${commit}`,
    entry,
    join: (from, relative) => posix.join(posix.dirname(from), relative),
    read: (location, limit) =>
      get(`contents${encodePath(location)}?ref=${commit}`, "application/vnd.github.raw+json", limit),
    display: (location) => `github:${repository}${location}`,
  };
}
