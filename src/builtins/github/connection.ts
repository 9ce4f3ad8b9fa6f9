import type { Context } from "../../provider.js";
import type { Github } from "./client.js";

export interface Repository {
  id: number;
  nodeId: string;
  /** `owner/repo` */
  name: string;
  owner: string;
  ownerNodeId: string;
  repo: string;
  url: string;
  cloneUrl: string;
  visibility: string;
  description: string;
  /** A user owns it, and not an organisation. */
  isPersonal: boolean;
  isArchived: boolean;
  isDisabled: boolean;
  /** The roles that the token's user has in it, as far as GitHub tells. */
  roles: Partial<Record<"push" | "admin", boolean>>;
}

/** Octokit is loaded only by a recipe that uses it. */
export async function github(context: Context): Promise<Github> {
  return (await import("./client.js")).connect(context);
}
