import { tmpdir } from "node:os";
import { Octokit } from "@octokit/core";
import {
  type Context,
  type Fields,
  isLoopback,
  networkCause,
  RecipeError,
  runProgram,
  secureUrl,
} from "../../provider.js";
import {
  checkedToken,
  type Effect,
  REQUEST_TIMEOUT_MILLISECONDS,
  serverFailure,
  Service,
  unreachable,
  type Verdict,
} from "../http/service.js";

const TOKEN_HINT = "Set GH_TOKEN or GITHUB_TOKEN to a valid token, or run `gh auth login`.";
const SCOPES_HINT =
  'The token needs the scope "repo"; "project" for boards; and "delete_repo" to delete a repository.';

/** A REST error has a status. A GraphQL error has headers and errors of its own. A network error has no response. */
interface OctokitError extends Error {
  status?: number;
  response?: { headers?: Record<string, string | undefined> };
  headers?: Record<string, string | undefined>;
  errors?: { type?: string }[];
}

/** A refusal that a resource may know how to read. */
export class GithubError extends RecipeError {
  constructor(
    message: string,
    hint: string | undefined,
    readonly status: number,
  ) {
    super(message, { hint });
  }
}

async function findToken(context: Context, api: URL): Promise<string> {
  const given = context.env("GH_TOKEN") ?? context.env("GITHUB_TOKEN");
  if (given !== undefined) return given;
  // Asking by host means that github.com's token is never sent to another server.
  const args = ["auth", "token", "--hostname", api.host.replace(/^api\./, "")];
  const options = { cwd: tmpdir(), env: context.processEnv, signal: context.signal };
  const fromGh = context.isSimulated
    ? undefined
    : await context.once("gh auth token", () => runProgram("gh", args, options).catch(() => undefined));
  const token =
    (fromGh?.succeeded && fromGh.stdout.trim()) ||
    context.requireEnv("GITHUB_TOKEN", { label: "GitHub token", secret: true });
  context.markSecret(token, "GITHUB_TOKEN");
  return token;
}

function judge(error: unknown, waits: number, api: URL): Verdict {
  const failure = error as OctokitError;
  const { response, status = 200 } = failure;
  const headers = failure.headers ?? response?.headers ?? {};
  const types = (failure.errors ?? []).map(({ type }) => type);
  const message = failure.message
    .replace(/^Request failed due to following response errors:\s*- /, "")
    .replace(/ - https?:\/\/\S+$/, "");
  if (!response) return { error: unreachable("GitHub", api, networkCause(error), "GITHUB_API_URL") };
  const isExhausted = headers["x-ratelimit-remaining"] === "0";
  if (
    status === 429 ||
    types.includes("RATE_LIMITED") ||
    (status === 403 && (isExhausted || headers["retry-after"] || /rate limit/i.test(message)))
  ) {
    const untilReset = isExhausted ? Number(headers["x-ratelimit-reset"]) * 1000 - Date.now() : NaN;
    const wait =
      [Number(headers["retry-after"]) * 1000, untilReset].find(Number.isFinite) ?? 60_000 * 2 ** waits;
    return { waitMilliseconds: Math.max(wait, 1000) };
  }
  if (status >= 500) return { error: serverFailure("GitHub", status) };
  if (status === 401)
    return { error: new GithubError(`GitHub rejected the token (401): ${message}.`, TOKEN_HINT, status) };
  if (status === 403 || types.includes("INSUFFICIENT_SCOPES") || types.includes("FORBIDDEN")) {
    const accepted = headers["x-accepted-github-permissions"] ?? headers["x-accepted-oauth-scopes"];
    return {
      error: new GithubError(
        `GitHub denied the request: ${message}`,
        `${accepted ? `This request needs: ${accepted}. ` : ""}${SCOPES_HINT}`,
        403,
      ),
    };
  }
  const isMissing = status === 404 || types.includes("NOT_FOUND");
  const hint = isMissing
    ? `GitHub also says this of what the token may not see. ${SCOPES_HINT}`
    : "Correct the recipe, then run again.";
  return {
    error: new GithubError(
      `GitHub answered ${isMissing ? 404 : status}: ${message}`,
      hint,
      isMissing ? 404 : status,
    ),
  };
}

export class Github {
  /** The scopes of a classic token, once a response has told them. */
  scopes: string[] | undefined;
  private readonly octokit: Octokit;
  private readonly service: Service;

  constructor(
    private readonly context: Context,
    token: string,
    private readonly api: URL,
    private readonly graphqlUrl: URL | undefined,
  ) {
    const quiet = { debug() {}, info() {}, warn() {}, error() {} };
    this.octokit = new Octokit({
      auth: token,
      baseUrl: api.href.replace(/\/$/, ""),
      userAgent: "mdx-recipe",
      log: quiet,
    });
    const learnScopes = (response: { headers?: Fields } | undefined): void => {
      const listed = response?.headers?.["x-oauth-scopes"];
      if (typeof listed === "string") this.scopes = listed.split(/,\s*/);
    };
    this.octokit.hook.after("request", learnScopes);
    this.octokit.hook.error("request", (error) => {
      learnScopes((error as OctokitError).response);
      throw error;
    });
    const pace = isLoopback(api) ? undefined : { count: 75, milliseconds: 60_000, writesOnly: true };
    this.service = new Service(context, {
      name: "GitHub",
      concurrency: 8,
      pace,
      judge: (error, waits) => judge(error, waits, api),
    });
  }

  async rest<Body = Fields>(route: string, parameters: Fields = {}): Promise<Body> {
    const effect = route.startsWith("GET") ? "read" : route.startsWith("POST") ? "create" : "write";
    const { data, status } = await this.service.send(effect, () =>
      this.octokit.request(route, { ...parameters, request: this.requestOptions() }),
    );
    if (status >= 300)
      throw new GithubError(
        "GitHub redirected the request, so the repository has been renamed or moved.",
        "Use its new name in the recipe.",
        status,
      );

    return data as Body;
  }

  /** Undefined for a 404. */
  async find<Body = Fields>(route: string, parameters: Fields = {}): Promise<Body | undefined> {
    return this.rest<Body>(route, parameters).catch((error: unknown) => {
      if (error instanceof GithubError && error.status === 404) return undefined;
      throw error;
    });
  }

  async list<Item>(route: string, parameters: Fields): Promise<Item[]> {
    const items: Item[] = [];
    for (let page = 1; ; page++) {
      // By number, since a Link header could lead the token to another host.
      const { data, headers } = await this.service.send("read", () =>
        this.octokit.request(route, { ...parameters, per_page: 100, page, request: this.requestOptions() }),
      );
      items.push(...(data as Item[]));
      if (!headers.link?.includes('rel="next"')) return items;
    }
  }

  /** Users' text travels only in `variables`. */
  graphql<Data>(effect: Effect, query: string, variables: Fields): Promise<Data> {
    const server = this.graphqlUrl ? { url: this.graphqlUrl.href } : {};
    return this.service.send(effect, () =>
      this.octokit.graphql<Data>({ query, ...server, ...variables, request: this.requestOptions() }),
    );
  }

  /** Throws at plan time where a classic token is known to lack a scope. */
  requireScope(accepted: string[], purpose: string): void {
    if (!this.scopes || accepted.some((scope) => this.scopes?.includes(scope))) return;
    throw new RecipeError(
      `The GitHub token lacks the scope "${accepted[0]}", which it needs to ${purpose}.`,
      {
        hint: `Make a token that has it, or run: gh auth refresh --scopes ${accepted[0]} --hostname ${this.api.host.replace(/^api\./, "")}`,
      },
    );
  }

  // A client that followed a redirect would edit or delete a renamed repository.
  private requestOptions(): Fields {
    const timeout = new AbortController();
    setTimeout(() => timeout.abort(new Error("no answer in time")), REQUEST_TIMEOUT_MILLISECONDS).unref();
    return { redirect: "manual", signal: AbortSignal.any([this.context.signal, timeout.signal]) };
  }
}

export async function connect(context: Context): Promise<Github> {
  const { GITHUB_API_URL, GITHUB_GRAPHQL_URL } = context.processEnv;
  const api = secureUrl(GITHUB_API_URL || "https://api.github.com", "GITHUB_API_URL");
  const graphqlUrl = GITHUB_GRAPHQL_URL ? secureUrl(GITHUB_GRAPHQL_URL, "GITHUB_GRAPHQL_URL") : undefined;
  const token = checkedToken("GitHub", await findToken(context, api));
  return context.once("github", () => new Github(context, token, api, graphqlUrl));
}
