import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sha256 } from "../../core/hash.js";
import { type Environment, userFolder } from "../../core/user-folders.js";

export interface TrustRequest {
  id: string;
  /** The exact URL, version or commit. */
  resolved: string;
  /** Of all the code that would run. */
  hash: string;
  files: string[];
  /** The project last ran it with other content. */
  hasChanged: boolean;
}

// Trust is kept with the user, never with the project, so that a cloned state file cannot grant it.
function recordPath({ id, hash }: TrustRequest, env: Environment): string {
  return join(userFolder("config", env), "trusted", sha256(`${id}\n${hash}`));
}

export function isTrusted(request: TrustRequest, env: Environment): boolean {
  return existsSync(recordPath(request, env));
}

export function rememberTrust(request: TrustRequest, env: Environment): void {
  try {
    mkdirSync(join(recordPath(request, env), ".."), { recursive: true, mode: 0o700 });
    writeFileSync(recordPath(request, env), `${request.resolved}\nsha256 ${request.hash}\n`);
  } catch {
    // With a read-only home the user is asked again next time.
  }
}
