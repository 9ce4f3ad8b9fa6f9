import { posix } from "node:path";
import { parseDotenv } from "../../../edit.js";
import { EnvVar } from "../../files/env-var.js";
import { fromHere, type Site } from "../project/site.js";
import { type Declaration, declare } from "../translation.js";

const DOTENV_FILES = [".env.local", ".env", ".env.development.local", ".env.development"];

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
