import { isObject, networkCause, RecipeError } from "../../provider.js";
import { serverFailure, unreachable, type Verdict } from "../http/service.js";

/** An error in a list of them names a place in the request. Some endpoints give a sentence instead. */
type Detail = string | { name?: string; details?: string; path?: unknown; link?: { id?: string } };

export interface Failure {
  status: number;
  headers: Record<string, string | undefined>;
  data:
    | { sys?: { id?: string }; message?: string; details?: { errors?: Detail | Detail[]; reasons?: string } }
    | undefined;
}

/** Takes the place of the SDK's own error, which holds part of the token and the request's body. */
export class Refusal extends Error {
  constructor(readonly failure: Failure) {
    super("Contentful refused the request.");
  }
}

export class NotFound extends RecipeError {}

/** By the error's id, or else by its status. */
const HINTS: Record<string, string> = {
  MissingOrganizationParameter: "Set CONTENTFUL_ORGANIZATION_ID.",
  UnresolvedLinks: "Make what it links to, or take the link out in Contentful, then run again.",
  401: "Set CONTENTFUL_MANAGEMENT_TOKEN to a valid management token. A delivery token will not do.",
  403: "The token's user needs the right to manage this space, and the plan needs room for it. An existing space can be adopted by its id.",
  409: "Someone changed it in the meantime. Run again to see a new plan.",
};

export function foreignAnswer(api: URL, status: number): RecipeError {
  return new RecipeError(`${api.origin} answered ${status} with a body that is not Contentful's.`, {
    hint: "Check CONTENTFUL_API_URL, and any proxy on the way.",
  });
}

function describeDetail(detail: Detail): string {
  if (typeof detail === "string") return detail;
  const { name, details, path, link } = detail;
  const text = [[path].flat().join("."), details ?? name].filter(Boolean).join(": ");
  return link?.id ? `${text} (${link.id})` : text;
}

function describeFailure({ status, data }: Failure): string {
  const details = [data?.details?.errors ?? []].flat().map(describeDetail);
  const reason = [data?.message ?? data?.sys?.id, data?.details?.reasons, ...details]
    .filter(Boolean)
    .join("; ")
    .replace(/\.$/, "");
  const outcome = status === 401 ? "rejected the token" : "refused the request";
  return `Contentful ${outcome} (${status})${reason && `: ${reason}`}.`;
}

export function judge(error: unknown, api: URL): Verdict {
  if (!(error instanceof Refusal))
    return { error: unreachable("Contentful", api, networkCause(error), "CONTENTFUL_API_URL") };
  const { status, headers, data } = error.failure;
  if (status === 429)
    return { waitMilliseconds: Math.max(1, Number(headers["x-contentful-ratelimit-reset"]) || 1) * 1000 };
  if (status >= 500) return { error: serverFailure("Contentful", status) };
  // Only Contentful can say that something is absent. A gateway's 404 says nothing about it.
  if (status === 404 && !isObject(data?.sys)) return { error: foreignAnswer(api, status) };
  const id = data?.sys?.id ?? "";
  const hint = HINTS[id] ?? HINTS[status] ?? "Correct the recipe or the content, then run again.";
  const Kind = id === "NotFound" ? NotFound : RecipeError;
  return { error: new Kind(describeFailure(error.failure), { hint }) };
}
