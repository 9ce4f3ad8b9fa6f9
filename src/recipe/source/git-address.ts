import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { RecipeError } from "../../core/problem.js";
import { secureUrl } from "../../core/urls.js";

export interface GitAddress {
  /** What git is given. */
  remote: string;
  /** The repository as the recipe's address spells it, with no user name that could be a token. */
  name: string;
  /** What stands between the repository and the path. */
  separator: string;
  path: string | undefined;
  ref: string | undefined;
}

const SPEC = /^git\+(https?|ssh|file):\/\/(?:([^/#]*)@)?([^/#]*)([^#]*)(?:#(.*))?$/i;
const HINT = "Write git+https://host/repo.git[/path][#ref], or the same with git+ssh or git+file.";

/** What git allows in a ref's name. With that, no ref is an option, a refspec or an expression. */
const REF = /^(?![-+./])(?!.*(?:\.\.|@\{|\/\/))[^\p{Cc}\s~^:?*[\\]+$/u;

function refuse(message: string, hint = HINT): never {
  throw new RecipeError(message, { hint });
}

function isRepository(urlPath: string): boolean {
  const folder = fileURLToPath(`file://${urlPath}`);
  return (
    existsSync(join(folder, ".git")) || ["HEAD", "objects"].every((name) => existsSync(join(folder, name)))
  );
}

/** A repository's address ends at `//`, or with `.git`. On this machine it is plain to see where. */
function endOfRepository(scheme: string, whole: string): number {
  const doubled = whole.indexOf("//", 1);
  if (doubled !== -1) return doubled;
  const ends = [...`${whole}/`.matchAll(/(?<=.)\//g)].map(({ index }) => index);
  if (scheme === "file")
    return (
      ends.findLast((end) => isRepository(whole.slice(0, end))) ??
      refuse(`There is no git repository at ${whole}.`)
    );
  const named = ends.find((end) => whole.slice(0, end).endsWith(".git"));
  if (named !== undefined || !whole.endsWith(".mdx")) return named ?? whole.length;
  return refuse(
    "The recipe's address does not show where the repository ends and the path begins.",
    "End the repository's name with .git, or put // before the path.",
  );
}

export function parseGitAddress(spec: string): GitAddress {
  const [, given, user, host = "", whole = "", ref] = SPEC.exec(spec) ?? [];
  const scheme = given?.toLowerCase() ?? refuse("The recipe's address is not one of a git repository.");
  if (user?.includes(":"))
    refuse(
      "A recipe's address cannot hold a password.",
      "Let a credential helper of git's, or an ssh key, log you in.",
    );
  if (
    /\p{Cc}/u.test(spec) ||
    [user, host].some((part) => /^(?:\[?-|%)/.test(part ?? "")) ||
    host.includes(":-")
  )
    refuse("The recipe's address has a host or a user name that git could take for an option.");
  if ((scheme === "file") !== (host === ""))
    refuse(scheme === "file" ? "git+file:// takes an absolute path." : "The recipe's address has no host.");
  if (scheme.startsWith("http")) secureUrl(`${scheme}://${host}`, "The recipe's address");
  if (ref !== undefined && !REF.test(ref)) refuse(`"${ref}" is not the name of a branch, a tag or a commit.`);

  const end = endOfRepository(scheme, whole);
  const [, separator = "/", path] = /^(\/\/?)?(.*?)\/*$/.exec(whole.slice(end)) ?? [];
  const [login, place] = [user ? `${user}@` : "", host + whole.slice(0, end)];
  // npm's spelling, git+ssh://git@host:owner/repo.git, is git's short form behind a scheme.
  const isShortForm = scheme === "ssh" && /^[^[]*:(?!\d+$)/.test(host);
  return {
    remote: `${isShortForm ? "" : `${scheme}://`}${login}${place}`,
    name: `git+${scheme}://${scheme === "ssh" ? login : ""}${place}`,
    separator,
    path: path || undefined,
    ref,
  };
}
