import { createHash } from "node:crypto";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Broken, Folder } from "./folder.js";
import { NO_TEST, STARTERS } from "./starters.js";
import { CACHE, environmentFor, nodeVersionIn } from "./tools.js";

/** The scripts by which a starter judges itself. */
const OWN_CHECKS = ["build", "lint", "check", "type-check", "test", "test:unit", "test:e2e"];

async function generate(starter, version, parent) {
  const { generator: [name] = [], program = name, args } = starter;
  if (name) await parent.succeed("npx", "--yes", "--package", `${name}@${version}`, "--", program, ...args);
  fs.mkdirSync(parent.path("app"), { recursive: true });
  const project = new Folder(parent.path("app"), parent.env);
  project.remove(".git");
  await starter.adjust?.(project);
  return project;
}

/** The starter's own checks that pass before any recipe has run. */
async function passingChecks(project, manager) {
  const { scripts = {} } = project.readJson("package.json");
  const passing = [];
  for (const script of OWN_CHECKS.filter((name) => name in scripts)) {
    const { code, output } = await project.with({ CI: "true" }).run(manager, "run", script);
    if (code === 0) passing.push(script);
    else if (script === "build") throw new Broken(`The starter itself does not build:\n${output}`);
  }
  return passing;
}

async function make(starter, version, parent) {
  const { manager = "npm" } = starter;
  parent.remove(".");
  fs.mkdirSync(parent.root, { recursive: true });
  const project = await generate(starter, version, parent);
  await project.succeed(manager, "install");
  const checks = await passingChecks(project, manager);
  await project.succeed("git", "init", "--initial-branch=main");
  await project.succeed("git", "add", "--all");
  await project.succeed("git", "commit", "--message", "Start");
  parent.writeJson("made.json", { checks });
}

async function newestVersion(name, env) {
  return (await new Folder(tmpdir(), env).succeed("npm", "view", name, "version")).stdout.trim();
}

/** A starter, generated, installed and committed. It is made once, and kept until its definition changes. */
export async function cachedStarter(name, { newest }) {
  const starter = STARTERS[name];
  const env = environmentFor(starter);
  const [generator, pinned] = starter.generator ?? [];
  const version = newest && generator && !starter.isDated ? await newestVersion(generator, env) : pinned;
  const node = nodeVersionIn(env);
  const key = createHash("sha256").update(JSON.stringify([version, starter.args, node]));
  const parent = new Folder(join(CACHE, "starters", `${name}-${key.digest("hex").slice(0, 8)}`), env);
  if (!parent.has("made.json")) await make(starter, version, parent);
  const { checks } = parent.readJson("made.json");
  const { scripts = {} } = parent.readJson("app/package.json");
  const failing = OWN_CHECKS.filter(
    (script) => script in scripts && !checks.includes(script) && scripts[script] !== NO_TEST,
  );
  return { manager: "npm", ...starter, name, version, node, env, checks, failing, root: parent.path("app") };
}
