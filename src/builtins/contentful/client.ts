import { createClient, type PlainClientAPI } from "contentful-management";
import {
  type Context,
  fetchFor,
  type Fields,
  isLoopback,
  isObject,
  networkCause,
  secureUrl,
} from "../../provider.js";
import { checkedToken, type Effect, REQUEST_TIMEOUT_MILLISECONDS, Service } from "../http/service.js";
import { type Failure, foreignAnswer, judge, NotFound, Refusal } from "./failure.js";

type Headers = Record<string, string | number | undefined>;

function givenHeaders(headers: Headers): Headers {
  return Object.fromEntries(Object.entries(headers).filter(([, value]) => value !== undefined));
}

export class Contentful {
  private readonly client: PlainClientAPI;
  private readonly service: Service;
  private readonly transport: Fields;

  constructor(
    private readonly context: Context,
    accessToken: string,
    private readonly api: URL,
  ) {
    this.client = createClient({
      accessToken,
      // The SDK falls back on the real service if the host has a scheme or fails its check.
      host: api.host,
      hostUpload: api.host,
      insecure: api.protocol === "http:",
      // The proxy is chosen by our own fetch, as for every other request.
      proxy: false,
      timeout: REQUEST_TIMEOUT_MILLISECONDS,
      // The SDK's own retries would repeat a POST that may have worked.
      retryOnError: false,
      logHandler() {},
      onError(error) {
        const { response } = error as { response?: Failure };
        throw response ? new Refusal(response) : new Error(networkCause(error));
      },
    });
    this.transport = { adapter: "fetch", env: { fetch: fetchFor(context.processEnv) }, maxRedirects: 0 };
    const pace = isLoopback(api) ? undefined : { count: 7, milliseconds: 1000, writesOnly: false };
    this.service = new Service(context, {
      name: "Contentful",
      concurrency: 6,
      pace,
      judge: (error) => judge(error, api),
    });
  }

  async get<Body>(path: string, params: Fields = {}, headers: Headers = {}): Promise<Body> {
    const body = await this.request<Body>("read", "GET", path, { params, headers: givenHeaders(headers) });
    if (!isObject(body)) throw foreignAnswer(this.api, 200);
    return body;
  }

  /** Undefined for a 404. */
  find<Body>(path: string): Promise<Body | undefined> {
    return this.get<Body>(path).catch((error: unknown) => {
      if (error instanceof NotFound) return undefined;
      throw error;
    });
  }

  async list<Item>(path: string, params: Fields = {}, headers: Headers = {}): Promise<Item[]> {
    const items: Item[] = [];
    for (;;) {
      const page = await this.get<{ items: Item[]; total: number }>(
        path,
        {
          ...params,
          skip: items.length,
          limit: 100,
        },
        headers,
      );
      items.push(...page.items);
      if (items.length >= page.total || page.items.length === 0) return items;
    }
  }

  /** A write carries a version, so one that is repeated after it worked would fail. The engine reads first instead. */
  write<Body>(
    method: "POST" | "PUT" | "DELETE",
    path: string,
    data?: object,
    headers: Headers = {},
  ): Promise<Body> {
    return this.request("create", method, path, { data, headers: givenHeaders(headers) });
  }

  private request<Body>(effect: Effect, method: string, path: string, config: Fields): Promise<Body> {
    const url = `${this.api.href.replace(/\/$/, "")}${path}`;
    const { signal } = this.context;
    return this.service.send(effect, () =>
      this.client.raw.http<Body>(url, { method, signal, ...this.transport, ...config }),
    );
  }
}

export function connect(context: Context): Contentful {
  const api = secureUrl(
    context.processEnv["CONTENTFUL_API_URL"] || "https://api.contentful.com",
    "CONTENTFUL_API_URL",
  );
  const token =
    context.env("CONTENTFUL_MANAGEMENT_TOKEN") ??
    context.env("CONTENTFUL_MANAGEMENT_ACCESS_TOKEN") ??
    context.requireEnv("CONTENTFUL_MANAGEMENT_TOKEN", { label: "Contentful management token", secret: true });
  return context.once("contentful", () => new Contentful(context, checkedToken("Contentful", token), api));
}
