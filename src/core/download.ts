import { fetchFor } from "./fetch.js";
import { pick } from "./json.js";
import { limits, tooLarge } from "./limits.js";
import { isRecipeError, RecipeError } from "./problem.js";
import { isLoopback, networkCause, withoutQuery } from "./urls.js";
import type { Environment } from "./user-folders.js";

const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const MOST_REDIRECTS = 20;
const LONGEST_ERROR_BYTES = 64 * 1024;
const NETWORK_HINT = "Check the address and your network connection.";

export interface DownloadOptions {
  signal: AbortSignal;
  /** Where the proxy is named. */
  env: Environment;
  headers?: Record<string, string>;
  limit?: number;
  /** It may be run, so no step on the way to it may be plain http, but on loopback. */
  isCode?: boolean;
}

export interface Reply {
  /** Where the redirects have led. */
  url: string;
  status: number;
  statusText: string;
  headers: Headers;
  /** Empty for a failure whose body is long. */
  body: Buffer;
}

function redirectTarget(from: URL, location: string, { isCode }: DownloadOptions): URL {
  const to = URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  const staysPlain = from.protocol === "http:" && to?.protocol === "http:" && (!isCode || isLoopback(to));
  if (to && (to.protocol === "https:" || staysPlain)) return to;
  throw new RecipeError(
    `${withoutQuery(from.href)} redirects to ${withoutQuery(to?.href ?? location)}, which is not https.`,
    { hint: "Anyone on the way could change what it serves. Use an address that stays on https." },
  );
}

/** Undefined if it is longer than the limit. */
async function readBody(response: Response, limit: number): Promise<Buffer | undefined> {
  if (Number(response.headers.get("content-length")) > limit) {
    await response.body?.cancel();
    return undefined;
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > limit) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** One request, with no redirect followed. */
async function ask(url: URL, headers: Record<string, string>, options: DownloadOptions): Promise<Reply> {
  const { signal, env, limit = limits.downloadBytes } = options;
  try {
    const response = await fetchFor(env)(url, { signal, headers });
    const { status, statusText, ok } = response;
    const body = await readBody(response, ok ? limit : LONGEST_ERROR_BYTES);
    if (ok && !body) throw tooLarge(withoutQuery(url.href), limit);
    return { url: url.href, status, statusText, headers: response.headers, body: body ?? Buffer.alloc(0) };
  } catch (error) {
    if (isRecipeError(error) || signal.aborted) throw error;
    throw new RecipeError(`Cannot download ${withoutQuery(url.href)}: ${networkCause(error)}.`, {
      hint: NETWORK_HINT,
    });
  }
}

/** The answer at the end of the redirects, whatever its status. Another origin gets no header but `accept` and `user-agent`. */
export async function request(address: string, options: DownloadOptions): Promise<Reply> {
  if (!URL.canParse(address))
    throw new RecipeError(`${address} is not a valid URL.`, { hint: "Check the address." });
  // Any other header may hold a token.
  const forOthers = pick(options.headers ?? {}, ["accept", "user-agent"]) as Record<string, string>;
  const first = new URL(address);
  let url = first;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const reply = await ask(url, url.origin === first.origin ? (options.headers ?? {}) : forOthers, options);
    const location = reply.headers.get("location");
    if (!REDIRECTS.has(reply.status) || location === null) return reply;
    url = redirectTarget(url, location, options);
  }
  throw new RecipeError(`${withoutQuery(address)} redirects more than ${MOST_REDIRECTS} times.`, {
    hint: "Check the address.",
  });
}

export function isSuccess({ status }: Reply): boolean {
  return status >= 200 && status < 300;
}

export function failureOf({ url, status, statusText }: Reply): RecipeError {
  return new RecipeError(`${withoutQuery(url)} answered ${`${status} ${statusText}`.trim()}.`, {
    hint:
      status >= 500
        ? "That is a failure on the server's side. Run again in a while."
        : "Check the address, and that it needs no login.",
  });
}

export async function download(url: string, options: DownloadOptions): Promise<Buffer> {
  const reply = await request(url, options);
  if (!isSuccess(reply)) throw failureOf(reply);
  return reply.body;
}
