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

export const PROJECT_FIELDS = "id title number url repositories(first: 100) { nodes { nameWithOwner } }";

export const projectNode = v.pipe(
  v.object({
    id: v.string(),
    title: v.string(),
    number: v.number(),
    url: v.string(),
    repositories: v.object({ nodes: v.array(v.nullable(v.object({ nameWithOwner: v.string() }))) }),
  }),
  v.transform(({ id, title, number, url, repositories }): Project => ({
    id,
    name: title,
    number,
    url,
    repositories: repositories.nodes.flatMap((node) => node?.nameWithOwner ?? []),
  })),
);

const pageInfo = v.variant("hasNextPage", [
  v.object({ hasNextPage: v.literal(true), endCursor: v.string() }),
  v.object({ hasNextPage: v.literal(false) }),
]);

const LIST = {
  query: `query($owner: String!, $after: String) { repositoryOwner(login: $owner) { ... on ProjectV2Owner {
    projectsV2(first: 100, after: $after) { nodes { ${PROJECT_FIELDS} } pageInfo { hasNextPage endCursor } } } } }`,
  shape: v.object({
    repositoryOwner: v.object({
      projectsV2: v.object({ nodes: v.array(v.nullable(projectNode)), pageInfo }),
    }),
  }),
  // An owner may have projects, and a project may have repositories, that are hidden from the token.
  tolerates: ({ kind, at }: Problem) =>
    (kind === "FORBIDDEN" || kind === "NOT_FOUND") && /\.nodes\.\d+/.test(at),
};

/** GitHub's own search is fuzzy, so all are listed and matched exactly. */
export async function listProjects(client: Github, owner: string): Promise<ProjectList> {
  const list: ProjectList = { projects: [], hasGaps: false, denial: undefined };
  for (let after: string | undefined; ;) {
    const { data, problems } = await client.graphql("read", LIST, { owner, after });
    const page = data.repositoryOwner.projectsV2;
    list.projects.push(...page.nodes.filter((node) => node !== null));
    list.hasGaps ||= page.nodes.includes(null);
    list.denial ??= problems.find(({ at }) => !at.includes(".repositories.nodes."));
    if (!page.pageInfo.hasNextPage) return list;
    after = page.pageInfo.endCursor;
  }
}
