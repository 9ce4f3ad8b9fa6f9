import { Octokit } from "@octokit/core";
import * as v from "valibot";
import { type Context, fetchFor, type Fields, isLoopback, isObject, RecipeError } from "../../provider.js";
import { checkedToken, type Effect, REQUEST_TIMEOUT_MILLISECONDS, Service } from "../http/service.js";
import { findToken } from "./find-token.js";
import { isCausedBy } from "./github-error.js";
import { isRateLimited, judge } from "./judge.js";
import { FailedReply, hasResult, type Problem, problemsIn, type Reply } from "./reply.js";
import { type Server, serverIn } from "./server.js";

/** What a reply must hold to be used. */
type Shape<Body> = v.GenericSchema<unknown, Body>;

export interface Operation<Data> {
  query: string;
  shape: Shape<Data>;
  /** Whether the data is of use in spite of this error. */
  tolerates?(problem: Problem): boolean;
}

function effectOf(route: string): Effect {
  if (route.startsWith("GET")) return "read";
  return route.startsWith("POST") ? "create" : "write";
}

/** A write with such an answer may have worked, so the error is transient and the engine reads again. */
function parsed<Body>(shape: Shape<Body>, body: unknown): Body {
  const result = v.safeParse(shape, body);
  if (result.success) return result.output;
  const path = v.getDotPath(result.issues[0]) ?? "data";
  throw new RecipeError(`GitHub's answer has no usable "${path}", and gives no reason.`, {
    hint: "The token may not be allowed to see it. Check its access, then run again.",
    transient: true,
  });
}

function bodyOf<Body>(shape: Shape<Body>, reply: Reply): Body {
  if (reply.status >= 300 || !(isObject(reply.data) || Array.isArray(reply.data)))
    throw new FailedReply(reply);
  return parsed(shape, reply.data);
}

export class Github {
  /** The scopes of a classic token, once a response has told them. Other tokens have none. */
  scopes: string[] | undefined;
  /** The version of a GitHub Enterprise Server, once a response has told it. */
  enterpriseVersion: string | undefined;
  readonly isFineGrained: boolean;
  private readonly octokit: Octokit;
  private readonly service: Service;

  constructor(
    private readonly context: Context,
    token: string,
    readonly server: Server,
  ) {
    const quiet = { debug() {}, info() {}, warn() {}, error() {} };
    this.octokit = new Octokit({
      auth: token,
      baseUrl: server.api.href.replace(/\/$/, ""),
      userAgent: "mdx-recipe",
      log: quiet,
    });
    this.isFineGrained = token.startsWith("github_pat_");
    const learn = (response: Reply | undefined): void => {
      const { "x-oauth-scopes": listed, "x-github-enterprise-version": version } = response?.headers ?? {};
      // A token that has permissions in place of scopes may be sent an empty list.
      if (typeof listed === "string" && (listed !== "" || /^gh[po]_/.test(token)))
        this.scopes = listed.split(/,\s*/);
      if (typeof version === "string") this.enterpriseVersion = version;
    };
    this.octokit.hook.after("request", learn);
    this.octokit.hook.error("request", (error) => {
      learn((error as { response?: Reply }).response);
      throw error;
    });
    const pace = isLoopback(server.api) ? undefined : { count: 75, milliseconds: 60_000, writesOnly: true };
    this.service = new Service(context, {
      name: "GitHub",
      concurrency: 8,
      pace,
      judge: (error, waits) => judge(error, waits, server),
    });
  }

  rest<Body>(route: string, parameters: Fields, shape: Shape<Body>): Promise<Body> {
    return this.send(effectOf(route), route, parameters, (reply) => bodyOf(shape, reply));
  }

  /** Undefined for GitHub's own 404. */
  find<Body>(route: string, parameters: Fields, shape: Shape<Body>): Promise<Body | undefined> {
    return this.rest(route, parameters, shape).catch((error: unknown) => {
      if (isCausedBy(error, "notFound")) return undefined;
      throw error;
    });
  }

  async list<Item>(route: string, parameters: Fields, shape: Shape<Item>): Promise<Item[]> {
    const items: Item[] = [];
    for (let page = 1; ; page++) {
      // Pages are asked for by number, because following a Link header could send the token to another host.
      const { found, link } = await this.send(
        "read",
        route,
        { ...parameters, per_page: 100, page },
        (reply) => ({
          found: bodyOf(v.array(shape), reply),
          link: String(reply.headers["link"]),
        }),
      );
      items.push(...found);
      if (!link.includes('rel="next"')) return items;
    }
  }

  async delete(path: string, parameters: Fields, title: string): Promise<void> {
    try {
      await this.send("write", `DELETE ${path}`, parameters, (reply) => {
        if (reply.status !== 204) throw new FailedReply(reply);
      });
    } catch (error) {
      if (!isCausedBy(error, "notFound")) throw error;
      // GitHub answers 404 both for what is gone and for what the token may not delete.
      if (!(await this.find(`GET ${path}`, parameters, v.object({})))) return;
      throw new RecipeError(`The token can see ${title}, but may not delete it: GitHub answered 404.`, {
        hint: "Use a token that may, then run again.",
      });
    }
  }

  /** Users' text travels only in `variables`. `problems` are the errors that the operation tolerates. */
  graphql<Data>(
    effect: Effect,
    { query, shape, tolerates }: Operation<Data>,
    variables: Fields = {},
  ): Promise<{ data: Data; problems: Problem[] }> {
    return this.send(effect, `POST ${this.server.graphql.href}`, { query, variables }, (reply) => {
      if (reply.status !== 200 || !isObject(reply.data)) throw new FailedReply(reply);
      const problems = problemsIn(reply);
      // Waiting ends in sending the request again, which would repeat a mutation that has been carried out.
      const isDone = effect !== "read" && hasResult(reply) && isRateLimited(reply);
      if (!isDone && !problems.every((problem) => tolerates?.(problem))) throw new FailedReply(reply);
      return { data: parsed(shape, reply.data["data"]), problems };
    });
  }

  private send<Value>(
    effect: Effect,
    route: string,
    parameters: Fields,
    accept: (reply: Reply) => Value,
  ): Promise<Value> {
    return this.service.send(effect, async () =>
      accept(await this.octokit.request(route, { ...parameters, request: this.requestOptions() })),
    );
  }

  // A client that followed a redirect would edit or delete a renamed repository.
  private requestOptions(): Fields {
    const timeout = new AbortController();
    setTimeout(() => timeout.abort(new Error("no answer in time")), REQUEST_TIMEOUT_MILLISECONDS).unref();
    const signal = AbortSignal.any([this.context.signal, timeout.signal]);
    return { redirect: "manual", signal, fetch: fetchFor(this.context.processEnv) };
  }
}

export async function connect(context: Context): Promise<Github> {
  const server = serverIn(context.processEnv);
  const token = checkedToken("GitHub", await findToken(context, server));
  return context.once("github", () => new Github(context, token, server));
}
