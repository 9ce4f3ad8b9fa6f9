import * as v from "valibot";
import { type Context, defineResource, type Difference, RecipeError } from "../../provider.js";
import { changedFields } from "../http/changed-fields.js";
import { refuseActions, requireChangeable, requireRole, requireScope, scopesFor } from "./access.js";
import { actorOf, isUser } from "./actor.js";
import { github, type Repository } from "./connection.js";
import { isCausedBy } from "./github-error.js";
import { partsOf, readRepository } from "./read-repository.js";
import { repositoryBody } from "./repository-body.js";

const props = v.object({
  name: v.pipe(v.string(), v.regex(/^\w[\w-]*\/(?!\.\.?$)[\w.-]+$/, 'Write it as "owner/repo"')),
  visibility: v.optional(v.pipe(v.string(), v.toLowerCase(), v.picklist(["private", "public", "internal"]))),
  description: v.optional(v.string()),
});
type Props = v.InferOutput<typeof props>;

const LONGEST_DESCRIPTION = 350;

function differences(given: Props, current: Repository): Difference[] {
  return changedFields(given, current, ["visibility", "description"]);
}

/** Both fields are sent, because some servers read only `private`. */
function visibilityFields(visibility: string | undefined): object {
  return visibility === undefined ? {} : { private: visibility !== "public", visibility };
}

function checkDescription({ name, description = "" }: Props): void {
  if (!/\p{Cc}/u.test(description) && [...description].length <= LONGEST_DESCRIPTION) return;
  throw new RecipeError(`GitHub does not accept the description of ${name}.`, {
    hint: `Keep it to ${LONGEST_DESCRIPTION} characters, with no line break, tab or other control character.`,
  });
}

function checkVisibility({ name, visibility }: Props, isPersonal: boolean): void {
  if (!isPersonal || visibility !== "internal") return;
  throw new RecipeError(`${name} cannot be internal: only an organisation's repository can.`, {
    hint: "Make it private.",
  });
}

async function checkCreate(context: Context, given: Props): Promise<void> {
  const { name, visibility } = given;
  const { owner } = partsOf(name);
  const client = await github(context);
  const actor = await actorOf(context);
  await requireScope(context, scopesFor(visibility), `create ${name}`);
  await refuseActions(context, `create ${name}, which does not exist or is hidden from it`);
  if (isUser(actor, owner)) return checkVisibility(given, true);
  const findOrganisation = () =>
    client.find("GET /orgs/{org}", { org: owner }, v.object({ login: v.string() }));
  if (await context.once(`github org ${owner}`, findOrganisation)) return;
  const cause =
    actor.kind === "user"
      ? `${owner} is neither its user nor an organisation`
      : `a GitHub App can create only an organisation's repository, and ${owner} is not an organisation`;
  throw new RecipeError(`${name} does not exist or is hidden, and the token cannot create it: ${cause}.`, {
    hint: "Check the owner's name, or use that owner's token.",
  });
}

function isNameTaken(error: unknown): boolean {
  return (
    isCausedBy(error, "invalid") &&
    error.problems.some(({ at, message }) => at === "name" && /already.exists/.test(message))
  );
}

export const GithubRepo = defineResource<Props, Repository, v.InferInput<typeof props>>({
  type: "GithubRepo",
  props,
  sharesOriginal: true,
  id: ({ name }) => name.toLowerCase(),
  title: ({ name }) => `GitHub repository ${name}`,
  describeCreate: ({ visibility = "private", description }) => ({ visibility, description }),
  diff: differences,
  read: (context, { name }): Promise<Repository | undefined> => readRepository(context, name),
  async check(context, given, current) {
    if (given.description !== current?.description) checkDescription(given);
    if (context.isOffline) return;
    if (!current) return checkCreate(context, given);
    if (differences(given, current).length === 0) return;
    checkVisibility(given, current.isPersonal);
    await requireChangeable(context, current, `change ${given.name}`);
    await refuseActions(context, `change ${given.name}`);
  },
  async checkDestroy(context, current) {
    const purpose = `delete ${current.name}`;
    await requireScope(context, ["delete_repo"], purpose);
    await requireRole(context, current, "admin", purpose);
    await refuseActions(context, purpose);
  },
  async create(context, { name, visibility = "private", description }) {
    const client = await github(context);
    const { owner, repo } = partsOf(name);
    const [route, fields] = isUser(await actorOf(context), owner)
      ? ["POST /user/repos", { private: visibility !== "public" }]
      : ["POST /orgs/{org}/repos", { org: owner, ...visibilityFields(visibility) }];
    return client
      .rest(route, { name: repo, description, ...fields }, repositoryBody)
      .catch((error: unknown) => {
        if (!isNameTaken(error)) throw error;
        throw new RecipeError(`${name} exists, but the token cannot see it.`, {
          hint: "Give the token or its App access to that repository, or choose another name.",
        });
      });
  },
  async update(context, { name, visibility, description }, current) {
    const fields = {
      ...partsOf(name),
      description,
      ...visibilityFields(visibility === current.visibility ? undefined : visibility),
    };
    return (await github(context)).rest("PATCH /repos/{owner}/{repo}", fields, repositoryBody);
  },
  destroy: async (context, { owner, repo, name }) =>
    (await github(context)).delete("/repos/{owner}/{repo}", { owner, repo }, name),
});
