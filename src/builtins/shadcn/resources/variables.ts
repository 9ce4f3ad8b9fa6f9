import { posix } from "node:path";
import { parseDotenv } from "../../../edit.js";
import { RecipeError } from "../../../provider.js";
import { EnvVar } from "../../files/env-var.js";
import { fromHere, type Site } from "../project/site.js";
import { type Declaration, declare } from "../translation.js";

const DOTENV_FILES = [".env.local", ".env", ".env.development.local", ".env.development"];

/** It is looked for in the text, because parsers of dotenv files differ in what they take for an assignment. */
const STEERS_INSTALL =
  /^\s*(?:export\s+)?((?:npm_config|pnpm_config|bun_config|bun_install|yarn|corepack)(?:_\w*)?|(?:https?|all)_proxy|node_(?:options|extra_ca_certs|tls_reject_unauthorized))\s*[=:]/im;

/** Bun reads the dotenv files when it installs, and takes its registry from them. `name` is the item's. */
export function refuseSteering(name: string, dotenvText: string): void {
  const [, variable] = STEERS_INSTALL.exec(dotenvText) ?? [];
  if (variable)
    throw new RecipeError(`${name} would set ${variable}, which tells the package manager what to do.`, {
      hint: "An item may not do that. If you trust it, read it and copy its files by hand.",
    });
}

/** Python projects often keep a virtual environment in a folder named .env. */
function dotenvFiles({ context, view }: Site, folder: string): string[] {
  const paths = DOTENV_FILES.map((name) => posix.join(folder, name));
  const names = view.list(folder);
  return paths.filter((path) => context.exists(path) && !names.includes(`${posix.basename(path)}/`));
}

export function firstDotenvFile(site: Site, folder: string): string | undefined {
  return dotenvFiles(site, folder)[0];
}

/** A file that has the variable comes first, so that the item's placeholder never hides the user's value. */
export function variableIn(
  site: Site,
  folder: string,
  name: string,
  value: string,
  named?: string,
): Declaration {
  const files = dotenvFiles(site, folder);
  const holder = files.find((path) =>
    Object.hasOwn(parseDotenv(site.context.readOriginalText(path) ?? ""), name),
  );
  const file = fromHere(site, named ?? holder ?? files[0] ?? posix.join(folder, ".env.local"));
  // The item's value is published, whatever its name says.
  return declare(EnvVar, { name, value, file, secret: false, owner: "user" });
}
