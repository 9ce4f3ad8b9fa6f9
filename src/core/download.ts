import { limits, tooLarge } from "./limits.js";
import { fieldOf, isRecipeError, messageOf, RecipeError } from "./problem.js";

export function isUrl(text: string): boolean {
  return /^https?:\/\/\S+$/i.test(text);
}

/** Whether the URL names this machine. */
export function isLoopback(url: URL): boolean {
  return /^(?:localhost|127\.\d+\.\d+\.\d+|\[::1\])$/.test(url.hostname);
}

/** Parses an address that is sent a token or serves code, and refuses plain http unless it is loopback. */
export function secureUrl(address: string, what: string): URL {
  const url = isUrl(address) && URL.canParse(address) ? new URL(address) : undefined;
  if (!url)
    throw new RecipeError(`${what} is not a full URL: ${address}`, { hint: "Start it with https://." });
  if (url.protocol === "http:" && !isLoopback(url)) {
    throw new RecipeError(`${what} uses plain http: ${address}`, {
      hint: "Use https. Plain http is for loopback only.",
    });
  }
  return url;
}

/** The message of the innermost cause, since `fetch` itself says only "fetch failed". */
export function networkCause(error: unknown): string {
  const cause = fieldOf(error, "cause");
  return cause ? networkCause(cause) : messageOf(error) || String(fieldOf(error, "code"));
}

export interface DownloadOptions {
  signal: AbortSignal;
  headers?: Record<string, string>;
  limit?: number;
}

/** Undefined for a 404. */
export async function downloadIfPresent(url: string, options: DownloadOptions): Promise<Buffer | undefined> {
  const { signal, headers, limit = limits.downloadBytes } = options;
  const hint = "Check the address and your network connection.";
  try {
    const response = await fetch(url, { signal, headers });
    const isTooLarge = Number(response.headers.get("content-length")) > limit;
    if (!response.ok || isTooLarge) await response.body?.cancel();
    if (response.status === 404) return undefined;
    if (!response.ok)
      throw new RecipeError(`${url} answered ${response.status} ${response.statusText}.`, { hint });
    if (isTooLarge) throw tooLarge(url, limit);
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      size += chunk.length;
      if (size > limit) throw tooLarge(url, limit);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    if (isRecipeError(error) || signal.aborted) throw error;
    throw new RecipeError(`Cannot download ${url}: ${networkCause(error)}.`, { hint });
  }
}

export async function download(url: string, options: DownloadOptions): Promise<Buffer> {
  const content = await downloadIfPresent(url, options);
  if (!content) throw new RecipeError(`${url} answered 404 Not Found.`, { hint: "Check the address." });
  return content;
}
