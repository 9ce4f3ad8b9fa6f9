import * as v from "valibot";
import { defineResource, RecipeError, type ResourceContext } from "../../provider.js";
import { changedFields } from "../http/changed-fields.js";
import type { Github } from "./client.js";
import { github, type Repository } from "./connection.js";
import { GithubError } from "./github-error.js";

const props = v.object({
  name: v.pipe(v.string(), v.regex(/^\w[\w-]*\/(?!\.\.?$)[\w.-]+$/, 'Write it as "owner/repo"')),
  visibility: v.optional(v.pipe(v.string(), v.toLowerCase(), v.picklist(["private", "public", "internal"]))),
  description: v.optional(v.string()),
});
type Props = v.InferOutput<typeof props>;

interface RepositoryBody {
  id: number;
  node_id: string;
  name: string;
  full_name: string;
  owner: { login: string; node_id: string };
  html_url: string;
  clone_url: string;
  private: boolean;
  visibility?: string;
  description: string | null;
}

function visibilityOf(body: RepositoryBody): string {
  if (body.visibility === "internal") return "internal";
  return body.private ? "private" : "public";
}

function outputsOf(body: RepositoryBody): Repository {
  const {
    id,
    node_id: nodeId,
    full_name: name,
    name: repo,
    owner,
    html_url: url,
    clone_url: cloneUrl,
  } = body;
  return {
    id,
    nodeId,
    name,
    owner: owner.login,
    ownerNodeId: owner.node_id,
    repo,
    url,
    cloneUrl,
    visibility: visibilityOf(body),
    description: body.description ?? "",
  };
}

function partsOf(name: string): { owner: string; repo: string } {
  const [owner = "", repo = ""] = name.split("/");
  return { owner, repo };
}

/** Both fields are sent, because some servers read only `private`. */
function visibilityFields(visibility: string | undefined): object {
  return visibility === undefined ? {} : { private: visibility !== "public", visibility };
}

async function isOwnAccount(
  client: Github,
  context: ResourceContext<Props>,
  owner: string,
): Promise<boolean> {
  const { login } = await context.once("github viewer", () => client.rest<{ login: string }>("GET /user"));
  return login.toLowerCase() === owner.toLowerCase();
}

/** Explains why the name no longer leads to the repository that the state knows. */
async function lostRepositoryError(
  client: Github,
  context: ResourceContext<Props>,
  name: string,
  isNameTaken: boolean,
): Promise<RecipeError> {
  const id = context.recorded?.identity["id"];
  const moved =
    id === undefined ? undefined : await client.find<RepositoryBody>("GET /repositories/{id}", { id });
  const forget = `--forget GithubRepo:${name.toLowerCase()}`;
  if (moved) {
    const takenNote = isNameTaken
      ? ", and another repository has taken its name. That one is left alone"
      : "";
    return new RecipeError(`The repository ${name} has been renamed to ${moved.full_name}${takenNote}.`, {
      hint: `Rename it back, or put the new name in the recipe and pass ${forget}.`,
    });
  }
  if (isNameTaken)
    return new RecipeError(
      `${name} is no longer the repository that the state knows: its id differs. It is left alone.`,
      { hint: `To adopt it, pass ${forget}.` },
    );
  return new RecipeError(
    `GitHub answered 404 for ${name}, which the state says exists. It was deleted, or the token cannot see it.`,
    {
      hint: `Check the token's access. If it is truly gone, pass ${forget}.`,
    },
  );
}

export const GithubRepo = defineResource({
  type: "GithubRepo",
  props,
  sharesOriginal: true,
  id: ({ name }) => name.toLowerCase(),
  title: ({ name }) => `GitHub repository ${name}`,
  describeCreate: ({ visibility = "private", description }) => ({ visibility, description }),
  diff: (given, current: Repository) => changedFields(given, current, ["visibility", "description"]),
  async read(context, { name }): Promise<Repository | undefined> {
    const client = await github(context);
    const { recorded } = context;
    const knownId = recorded?.identity["id"];
    const body = await client
      .find<RepositoryBody>("GET /repos/{owner}/{repo}", partsOf(name))
      .catch(async (error: unknown) => {
        throw knownId !== undefined && error instanceof GithubError && error.status === 301
          ? await lostRepositoryError(client, context, name, false)
          : error;
      });
    // Its deletion was sent and the answer not seen, so its absence is expected.
    if (!body && recorded?.isBeingDeleted) return undefined;
    if (
      knownId !== undefined &&
      (body?.id !== knownId || body.full_name.toLowerCase() !== name.toLowerCase())
    ) {
      throw await lostRepositoryError(client, context, name, body !== undefined && body.id !== knownId);
    }
    return body && outputsOf(body);
  },
  async check(context, { name, visibility }, current) {
    if (current || context.isOffline) return;
    const client = await github(context);
    const { owner } = partsOf(name);
    const isOwn = await isOwnAccount(client, context, owner);
    client.requireScope(visibility === "public" ? ["repo", "public_repo"] : ["repo"], `create ${name}`);
    if (isOwn && visibility === "internal")
      throw new RecipeError(`${name} cannot be internal: only an organisation's repository can.`, {
        hint: "Make it private.",
      });
    if (
      isOwn ||
      (await context.once(`github org ${owner}`, () => client.find("GET /orgs/{org}", { org: owner })))
    )
      return;
    throw new RecipeError(
      `${name} does not exist or is hidden, and the token cannot create it: ${owner} is neither its user nor an organisation.`,
      {
        hint: "Check the owner's name, or use that owner's token.",
      },
    );
  },
  checkDestroy: async (context, { name }) =>
    (await github(context)).requireScope(["delete_repo"], `delete ${name}`),
  async create(context, { name, visibility = "private", description }) {
    const client = await github(context);
    const { owner, repo } = partsOf(name);
    const body = (await isOwnAccount(client, context, owner))
      ? await client.rest<RepositoryBody>("POST /user/repos", {
          name: repo,
          description,
          private: visibility !== "public",
        })
      : await client.rest<RepositoryBody>("POST /orgs/{org}/repos", {
          org: owner,
          name: repo,
          description,
          ...visibilityFields(visibility),
        });
    return outputsOf(body);
  },
  async update(context, { name, visibility, description }, current) {
    const fields = {
      ...partsOf(name),
      description,
      ...visibilityFields(visibility === current.visibility ? undefined : visibility),
    };
    return outputsOf(
      await (await github(context)).rest<RepositoryBody>("PATCH /repos/{owner}/{repo}", fields),
    );
  },
  destroy: async (context, { owner, repo }) =>
    (await github(context)).find("DELETE /repos/{owner}/{repo}", { owner, repo }),
});
