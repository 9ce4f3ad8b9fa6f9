import * as v from "valibot";
import type { Context, ResourceContext } from "../../provider.js";
import type { Contentful } from "./client.js";

export interface Sys {
  id: string;
  version: number;
  publishedVersion?: number;
  archivedVersion?: number;
}

export const chosenId = v.pipe(
  v.string(),
  v.regex(/^(?!\.+$)[\w.-]{1,64}$/, "Use at most 64 letters, digits, dots, hyphens and underscores"),
);

/** The SDK is loaded only by a recipe that uses it. */
export async function contentful(context: Context): Promise<Contentful> {
  return (await import("./client.js")).connect(context);
}

export function spacePath({ ancestors }: Pick<ResourceContext, "ancestors">): string {
  return `/spaces/${String(ancestors["ContentfulSpace"]?.["id"])}`;
}

export function environmentPath(context: Pick<ResourceContext, "ancestors">): string {
  return `${spacePath(context)}/environments/${String(context.ancestors["ContentfulEnvironment"]?.["id"])}`;
}

/** False for a draft, and for changes that were saved but not published, as by a run that was cut short. */
export function isPublished({ version, publishedVersion }: Sys): boolean {
  return publishedVersion !== undefined && version <= publishedVersion + 1;
}

export function versionOf({ version }: Pick<Sys, "version">): Record<string, number> {
  return { "X-Contentful-Version": version };
}

/** Unpublishes, if need be, and deletes. */
export async function remove(client: Contentful, path: string, isLive: boolean): Promise<void> {
  if (isLive) await client.write("DELETE", `${path}/published`);
  await client.write("DELETE", path);
}
