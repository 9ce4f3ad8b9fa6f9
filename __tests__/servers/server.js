import { createServer } from "node:http";

/** Thrown by a route to answer with an error. */
export class Reply {
  constructor(status, body, headers = {}) {
    Object.assign(this, { status, body, headers });
  }
}

/** Finds the handler for a request among routes written as "GET /repos/:owner". `*name` takes the rest of the path. */
export function route(routes, request) {
  for (const [pattern, handle] of Object.entries(routes)) {
    const source = pattern.replace(/:(\w+)/g, "(?<$1>[^/]+)").replace(/\*(\w+)/, "(?<$1>.+)");
    const match = new RegExp(`^${source}$`).exec(`${request.method} ${request.path}`);
    if (!match) continue;
    const params = Object.entries(match.groups ?? {}).map(([name, text]) => [name, decodeURIComponent(text)]);
    return () => handle({ ...request, ...Object.fromEntries(params) });
  }
  return undefined;
}

export async function replyTo(handle, request) {
  try {
    const result = await handle(request);
    return result instanceof Reply ? result : new Reply(200, result);
  } catch (error) {
    return error instanceof Reply ? error : new Reply(500, { message: error.stack });
  }
}

/** An HTTP server on loopback that logs its requests, and whose answers a test can intercept. */
export async function serve(handle, { port = 0 } = {}) {
  const requests = [];
  const interceptors = [];
  const server = createServer(async (incoming, response) => {
    const text = Buffer.concat(await incoming.toArray()).toString();
    const url = new URL(incoming.url, `http://${incoming.headers.host}`);
    const { method, headers } = incoming;
    const body = /^[{[]/.test(text) ? JSON.parse(text) : undefined;
    const isWrite = url.pathname.endsWith("/graphql") ? /^\s*mutation/.test(body?.query) : method !== "GET";
    const query = Object.fromEntries(url.searchParams);
    const request = { method, url, path: url.pathname, query, headers, body, isWrite };
    requests.push(request);

    const interceptor = interceptors.find(({ matches, times }) => times > 0 && matches(request));
    if (interceptor) interceptor.times--;
    const proceed = () => replyTo(handle, request);
    const reply = await (interceptor ? interceptor.answer(proceed, request) : proceed());
    const isRaw = typeof reply.body === "string" || Buffer.isBuffer(reply.body);
    response.writeHead(reply.status, {
      ...(!isRaw && { "content-type": "application/json" }),
      ...reply.headers,
    });
    response.end(isRaw ? reply.body : JSON.stringify(reply.body));
  });
  await new Promise((resolve, reject) => server.on("error", reject).listen(port, "127.0.0.1", resolve));

  return {
    url: `http://127.0.0.1:${server.address().port}`,
    requests,
    writes: () => requests.filter(({ isWrite }) => isWrite).map(({ method, path }) => `${method} ${path}`),
    /** `match` is a pattern for "METHOD /path", or a function. `answer` may call `proceed` to let the request take effect. */
    intercept(match, answer, times = 1) {
      const matches =
        typeof match === "function" ? match : ({ method, path }) => match.test(`${method} ${path}`);
      interceptors.push({ matches, answer, times });
    },
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}

/** Serves files by their path. The caller may change `files` later. */
export function serveFiles(files) {
  return serve(({ path }) => new Reply(path in files ? 200 : 404, files[path] ?? "<h1>Not found</h1>"));
}
