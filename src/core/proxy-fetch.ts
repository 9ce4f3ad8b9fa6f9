import { fetch as fetchWithAgent, ProxyAgent, type RequestInit as AgentRequestInit } from "undici";
import { remembered } from "./collections.js";
import type { Proxy } from "./proxy.js";
import { networkCause } from "./urls.js";

const PROXY_LOGIN_NEEDED = 407;
const agents = new Map<string, ProxyAgent>();

function agentFor({ url }: Proxy): ProxyAgent {
  const login = `${decodeURIComponent(url.username)}:${decodeURIComponent(url.password)}`;
  const token = url.username ? `Basic ${Buffer.from(login).toString("base64")}` : undefined;
  // Plain http is forwarded, since proxies commonly open tunnels to port 443 alone.
  return remembered(agents, url.href, () => new ProxyAgent({ uri: url.origin, token, proxyTunnel: false }));
}

export async function fetchThrough(proxy: Proxy, request: Request): Promise<Response> {
  const { url, method, headers, signal } = request;
  const body = request.body && Buffer.from(await request.arrayBuffer());
  const init: AgentRequestInit = { method, headers: [...headers], body, signal, redirect: "manual" };
  const named = `the proxy ${proxy.url.origin} (${proxy.variable})`;
  try {
    return (await fetchWithAgent(url, { ...init, dispatcher: agentFor(proxy) })) as unknown as Response;
  } catch (error) {
    if (signal.aborted) throw error;
    const cause = networkCause(error);
    const status = /^Proxy response \((\d+)\)/.exec(cause)?.[1];
    // For a plain 407, fetch fails and gives no cause.
    if (Number(status) === PROXY_LOGIN_NEEDED || cause === "" || cause.includes("407"))
      throw new Error(`${named} asks for another user name or password`);
    throw new Error(status ? `${named} answered ${status}` : `${cause}, through ${named}`);
  }
}
