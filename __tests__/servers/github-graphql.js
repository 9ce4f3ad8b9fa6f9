import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const { buildSchema, graphql, GraphQLError } = require("graphql");
const MOST_OPTIONS = 50;
let schema;

/** GitHub's published schema, so that a query which the real service would reject is rejected here. */
function publishedSchema() {
  const file = new URL("../../node_modules/@octokit/graphql-schema/schema.graphql", import.meta.url);
  return (schema ??= buildSchema(readFileSync(file, "utf8"), { assumeValid: true, assumeValidSDL: true }));
}

function refusal(type, message) {
  return new GraphQLError(message, { extensions: { type } });
}

function connection(items, { first, after }) {
  if (!(first <= 100)) throw refusal("EXCESSIVE_PAGINATION", "Give a `first` of at most 100.");
  const start = Number(after ?? 0);
  const pageInfo = { hasNextPage: start + first < items.length, endCursor: String(start + first) };
  return { nodes: items.slice(start, start + first), totalCount: items.length, pageInfo };
}

function resolvers(hub, origin) {
  const option = (fields) => ({ id: `option${++hub.lastId}`, ...fields });
  const fieldNode = ({ id, options }) => ({
    __typename: "ProjectV2SingleSelectField",
    id: `${id}_status`,
    name: "Status",
    options,
  });
  const projectNode = (project) => ({
    ...project,
    __typename: "ProjectV2",
    url: `${origin}/${project.owner}/projects/${project.number}`,
    items: (paging) => connection(project.cards, paging),
    field: ({ name }) => (name === "Status" ? fieldNode(project) : null),
    repositories(paging) {
      const linked = hub.repositories.filter(({ id }) => project.repositoryIds.includes(`R_${id}`));
      return connection(
        linked.map(({ owner, name }) => ({ nameWithOwner: `${owner}/${name}` })),
        paging,
      );
    },
  });
  const requireScope = (...accepted) => {
    if (accepted.some((scope) => hub.scopes.includes(scope))) return;
    throw refusal(
      "INSUFFICIENT_SCOPES",
      `Your token has not been granted the required scopes: ['${accepted[0]}'].`,
    );
  };
  const find = (id, ...scopes) => {
    requireScope(...scopes, "project");
    const project = hub.projects.find((candidate) => candidate.id === id);
    if (!project) throw refusal("NOT_FOUND", `Could not resolve to a node with the global id of '${id}'.`);
    return project;
  };

  return {
    node: ({ id }) => projectNode(find(id, "read:project")),
    repositoryOwner: ({ login }) => ({
      __typename: login === hub.login ? "User" : "Organization",
      projectsV2(paging) {
        requireScope("read:project", "project");
        return connection(hub.projects.filter(({ owner }) => owner === login).map(projectNode), paging);
      },
    }),
    createProjectV2({ input: { ownerId, repositoryId, title } }) {
      requireScope("project");
      const project = {
        id: `PVT_${++hub.lastId}`,
        number: hub.projects.length + 1,
        owner: ownerId.slice("O_".length),
        title,
        repositoryIds: [repositoryId],
        options: ["Todo", "In Progress", "Done"].map((name) =>
          option({ name, color: "GREEN", description: "" }),
        ),
        layouts: ["TABLE_LAYOUT"],
        cards: [],
      };
      hub.projects.push(project);
      return { projectV2: projectNode(project) };
    },
    createProjectV2View: ({ input }) => ({ count: find(input.projectId).layouts.push(input.layout) }),
    updateProjectV2: ({ input }) => ({
      projectV2: projectNode(Object.assign(find(input.projectId), { title: input.title })),
    }),
    deleteProjectV2: ({ input }) => ({
      removed: hub.projects.splice(hub.projects.indexOf(find(input.projectId)), 1),
    }),
    updateProjectV2Field({ input: { fieldId, singleSelectOptions: given = [] } }) {
      const project = find(fieldId.replace(/_status$/, ""));
      if (given.length > MOST_OPTIONS) throw refusal("UNPROCESSABLE", "Too many options.");
      // The list replaces all options, an empty one is ignored, and a card whose option is gone loses its column.
      if (given.length > 0) project.options = given.map((fields) => option({ ...fields }));
      for (const card of project.cards)
        if (!project.options.some(({ id }) => id === card.optionId)) card.optionId = null;
      return { projectV2Field: fieldNode(project) };
    },
  };
}

export async function answerGraphql(hub, { body, url }) {
  const rootValue = resolvers(hub, url.origin);
  const { data, errors } = await graphql({
    schema: publishedSchema(),
    source: body.query,
    variableValues: body.variables,
    rootValue,
  });
  return { data, errors: errors?.map(({ message, extensions }) => ({ type: extensions.type, message })) };
}
