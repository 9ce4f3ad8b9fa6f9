import { Reply } from "./server.js";

const TYPES = [
  "Symbol",
  "Text",
  "RichText",
  "Integer",
  "Number",
  "Date",
  "Boolean",
  "Object",
  "Location",
  "Link",
  "Array",
];
const FIELD_DEFAULTS = {
  localized: false,
  required: false,
  disabled: false,
  omitted: false,
  validations: [],
};

export function failure(status, id, message) {
  return new Reply(status, { sys: { type: "Error", id }, message });
}

export function found(value) {
  if (value === undefined) throw failure(404, "NotFound", "The resource could not be found.");
  return value;
}

export function listOf(items, { query }) {
  const [skip, limit] = [Number(query.skip ?? 0), Number(query.limit ?? 100)];
  return { sys: { type: "Array" }, total: items.length, skip, limit, items: items.slice(skip, skip + limit) };
}

/** Checks the version that a write carries, and moves on to the next. */
export function requireVersion({ sys }, { headers }) {
  if (headers["x-contentful-version"] !== String(sys.version)) throw failure(409, "VersionMismatch");
  sys.version++;
}

function requireThat(condition, status, message) {
  if (!condition) throw failure(status, status === 422 ? "ValidationFailed" : "BadRequest", message);
}

/** `live` is the published copy, which the management API does not show. */
const bodyOf = ({ live, ...rest }) => rest;

function save(collection, request, content, sys) {
  const current = collection.get(request.id);
  if (current) requireVersion(current, request);
  collection.set(request.id, {
    ...content,
    live: current?.live,
    sys: current?.sys ?? { ...sys, id: request.id, version: 1 },
  });
  return new Reply(current ? 200 : 201, bodyOf(collection.get(request.id)));
}

function publish(item, request) {
  requireVersion(item, request);
  item.sys.publishedVersion = item.sys.version - 1;
  item.live = { fields: item.fields };
  return bodyOf(item);
}

function unpublish(item) {
  requireThat(item.live, 400, "Not published");
  item.live = item.sys.publishedVersion = undefined;
  item.sys.version++;
  return bodyOf(item);
}

function remove(collection, id) {
  requireThat(!found(collection.get(id)).live, 400, "Cannot delete published");
  collection.delete(id);
  return new Reply(204, "");
}

function checkType({ name, displayField, fields }, active = []) {
  requireThat(name && fields.length <= 50, 422, "A type needs a name, and at most 50 fields");
  requireThat(
    !displayField || fields.some(({ id }) => id === displayField),
    422,
    "The display field does not exist",
  );
  for (const { id, name: label, type, linkType, items } of fields) {
    requireThat(
      /^[a-zA-Z]\w{0,63}$/.test(id) && label && TYPES.includes(type),
      422,
      `The field ${id} is not valid`,
    );
    requireThat(type !== "Link" || linkType, 422, `The link ${id} needs a linkType`);
    requireThat(
      type !== "Array" || ["Symbol", "Link"].includes(items?.type),
      422,
      `The list ${id} has a bad item type`,
    );
  }
  for (const before of active) {
    const after = fields.find(({ id }) => id === before.id);
    requireThat(after || before.omitted, 400, "You need to omit a field before deleting it");
    requireThat(!after || after.type === before.type, 400, "A field's type cannot change");
  }
}

/** Content types, entries and locales. */
export function contentRoutes(account) {
  const environmentOf = (request) => {
    const environment = found(found(account.spaces.get(request.space)).environments.get(request.environment));
    requireThat(environment.queuedFor <= 0, 400, "The environment is not ready");
    return environment;
  };
  const typeOf = (request) => found(environmentOf(request).types.get(request.id));
  const entryOf = (request) => found(environmentOf(request).entries.get(request.id));
  const entriesOf = (request, type) =>
    [...environmentOf(request).entries.values()].filter(
      ({ sys }) => !type || sys.contentType.sys.id === type,
    );
  const activeFields = (request, type) => environmentOf(request).types.get(type)?.live?.fields;

  const routes = {
    "GET /locales": (request) => (
      environmentOf(request),
      listOf([{ code: account.defaultLocale, default: true }], request)
    ),
    "GET /content_types": (request) =>
      listOf([...environmentOf(request).types.values()].map(bodyOf), request),
    "GET /content_types/:id": (request) => bodyOf(typeOf(request)),
    "PUT /content_types/:id": (request) => {
      const { name, description = null, displayField = null, fields } = request.body;
      checkType(request.body, activeFields(request, request.id));
      const content = {
        name,
        description,
        displayField,
        fields: fields.map((field) => ({ ...FIELD_DEFAULTS, ...field })),
      };
      return save(environmentOf(request).types, request, content, { type: "ContentType" });
    },
    "PUT /content_types/:id/published": (request) => {
      const body = publish(typeOf(request), request);
      const isKept = ([id]) => body.fields.some((field) => field.id === id);
      for (const entry of entriesOf(request, request.id))
        entry.fields = Object.fromEntries(Object.entries(entry.fields).filter(isKept));
      return body;
    },
    "DELETE /content_types/:id/published": (request) => {
      requireThat(entriesOf(request, request.id).length === 0, 400, "Content Type has entries");
      return unpublish(typeOf(request));
    },
    "DELETE /content_types/:id": (request) => remove(environmentOf(request).types, request.id),

    "GET /entries": (request) => listOf(entriesOf(request, request.query.content_type).map(bodyOf), request),
    "GET /entries/:id": (request) => bodyOf(entryOf(request)),
    "PUT /entries/:id": (request) => {
      const { entries } = environmentOf(request);
      const type =
        entries.get(request.id)?.sys.contentType.sys.id ?? request.headers["x-contentful-content-type"];
      const model = activeFields(request, type);
      requireThat(model, 400, "The content type is not active");
      for (const [id, values] of Object.entries(request.body.fields)) {
        const field = model.find((candidate) => candidate.id === id);
        requireThat(field, 422, `No field with id "${id}" found`);
        requireThat(
          field.localized || Object.keys(values).join() === account.defaultLocale,
          422,
          `Invalid locale for ${id}`,
        );
      }
      return save(entries, request, request.body, { type: "Entry", contentType: { sys: { id: type } } });
    },
    "PUT /entries/:id/published": (request) => {
      const entry = entryOf(request);
      for (const { id, required } of activeFields(request, entry.sys.contentType.sys.id)) {
        requireThat(!required || entry.fields[id], 422, `The property "${id}" is required here`);
      }
      return publish(entry, request);
    },
    "DELETE /entries/:id/published": (request) => unpublish(entryOf(request)),
    "DELETE /entries/:id": (request) => remove(environmentOf(request).entries, request.id),
  };
  return Object.fromEntries(
    Object.entries(routes).map(([pattern, handle]) => [
      pattern.replace(" ", " /spaces/:space/environments/:environment"),
      handle,
    ]),
  );
}
