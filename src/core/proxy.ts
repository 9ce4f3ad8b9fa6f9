import { BlockList, isIP } from "node:net";
import { RecipeError } from "./problem.js";
import type { Environment } from "./user-folders.js";
import { isLoopback } from "./urls.js";

export interface Proxy {
  url: URL;
  /** The variable that names it. */
  variable: string;
}

/** The lower-case name wins, as it does for curl. */
function variableIn(env: Environment, name: string): string | undefined {
  return [name.toLowerCase(), name].find((spelling) => env[spelling]?.trim());
}

function isInSubnet(address: string, subnet: string, bits: number): boolean {
  const version = isIP(subnet);
  if (version === 0 || isIP(address) !== version || bits > (version === 4 ? 32 : 128)) return false;
  const family = version === 4 ? "ipv4" : "ipv6";
  const list = new BlockList();
  list.addSubnet(subnet, bits, family);
  return list.check(address, family);
}

/** An entry of NO_PROXY is `*`, an address range, or a host with its subdomains and perhaps a port. */
function isExemptedBy(entry: string, url: URL): boolean {
  if (entry === "*") return true;
  const host = url.hostname.replace(/^\[|\]$|\.$/g, "");
  const [, subnet, bits] = /^(.+)\/(\d+)$/.exec(entry) ?? [];
  if (subnet) return isInSubnet(host, subnet, Number(bits));
  const [, name = entry, port] = isIP(entry) ? [] : (/^\[?(.*?)\]?(?::(\d+))?$/.exec(entry) ?? []);
  if (port && port !== (url.port || (url.protocol === "https:" ? "443" : "80"))) return false;
  const domain = name.replace(/^\*?\.|\.$/g, "");
  return host === domain || (!isIP(host) && host.endsWith(`.${domain}`));
}

/** The proxy that a request to this URL goes through. Undefined if it goes directly. */
export function proxyFor(url: URL, env: Environment): Proxy | undefined {
  const own = variableIn(env, url.protocol === "https:" ? "HTTPS_PROXY" : "HTTP_PROXY");
  const variable = own ?? variableIn(env, "ALL_PROXY");
  if (variable === undefined) return undefined;
  const exempt = (env[variableIn(env, "NO_PROXY") ?? ""] ?? "").toLowerCase().split(/[\s,]+/);
  if (exempt.some((entry) => entry && isExemptedBy(entry, url))) return undefined;

  const given = String(env[variable]).trim();
  const address = given.includes("://") ? given : `http://${given}`;
  const proxy = /^https?:/i.test(address) && URL.canParse(address) ? new URL(address) : undefined;
  // A proxy elsewhere cannot reach this machine's loopback, and would see a token that is sent there in the clear.
  if (isLoopback(url) && !(proxy && isLoopback(proxy))) return undefined;
  if (proxy) return { url: proxy, variable };
  // ALL_PROXY is often a SOCKS proxy that is meant for other programs.
  if (own === undefined) return undefined;
  // Its value may hold a password, so it is not repeated.
  throw new RecipeError(`${variable} is not the address of an http or https proxy.`, {
    hint: "Write it as http://host:port, or http://user:password@host:port. SOCKS is not supported.",
  });
}
