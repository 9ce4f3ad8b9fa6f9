import { isObject, RecipeError } from "../../provider.js";
import { serverFailure } from "../http/service.js";
import { explainDenial } from "./explain-denial.js";
import { GithubError } from "./github-error.js";
import { messageIn, problemsIn, type Reply } from "./reply.js";
import type { Server } from "./server.js";

const AGAIN_HINT = "Run again in a while. The run carries on from here.";

function addressHint({ variable }: Server): string {
  const path = variable === "GITHUB_API_URL" ? " On GitHub Enterprise Server it ends in /api/v3." : "";
  return `Check any proxy or gateway on the way, and ${variable} if you have set it.${path}`;
}

/** The body is left out, since it may be a whole page. */
function explainForeign({ status, headers }: Reply, server: Server): RecipeError {
  if (status < 300 && String(headers["content-type"]).includes("json"))
    return new RecipeError("GitHub's answer was cut short.", { hint: AGAIN_HINT, transient: true });
  return new RecipeError(`${server.api.origin} answered ${status}, but what answered is not GitHub's API.`, {
    hint: addressHint(server),
    transient: status < 300 || status === 408,
  });
}

function explainRedirect(reply: Reply, server: Server): RecipeError {
  // The query of a sign-in page's address may hold a credential.
  const target = String(reply.headers["location"] ?? "no address").replace(/[?#].*/, "");
  if (/\/repositories\/\d+/.test(target) || (messageIn(reply) && [301, 307].includes(reply.status))) {
    const message = "GitHub redirected the request, so the repository has been renamed or moved.";
    return new GithubError(message, "Use its new name in the recipe.", "moved", reply.headers);
  }
  return new RecipeError(`${server.api.origin} redirected the request to ${target}.`, {
    hint: addressHint(server),
  });
}

function explainNotFound(message: string): GithubError {
  const hint = "GitHub also says this of what the token may not see or change. Check the token's access.";
  return new GithubError(message, hint, "notFound");
}

function explainInvalid(summary: string, reply: Reply): GithubError {
  const hint = "Change the value that it names, unless an organisation's policy is the cause.";
  return new GithubError(
    `${summary}: ${messageIn(reply)}`,
    hint,
    "invalid",
    reply.headers,
    problemsIn(reply),
  );
}

function explainGraphql(reply: Reply, server: Server): RecipeError {
  const message = messageIn(reply);
  const problems = problemsIn(reply);
  const has = (...kinds: string[]): boolean => problems.some(({ kind = "" }) => kinds.includes(kind));
  if (has("FORBIDDEN", "INSUFFICIENT_SCOPES")) return explainDenial(reply);
  if (has("NOT_FOUND")) return explainNotFound(`GitHub did not find it: ${message}`);
  if (has("UNPROCESSABLE", "VALIDATION")) return explainInvalid("GitHub rejected the change", reply);
  // A request that does not fit the schema is never run, so its reply has no `data`.
  const wasRun = isObject(reply.data) && "data" in reply.data;
  if (!wasRun && problems.every(({ kind }) => !kind) && !/went wrong|time ?out|timed ?out/i.test(message)) {
    return new RecipeError(`The GraphQL API of ${server.host} does not support this request: ${message}`, {
      hint: "The server may be too old for it. Upgrade it, or leave this element out of the recipe.",
    });
  }
  return new RecipeError(`GitHub could not finish the request: ${message}`, {
    hint: AGAIN_HINT,
    transient: true,
  });
}

function explainBlock({ data }: Reply, message: string): RecipeError {
  const block = isObject(data) ? data["block"] : undefined;
  const reason = isObject(block) ? ` (${String(block["reason"])})` : "";
  return new RecipeError(`GitHub has blocked the repository${reason}: ${message}`, {
    hint: "No token can reach it. Its owner can ask GitHub's support.",
  });
}

/** What the user is told of a reply that is a failure, and no rate limit. */
export function explain(reply: Reply, server: Server): RecipeError {
  const { status } = reply;
  const message = messageIn(reply);
  const summary = `GitHub answered ${status}`;
  if (status >= 500) return serverFailure("GitHub", status);
  if (status >= 300 && status < 400) return explainRedirect(reply, server);
  if (!message) return explainForeign(reply, server);
  if (status === 451 || /access blocked/i.test(message)) return explainBlock(reply, message);
  switch (status) {
    case 200:
      return explainGraphql(reply, server);
    case 401:
      return new RecipeError(`GitHub rejected the token (401): ${message}.`, {
        hint: `Set ${server.tokenVariables[0]} to a valid token for ${server.host}, or run \`gh auth login\`. An App's token lasts an hour.`,
      });
    case 403:
      return explainDenial(reply);
    case 404:
      return explainNotFound(`${summary}: ${message}`);
    case 409:
      return new RecipeError(`${summary}, a conflict: ${message}`, { hint: AGAIN_HINT, transient: true });
    case 410:
      return new RecipeError(`${summary}: ${message}`, {
        hint: "It has been removed or turned off on GitHub. Check the repository's settings.",
      });
    case 422:
      return explainInvalid(summary, reply);
    default:
      return new RecipeError(`${summary}: ${message}`, { hint: addressHint(server) });
  }
}
