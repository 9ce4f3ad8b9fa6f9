// Plan-time checks of what a token may do. Each refuses only what is known to fail, and leaves the rest to GitHub.
import { type Context, RecipeError } from "../../provider.js";
import { actorOf } from "./actor.js";
import { github, type Repository } from "./connection.js";
import { UNARCHIVE_HINT } from "./explain-denial.js";

const ROLE_NAMES = { push: "write", admin: "admin" };
type Role = keyof typeof ROLE_NAMES;

export function scopesFor(visibility: string | undefined): string[] {
  return visibility === "public" ? ["repo", "public_repo"] : ["repo"];
}

export async function requireScope(context: Context, accepted: string[], purpose: string): Promise<void> {
  const { scopes, server } = await github(context);
  if (!scopes || accepted.some((scope) => scopes.includes(scope))) return;
  throw new RecipeError(`The GitHub token lacks the scope "${accepted[0]}", which it needs to ${purpose}.`, {
    hint: `Make a token that has it, or run: gh auth refresh --scopes ${accepted[0]} --hostname ${server.host}`,
  });
}

/** Only a classic token's role is believed: an App is told that it has none, whatever it may do. */
export async function requireRole(
  context: Context,
  { name, roles }: Repository,
  role: Role,
  purpose: string,
): Promise<void> {
  if (!(await github(context)).scopes || roles[role] !== false) return;
  throw new RecipeError(
    `The token's user lacks the ${ROLE_NAMES[role]} role in ${name}, which it takes to ${purpose}.`,
    {
      hint: "Ask an admin of the repository for it, or use another token.",
    },
  );
}

/** No workflow can be given the permissions to administer a repository or to reach a project. */
export async function refuseActions(context: Context, purpose: string): Promise<void> {
  const { scopes, isFineGrained } = await github(context);
  if (scopes || isFineGrained || (await actorOf(context)).kind !== "actions") return;
  throw new RecipeError(`The token of GitHub Actions cannot ${purpose}.`, {
    hint: "Set GH_TOKEN to a GitHub App's token, or to a personal one.",
  });
}

export async function requireChangeable(
  context: Context,
  repository: Repository,
  purpose: string,
): Promise<void> {
  const { name, isArchived, isDisabled, visibility } = repository;
  if (isArchived) throw new RecipeError(`${name} is archived, so it is read-only.`, { hint: UNARCHIVE_HINT });
  if (isDisabled)
    throw new RecipeError(`${name} is disabled, so it cannot be changed.`, {
      hint: "Its owner can ask GitHub's support.",
    });
  await requireScope(context, scopesFor(visibility), purpose);
  await requireRole(context, repository, "push", purpose);
}

/** `repository` is undefined while it is yet to be created. */
export async function requireProjects(
  context: Context,
  repository: Repository | undefined,
  purpose: string,
): Promise<void> {
  await requireScope(context, ["project"], purpose);
  await refuseActions(context, purpose);
  const { scopes, isFineGrained } = await github(context);
  if (scopes || !repository?.isPersonal) return;
  if (!isFineGrained && (await actorOf(context)).kind === "user") return;
  const token = isFineGrained ? "A fine-grained token" : "A GitHub App";
  throw new RecipeError(`${token} cannot change a user's projects, and ${repository.owner} is a user.`, {
    hint: 'Use a classic token with the scopes "repo" and "project".',
  });
}
