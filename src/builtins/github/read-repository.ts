import { RecipeError, type ResourceContext } from "../../provider.js";
import type { Github } from "./client.js";
import { github, type Repository } from "./connection.js";
import { type GithubError, isCausedBy } from "./github-error.js";
import { repositoryBody } from "./repository-body.js";

export function partsOf(name: string): { owner: string; repo: string } {
  const [owner = "", repo = ""] = name.split("/");
  return { owner, repo };
}

function findById(client: Github, id: unknown): Promise<Repository | undefined> {
  return client.find("GET /repositories/{id}", { id }, repositoryBody);
}

/** Explains why the name no longer leads to the repository that the state knows. */
async function lostRepositoryError(
  client: Github,
  id: unknown,
  name: string,
  isNameTaken: boolean,
): Promise<RecipeError> {
  const { host, variable } = client.server;
  const moved = await findById(client, id);
  const forget = `--forget GithubRepo:${name.toLowerCase()}`;
  const serverNote =
    variable === "GH_HOST" ? `GH_HOST chose ${host}: check that it is the right server. ` : "";
  if (moved) {
    const takenNote = isNameTaken
      ? ", and another repository has taken its name. That one is left alone"
      : "";
    return new RecipeError(`The repository ${name} has been renamed to ${moved.name}${takenNote}.`, {
      hint: `${serverNote}Rename it back, or put the new name in the recipe and pass ${forget}.`,
    });
  }
  if (isNameTaken)
    return new RecipeError(
      `${name} is no longer the repository that the state knows: its id differs. It is left alone.`,
      {
        hint: `${serverNote}To adopt it, pass ${forget}.`,
      },
    );
  return new RecipeError(
    `GitHub answered 404 for ${name}, which the state says exists. It was deleted, or the token cannot see it.`,
    { hint: `${serverNote}Check the token's access. If it is truly gone, pass ${forget}.` },
  );
}

/** Only the id is taken from the redirect, since following it could send the token to another host. */
async function renamedError(client: Github, name: string, redirect: GithubError): Promise<RecipeError> {
  const id = /\/repositories\/(\d+)/.exec(String(redirect.headers["location"]))?.[1];
  const moved = id && (await findById(client, id));
  return moved
    ? new RecipeError(`The repository ${name} has been renamed to ${moved.name}.`, redirect.details)
    : redirect;
}

export async function readRepository(
  context: ResourceContext<unknown>,
  name: string,
): Promise<Repository | undefined> {
  const client = await github(context);
  const { recorded } = context;
  const knownId = recorded?.identity["id"];
  const found = await client
    .find("GET /repos/{owner}/{repo}", partsOf(name), repositoryBody)
    .catch(async (error: unknown) => {
      if (!isCausedBy(error, "moved")) throw error;
      throw knownId === undefined
        ? await renamedError(client, name, error)
        : await lostRepositoryError(client, knownId, name, false);
    });
  // Its deletion was sent and the answer not seen, so its absence is expected.
  if (!found && recorded?.isBeingDeleted) return undefined;
  if (knownId !== undefined && (found?.id !== knownId || found.name.toLowerCase() !== name.toLowerCase()))
    throw await lostRepositoryError(client, knownId, name, found !== undefined && found.id !== knownId);
  return found;
}
