import { Reply } from "./server.js";

export const BY_INTEGRATION = "Resource not accessible by integration";
export const SAML =
  "Resource protected by organization SAML enforcement. You must grant your Personal Access token access to this organization.";

/** Values for the server's `grant`. A token that has one has permissions and no scopes, and a `bot` is no user. */
export const grants = {
  app: { bot: "shipper[bot]", permissions: ["administration", "issues", "organization_projects"] },
  actions: { bot: "github-actions[bot]", permissions: ["issues"] },
  fineGrained: { permissions: ["administration", "issues", "organization_projects"] },
};

const ROLES = ["pull", "triage", "push", "maintain", "admin"];

export function failure(status, message, fields = {}, headers = {}) {
  const body = { message, ...fields, documentation_url: "https://docs.example/rest", status: String(status) };
  return new Reply(status, body, headers);
}

export const notFound = () => failure(404, "Not Found");

export function deniedMessage({ grant }) {
  return grant.bot ? BY_INTEGRATION : "Resource not accessible by personal access token";
}

/** An App has no role in a repository, so it is told that it may do nothing, whatever it may do. */
export function permissionsIn(hub, { role = "admin" }) {
  const rank = hub.grant?.bot ? -1 : ROLES.indexOf(role);
  return Object.fromEntries(ROLES.map((name, index) => [name, index <= rank]));
}

/** A classic token that lacks a scope or a role is mostly told 404, as if nothing were there. */
export function requireAccess(hub, { permission, scopes, repository, role, refusal = notFound() }) {
  if (hub.grant && !hub.grant.permissions.includes(permission))
    throw failure(403, deniedMessage(hub), {}, { "x-accepted-github-permissions": `${permission}=write` });
  if (!hub.grant && !scopes.some((scope) => hub.scopes.includes(scope)))
    throw new Reply(refusal.status, refusal.body, { "x-accepted-oauth-scopes": scopes.join(", ") });
  if (repository && !hub.grant?.bot && !permissionsIn(hub, repository)[role]) throw refusal;
}

export function requireSingleSignOn(hub, owner, { origin }) {
  if (!hub.ownersBehindSaml.includes(owner)) return;
  throw failure(403, SAML, {}, { "x-github-sso": `required; url=${origin}/orgs/${owner}/sso` });
}
