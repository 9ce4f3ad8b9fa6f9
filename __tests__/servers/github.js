import { createHash } from "node:crypto";
import {
  BY_INTEGRATION,
  failure,
  notFound,
  permissionsIn,
  requireAccess,
  requireSingleSignOn,
} from "./github-access.js";
import { answerGraphql } from "./github-graphql.js";
import { Reply, replyTo, route, serve } from "./server.js";

const DEFAULT_LABELS = {
  bug: "d73a4a",
  documentation: "0075ca",
  duplicate: "cfd3d7",
  enhancement: "a2eeef",
  "good first issue": "7057ff",
  "help wanted": "008672",
  invalid: "e4e669",
  question: "d876e3",
  wontfix: "ffffff",
};

const invalid = (resource, field, code) =>
  failure(422, "Validation Failed", { errors: [{ resource, field, code }] });
const unacceptable = (field, message) =>
  failure(422, "Repository creation failed.", {
    errors: [{ resource: "Repository", code: "custom", field, message }],
  });
const scopesFor = (visibility) => (visibility === "public" ? ["public_repo", "repo"] : ["repo"]);
const same = (left, right) => left.toLowerCase() === right.toLowerCase();

/**
 * What the server holds. The token's user is `octo`, `stranger` is another user, and any other owner is an organisation.
 * A repository may have `isHidden`, `archived`, `disabled`, and the `role` that the token's user has in it.
 */
class Hub {
  login = "octo";
  scopes = ["repo", "project", "delete_repo"];
  /** One of `grants`, for a token that is not a classic one. */
  grant = undefined;
  ownersBehindSaml = [];
  repositories = [];
  projects = [];
  redirects = new Map();
  lastId = 1000;

  repository(fullName) {
    return this.repositories.find(({ owner, name }) => same(`${owner}/${name}`, fullName));
  }

  addRepository(fullName, fields = {}) {
    const [owner, name] = fullName.split("/");
    const labels = Object.entries(DEFAULT_LABELS).map(([label, color]) => ({
      name: label,
      color,
      description: null,
    }));
    const repository = {
      id: ++this.lastId,
      owner,
      name,
      visibility: "public",
      description: null,
      labels,
      files: {},
      ...fields,
    };
    this.redirects.delete(fullName.toLowerCase());
    this.repositories.push(repository);
    return repository;
  }

  rename(fullName, name) {
    const repository = this.repository(fullName);
    this.redirects.set(fullName.toLowerCase(), repository.id);
    repository.name = name;
  }

  isOrganisation(name) {
    return !same(name, this.login) && !same(name, "stranger");
  }
}

function repositoryBody(hub, repository, { origin }) {
  const { id, owner, name, visibility, description, archived = false, disabled = false } = repository;
  return {
    id,
    node_id: `R_${id}`,
    name,
    full_name: `${owner}/${name}`,
    owner: { login: owner, node_id: `O_${owner}`, type: hub.isOrganisation(owner) ? "Organization" : "User" },
    html_url: `${origin}/${owner}/${name}`,
    clone_url: `${origin}/${owner}/${name}.git`,
    private: visibility !== "public",
    visibility,
    description,
    archived,
    disabled,
    permissions: permissionsIn(hub, repository),
  };
}

function checkedRepository(hub, owner, { visibility, description }) {
  if (/\p{Cc}/u.test(description ?? ""))
    throw unacceptable("description", "description control characters are not allowed");
  if ([...(description ?? "")].length > 350)
    throw unacceptable("description", "description cannot be more than 350 characters");
  const allowed = ["public", "private", ...(hub.isOrganisation(owner) ? ["internal"] : [])];
  if (!allowed.includes(visibility)) throw invalid("Repository", "visibility", "invalid");
  return { visibility, description };
}

function page(items, { query, url }) {
  const [size, number] = [Math.min(Number(query.per_page ?? 30), 100), Number(query.page ?? 1)];
  const next = `<${url.origin}${url.pathname}?per_page=${size}&page=${number + 1}>; rel="next"`;
  return new Reply(
    200,
    items.slice((number - 1) * size, number * size),
    items.length > number * size ? { link: next } : {},
  );
}

function restRoutes(hub) {
  const find = ({ owner, repo, method, url }) => {
    const movedTo = hub.redirects.get(`${owner}/${repo}`.toLowerCase());
    const location = `${url.origin}/repositories/${movedTo}`;
    if (movedTo)
      throw new Reply(
        method === "GET" ? 301 : 307,
        { message: "Moved Permanently", url: location },
        { location },
      );
    requireSingleSignOn(hub, owner, url);
    const repository = hub.repository(`${owner}/${repo}`);
    if (!repository || repository.isHidden) throw notFound();
    return repository;
  };
  const findToChange = (request, permission, role) => {
    const repository = find(request);
    requireAccess(hub, { permission, scopes: scopesFor(repository.visibility), repository, role });
    if (repository.archived) throw failure(403, "Repository was archived so is read-only.");
    if (repository.disabled) throw failure(403, "Repository access blocked", { block: { reason: "tos" } });
    return repository;
  };
  const create = (owner, { body, url }, visibility = body.private ? "private" : "public") => {
    requireSingleSignOn(hub, owner, url);
    requireAccess(hub, { permission: "administration", scopes: scopesFor(visibility) });
    if (hub.repository(`${owner}/${body.name}`))
      throw unacceptable("name", "name already exists on this account");
    const fields = checkedRepository(hub, owner, { visibility, description: body.description ?? null });
    return new Reply(201, repositoryBody(hub, hub.addRepository(`${owner}/${body.name}`, fields), url));
  };
  const user = () => {
    if (hub.grant?.bot) throw failure(403, BY_INTEGRATION);
    return { login: hub.login };
  };
  const findLabel = (request) => {
    if (request.isWrite) findToChange(request, "issues", "push");
    const label = find(request).labels.find(({ name }) => same(name, request.label));
    if (!label) throw notFound();
    return label;
  };
  const checked = ({ labels }, label, current) => {
    if (!label.name) throw invalid("Label", "name", "missing_field");
    if (labels.some((other) => other !== current && same(other.name, label.name)))
      throw invalid("Label", "name", "already_exists");
    if (!/^[0-9a-f]{6}$/i.test(label.color)) throw invalid("Label", "color", "invalid");
    if (label.description?.length > 100) throw invalid("Label", "description", "custom");
    return label;
  };

  return {
    "GET /user": user,
    "GET /orgs/:org": ({ org }) => (hub.isOrganisation(org) ? { login: org } : notFound()),
    // A user's repository has no `visibility` field.
    "POST /user/repos": (request) => create(user().login, request),
    "POST /orgs/:org/repos": (request) =>
      hub.isOrganisation(request.org) ? create(request.org, request, request.body.visibility) : notFound(),
    "GET /repositories/:id": ({ id, url }) => {
      const repository = hub.repositories.find(
        (candidate) => String(candidate.id) === id && !candidate.isHidden,
      );
      return repository ? repositoryBody(hub, repository, url) : notFound();
    },
    "GET /repos/:owner/:repo": (request) => repositoryBody(hub, find(request), request.url),
    "PATCH /repos/:owner/:repo": (request) => {
      const repository = findToChange(request, "administration", "maintain");
      const { description = repository.description, private: isPrivate, visibility } = request.body;
      const byFlag = isPrivate === undefined ? repository.visibility : isPrivate ? "private" : "public";
      const fields = checkedRepository(hub, repository.owner, {
        description,
        visibility: visibility ?? byFlag,
      });
      return repositoryBody(hub, Object.assign(repository, fields), request.url);
    },
    "DELETE /repos/:owner/:repo": (request) => {
      const repository = find(request);
      const refusal = failure(403, "Must have admin rights to Repository.");
      requireAccess(hub, {
        permission: "administration",
        scopes: ["delete_repo"],
        repository,
        role: "admin",
        refusal,
      });
      hub.repositories = hub.repositories.filter((other) => other !== repository);
      return new Reply(204, "");
    },
    "GET /repos/:owner/:repo/labels": (request) => page(find(request).labels, request),
    "GET /repos/:owner/:repo/labels/:label": findLabel,
    "POST /repos/:owner/:repo/labels": (request) => {
      const { name, color = "ededed", description = null } = request.body;
      const repository = findToChange(request, "issues", "push");
      repository.labels.push(checked(repository, { name, color, description }));
      return new Reply(201, repository.labels.at(-1));
    },
    "PATCH /repos/:owner/:repo/labels/:label": (request) => {
      const label = findLabel(request);
      const {
        new_name: name = label.name,
        color = label.color,
        description = label.description,
      } = request.body;
      return Object.assign(label, checked(find(request), { name, color, description }, label));
    },
    "DELETE /repos/:owner/:repo/labels/:label": (request) => {
      const { labels } = find(request);
      labels.splice(labels.indexOf(findLabel(request)), 1);
      return new Reply(204, "");
    },
    "GET /repos/:owner/:repo/commits/*ref": (request) => {
      const sha = createHash("sha1")
        .update(JSON.stringify(find(request).files))
        .digest("hex");
      return ["HEAD", "main", sha].includes(request.ref)
        ? { sha }
        : failure(422, `No commit found for SHA: ${request.ref}`);
    },
    "GET /repos/:owner/:repo/contents/*file": (request) => find(request).files[request.file] ?? notFound(),
  };
}

/**
 * A stateful stand-in for the parts of GitHub's REST and GraphQL APIs that recipes use.
 * With `enterprise`, a version, it has the addresses and the schema of that GitHub Enterprise Server.
 */
export async function startGithub({ token = "ghp_sandbox0000000000000000", port, enterprise } = {}) {
  const hub = new Hub();
  const [restPath, graphqlPath] = enterprise ? ["/api/v3", "/api/graphql"] : ["", "/graphql"];
  const routes = {
    ...Object.fromEntries(
      Object.entries(restRoutes(hub)).map(([pattern, handle]) => [
        pattern.replace(" ", ` ${restPath}`),
        handle,
      ]),
    ),
    [`POST ${graphqlPath}`]: (request) => answerGraphql(hub, request, enterprise),
  };
  const server = await serve(
    async (request) => {
      if (enterprise && !request.path.startsWith("/api/"))
        return new Reply(302, "<a>Sign in</a>", { location: `${request.url.origin}/login` });
      if (!request.headers["user-agent"]) return new Reply(403, "A User-Agent header is required.");
      if (request.headers.authorization?.split(" ")[1] !== token) return failure(401, "Bad credentials");
      const reply = await replyTo(route(routes, request) ?? notFound);
      return new Reply(reply.status, reply.body, {
        ...(!hub.grant && { "x-oauth-scopes": hub.scopes.join(", ") }),
        ...(enterprise && { "x-github-enterprise-version": `${enterprise}.0` }),
        ...reply.headers,
      });
    },
    { port },
  );
  const env = {
    GITHUB_API_URL: server.url + restPath,
    GITHUB_GRAPHQL_URL: server.url + graphqlPath,
    GH_TOKEN: token,
  };
  return Object.assign(hub, server, { token, env });
}
