import { RecipeError } from "../../provider.js";
import type { Problem, Reply } from "./reply.js";

/** The causes that a resource acts on. Only GitHub's own 404 is `notFound`, and never a gateway's. */
export type Cause = "notFound" | "moved" | "deniedToApp" | "denied" | "invalid";

/** GitHub refused a request. */
export class GithubError extends RecipeError {
  constructor(
    message: string,
    hint: string,
    readonly reason: Cause,
    readonly headers: Reply["headers"] = {},
    readonly problems: Problem[] = [],
  ) {
    super(message, { hint });
  }
}

export function isCausedBy(error: unknown, ...causes: Cause[]): error is GithubError {
  return error instanceof GithubError && causes.includes(error.reason);
}
