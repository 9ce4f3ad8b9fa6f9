import * as v from "valibot";
import type { Github } from "./client.js";
import type { Problem } from "./reply.js";

export interface Project {
  id: string;
  name: string;
  number: number;
  url: string;
  /** The names of the repositories that it is linked to, and that the token may see. */
  repositories: string[];
}

export interface ProjectList {
  projects: Project[];
  /** GitHub gave null in place of some project. */
  hasGaps: boolean;
  /** Why it did, where it said so. */
  denial: Problem | undefined;
}

const PAGE_INFO = "pageInfo { hasNextPage endCursor }";
const REPOSITORY_FIELDS = `nodes { nameWithOwner } ${PAGE_INFO}`;
export const PROJECT_FIELDS = `id title number url repositories(first: 100) { ${REPOSITORY_FIELDS} }`;

const pageInfo = v.variant("hasNextPage", [
  v.object({ hasNextPage: v.literal(true), endCursor: v.string() }),
  v.object({ hasNextPage: v.literal(false) }),
]);

const repositoryPage = v.object({
  nodes: v.array(v.nullable(v.object({ nameWithOwner: v.string() }))),
  pageInfo,
});

export const projectNode = v.object({
  id: v.string(),
  title: v.string(),
  number: v.number(),
  url: v.string(),
  repositories: repositoryPage,
});

/** An owner may have projects, and a project may have repositories, that are hidden from the token. */
function isHiddenNode({ kind, at }: Problem): boolean {
  return (kind === "FORBIDDEN" || kind === "NOT_FOUND") && /\.nodes\.\d+/.test(at);
}

const MORE_REPOSITORIES = {
  query: `query($id: ID!, $after: String) { node(id: $id) { ... on ProjectV2 {
    repositories(first: 100, after: $after) { ${REPOSITORY_FIELDS} } } } }`,
  shape: v.object({ node: v.object({ repositories: repositoryPage }) }),
  tolerates: isHiddenNode,
};

export async function projectFrom(client: Github, node: v.InferOutput<typeof projectNode>): Promise<Project> {
  const { id, title, number, url } = node;
  const repositories: string[] = [];
  for (let page = node.repositories; ;) {
    repositories.push(...page.nodes.flatMap((repository) => repository?.nameWithOwner ?? []));
    if (!page.pageInfo.hasNextPage) return { id, name: title, number, url, repositories };
    const { data } = await client.graphql("read", MORE_REPOSITORIES, { id, after: page.pageInfo.endCursor });
    page = data.node.repositories;
  }
}

const LIST = {
  query: `query($owner: String!, $after: String) { repositoryOwner(login: $owner) { ... on ProjectV2Owner {
    projectsV2(first: 100, after: $after) { nodes { ${PROJECT_FIELDS} } ${PAGE_INFO} } } } }`,
  shape: v.object({
    repositoryOwner: v.object({
      projectsV2: v.object({ nodes: v.array(v.nullable(projectNode)), pageInfo }),
    }),
  }),
  tolerates: isHiddenNode,
};

/** GitHub's own search is fuzzy, so all are listed and matched exactly. */
export async function listProjects(client: Github, owner: string): Promise<ProjectList> {
  const list: ProjectList = { projects: [], hasGaps: false, denial: undefined };
  for (let after: string | undefined; ;) {
    const { data, problems } = await client.graphql("read", LIST, { owner, after });
    const page = data.repositoryOwner.projectsV2;
    for (const node of page.nodes) if (node) list.projects.push(await projectFrom(client, node));
    list.hasGaps ||= page.nodes.includes(null);
    list.denial ??= problems.find(({ at }) => !at.includes(".repositories.nodes."));
    if (!page.pageInfo.hasNextPage) return list;
    after = page.pageInfo.endCursor;
  }
}
