import { createClient, type PlainClientAPI } from "contentful-management";
import {
  type Context,
  type Fields,
  isLoopback,
  networkCause,
  RecipeError,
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

interface Failure {
  status: number;
  headers: Record<string, string | undefined>;
  data:
    | { sys?: { id?: string }; message?: string; details?: { errors?: Fields[]; reasons?: string } }
    | undefined;
}

/** Takes the place of the SDK's own error, which holds part of the token and the request's body. */
class Refusal extends Error {
  constructor(readonly failure: Failure) {
    super("Contentful refused the request.");
  }
}

class NotFound extends RecipeError {}

function judge(error: unknown, api: URL): Verdict {
  if (!(error instanceof Refusal))
    return { error: unreachable("Contentful", api, networkCause(error), "CONTENTFUL_API_URL") };
  const { status, headers, data } = error.failure;
  if (status === 429)
    return { waitMilliseconds: Math.max(1, Number(headers["x-contentful-ratelimit-reset"]) || 1) * 1000 };
  if (status >= 500) return { error: serverFailure("Contentful", status) };
  const details = data?.details?.errors?.map((item) =>
    [[item["path"]].flat().join("."), item["details"] ?? item["name"]].filter(Boolean).join(": "),
  );
  const reason = [data?.message ?? data?.sys?.id, data?.details?.reasons, ...(details ?? [])]
    .filter(Boolean)
    .join("; ")
    .replace(/\.$/, "");
  const hints: Record<number, string> = {
    401: "Set CONTENTFUL_MANAGEMENT_TOKEN to a valid management token. A delivery token will not do.",
    403: "The token's user needs the right to manage this space, and the plan needs room for it. An existing space can be adopted by its id.",
    409: "Someone changed it in the meantime. Run again to see a new plan.",
  };
  const message = `Contentful ${status === 401 ? "rejected the token" : "refused the request"} (${status}): ${reason}.`;
  if (data?.sys?.id === "MissingOrganizationParameter")
    return { error: new RecipeError(message, { hint: "Set CONTENTFUL_ORGANIZATION_ID." }) };
  const hint = hints[status] ?? "Correct the recipe or the content, then run again.";
  if (status === 404) return { error: new NotFound(message, { hint }) };
  return { error: new RecipeError(message, { hint }) };
}

export class Contentful {
  private readonly client: PlainClientAPI;
  private readonly service: Service;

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
      ...(isLoopback(api) && { proxy: false }),
      timeout: REQUEST_TIMEOUT_MILLISECONDS,
      // The SDK's own retries would repeat a POST that may have worked.
      retryOnError: false,
      logHandler() {},
      onError(error) {
        const { response } = error as { response?: Failure };
        throw response ? new Refusal(response) : new Error(networkCause(error));
      },
    });
    const pace = isLoopback(api) ? undefined : { count: 7, milliseconds: 1000, writesOnly: false };
    this.service = new Service(context, {
      name: "Contentful",
      concurrency: 6,
      pace,
      judge: (error) => judge(error, api),
    });
  }

  get<Body>(path: string, params: Fields = {}): Promise<Body> {
    return this.request("read", "GET", path, { params });
  }

  /** Undefined for a 404. */
  find<Body>(path: string): Promise<Body | undefined> {
    return this.get<Body>(path).catch((error: unknown) => {
      if (error instanceof NotFound) return undefined;
      throw error;
    });
  }

  async list<Item>(path: string, params: Fields = {}): Promise<Item[]> {
    const items: Item[] = [];
    for (;;) {
      const page = await this.get<{ items: Item[]; total: number }>(path, {
        ...params,
        skip: items.length,
        limit: 100,
      });
      items.push(...page.items);
      if (items.length >= page.total || page.items.length === 0) return items;
    }
  }

  /** A write carries a version, so one that is repeated after it worked would fail. The engine reads first instead. */
  write<Body>(
    method: "POST" | "PUT" | "DELETE",
    path: string,
    data?: object,
    headers: Record<string, string | number | undefined> = {},
  ): Promise<Body> {
    const given = Object.fromEntries(Object.entries(headers).filter(([, value]) => value !== undefined));
    return this.request("create", method, path, { data, headers: given });
  }

  private request<Body>(effect: Effect, method: string, path: string, config: Fields): Promise<Body> {
    const url = `${this.api.href.replace(/\/$/, "")}${path}`;
    return this.service.send(effect, () =>
      this.client.raw.http<Body>(url, { method, maxRedirects: 0, signal: this.context.signal, ...config }),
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
