import { isRecipeError, networkCause } from "../../provider.js";
import { unreachable, type Verdict } from "../http/service.js";
import { explain } from "./explain.js";
import { messageIn, problemsIn, type Reply } from "./reply.js";
import type { Server } from "./server.js";

/** A secondary rate limit may come with no header, and then only its message tells it from a denial. */
const LIMIT_MESSAGE = /(?:API|secondary) rate limit|abuse detection|submitted too quickly/i;

function isQuotaUsedUp({ headers }: Reply): boolean {
  return headers["x-ratelimit-remaining"] === "0";
}

export function isRateLimited(reply: Reply): boolean {
  const { status, headers, data } = reply;
  const message = typeof data === "string" ? data : messageIn(reply);
  const isToldToWait = isQuotaUsedUp(reply) || Boolean(headers["retry-after"]);
  if (status === 429) return true;
  if (status === 403) return isToldToWait || /rate limit/i.test(message) || LIMIT_MESSAGE.test(message);
  if (status === 422) return LIMIT_MESSAGE.test(message);
  if (status !== 200) return false;
  // The request that takes the last point has the same headers, so an error of another type stands.
  return problemsIn(reply).some(
    ({ kind, message: text }) =>
      kind?.includes("RATE_LIMIT") || LIMIT_MESSAGE.test(text) || (kind === undefined && isToldToWait),
  );
}

function millisecondsToWait(reply: Reply, earlierWaits: number): number {
  const { date, "retry-after": retryAfter, "x-ratelimit-reset": reset } = reply.headers;
  // The times are the server's, and this machine's clock may differ.
  const serverNow = Date.parse(String(date));
  const now = Number.isFinite(serverNow) ? serverNow : Date.now();
  const told = [
    Number(retryAfter) * 1000,
    Date.parse(String(retryAfter)) - now,
    isQuotaUsedUp(reply) ? Number(reset) * 1000 - now : Number.NaN,
  ];
  return told.find(Number.isFinite) ?? 60_000 * 2 ** earlierWaits;
}

/** Decides whether a failed request is waited out, or else what the user is told. */
export function judge(error: unknown, earlierWaits: number, server: Server): Verdict {
  if (isRecipeError(error)) return { error };
  const { response } = error as { response?: Reply };
  if (!response) return { error: unreachable("GitHub", server.api, networkCause(error), server.variable) };
  if (!isRateLimited(response)) return { error: explain(response, server) };
  return { waitMilliseconds: Math.max(millisecondsToWait(response, earlierWaits), 1000) };
}
