import { GithubError } from "./github-error.js";
import { messageIn, type Reply } from "./reply.js";

export const UNARCHIVE_HINT = "Unarchive it in its settings on GitHub, then run again.";

/** GitHub gives these causes one status, and tells them apart by its message alone. */
const HINTS: [RegExp, string][] = [
  [/SAML/, "Authorise the token for the organisation's single sign-on, in your settings on GitHub."],
  [/IP allow list/i, "Run from an allowed address, or ask an owner of the organisation to allow this one."],
  [
    /OAuth App access restrictions/i,
    "Ask an owner of the organisation to approve the app that made the token.",
  ],
  [/was archived/i, UNARCHIVE_HINT],
  [/suspended/i, "Ask GitHub's support, or the server's administrator."],
  [/forbids access via/i, "Use a kind of token that the organisation's policy allows."],
  [/required scopes/i, 'Make a token that has the scope. Projects need "project".'],
];
const DENIED_TO_APP = /not accessible by integration|\[bot\] does not have/i;

function needsOf({ headers }: Reply): string {
  const permissions = headers["x-accepted-github-permissions"];
  if (permissions) return ` This request needs the permission ${permissions}.`;
  const { "x-accepted-oauth-scopes": accepted, "x-oauth-scopes": held } = headers;
  if (!accepted || held === undefined) return "";
  const heldScopes = String(held).split(/,\s*/);
  const isHeld = String(accepted)
    .split(/,\s*/)
    .some((scope) => heldScopes.includes(scope));
  return isHeld ? "" : ` This request needs one of the scopes ${accepted}.`;
}

function hintFor(reply: Reply, message: string): string {
  const signOnUrl = /^required; url=(\S+)/.exec(String(reply.headers["x-github-sso"]))?.[1];
  if (signOnUrl) return `Authorise the token for the organisation's single sign-on at ${signOnUrl}`;
  const known = HINTS.find(([pattern]) => pattern.test(message));
  if (known) return known[1];
  if (DENIED_TO_APP.test(message))
    return `Check where the GitHub App is installed and its permissions, or the workflow's "permissions".${needsOf(reply)}`;
  if (/not accessible by personal access token/i.test(message))
    return `Check the fine-grained token's owner, repositories and permissions.${needsOf(reply)}`;
  return `Check what the token and its user may do there, and the organisation's policy.${needsOf(reply)}`;
}

export function explainDenial(reply: Reply): GithubError {
  const message = messageIn(reply);
  const cause = DENIED_TO_APP.test(message) ? "deniedToApp" : "denied";
  return new GithubError(`GitHub denied the request: ${message}`, hintFor(reply, message), cause);
}
