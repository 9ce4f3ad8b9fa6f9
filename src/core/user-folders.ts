import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";

export type Environment = Record<string, string | undefined>;

const conventions = {
  cache: { xdg: "XDG_CACHE_HOME", linux: ".cache", darwin: "Library/Caches", win32: "LOCALAPPDATA" },
  config: { xdg: "XDG_CONFIG_HOME", linux: ".config", darwin: "Library/Preferences", win32: "APPDATA" },
};

export function userFolder(kind: keyof typeof conventions, env: Environment): string {
  const { xdg, linux, darwin, win32 } = conventions[kind];
  const chosen = env[xdg] || (process.platform === "win32" ? env[win32] : undefined);
  if (chosen && isAbsolute(chosen)) return join(chosen, "mdx-recipe");
  return join(env["HOME"] || homedir(), process.platform === "darwin" ? darwin : linux, "mdx-recipe");
}
