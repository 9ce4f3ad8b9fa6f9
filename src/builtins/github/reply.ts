import { isObject } from "../../provider.js";

export interface Reply {
  status: number;
  headers: Record<string, string | number | undefined>;
  /** The parsed JSON, or else the body as it came. */
  data: unknown;
}

/** One of a reply's `errors`. REST gives a `code` and a `field`, and GraphQL a `type` and a `path`. */
export interface Problem {
  message: string;
  kind: string | undefined;
  /** The field, or the path joined by dots. */
  at: string;
}

/** A reply that Octokit took for a success, and that is none. It has the `response` that Octokit's own errors have. */
export class FailedReply extends Error {
  constructor(readonly response: Reply) {
    super(`GitHub answered ${response.status}.`);
  }
}

function textOf(value: unknown): string | undefined {
  return typeof value === "string" && value !== "" ? value : undefined;
}

function problemOf(error: unknown): Problem {
  if (!isObject(error)) return { message: String(error), kind: undefined, at: "" };
  const { message, type, code, path, field } = error;
  const kind = textOf(type) ?? textOf(code);
  const at = Array.isArray(path) ? path.join(".") : (textOf(field) ?? "");
  return { message: textOf(message) ?? [at, kind].filter(Boolean).join(": "), kind, at };
}

export function problemsIn({ data }: Reply): Problem[] {
  return isObject(data) && Array.isArray(data["errors"]) ? data["errors"].map(problemOf) : [];
}

/** All that the reply says of its failure. Empty if the body is not one of GitHub's. */
export function messageIn(reply: Reply): string {
  const summary = isObject(reply.data) ? textOf(reply.data["message"]) : undefined;
  const details = [...new Set(problemsIn(reply).map(({ message }) => message))].join("; ");
  return summary && details ? `${summary} (${details})` : (summary ?? details);
}

/** GraphQL may give data beside its errors, and then a mutation has been carried out. */
export function hasResult({ data: body }: Reply): boolean {
  return isObject(body) && isObject(body["data"]) && Object.values(body["data"]).some(isObject);
}
