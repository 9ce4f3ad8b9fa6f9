import * as v from "valibot";
import type { Context } from "../../provider.js";
import { github } from "./connection.js";
import { isCausedBy } from "./github-error.js";

/** Whom a token acts as. */
export type Actor = { kind: "user"; login: string } | { kind: "app" | "actions" };

const account = v.object({ login: v.string() });
const VIEWER = { query: "query { viewer { login } }", shape: v.object({ viewer: v.nullish(account) }) };

async function identify(context: Context): Promise<Actor> {
  const client = await github(context);
  try {
    return { kind: "user", ...(await client.rest("GET /user", {}, account)) };
  } catch (error) {
    if (!isCausedBy(error, "deniedToApp")) throw error;
  }
  // The token of GitHub Actions is an App's too, and only its name tells it apart. Not every server tells that.
  try {
    const { data } = await client.graphql("read", VIEWER);
    return { kind: data.viewer?.login === "github-actions[bot]" ? "actions" : "app" };
  } catch (error) {
    if (isCausedBy(error, "deniedToApp", "denied", "notFound")) return { kind: "app" };
    throw error;
  }
}

export function actorOf(context: Context): Promise<Actor> {
  return context.once("github actor", () => identify(context));
}

export function isUser(actor: Actor, login: string): boolean {
  return actor.kind === "user" && actor.login.toLowerCase() === login.toLowerCase();
}
