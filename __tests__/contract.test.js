import { Reply } from "./servers/server.js";
import { command, KILL_PARENT } from "./support/commands.js";
import { remote } from "./support/contract-remote-cases.js";
import { cases, resources, worldFor } from "./support/contract-world.js";

const DELETE = "--allow-remote-delete";
const KILL_ONCE = `\n\n${command(`if (!fs.existsSync('../killed')) { fs.writeFileSync('../killed', ''); ${KILL_PARENT}; }`)}`;
/** These are there or not, and have no value that could be another. */
const VALUELESS = [
  "Directory",
  "GitIgnore",
  "Text",
  "JsImport",
  "JsWrap",
  "JsxWrap",
  "Move",
  "Command",
  "GithubProject",
  "ContentfulSpace",
  "ContentfulEnvironment",
];

test("the contract covers every built-in resource", async () => {
  const notResources = [
    "Check",
    "Config",
    "ContentfulType",
    "Github",
    "Input",
    "Recipe",
    "RecipeError",
    "Requires",
  ];
  const components = Object.keys(await import("mdx-recipe")).filter(
    (name) => /^[A-Z]/.test(name) && !notResources.includes(name),
  );
  expect(Object.keys(resources)).toEqual(expect.arrayContaining(components));
});

test("every resource has a case where it adds, one where it finds, and one where it replaces", () => {
  const lacking = Object.entries(resources).flatMap(([type, byName]) => {
    const needed = VALUELESS.includes(type) ? ["adds", "finds"] : ["adds", "finds", "replaces"];
    return needed.filter((name) => !byName[name]).map((name) => `${type} ${name}`);
  });
  expect(lacking).toEqual([]);
});

describe.each(cases.filter(([, name]) => name.startsWith("finds")))("%s %s", (type, name, resource) => {
  test.each(["destroy", "undo"])("the run changes nothing, and %s leaves what was there", async (command) => {
    const world = await worldFor(name, resource);
    const { project } = world;
    const before = [world.look(), world.writes()];
    const { status, changes } = await project.apply();
    expect(status).toBe("clean");
    expect(changes).toContainEqual(expect.objectContaining({ type: resource.type ?? type, action: "none" }));
    expect([world.look(), world.writes()]).toEqual(before);

    expect(await project[command](DELETE)).toExit(0);
    expect([world.look(), world.writes()]).toEqual(before);
    expect(project.has(".recipe/state.json")).toBe(false);
  });
});

describe.each(cases.filter(([, name]) => !name.startsWith("finds")))("%s %s", (type, name, resource) => {
  const { flags } = resource;
  const usualAction = name.startsWith("replaces") ? "update" : expect.stringMatching(/create|update/);
  const action = resource.action ?? usualAction;

  test("plan writes nothing, apply matches the plan, a second run is empty, and drift shows", async () => {
    const world = await worldFor(name, resource);
    const { project } = world;
    const [before, untouched] = [world.look(), [project.everything(), world.writes()]];
    const plan = await project.plan(undefined, ...flags);
    expect(plan.changes).toContainEqual(expect.objectContaining({ type: resource.type ?? type, action }));
    expect([project.everything(), world.writes()]).toEqual(untouched);

    expect((await project.apply(undefined, ...flags)).changes).toEqual(plan.changes);
    const after = [project.everything(), world.writes()];
    expect(world.look()).not.toEqual(before);
    expect((await project.run()).status).toBe("clean");
    expect([project.everything(), world.writes()]).toEqual(after);

    if (resource.drift) resource.drift(world);
    else {
      for (const path of Object.keys(project.files())) if (project.has(path)) project.remove(path);
      for (const [path, content] of Object.entries(resource.files ?? {})) project.write(path, content);
    }
    expect(await project.plan(undefined, "--check")).toExit(2);
  });

  test.each(["destroy", "undo"])("%s restores what was there", async (command) => {
    const world = await worldFor(name, resource);
    const before = world.look();
    await world.project.apply(undefined, ...flags);
    expect(await world.project[command](DELETE)).toExit(0);
    expect(world.look()).toEqual(before);
    expect(world.project.has(".recipe/state.json")).toBe(false);
  });

  test("an interrupted apply can be repeated", async () => {
    const world = await worldFor(name, {
      ...resource,
      mdx: resource.mdx + (type in remote ? "" : KILL_ONCE),
    });
    const { project } = world;
    const before = world.look();
    const first = project.cli("run", "--yes", "--no-install", ...flags);
    const killAfterWrite = async (proceed) => {
      await proceed();
      first.child.kill("SIGKILL");
      await first;
      return new Reply(502, "");
    };
    for (const server of [world.github, world.contentful])
      server.intercept(({ isWrite }) => isWrite, killAfterWrite);
    expect((await first).signal).toBe("SIGKILL");

    await project.apply(undefined, ...flags);
    await project.expectClean();
    expect(await project.destroy(DELETE)).toExit(0);
    expect(world.look()).toEqual(before);
  });
});
