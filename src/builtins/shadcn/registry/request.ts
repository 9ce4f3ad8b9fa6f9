import { type Context, httpGet, isObject, RecipeError, type Reply } from "../../../provider.js";
import { ITEM_BYTES } from "./item.js";

export interface RegistryRequest {
  url: string;
  headers?: Record<string, string>;
  /** What to do if the server wants a login. */
  loginHint?: string | undefined;
}

const LONGEST_REASON = 300;

/** Registries explain a refusal in one of these fields, as with a licence that has run out. */
function reasonIn({ body }: Reply): string {
  try {
    const answer: unknown = JSON.parse(body.toString());
    const said = isObject(answer) ? (answer["detail"] ?? answer["message"] ?? answer["error"]) : undefined;
    return typeof said === "string" ? said.replace(/\p{Cc}/gu, " ").slice(0, LONGEST_REASON) : "";
  } catch {
    return "";
  }
}

function failure(reply: Reply, what: string, { loginHint }: RegistryRequest): RecipeError {
  const { status } = reply;
  const reason = reasonIn(reply).replace(/\.$/, "");
  const answer = `${reply.url.replace(/[?#].*/, "")} answered ${status}${reason && `: ${reason}`}.`;
  if (status === 404 || status === 410)
    return new RecipeError(`There is no ${what}: ${answer}`, { hint: "Check its name." });
  const wantsLogin = status === 401 || status === 403;
  const needsNamespace = 'Give the registry a namespace with "headers" in components.json.';
  return new RecipeError(`Cannot get the ${what}: ${answer}`, {
    hint: wantsLogin ? (loginHint ?? needsNamespace) : "Run again in a while.",
  });
}

/** The body of a successful answer. Items share their dependencies, so each is asked for once in a run. */
export function get(context: Context, what: string, request: RegistryRequest): Promise<Buffer> {
  return context.once(`shadcn request ${JSON.stringify([request.url, request.headers])}`, async () => {
    const reply = await httpGet(request.url, {
      signal: context.signal,
      env: context.processEnv,
      headers: {
        accept: "application/vnd.shadcn.v1+json, application/json;q=0.9",
        "user-agent": "mdx-recipe",
        ...request.headers,
      },
      limit: ITEM_BYTES,
      isCode: true,
    });
    if (reply.status < 200 || reply.status >= 300) throw failure(reply, what, request);
    return reply.body;
  });
}
