import { spawn } from "node:child_process";
import fs from "node:fs";
import { dirname, join } from "node:path";
import { stripVTControlCharacters } from "node:util";

/** A guard against hangs, as of a test runner that starts to watch. */
const MOST_MILLISECONDS = 10 * 60_000;

/** What the matrix saw and should not have. Its message is the pair's verdict. */
export class Broken extends Error {}

/** A project's folder, and the environment that its programs run in. */
export class Folder {
  constructor(root, env) {
    this.root = root;
    this.env = env;
  }

  path(file) {
    return join(this.root, file);
  }

  has(file) {
    return fs.existsSync(this.path(file));
  }

  read(file) {
    return fs.readFileSync(this.path(file), "utf8");
  }

  readJson(file) {
    return JSON.parse(this.read(file));
  }

  write(file, text) {
    fs.mkdirSync(dirname(this.path(file)), { recursive: true });
    fs.writeFileSync(this.path(file), text);
  }

  writeJson(file, value) {
    this.write(file, `${JSON.stringify(value, null, 2)}\n`);
  }

  edit(file, change) {
    this.write(file, change(this.read(file)));
  }

  remove(file) {
    fs.rmSync(this.path(file), { recursive: true, force: true });
  }

  moveInto(subfolder) {
    const names = fs.readdirSync(this.root);
    fs.mkdirSync(this.path(subfolder), { recursive: true });
    for (const name of names) fs.renameSync(this.path(name), this.path(join(subfolder, name)));
  }

  /** The same folder, with more variables. */
  with(variables) {
    return Object.assign(Object.create(this), { env: { ...this.env, ...variables } });
  }

  /** Starts a program in a process group of its own, so that `stop` also ends what it has started. */
  start(program, ...args) {
    const child = spawn(program, args, {
      cwd: this.root,
      env: this.env,
      stdio: ["ignore", "pipe", "pipe"],
      detached: true,
    });
    const seen = { stdout: "", output: "" };
    child.stdout.on("data", (bytes) => {
      seen.stdout += bytes;
      seen.output += bytes;
    });
    child.stderr.on("data", (bytes) => (seen.output += bytes));
    const stop = () => {
      try {
        process.kill(-child.pid, "SIGKILL");
      } catch (error) {
        if (error.code !== "ESRCH") throw error;
      }
    };
    const guard = setTimeout(stop, MOST_MILLISECONDS);
    process.on("exit", stop);
    const ended = new Promise((resolve, reject) => {
      child.on("error", reject);
      child.on("close", (code) =>
        resolve({ code, stdout: seen.stdout, output: stripVTControlCharacters(seen.output) }),
      );
    }).finally(() => {
      clearTimeout(guard);
      process.off("exit", stop);
    });
    return { ended, stop };
  }

  run(program, ...args) {
    return this.start(program, ...args).ended;
  }

  async succeed(program, ...args) {
    const result = await this.run(program, ...args);
    if (result.code === 0) return result;
    throw new Broken(`\`${[program, ...args].join(" ")}\` exited with ${result.code}:\n${result.output}`);
  }
}
