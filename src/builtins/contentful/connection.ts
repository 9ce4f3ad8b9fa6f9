import * as v from "valibot";
import { type Context, RecipeError, type ResourceContext } from "../../provider.js";
import type { Contentful } from "./client.js";

export interface Sys {
  id: string;
  version: number;
  publishedVersion?: number;
  archivedVersion?: number;
}

export const MASTER = "master";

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

export function notReady(name: string, status: string): RecipeError {
  return new RecipeError(`The Contentful environment ${name} is not ready: its status is "${status}".`, {
    hint: "Look at it in the web app. If it has failed, delete it there and run again.",
  });
}

/** An environment that is yet to be created will be a copy of master, so a plan looks there. */
export function environmentPath(context: Pick<ResourceContext, "ancestors">): string {
  const environment = context.ancestors["ContentfulEnvironment"];
  const id = String(environment?.["id"] ?? MASTER);
  if (environment?.["hasFailed"]) throw notReady(id, "failed");
  return `${spacePath(context)}/environments/${id}`;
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
