import { type Context, secureUrl } from "../../provider.js";

export interface Server {
  api: URL;
  graphql: URL;
  /** Its name as `gh` knows it. */
  host: string;
  /** The variable that chooses it. */
  variable: "GITHUB_API_URL" | "GH_HOST";
  /** The variables that may hold its token, in order. */
  tokenVariables: string[];
}

type Environment = Context["processEnv"];

const CLOUD_TOKENS = ["GH_TOKEN", "GITHUB_TOKEN"];
const ENTERPRISE_TOKENS = ["GH_ENTERPRISE_TOKEN", "GITHUB_ENTERPRISE_TOKEN"];
const ENTERPRISE_PATH = /\/api\/v3\/?$/;

function isCloud({ hostname }: URL): boolean {
  return /(?:^|\.)github\.com$|\.ghe\.com$/.test(hostname);
}

function addressOf(host: string): string {
  return host.includes("://") ? host : `https://${host}`;
}

function apiOfHost(host: string): URL {
  const site = secureUrl(addressOf(host), "GH_HOST");
  if (!isCloud(site)) return new URL("/api/v3", site);
  const domain = site.hostname.split(".").slice(site.hostname.endsWith(".ghe.com") ? -3 : -2);
  return new URL(`https://api.${domain.join(".")}`);
}

function graphqlOf(api: URL, { GITHUB_GRAPHQL_URL }: Environment): URL {
  if (ENTERPRISE_PATH.test(api.href)) return new URL(api.href.replace(ENTERPRISE_PATH, "/api/graphql"));
  if (GITHUB_GRAPHQL_URL) return secureUrl(GITHUB_GRAPHQL_URL, "GITHUB_GRAPHQL_URL");
  return new URL(`${api.href.replace(/\/$/, "")}/graphql`);
}

function tokenVariablesOf(api: URL, host: string, { GITHUB_API_URL, GH_HOST }: Environment): string[] {
  if (isCloud(api)) return CLOUD_TOKENS;
  if (!GITHUB_API_URL) return ENTERPRISE_TOKENS;
  // The enterprise token is for the server in GH_HOST, which may be another one.
  const named = addressOf(GH_HOST || host);
  if (!URL.canParse(named) || new URL(named).host !== host) return CLOUD_TOKENS;
  // GitHub Actions sets GITHUB_API_URL and hands out GITHUB_TOKEN on any server, so that one counts here too.
  return ENTERPRISE_PATH.test(api.href)
    ? [...ENTERPRISE_TOKENS, ...CLOUD_TOKENS]
    : [...CLOUD_TOKENS, ...ENTERPRISE_TOKENS];
}

/** The GitHub that the environment chooses. */
export function serverIn(env: Environment): Server {
  const { GITHUB_API_URL, GH_HOST } = env;
  const api = GITHUB_API_URL
    ? secureUrl(GITHUB_API_URL, "GITHUB_API_URL")
    : apiOfHost(GH_HOST || "github.com");
  const host = ENTERPRISE_PATH.test(api.href) ? api.host : api.host.replace(/^api\./, "");
  return {
    api,
    graphql: graphqlOf(api, env),
    host,
    variable: GH_HOST && !GITHUB_API_URL ? "GH_HOST" : "GITHUB_API_URL",
    tokenVariables: tokenVariablesOf(api, host, env),
  };
}
