import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { deniedMessage, SAML } from "./github-access.js";

const require = createRequire(import.meta.url);
const { buildASTSchema, graphql, GraphQLError, parse } = require("graphql");
const MOST_OPTIONS = 50;
const LACKING_IN_3_19 = {
  Mutation: ["createProjectV2View"],
  ProjectV2SingleSelectFieldOptionInput: ["id"],
};
/** Of the fields that recipes use, those that each version of GitHub Enterprise Server lacks. */
const LACKING = {
  3.19: LACKING_IN_3_19,
  3.16: { ...LACKING_IN_3_19, Mutation: ["createProjectV2View", "updateProjectV2Field"] },
};
const schemas = new Map();

/** GitHub's published schema, so that a query which the real service would reject is rejected here. */
function publishedSchema(enterprise) {
  if (schemas.has(enterprise)) return schemas.get(enterprise);
  const file = new URL("../../node_modules/@octokit/graphql-schema/schema.graphql", import.meta.url);
  const document = parse(readFileSync(file, "utf8"), { noLocation: true });
  for (const type of document.definitions) {
    const lacking = LACKING[enterprise]?.[type.name.value];
    if (lacking) type.fields = type.fields.filter(({ name }) => !lacking.includes(name.value));
  }
  schemas.set(enterprise, buildASTSchema(document, { assumeValid: true, assumeValidSDL: true }));
  return schemas.get(enterprise);
}

function refusal(type, message) {
  return new GraphQLError(message, { extensions: { type } });
}

/** An item that is an error becomes a null node, with that error beside the data. */
function connection(items, { first, after }) {
  if (!(first >= 1 && first <= 100)) throw refusal("EXCESSIVE_PAGINATION", "Give a `first` from 1 to 100.");
  const start = Number(after ?? 0);
  const nodes = items.slice(start, start + first);
  const endCursor = nodes.length > 0 ? String(start + nodes.length) : null;
  return {
    nodes,
    totalCount: items.length,
    pageInfo: { hasNextPage: start + first < items.length, endCursor },
  };
}

/** A project may have `isHidden`, and a `statusName` if its Status field has been renamed. */
function resolvers(hub, origin) {
  const hidden = () => (hub.grant ? refusal("FORBIDDEN", deniedMessage(hub)) : null);
  // No permission covers a user's projects.
  const isGranted = (owner) =>
    !hub.grant || (hub.grant.permissions.includes("organization_projects") && hub.isOrganisation(owner));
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
    field({ name }) {
      if (name === (project.statusName ?? "Status")) return fieldNode(project);
      throw refusal(
        "NOT_FOUND",
        `Could not resolve to a Unions::ProjectV2FieldConfiguration with the name ${name}`,
      );
    },
    repositories(paging) {
      const linked = hub.repositories.filter(({ id }) => project.repositoryIds.includes(`R_${id}`));
      return connection(
        linked.map(({ owner, name, isHidden }) =>
          isHidden ? hidden() : { nameWithOwner: `${owner}/${name}` },
        ),
        paging,
      );
    },
  });
  const requireScope = (...accepted) => {
    if (hub.grant || accepted.some((scope) => hub.scopes.includes(scope))) return;
    throw refusal(
      "INSUFFICIENT_SCOPES",
      `Your token has not been granted the required scopes: ['${accepted[0]}'].`,
    );
  };
  const find = (id, ...scopes) => {
    requireScope(...scopes, "project");
    const project = hub.projects.find((candidate) => candidate.id === id);
    if (!project || project.isHidden || !isGranted(project.owner))
      throw refusal("NOT_FOUND", `Could not resolve to a node with the global id of '${id}'.`);
    return project;
  };

  return {
    viewer: () => ({ login: hub.grant?.bot ?? hub.login }),
    node: ({ id }) => projectNode(find(id, "read:project")),
    repositoryOwner: ({ login }) => ({
      __typename: hub.isOrganisation(login) ? "Organization" : "User",
      projectsV2(paging) {
        requireScope("read:project", "project");
        if (hub.ownersBehindSaml.includes(login)) throw refusal("FORBIDDEN", SAML);
        const owned = hub.projects.filter(({ owner }) => owner === login && isGranted(owner));
        return connection(
          owned.map((project) => (project.isHidden ? hidden() : projectNode(project))),
          paging,
        );
      },
    }),
    createProjectV2({ input: { ownerId, repositoryId, title } }) {
      requireScope("project");
      const owner = ownerId.slice("O_".length);
      if (!isGranted(owner))
        throw refusal(
          "FORBIDDEN",
          `${hub.grant.bot ?? hub.login} does not have permission to create projects on ownerId ${ownerId}.`,
        );
      const project = {
        id: `PVT_${++hub.lastId}`,
        number: hub.projects.length + 1,
        owner,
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

export async function answerGraphql(hub, { body, url }, enterprise) {
  const rootValue = resolvers(hub, url.origin);
  const { data, errors } = await graphql({
    schema: publishedSchema(enterprise),
    source: body.query,
    variableValues: body.variables,
    rootValue,
  });
  return {
    data,
    errors: errors?.map(({ message, path, extensions }) => ({ type: extensions.type, path, message })),
  };
}
