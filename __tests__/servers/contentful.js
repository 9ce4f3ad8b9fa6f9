import { contentRoutes, listOf, requireVersion } from "./contentful-content.js";
import { failure, found, requireThat } from "./contentful-rules.js";
import { Reply, route, serve } from "./server.js";

const link = (linkType, id) => ({ sys: { type: "Link", linkType, id } });

/** What the server holds. */
class Account {
  spaces = new Map();
  lastId = 0;
  defaultLocale = "en-US";
  /** Each has a `code`, and `optional` if a required field may be empty in it. */
  otherLocales = [];
  /** How many reads a new environment stays queued for. */
  readsUntilReady = 2;

  /** A test may give a space `aliases`, from an alias to its environment, and an `organization`. */
  addSpace(name) {
    const master = { types: new Map(), entries: new Map(), queuedFor: 0 };
    const space = {
      sys: { type: "Space", id: `space${++this.lastId}`, version: 1 },
      name,
      keys: new Map(),
      environments: new Map([["master", master]]),
    };
    this.spaces.set(space.sys.id, space);
    return space;
  }

  space(name) {
    return [...this.spaces.values()].find((space) => space.name === name);
  }
}

function spaceRoutes(account) {
  const spaceOf = (request) => found(account.spaces.get(request.space));
  const spaceBody = ({ sys, name }) => ({ sys, name });
  const aliasesOf = (request) =>
    Object.keys(spaceOf(request).aliases ?? {}).filter(
      (alias) => spaceOf(request).aliases[alias] === request.environment,
    );
  const environmentOf = (request, id = request.environment) => {
    const { environments, aliases } = spaceOf(request);
    return found(environments.get(aliases?.[id] ?? id));
  };
  const statusOf = ({ queuedFor, hasFailed }) => {
    if (queuedFor > 0) return queuedFor > 1 ? "queued" : "inProgress";
    return hasFailed ? "failed" : "ready";
  };
  const environmentBody = (request) => {
    const target = spaceOf(request).aliases?.[request.environment];
    const sys = {
      type: "Environment",
      id: request.environment,
      version: 1,
      status: link("Status", statusOf(environmentOf(request))),
      aliases: aliasesOf(request).map((alias) => link("EnvironmentAlias", alias)),
      aliasedEnvironment: target && link("Environment", target),
    };
    return { sys, name: request.environment };
  };
  const requireNotMaster = ({ environment }) => {
    if (environment === "master")
      throw failure(400, "BadRequest", "The master environment cannot be changed.");
  };
  const keyFields = (request) => {
    const { name, description = null, environments = [] } = request.body;
    for (const { sys } of environments) environmentOf(request, sys.id);
    return {
      name,
      description,
      environments: environments.length > 0 ? environments : [link("Environment", "master")],
    };
  };
  const removed = (map, id) => (found(map.get(id)), map.delete(id), new Reply(204, ""));

  return {
    "GET /spaces": (request) => {
      const wanted = request.headers["x-contentful-organization"];
      const spaces = [...account.spaces.values()].filter(
        ({ organization = wanted }) => !wanted || organization === wanted,
      );
      return listOf(spaces.map(spaceBody), request);
    },
    "POST /spaces": ({ body }) => new Reply(201, spaceBody(account.addSpace(body.name))),
    "GET /spaces/:space": (request) => spaceBody(spaceOf(request)),
    "PUT /spaces/:space": (request) => {
      requireVersion(spaceOf(request), request);
      return spaceBody(Object.assign(spaceOf(request), { name: request.body.name }));
    },
    "DELETE /spaces/:space": ({ space }) => removed(account.spaces, space),

    "GET /spaces/:space/environments/:environment": (request) => {
      const environment = environmentOf(request);
      environment.queuedFor = Math.max(0, environment.queuedFor - 1);
      return environmentBody(request);
    },
    "PUT /spaces/:space/environments/:environment": (request) => {
      const { environments } = spaceOf(request);
      requireNotMaster(request);
      if (environments.has(request.environment)) throw failure(409, "VersionMismatch");
      const copy = (map) => new Map(JSON.parse(JSON.stringify([...map])));
      const { types, entries, assets } = environmentOf(request, "master");
      environments.set(request.environment, {
        types: copy(types),
        entries: copy(entries),
        assets: assets && copy(assets),
        queuedFor: account.readsUntilReady,
      });
      return new Reply(201, environmentBody(request));
    },
    "DELETE /spaces/:space/environments/:environment": (request) => {
      requireNotMaster(request);
      requireThat(aliasesOf(request).length === 0, 400, "An alias points to the environment.");
      return removed(spaceOf(request).environments, request.environment);
    },

    "GET /spaces/:space/api_keys": (request) => listOf([...spaceOf(request).keys.values()], request),
    "POST /spaces/:space/api_keys": (request) => {
      const id = `key${++account.lastId}`;
      const key = {
        sys: { type: "ApiKey", id, version: 0 },
        accessToken: `delivery-${id}-Zq8wLm3xVt`,
        ...keyFields(request),
      };
      spaceOf(request).keys.set(id, key);
      return new Reply(201, key);
    },
    "PUT /spaces/:space/api_keys/:key": (request) => {
      const key = found(spaceOf(request).keys.get(request.key));
      requireVersion(key, request);
      return Object.assign(key, keyFields(request));
    },
    "DELETE /spaces/:space/api_keys/:key": (request) => removed(spaceOf(request).keys, request.key),
  };
}

/** The one route of the delivery API that a site needs: published entries, in the default locale. */
function deliveryRoutes(account, token) {
  return {
    "GET /spaces/:space/environments/:environment/entries": (request) => {
      const space = found(account.spaces.get(request.space));
      const key = [...space.keys.values()].find(({ accessToken }) => accessToken === token);
      if (!key) return undefined;
      found(key.environments.find(({ sys }) => sys.id === request.environment));
      const published = [...space.environments.get(request.environment).entries.values()].filter(
        ({ live, sys }) =>
          live && sys.contentType.sys.id === (request.query.content_type ?? sys.contentType.sys.id),
      );
      const inLocale = (fields) =>
        Object.fromEntries(Object.entries(fields).map(([id, values]) => [id, values[account.defaultLocale]]));
      return listOf(
        published.map(({ sys, live }) => ({ sys, fields: inLocale(live.fields) })),
        request,
      );
    },
  };
}

/** A stateful stand-in for the parts of Contentful's management and delivery APIs that recipes use. */
export async function startContentful({ token = "CFPAT-sandbox0000000000000000", port } = {}) {
  const account = new Account();
  const routes = { ...spaceRoutes(account), ...contentRoutes(account) };
  const server = await serve(
    (request) => {
      const given = request.headers.authorization?.replace(/^Bearer /, "");
      if (given === token) return found(route(routes, request))();
      return (
        route(deliveryRoutes(account, given), request)?.() ??
        failure(401, "AccessTokenInvalid", "The access token is not valid.")
      );
    },
    { port },
  );
  return Object.assign(account, server, {
    token,
    env: { CONTENTFUL_API_URL: server.url, CONTENTFUL_MANAGEMENT_TOKEN: token },
  });
}
