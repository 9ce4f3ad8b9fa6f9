import { fieldOf, messageOf, RecipeError } from "./problem.js";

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
  return cause ? networkCause(cause) : messageOf(error) || String(fieldOf(error, "code") ?? "");
}

/** The query may hold a token, and an address is shown, and committed with the state. */
export function withoutQuery(address: string): string {
  return address.replace(/[?#].*$/, "");
}
