import * as v from "valibot";
import { defineResource, RecipeError, type ResourceContext } from "../../provider.js";
import { filled } from "../props.js";
import { github, type Repository } from "./connection.js";

export interface Project {
  id: string;
  name: string;
  number: number;
  url: string;
  /** The names of the repositories that it is linked to. */
  repositories: string[];
}

interface ProjectNode {
  id: string;
  title: string;
  number: number;
  url: string;
  repositories: { nodes: { nameWithOwner: string }[] };
}

interface Page {
  repositoryOwner: {
    projectsV2: { nodes: (ProjectNode | null)[]; pageInfo: { hasNextPage: boolean; endCursor: string } };
  } | null;
}

const FIELDS = "id title number url repositories(first: 100) { nodes { nameWithOwner } }";
const LIST = `query($owner: String!, $after: String) { repositoryOwner(login: $owner) { ... on ProjectV2Owner {
  projectsV2(first: 100, after: $after) { nodes { ${FIELDS} } pageInfo { hasNextPage endCursor } } } } }`;
const CREATE = `mutation($input: CreateProjectV2Input!) { createProjectV2(input: $input) { projectV2 { ${FIELDS} } } }`;
const ADD_VIEW =
  "mutation($input: CreateProjectV2ViewInput!) { createProjectV2View(input: $input) { clientMutationId } }";
const RENAME =
  "mutation($input: UpdateProjectV2Input!) { updateProjectV2(input: $input) { clientMutationId } }";
const DELETE =
  "mutation($input: DeleteProjectV2Input!) { deleteProjectV2(input: $input) { clientMutationId } }";

type Context = ResourceContext<{ name: string }>;

function outputsOf({ id, title, number, url, repositories }: ProjectNode): Project {
  return {
    id,
    name: title,
    number,
    url,
    repositories: repositories.nodes.map(({ nameWithOwner }) => nameWithOwner),
  };
}

function repositoryOf(context: Context): Repository {
  return context.parent as unknown as Repository;
}

/** GitHub's own search is fuzzy, so all are listed and matched exactly. */
async function listOwnerProjects(context: Context): Promise<Project[]> {
  const client = await github(context);
  const projects: Project[] = [];
  for (let after: string | undefined; ;) {
    const page: Page = await client.graphql<Page>("read", LIST, {
      owner: repositoryOf(context).owner,
      after,
    });
    const { nodes = [], pageInfo } = page.repositoryOwner?.projectsV2 ?? {};
    projects.push(...nodes.flatMap((node) => (node ? [outputsOf(node)] : [])));
    if (!pageInfo?.hasNextPage) return projects;
    after = pageInfo.endCursor;
  }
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
    const projects = await listOwnerProjects(context);
    const known = projects.find(({ id }) => id === context.recorded?.identity["id"]);
    // Titles are not unique. One that is linked only to other repositories is theirs.
    const [match, ...others] = projects.filter(
      (project) => project.name === name && project.repositories.includes(repositoryOf(context).name),
    );
    if (known || others.length === 0) return known ?? match;
    throw new RecipeError(
      `${repositoryOf(context).name} has ${others.length + 1} projects named "${name}".`,
      { hint: "Rename or unlink all but one." },
    );
  },
  async check(context, _props, current) {
    if (!current && !context.isOffline) (await github(context)).requireScope(["project"], "create a project");
  },
  async create(context, { name }) {
    const client = await github(context);
    const { ownerNodeId: ownerId, nodeId: repositoryId } = repositoryOf(context);
    const { createProjectV2 } = await client.graphql<{ createProjectV2: { projectV2: ProjectNode } }>(
      "create",
      CREATE,
      { input: { ownerId, repositoryId, title: name } },
    );
    const project = outputsOf(createProjectV2.projectV2);
    // A new project shows a table. Older servers cannot add a board view, and the columns work without one.
    await client
      .graphql("create", ADD_VIEW, {
        input: { projectId: project.id, name: "Board", layout: "BOARD_LAYOUT" },
      })
      .catch(() => context.signal.throwIfAborted());
    return project;
  },
  async update(context, { name }, current) {
    await (await github(context)).graphql("write", RENAME, { input: { projectId: current.id, title: name } });
    return { ...current, name };
  },
  destroy: async (context, { id }) =>
    (await github(context)).graphql("write", DELETE, { input: { projectId: id } }),
});
