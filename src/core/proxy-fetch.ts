import * as http from "node:http";
import * as https from "node:https";
import { unescape } from "node:querystring";
import { Readable } from "node:stream";
import { HttpsProxyAgent } from "https-proxy-agent";
import { remembered } from "./collections.js";
import type { Proxy } from "./proxy.js";
import { networkCause } from "./urls.js";

const LOGIN_NEEDED = 407;
const WITHOUT_BODY = new Set([204, 205, 304]);
const tunnels = new Map<string, http.Agent>();

class ProxyRefusal extends Error {}

function loginHeader({ username, password }: URL): Record<string, string> {
  const login = Buffer.from(`${unescape(username)}:${unescape(password)}`);
  return username ? { "proxy-authorization": `Basic ${login.toString("base64")}` } : {};
}

/** https goes through a tunnel. Plain http is handed to the proxy, since most open tunnels to port 443 alone. */
function open({ url: proxy }: Proxy, request: Request): http.ClientRequest {
  const { method, signal } = request;
  const url = new URL(request.url);
  // Nothing here unpacks a compressed body.
  const headers = {
    "user-agent": "mdx-recipe",
    ...Object.fromEntries(request.headers),
    "accept-encoding": "identity",
  };
  if (url.protocol === "https:") {
    const agent = remembered(
      tunnels,
      proxy.href,
      () => new HttpsProxyAgent(proxy.origin, { keepAlive: true, headers: loginHeader(proxy) }),
    );
    return https.request(url, { method, signal, headers, agent });
  }
  return (proxy.protocol === "https:" ? https : http).request(proxy.origin, {
    method,
    signal,
    path: url.origin + url.pathname + url.search,
    headers: { ...headers, host: url.host, ...loginHeader(proxy) },
  });
}

function asResponse(reply: http.IncomingMessage): Response {
  const { statusCode: status = 0, statusMessage: statusText } = reply;
  const headers = Object.entries(reply.headersDistinct).map(([name, values]): [string, string] => [
    name,
    values?.join(", ") ?? "",
  ]);
  if (WITHOUT_BODY.has(status)) reply.resume();
  const body = WITHOUT_BODY.has(status) ? null : (Readable.toWeb(reply) as ReadableStream);
  return new Response(body, { status, statusText, headers });
}

export async function fetchThrough(proxy: Proxy, request: Request): Promise<Response> {
  const body = request.body ? Buffer.from(await request.arrayBuffer()) : undefined;
  const named = `the proxy ${proxy.url.origin} (${proxy.variable})`;
  const refusal = (status: number): Error =>
    new ProxyRefusal(
      `${named} ${status === LOGIN_NEEDED ? "asks for another user name or password" : `answered ${status}`}`,
    );
  try {
    const reply = await new Promise<http.IncomingMessage>((resolve, reject) => {
      const outgoing = open(proxy, request).on("error", reject).on("response", resolve);
      // A refused tunnel would otherwise pass for the server's own answer.
      outgoing.on("proxyConnect", ({ statusCode }: { statusCode: number }) => {
        if (statusCode !== 200) reject(refusal(statusCode));
      });
      outgoing.end(body);
    });
    if (reply.statusCode !== LOGIN_NEEDED) return asResponse(reply);
    reply.destroy();
    throw refusal(LOGIN_NEEDED);
  } catch (error) {
    if (request.signal.aborted) throw request.signal.reason;
    throw error instanceof ProxyRefusal ? error : new Error(`${networkCause(error)}, through ${named}`);
  }
}
