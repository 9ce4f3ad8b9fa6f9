import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Broken, Folder } from "./folder.js";

const BIN = fileURLToPath(new URL("../bin/recipe.js", import.meta.url));
/** Builds and installs rewrite these in place, which through a hard link would change the cached starter too. */
const REWRITTEN = /^\.(?!bin$)/;

export function demand(condition, fault) {
  if (!condition) throw new Broken(fault);
}

/** A copy of a starter, for one pair. */
export class Trial extends Folder {
  cleanUps = [];

  constructor(starter) {
    const parent = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "recipe-starter-")));
    super(join(parent, "app"), { ...starter.env, CI: "true" });
    this.starter = starter;
    this.cleanUps.push(() => fs.rmSync(parent, { recursive: true, force: true, maxRetries: 5 }));
  }

  async open() {
    const { root, manager } = this.starter;
    await new Folder(tmpdir(), this.env).succeed("git", "clone", "--quiet", root, this.root);
    await this.succeed("git", "tag", "start");
    const packages = join(root, "node_modules");
    if (manager === "pnpm") await this.succeed("pnpm", "install");
    else if (fs.existsSync(packages)) {
      // Hard links make the copy at once, where both folders are on one disk.
      const { code } = await this.run("cp", "-al", packages, this.root);
      if (code !== 0) await this.succeed("cp", "-a", packages, this.root);
      for (const name of fs.readdirSync(packages).filter((entry) => REWRITTEN.test(entry)))
        this.remove(`node_modules/${name}`);
      await this.succeed("npm", "run", "prepare", "--if-present");
    }
  }

  async close() {
    for (const cleanUp of this.cleanUps.reverse()) await cleanUp();
  }

  /** The application: the project itself, or its member in a workspace. */
  get app() {
    return this.at(this.starter.app ?? ".");
  }

  at(folder) {
    return Object.assign(Object.create(this), {
      root: this.path(folder),
      starter: { ...this.starter, app: undefined },
    });
  }

  get scripts() {
    return this.readJson("package.json").scripts ?? {};
  }

  async recipe(...args) {
    const result = await this.run("node", BIN, ...args, "--json");
    demand(result.stdout.startsWith("{"), `\`recipe ${args.join(" ")}\` crashed:\n${result.output}`);
    return { ...result, ...JSON.parse(result.stdout) };
  }

  /** The name of the script whose command matches. */
  scriptFor(pattern) {
    const name = Object.keys(this.scripts).find((key) => pattern.test(this.scripts[key]));
    demand(name, `No script matches ${pattern}.`);
    return name;
  }

  passes(script) {
    return this.succeed(this.starter.manager, "run", script);
  }

  /** The script must fail while the files are there, and its output must have `sign`. */
  async catches(script, files, sign) {
    for (const [path, text] of Object.entries(files)) this.write(path, text);
    const { code, output } = await this.run(this.starter.manager, "run", script);
    for (const path of Object.keys(files)) this.remove(path);
    const planted = Object.keys(files).join(" and ");
    demand(code !== 0, `\`${script}\` passes with a fault in ${planted}:\n${output}`);
    demand(output.includes(sign), `\`${script}\` fails, and not for ${planted}:\n${output}`);
  }

  /** The path of a file to plant among the application's sources. */
  planted(extension = this.starter.extension, name = "PlantedFault") {
    return join(this.starter.app ?? ".", this.starter.sources, `${name}.${extension}`);
  }

  async commit() {
    await this.succeed("git", "add", "--all");
    await this.succeed("git", "commit", "--no-verify", "--allow-empty", "--message", "Work");
    return (await this.succeed("git", "rev-parse", "HEAD")).stdout.trim();
  }

  async status() {
    return (await this.succeed("git", "status", "--porcelain")).stdout;
  }
}
