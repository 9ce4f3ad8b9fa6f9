import { tmpdir } from "node:os";
import { Octokit } from "@octokit/core";
import { type Context, type Fields, isLoopback, RecipeError, runProgram, secureUrl } from "../../provider.js";
import { checkedToken, type Effect, REQUEST_TIMEOUT_MILLISECONDS, Service } from "../http/service.js";
import { GithubError } from "./github-error.js";
import { judge, type OctokitError } from "./judge.js";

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

function effectOf(route: string): Effect {
  if (route.startsWith("GET")) return "read";
  return route.startsWith("POST") ? "create" : "write";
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
      judge: (error, waits) => judge(error as OctokitError, waits, api),
    });
  }

  async rest<Body = Fields>(route: string, parameters: Fields = {}): Promise<Body> {
    const { data, status } = await this.service.send(effectOf(route), () =>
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
      // Pages are asked for by number, because following a Link header could send the token to another host.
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
