import { posix } from "node:path";
import type { Context } from "../../provider.js";

const NAMES = ["gatsby-config.ts", "gatsby-config.mjs", "gatsby-config.js"];

/** The config that the site has, or else the one to create. */
export function configFile(_props: unknown, context: Context): string {
  return NAMES.find((name) => context.exists(posix.join(context.directory, name))) ?? "gatsby-config.js";
}
