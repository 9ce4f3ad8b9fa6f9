import { createHash } from "node:crypto";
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

const notFound = () => new Reply(404, { message: "Not Found" });
const invalid = (resource, field, code) =>
  new Reply(422, { message: "Validation Failed", errors: [{ resource, field, code }] });
const same = (left, right) => left.toLowerCase() === right.toLowerCase();

/** What the server holds. The token's user is `octo`, `stranger` is another user, and any other owner is an organisation. */
class Hub {
  login = "octo";
  scopes = ["repo", "project", "delete_repo"];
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

  requireScope(scope) {
    if (this.scopes.includes(scope)) return;
    throw new Reply(
      403,
      { message: "Must have admin rights to Repository." },
      { "x-accepted-oauth-scopes": scope },
    );
  }
}

function repositoryBody({ id, owner, name, visibility, description }, { origin }) {
  return {
    id,
    node_id: `R_${id}`,
    name,
    full_name: `${owner}/${name}`,
    owner: { login: owner, node_id: `O_${owner}` },
    html_url: `${origin}/${owner}/${name}`,
    clone_url: `${origin}/${owner}/${name}.git`,
    private: visibility !== "public",
    visibility,
    description,
  };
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
  const isOrganisation = (name) => !same(name, hub.login) && !same(name, "stranger");
  const find = ({ owner, repo, method, url }) => {
    const movedTo = hub.redirects.get(`${owner}/${repo}`.toLowerCase());
    const location = `${url.origin}/repositories/${movedTo}`;
    if (movedTo)
      throw new Reply(method === "GET" ? 301 : 307, { message: "Moved Permanently" }, { location });
    const repository = hub.repository(`${owner}/${repo}`);
    if (!repository || repository.isHidden) throw notFound();
    return repository;
  };
  const create = (owner, { body, url }, visibility) => {
    hub.requireScope("repo");
    if (hub.repository(`${owner}/${body.name}`)) throw invalid("Repository", "name", "custom");
    const fields = {
      visibility: visibility ?? (body.private ? "private" : "public"),
      description: body.description ?? null,
    };
    return new Reply(201, repositoryBody(hub.addRepository(`${owner}/${body.name}`, fields), url));
  };
  const findLabel = (request) => {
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
    "GET /user": () => ({ login: hub.login }),
    "GET /orgs/:org": ({ org }) => (isOrganisation(org) ? { login: org } : notFound()),
    // A user's repository has no `visibility` field.
    "POST /user/repos": (request) => create(hub.login, request, undefined),
    "POST /orgs/:org/repos": (request) =>
      isOrganisation(request.org) ? create(request.org, request, request.body.visibility) : notFound(),
    "GET /repositories/:id": ({ id, url }) => {
      const repository = hub.repositories.find(
        (candidate) => String(candidate.id) === id && !candidate.isHidden,
      );
      return repository ? repositoryBody(repository, url) : notFound();
    },
    "GET /repos/:owner/:repo": (request) => repositoryBody(find(request), request.url),
    "PATCH /repos/:owner/:repo": (request) => {
      const repository = find(request);
      const { description = repository.description, private: isPrivate, visibility } = request.body;
      const byFlag = isPrivate === undefined ? repository.visibility : isPrivate ? "private" : "public";
      return repositoryBody(
        Object.assign(repository, { description, visibility: visibility ?? byFlag }),
        request.url,
      );
    },
    "DELETE /repos/:owner/:repo": (request) => {
      const repository = find(request);
      hub.requireScope("delete_repo");
      hub.repositories = hub.repositories.filter((other) => other !== repository);
      return new Reply(204, "");
    },
    "GET /repos/:owner/:repo/labels": (request) => page(find(request).labels, request),
    "GET /repos/:owner/:repo/labels/:label": findLabel,
    "POST /repos/:owner/:repo/labels": (request) => {
      const { name, color = "ededed", description = null } = request.body;
      find(request).labels.push(checked(find(request), { name, color, description }));
      return new Reply(201, find(request).labels.at(-1));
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
      return ["HEAD", "main", sha].includes(request.ref) ? { sha } : notFound();
    },
    "GET /repos/:owner/:repo/contents/*file": (request) => find(request).files[request.file] ?? notFound(),
  };
}

/** A stateful stand-in for the parts of GitHub's REST and GraphQL APIs that recipes use. */
export async function startGithub({ token = "ghp_sandbox0000000000000000", port } = {}) {
  const hub = new Hub();
  const routes = { ...restRoutes(hub), "POST /graphql": (request) => answerGraphql(hub, request) };
  const server = await serve(
    async (request) => {
      if (!request.headers["user-agent"])
        return new Reply(403, { message: "A User-Agent header is required." });
      if (request.headers.authorization?.split(" ")[1] !== token)
        return new Reply(401, { message: "Bad credentials" });
      const reply = await replyTo(route(routes, request) ?? notFound);
      return new Reply(reply.status, reply.body, {
        "x-oauth-scopes": hub.scopes.join(", "),
        ...reply.headers,
      });
    },
    { port },
  );
  const env = { GITHUB_API_URL: server.url, GITHUB_GRAPHQL_URL: `${server.url}/graphql`, GH_TOKEN: token };
  return Object.assign(hub, server, { token, env });
}
