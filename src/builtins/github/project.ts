import * as v from "valibot";
import { defineResource, isRecipeError, RecipeError, type ResourceContext } from "../../provider.js";
import { filled } from "../props.js";
import { requireProjects } from "./access.js";
import type { Github, Operation } from "./client.js";
import { github, type Repository } from "./connection.js";
import {
  listProjects,
  type Project,
  PROJECT_FIELDS,
  projectFrom,
  type ProjectList,
  projectNode,
} from "./project-list.js";

type Context = ResourceContext<{ name: string }>;

/** A mutation of which we need only know that it gave a payload. */
function mutation(name: string, input: string): Operation<unknown> {
  return {
    query: `mutation($input: ${input}!) { ${name}(input: $input) { clientMutationId } }`,
    shape: v.object({ [name]: v.object({}) }),
  };
}

const CREATE = {
  query: `mutation($input: CreateProjectV2Input!) { createProjectV2(input: $input) { projectV2 { ${PROJECT_FIELDS} } } }`,
  shape: v.object({ createProjectV2: v.object({ projectV2: projectNode }) }),
};
const ADD_VIEW = mutation("createProjectV2View", "CreateProjectV2ViewInput");
const RENAME = mutation("updateProjectV2", "UpdateProjectV2Input");
const DELETE = mutation("deleteProjectV2", "DeleteProjectV2Input");

function repositoryOf(context: Context): Repository {
  return context.parent as unknown as Repository;
}

/** Throws unless a project that is not in the list can be taken not to exist. */
function checkAbsent(context: Context, client: Github, name: string, list: ProjectList): void {
  const { recorded } = context;
  const repository = repositoryOf(context).name;
  if (list.denial) {
    throw new RecipeError(
      `Cannot tell whether ${repository} has the project "${name}": ${list.denial.message}`,
      {
        hint: `Give the token access to the projects of ${repositoryOf(context).owner}.`,
      },
    );
  }
  // A classic token that may not read projects is told so, but any other may just be shown none.
  const seesAll = !list.hasGaps && (client.scopes !== undefined || list.projects.length > 0);
  if (seesAll || recorded?.identity["id"] === undefined || recorded.isBeingDeleted) return;
  throw new RecipeError(
    `GitHub does not list the project "${name}", which the state says exists. It was deleted, or the token cannot see it.`,
    {
      hint: `Check the token's access to projects. If it is truly gone, pass --forget "GithubRepo:${repository.toLowerCase()}/GithubProject:${name}".`,
    },
  );
}

export const GithubProject = defineResource({
  type: "GithubProject",
  parent: "GithubRepo",
  props: v.object({ name: filled }),
  sharesOriginal: true,
  id: ({ name }) => name,
  title: ({ name }) => `project ${name}`,
  describeCreate: () => ({}),
  async read(context, { name }): Promise<Project | undefined> {
    const client = await github(context);
    const repository = repositoryOf(context);
    const list = await listProjects(client, repository.owner);
    const known = list.projects.find(({ id }) => id === context.recorded?.identity["id"]);
    if (known) return known;
    // Titles are not unique. One that is linked only to other repositories is theirs.
    const matches = list.projects.filter(
      (project) => project.name === name && project.repositories.includes(repository.name),
    );
    if (matches.length > 1) {
      throw new RecipeError(`${repository.name} has ${matches.length} projects named "${name}".`, {
        hint: "Rename or unlink all but one.",
      });
    }
    if (matches.length === 0) checkAbsent(context, client, name, list);
    return matches[0];
  },
  async check(context, { name }, current) {
    if (context.isOffline || current?.name === name) return;
    await requireProjects(context, repositoryOf(context), current ? "rename a project" : "create a project");
  },
  checkDestroy: (context) => requireProjects(context, repositoryOf(context), "delete a project"),
  async create(context, { name }) {
    const client = await github(context);
    const { ownerNodeId: ownerId, nodeId: repositoryId } = repositoryOf(context);
    const { data } = await client.graphql("create", CREATE, {
      input: { ownerId, repositoryId, title: name },
    });
    const project = await projectFrom(client, data.createProjectV2.projectV2);
    // A new project shows a table. Older servers cannot add a board view, and the columns work without one.
    await client
      .graphql("create", ADD_VIEW, {
        input: { projectId: project.id, name: "Board", layout: "BOARD_LAYOUT" },
      })
      .catch((error: unknown) => {
        context.signal.throwIfAborted();
        if (!isRecipeError(error)) throw error;
        context.warn(
          `The project "${name}" has no board view. ${error.message}`,
          `Its columns work without one. To add it, choose "New view" at ${project.url}.`,
        );
      });
    return project;
  },
  async update(context, { name }, current) {
    await (await github(context)).graphql("write", RENAME, { input: { projectId: current.id, title: name } });
    return { ...current, name };
  },
  // Deleting twice is an error, so like a create it is sent again only after a fresh read.
  destroy: async (context, { id }) =>
    (await github(context)).graphql("create", DELETE, { input: { projectId: id } }),
});
