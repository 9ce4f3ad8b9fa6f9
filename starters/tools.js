import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join } from "node:path";

export const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "mdx-recipe-starters");

const PNPM = "pnpm@10.34.10";
/** What a package manager needs to reach its registry, and nothing that could reach another service. */
const KEPT =
  /^(?:HOME|TMPDIR|LANG|SSL_CERT_\w+|NODE_EXTRA_CA_CERTS|(?:https?|no)_proxy|npm_config_(?:registry|userconfig|cache|cafile))$/i;
/** Nothing listens on the discard port. */
const NOWHERE = "http://127.0.0.1:9";

function onPath(program) {
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, program))
    .find((path) => fs.existsSync(path));
}

function fromConda(spec, program) {
  const folder = join(CACHE, "tools", spec.replace("=", "-"));
  if (!fs.existsSync(join(folder, "bin", program)))
    execFileSync("micromamba", ["create", "-qy", "-p", folder, "-c", "conda-forge", spec]);
  return join(folder, "bin", program);
}

export function fromNpm(spec, program) {
  const folder = join(CACHE, "tools", spec);
  const path = join(folder, "node_modules/.bin", program);
  if (!fs.existsSync(path))
    execFileSync("npm", ["install", "--prefix", folder, "--no-audit", "--no-fund", "--loglevel=error", spec]);
  return path;
}

/** A program of the machine's, or else conda-forge's build where `condaSpec` names one. */
export function requireProgram(program, condaSpec) {
  const found = onPath(program) ?? (condaSpec && onPath("micromamba") && fromConda(condaSpec, program));
  if (found) return found;
  throw new Error(
    `This pair needs ${program}. Install it${condaSpec ? " or micromamba" : ""}, and run again.`,
  );
}

/** A Node of that major version, from conda-forge. Without micromamba, the running one. */
function nodeOf(major) {
  const isRunning = Number.parseInt(process.versions.node) === major;
  return isRunning || !onPath("micromamba") ? process.execPath : fromConda(`nodejs=${major}`, "node");
}

export function environmentFor({ node, manager }) {
  // `npm run` puts this project's own tools on the path, where they would stand in for missing ones.
  const system = process.env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules"));
  const programs = [nodeOf(node), ...(manager === "pnpm" ? [fromNpm(PNPM, "pnpm")] : [])];
  const path = [...programs.map(dirname), ...system];
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => KEPT.test(name))),
    PATH: path.join(delimiter),
    no_proxy: [process.env.no_proxy ?? process.env.NO_PROXY, "127.0.0.1,localhost"].filter(Boolean).join(),
    XDG_CACHE_HOME: join(CACHE, "user/cache"),
    XDG_CONFIG_HOME: join(CACHE, "user/config"),
    GITHUB_API_URL: NOWHERE,
    CONTENTFUL_API_URL: NOWHERE,
    GIT_CONFIG_GLOBAL: "/dev/null",
    GIT_AUTHOR_NAME: "Test",
    GIT_AUTHOR_EMAIL: "test@example.com",
    GIT_COMMITTER_NAME: "Test",
    GIT_COMMITTER_EMAIL: "test@example.com",
    DO_NOT_TRACK: "1",
    NEXT_TELEMETRY_DISABLED: "1",
    NG_CLI_ANALYTICS: "false",
    STORYBOOK_DISABLE_TELEMETRY: "1",
    npm_config_prefer_offline: "true",
    npm_config_update_notifier: "false",
    npm_config_audit: "false",
    npm_config_fund: "false",
    npm_config_omit_lockfile_registry_resolved: "false",
  };
}

export function nodeVersionIn(env) {
  return spawnSync("node", ["--print", "process.versions.node"], { env, encoding: "utf8" }).stdout.trim();
}
