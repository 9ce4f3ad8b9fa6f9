import type { Environment } from "./user-folders.js";

/**
 * A `fetch` that goes through the proxy that `HTTPS_PROXY`, `HTTP_PROXY` and `NO_PROXY` choose. It follows no redirect,
 * since the next address may need another route, and must not be sent the same token.
 */
export function fetchFor(env: Environment): typeof fetch {
  return async (input, init) => {
    const options: RequestInit = { ...init, redirect: "manual" };
    const { proxyFor } = await import("./proxy.js");
    const proxy = proxyFor(new URL(input instanceof Request ? input.url : input), env);
    if (!proxy) return fetch(input, options);
    const { fetchThrough } = await import("./proxy-fetch.js");
    return fetchThrough(proxy, new Request(input, options));
  };
}
