import { checkDraft, checkPublishable, checkType, failure, found, requireThat } from "./contentful-rules.js";
import { Reply } from "./server.js";

const FIELD_DEFAULTS = {
  localized: false,
  required: false,
  disabled: false,
  omitted: false,
  validations: [],
};

export function listOf(items, { query }) {
  const [skip, limit] = [Number(query.skip ?? 0), Number(query.limit ?? 100)];
  requireThat(limit <= 1000, 400, "The limit is too high");
  return { sys: { type: "Array" }, total: items.length, skip, limit, items: items.slice(skip, skip + limit) };
}

/** Checks the version that a write carries, and moves on to the next. */
export function requireVersion({ sys }, { headers }) {
  if (headers["x-contentful-version"] !== String(sys.version)) throw failure(409, "VersionMismatch");
  sys.version++;
}

/** `live` is the published copy, which the management API does not show. */
const bodyOf = ({ live, ...rest }) => rest;

/** An answer leaves out the empty fields of an entry, and `fields` itself if all are. */
function entryBody({ live, fields, ...rest }) {
  const isEmpty = (values) =>
    Object.values(values).every((value) => Array.isArray(value) && value.length === 0);
  const filled = Object.entries(fields).filter(([, values]) => !isEmpty(values));
  return {
    metadata: { tags: [], concepts: [] },
    ...rest,
    ...(filled.length > 0 && { fields: Object.fromEntries(filled) }),
  };
}

function linksTo(value, id) {
  if (typeof value !== "object" || value === null) return false;
  if (value.sys?.linkType === "Entry") return value.sys.id === id;
  return Object.values(value).some((item) => linksTo(item, id));
}

function save(collection, request, content, sys, show = bodyOf) {
  const current = collection.get(request.id);
  if (current) requireVersion(current, request);
  collection.set(request.id, {
    ...content,
    live: current?.live,
    sys: current?.sys ?? { ...sys, id: request.id, version: 1 },
  });
  return new Reply(current ? 200 : 201, show(collection.get(request.id)));
}

function publish(item, request) {
  requireVersion(item, request);
  item.sys.publishedVersion = item.sys.version - 1;
  item.live = { fields: item.fields };
  return item;
}

function unpublish(item) {
  requireThat(item.live, 400, "Not published");
  item.live = item.sys.publishedVersion = undefined;
  item.sys.version++;
  return item;
}

function remove(collection, id) {
  requireThat(!found(collection.get(id)).live, 400, "Cannot delete published");
  collection.delete(id);
  return new Reply(204, "");
}

/** Content types, entries, assets and locales. */
export function contentRoutes(account) {
  const environmentOf = (request) => {
    const { environments, aliases } = found(account.spaces.get(request.space));
    const environment = found(environments.get(aliases?.[request.environment] ?? request.environment));
    requireThat(environment.queuedFor <= 0 && !environment.hasFailed, 400, "The environment is not ready");
    return environment;
  };
  const typeOf = (request) => found(environmentOf(request).types.get(request.id));
  const entryOf = (request) => found(environmentOf(request).entries.get(request.id));
  const entriesOf = (request, type) =>
    [...environmentOf(request).entries.values()].filter(
      ({ sys }) => !type || sys.contentType.sys.id === type,
    );
  const activeFields = (request, type) => environmentOf(request).types.get(type)?.live?.fields;
  const locales = () => [
    ...account.otherLocales,
    { code: account.defaultLocale, default: true, optional: false },
  ];

  const routes = {
    "GET /locales": (request) => environmentOf(request) && listOf(locales(), request),
    "GET /assets/:id": (request) => found(environmentOf(request).assets?.get(request.id)),
    "GET /content_types": (request) =>
      listOf([...environmentOf(request).types.values()].map(bodyOf), request),
    "GET /content_types/:id": (request) => bodyOf(typeOf(request)),
    "PUT /content_types/:id": (request) => {
      const { name, description = null, displayField = null, fields, metadata } = request.body;
      checkType(request.body, activeFields(request, request.id));
      const content = {
        name,
        description,
        displayField,
        fields: fields.map((field) => ({ ...FIELD_DEFAULTS, ...field })),
        metadata,
      };
      return save(environmentOf(request).types, request, content, { type: "ContentType" });
    },
    "PUT /content_types/:id/published": (request) => {
      const body = bodyOf(publish(typeOf(request), request));
      const isKept = ([id]) => body.fields.some((field) => field.id === id);
      for (const entry of entriesOf(request, request.id))
        entry.fields = Object.fromEntries(Object.entries(entry.fields).filter(isKept));
      return body;
    },
    "DELETE /content_types/:id/published": (request) => {
      requireThat(entriesOf(request, request.id).length === 0, 400, "Content Type has entries");
      return bodyOf(unpublish(typeOf(request)));
    },
    "DELETE /content_types/:id": (request) => remove(environmentOf(request).types, request.id),

    "GET /entries": (request) => {
      const type = request.query.content_type;
      if (type && !activeFields(request, type))
        throw failure(400, "InvalidQuery", "The query is invalid.", {
          errors: [{ name: "unknownContentType" }],
        });
      const target = request.query.links_to_entry;
      const matches = entriesOf(request, type).filter(({ fields }) => !target || linksTo(fields, target));
      return listOf(matches.map(entryBody), request);
    },
    "GET /entries/:id": (request) => entryBody(entryOf(request)),
    "PUT /entries/:id": (request) => {
      const { entries } = environmentOf(request);
      const current = entries.get(request.id);
      const type = current?.sys.contentType.sys.id ?? request.headers["x-contentful-content-type"];
      const model = activeFields(request, type);
      requireThat(model, 400, "The content type is not active");
      requireThat(!current?.sys.archivedVersion, 400, "Cannot edit archived");
      const { fields: given = {}, metadata } = request.body;
      checkDraft(given, model, locales());
      const defaults = current ? [] : model.map(({ id, defaultValue }) => [id, defaultValue]);
      const all = Object.entries({ ...Object.fromEntries(defaults), ...given });
      const isTagged = Object.values(metadata ?? {}).some((links) => links.length > 0);
      const content = {
        fields: Object.fromEntries(all.filter(([, values]) => values)),
        ...(isTagged && { metadata }),
      };
      return save(
        entries,
        request,
        content,
        { type: "Entry", contentType: { sys: { id: type } } },
        entryBody,
      );
    },
    "PUT /entries/:id/published": (request) => {
      const entry = entryOf(request);
      requireThat(!entry.sys.archivedVersion, 400, "Cannot publish archived");
      checkPublishable(
        entry,
        activeFields(request, entry.sys.contentType.sys.id),
        locales(),
        environmentOf(request),
      );
      return entryBody(publish(entry, request));
    },
    "DELETE /entries/:id/published": (request) => entryBody(unpublish(entryOf(request))),
    "DELETE /entries/:id": (request) => remove(environmentOf(request).entries, request.id),
  };
  return Object.fromEntries(
    Object.entries(routes).map(([pattern, handle]) => [
      pattern.replace(" ", " /spaces/:space/environments/:environment"),
      handle,
    ]),
  );
}
