import fs from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { Reply } from "../servers/server.js";
import { CHECKOUT } from "../support/environment.js";
import { execute } from "../support/project.js";
import { Site } from "./site.js";

const INJECT_FAULT = join(CHECKOUT, "__tests__/support/inject-fault.cjs");

function start({ project, flags }, nodeArguments, env = {}) {
  return execute(process.execPath, [...nodeArguments, ...flags], {
    cwd: project.root,
    env: { ...project.env, ...env },
  });
}

async function runToEnd(site, bin, command) {
  const { code, output } = await start(site, [bin, ...command]);
  if (code !== 0) throw new Error(`recipe ${command.join(" ")} exited with code ${code}:\n${output}`);
}

/** Kills the run at each write in turn, until it leaves the project as the step wants it. */
async function killAtWrite(site, bin, { command, killWhen }) {
  const before = site.save();
  for (let write = 1; ; write++) {
    const fault = { FAULT: "SIGKILL", FAULT_AT: String(write) };
    const { signal } = await start(site, ["--require", INJECT_FAULT, bin, ...command], fault);
    if (signal !== "SIGKILL") throw new Error("No write of the run leaves the project as killWhen asks.");
    if (killWhen(site.project)) return;
    site.restore(before);
  }
}

async function killAtRequest(site, bin, { command, killAfter }) {
  const running = start(site, [bin, ...command]);
  for (const server of [site.github, site.contentful]) {
    server.intercept(killAfter, async (proceed) => {
      await proceed();
      running.child.kill("SIGKILL");
      await running;
      return new Reply(502, "");
    });
  }
  if ((await running).signal !== "SIGKILL") throw new Error(`No request of the run matches ${killAfter}.`);
}

function checkPortable(fixture, { project, github, contentful }, bin) {
  const text = JSON.stringify(fixture);
  const traces = [dirname(project.root), dirname(bin), github.url, contentful.url, `"${hostname()}\\"`];
  const found = traces.find((trace) => text.includes(trace));
  if (found) throw new Error(`The fixture would hold ${found}, which means nothing on another machine.`);
}

/**
 * Has the release at `bin` play a scenario, and gives all that a test needs of it. `history` holds the site before each
 * command, and `saved` the site at the end, with `.recipe/`. After a crash, `finished` is where the run would have ended.
 */
export async function record(bin, scenario) {
  const { files, modes = {}, prepare, steps, ...facts } = scenario;
  const site = await Site.open(scenario);
  const { project } = site;
  for (const [path, content] of Object.entries(files)) project.write(path, content, modes[path]);
  await prepare?.(site, (command) => runToEnd(site, bin, command));

  const history = [];
  let finished;
  for (const step of steps) {
    for (const [path, content] of Object.entries(step.write ?? {})) project.write(path, content);
    history.push({ command: step.command.join(" "), before: site.look() });
    const before = site.save();
    await runToEnd(site, bin, step.command);
    if (!step.killWhen && !step.killAfter) continue;
    finished = site.look();
    site.restore(before);
    await (step.killWhen ? killAtWrite : killAtRequest)(site, bin, step);
  }

  const fixture = { secrets: [], privateOriginals: [], ...facts, history, finished, saved: site.save() };
  checkPortable(fixture, site, fs.realpathSync(bin));
  return fixture;
}
