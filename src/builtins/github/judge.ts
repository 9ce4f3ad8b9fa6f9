import { isObject, networkCause } from "../../provider.js";
import { serverFailure, unreachable, type Verdict } from "../http/service.js";
import { GithubError } from "./github-error.js";

const TOKEN_HINT = "Set GH_TOKEN or GITHUB_TOKEN to a valid token, or run `gh auth login`.";
const SCOPES_HINT =
  'The token needs the scope "repo"; "project" for boards; and "delete_repo" to delete a repository.';

type Headers = Record<string, string | undefined>;

/** A REST error has a status. A GraphQL error has headers and errors of its own. A network error has no response. */
export interface OctokitError extends Error {
  status?: number;
  response?: { headers?: Headers; data?: unknown };
  headers?: Headers;
  errors?: { type?: string }[];
}

/** What a REST error and a GraphQL error have in common. */
interface Failure {
  status: number;
  message: string;
  headers: Headers;
  graphqlTypes: (string | undefined)[];
  validationCodes: string[];
}

function validationCodesIn(body: unknown): string[] {
  if (!isObject(body) || !Array.isArray(body["errors"])) return [];
  return body["errors"].filter(isObject).map(({ code }) => String(code));
}

function failureOf({ status = 200, message, headers, response, errors = [] }: OctokitError): Failure {
  return {
    status,
    message: message
      .replace(/^Request failed due to following response errors:\s*- /, "")
      .replace(/ - https?:\/\/\S+$/, ""),
    headers: headers ?? response?.headers ?? {},
    graphqlTypes: errors.map(({ type }) => type),
    validationCodes: validationCodesIn(response?.data),
  };
}

function isQuotaUsedUp(headers: Headers): boolean {
  return headers["x-ratelimit-remaining"] === "0";
}

function isRateLimited({ status, message, headers, graphqlTypes }: Failure): boolean {
  if (status === 429 || graphqlTypes.includes("RATE_LIMITED")) return true;
  if (status !== 403) return false;
  // A secondary rate limit may come with no header, and then only its message tells it from a denial.
  return isQuotaUsedUp(headers) || Boolean(headers["retry-after"]) || /rate limit/i.test(message);
}

function millisecondsToWait(headers: Headers, earlierWaits: number): number {
  const retryAfter = Number(headers["retry-after"]) * 1000;
  if (Number.isFinite(retryAfter)) return retryAfter;
  const untilReset = Number(headers["x-ratelimit-reset"]) * 1000 - Date.now();
  if (isQuotaUsedUp(headers) && Number.isFinite(untilReset)) return untilReset;
  return 60_000 * 2 ** earlierWaits;
}

function errorFor({ status, message, headers, graphqlTypes, validationCodes }: Failure): Error {
  if (status >= 500) return serverFailure("GitHub", status);
  if (status === 401) return new GithubError(`GitHub rejected the token (401): ${message}.`, TOKEN_HINT, 401);
  if (status === 403 || graphqlTypes.includes("INSUFFICIENT_SCOPES") || graphqlTypes.includes("FORBIDDEN")) {
    const accepted = headers["x-accepted-github-permissions"] ?? headers["x-accepted-oauth-scopes"];
    const hint = accepted ? `This request needs: ${accepted}. ${SCOPES_HINT}` : SCOPES_HINT;
    return new GithubError(`GitHub denied the request: ${message}`, hint, 403);
  }
  if (status === 404 || graphqlTypes.includes("NOT_FOUND")) {
    const hint = `GitHub also says this of what the token may not see. ${SCOPES_HINT}`;
    return new GithubError(`GitHub answered 404: ${message}`, hint, 404);
  }
  const hint = "Correct the recipe, then run again.";
  return new GithubError(`GitHub answered ${status}: ${message}`, hint, status, validationCodes);
}

/** Decides whether a failed request is waited out, or else what the user is told. */
export function judge(error: OctokitError, earlierWaits: number, api: URL): Verdict {
  if (!error.response) return { error: unreachable("GitHub", api, networkCause(error), "GITHUB_API_URL") };
  const failure = failureOf(error);
  if (!isRateLimited(failure)) return { error: errorFor(failure) };
  return { waitMilliseconds: Math.max(millisecondsToWait(failure.headers, earlierWaits), 1000) };
}
