import { isUtf8 } from "node:buffer";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { startContentful } from "../servers/contentful.js";
import { startGithub } from "../servers/github.js";
import { started } from "../support/environment.js";
import { Project } from "../support/project.js";

const LOCK = ".recipe/local/lock";
const isProjectFile = (path) => !/^\.recipe(?:\/|$)|\.mdx$/.test(path);

/** A stand-in package manager, whose lockfile has a line for each package. */
const NPM = `const listed = [...fs.readFileSync("package.json", "utf8").matchAll(/"([a-z]*-package)": "([^"]*)"/g)];
fs.writeFileSync("package-lock.json", listed.map(([line]) => line + "\\n").join(""));
for (const [, name] of listed) {
  fs.mkdirSync("node_modules/" + name, { recursive: true });
  fs.writeFileSync("node_modules/" + name + "/package.json", "{}");
}`;

/** A lock names a process and a machine. A fixture names neither, and is opened with a dead process of this machine. */
function withHolder(lock, pid, host) {
  return { ...lock, text: JSON.stringify({ ...JSON.parse(lock.text), pid, host, started: "0" }) };
}

function readEntry(path) {
  const stats = fs.statSync(path);
  const mode = (stats.mode & 0o777).toString(8);
  if (stats.isDirectory()) return { mode, isFolder: true };
  const bytes = fs.readFileSync(path);
  return isUtf8(bytes) ? { mode, text: bytes.toString() } : { mode, base64: bytes.toString("base64") };
}

function dump(value) {
  const text = JSON.stringify(value, (_, item) => (item instanceof Map ? { $map: [...item] } : item));
  return JSON.parse(text);
}

function revive(value) {
  return JSON.parse(JSON.stringify(value), (_, item) => (item?.$map ? new Map(item.$map) : item));
}

/** Leaves out the servers' counters, which no undo can turn back. */
function withoutCounters(servers) {
  const counters = ["lastId", "version", "publishedVersion"];
  return JSON.parse(JSON.stringify(servers, (key, item) => (counters.includes(key) ? undefined : item)));
}

/** What a user can see of a saved site: the project's own files, and the content of the servers. */
export function visiblePart({ files, servers }) {
  return {
    files: Object.fromEntries(Object.entries(files).filter(([path]) => isProjectFile(path))),
    servers: withoutCounters(servers),
  };
}

/** A project with its two stand-in servers, which can be saved as plain data and restored from it. */
export class Site {
  /** With `npm`, a stand-in package manager installs. Otherwise nothing is installed. */
  static async open({ env, npm }) {
    const [github, contentful] = await Promise.all([started(startGithub()), started(startContentful())]);
    contentful.readsUntilReady = 0;
    const project = new Project({}, { ...env, ...github.env, ...contentful.env });
    if (npm) project.addProgram("npm", NPM);
    const flags = ["--yes", "--allow-remote-delete", ...(npm ? [] : ["--no-install"])];
    return Object.assign(new Site(), { project, github, contentful, flags, installs: Boolean(npm) });
  }

  save() {
    const { root } = this.project;
    const paths = fs
      .readdirSync(root, { recursive: true })
      .filter((path) => !(this.installs && path.startsWith("node_modules")))
      .sort();
    const files = Object.fromEntries(paths.map((path) => [path, readEntry(join(root, path))]));
    if (files[LOCK]) files[LOCK] = withHolder(files[LOCK], null, null);
    const { repositories, projects, lastId } = this.github;
    const contentful = { spaces: this.contentful.spaces, lastId: this.contentful.lastId };
    return { files, servers: dump({ github: { repositories, projects, lastId }, contentful }) };
  }

  restore({ files, servers }) {
    const { project } = this;
    for (const name of fs.readdirSync(project.root)) project.remove(name);
    for (const [path, saved] of Object.entries(files)) {
      const entry =
        path === LOCK ? withHolder(saved, spawnSync(process.execPath, ["-v"]).pid, hostname()) : saved;
      if (entry.isFolder) fs.mkdirSync(project.path(path), { recursive: true });
      else project.write(path, entry.text ?? Buffer.from(entry.base64, "base64"));
      fs.chmodSync(project.path(path), entry.mode);
    }
    Object.assign(this.github, revive(servers.github));
    Object.assign(this.contentful, revive(servers.contentful));
  }

  look() {
    return visiblePart(this.save());
  }
}
