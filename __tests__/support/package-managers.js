import { delimiter, join } from "node:path";
import { temporaryFolder } from "./environment.js";
import { installTools } from "./packages.js";
import { CliProject } from "./project.js";

const WORKSPACES = { workspaces: ["packages/*"] };

/** `files` make a project of that manager's, and `workspace` is what its root's package.json needs. */
export const MANAGERS = {
  npm: { program: "npm", lockfile: "package-lock.json", workspace: WORKSPACES },
  pnpm: {
    program: "pnpm",
    tool: "pnpm@10",
    lockfile: "pnpm-lock.yaml",
    workspaceFiles: { "pnpm-workspace.yaml": "packages:\n  - packages/*\n" },
  },
  "Yarn 1": { program: "yarn", tool: "yarn@1", lockfile: "yarn.lock", workspace: WORKSPACES },
  "Yarn 4": { program: "yarn", tool: "@yarnpkg/cli-dist@4", lockfile: "yarn.lock", workspace: WORKSPACES },
  Bun: { program: "bun", tool: "bun@1", lockfile: "bun.lock", workspace: WORKSPACES },
};

const toolFolders = new Map();

export function toolFolder(manager) {
  const { tool } = MANAGERS[manager];
  // Bun's package puts its program in place with a script.
  if (!toolFolders.has(manager))
    toolFolders.set(manager, tool && installTools([tool], { scripts: manager === "Bun" }));
  return toolFolders.get(manager);
}

/** The variables with which a manager reaches this registry alone, and keeps its caches away from the user's. */
export async function environmentFor(manager, { url }) {
  const home = temporaryFolder();
  const yarn = {
    "Yarn 1": { YARN_REGISTRY: url, YARN_DISABLE_SELF_UPDATE_CHECK: "true" },
    "Yarn 4": {
      YARN_NPM_REGISTRY_SERVER: url,
      YARN_UNSAFE_HTTP_WHITELIST: "127.0.0.1",
      YARN_ENABLE_TELEMETRY: "false",
    },
  };
  return {
    PATH: [await toolFolder(manager), process.env.PATH].filter(Boolean).join(delimiter),
    HOME: home,
    USERPROFILE: home,
    XDG_DATA_HOME: join(home, "data"),
    npm_config_registry: url,
    npm_config_userconfig: join(home, ".npmrc"),
    npm_config_cache: join(home, "npm"),
    DO_NOT_TRACK: "1",
    CI: "true",
    ...yarn[manager],
  };
}

/** With tabs and no last line break, which no installer would write. */
export function manifest(name, fields = {}) {
  return JSON.stringify({ name, version: "1.0.0", private: true, ...fields }, null, "\t");
}

/** A project in which the manager has installed what `files` ask for. */
export async function installedProject(manager, registry, files) {
  const project = new CliProject(files, await environmentFor(manager, registry));
  // In CI some managers refuse to make a lockfile.
  project.env.CI = undefined;
  expect(await project.exec(MANAGERS[manager].program, "install")).toExit(0);
  project.env.CI = "true";
  for (const [path, content] of Object.entries(files)) project.write(path, content);
  return project;
}

/** The version of each package that a program in `folder` gets, or null. */
export async function versionsIn(project, manager, folder, names) {
  const script = `const find = (name) => { try { return require(name); } catch { return null; } };
console.log(JSON.stringify(${JSON.stringify(names)}.map(find)));`;
  project.write(`${folder}/versions.cjs`, script);
  const [program, ...args] = manager === "Yarn 4" ? ["yarn", "node"] : [process.execPath];
  const result = await project.execIn(folder, program, ...args, "versions.cjs");
  project.remove(`${folder}/versions.cjs`);
  expect(result).toExit(0);
  return JSON.parse(result.stdout);
}
