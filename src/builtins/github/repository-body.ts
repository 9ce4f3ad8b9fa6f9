import * as v from "valibot";
import type { Repository } from "./connection.js";

const flag = v.optional(v.boolean());

/** A repository as the REST API gives it, turned into our outputs. */
export const repositoryBody = v.pipe(
  v.object({
    id: v.number(),
    node_id: v.string(),
    name: v.string(),
    full_name: v.string(),
    owner: v.object({ login: v.string(), node_id: v.string(), type: v.optional(v.string()) }),
    html_url: v.string(),
    clone_url: v.string(),
    private: v.boolean(),
    visibility: v.nullish(v.string()),
    description: v.nullish(v.string(), ""),
    archived: flag,
    disabled: flag,
    permissions: v.nullish(v.object({ push: flag, admin: flag })),
  }),
  v.transform((body): Repository => ({
    id: body.id,
    nodeId: body.node_id,
    name: body.full_name,
    owner: body.owner.login,
    ownerNodeId: body.owner.node_id,
    repo: body.name,
    url: body.html_url,
    cloneUrl: body.clone_url,
    visibility: visibilityOf(body.private, body.visibility),
    description: body.description,
    isPersonal: body.owner.type === "User",
    isArchived: body.archived === true,
    isDisabled: body.disabled === true,
    roles: body.permissions ?? {},
  })),
);

function visibilityOf(isPrivate: boolean, visibility: string | null | undefined): string {
  if (visibility === "internal") return "internal";
  return isPrivate ? "private" : "public";
}
