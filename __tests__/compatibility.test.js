import fs from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Site, visiblePart } from "./released/site.js";
import { CHECKOUT, temporaryFolder } from "./support/environment.js";

const RELEASED = join(CHECKOUT, "__tests__/released");
const STATE = ".recipe/state.json";
const cache = temporaryFolder();

const fixtures = fs
  .readdirSync(RELEASED, { recursive: true })
  .filter((path) => /^format-.*\.json$/.test(path) && !path.endsWith("built-ins.json"))
  .sort()
  .map((path) => [path, JSON.parse(fs.readFileSync(join(RELEASED, path), "utf8"))]);
const settled = fixtures.filter(([, { finished }]) => !finished);
const crashed = fixtures.filter(([, { finished }]) => finished);

/** The next version of a recipe, or of what it wrote. */
const revised = (value) => JSON.parse(JSON.stringify(value).replaceAll("rev2", "rev3"));

/** The first release wrote `__key: undefined` into a plugin's entry, and an update of that entry drops it. */
const withoutStrayKeys = (value) => JSON.parse(JSON.stringify(value).replace(/ *__key: undefined,\\n/g, ""));

/** A saved site, and the commands of this build on it. */
async function open(fixture, { hasLocal = true } = {}) {
  const site = await Site.open({ ...fixture, env: { ...fixture.env, XDG_CACHE_HOME: cache } });
  const { project, github, contentful } = site;
  site.restore(fixture.saved);
  if (!hasLocal) project.remove(".recipe/local");

  async function perform(...command) {
    const result = await project.json(...command, ...site.flags);
    expect(result).toExit(0);
    for (const secret of [...fixture.secrets, github.token, contentful.token])
      expect(`${project.read(STATE)}${result.output}`).not.toContain(secret);
    return result;
  }

  async function planWithoutWriting(...flags) {
    const traces = () => [project.everything(), github.writes(), contentful.writes()];
    const before = traces();
    const result = await project.json("plan", ...flags);
    expect(traces()).toEqual(before);
    return result;
  }

  async function update() {
    const before = site.look();
    for (const recipe of fixture.recipes) project.write(recipe, revised(project.read(recipe)));
    await perform("run");
    expect(site.look()).not.toEqual(before);
    expect(withoutStrayKeys(site.look())).toEqual(withoutStrayKeys(revised(before)));
  }

  /** Gives the warnings. */
  async function destroy(recipes = fixture.recipes) {
    const warnings = [];
    for (const recipe of recipes) warnings.push(...(await perform("destroy", recipe)).warnings);
    return warnings.map(({ message }) => message);
  }

  async function undoThrough(history) {
    for (const { command, before } of history.toReversed()) {
      await perform("undo");
      expect({ undone: command, ...site.look() }).toEqual({ undone: command, ...before });
    }
    expect(project.has(STATE)).toBe(false);
  }

  return { site, project, perform, planWithoutWriting, update, destroy, undoThrough };
}

/** The site at its start, but for the values whose originals only `.recipe/local` held. */
function startWithout(lost, { history }) {
  let { files, servers } = history[0].before;
  for (const { path, original, stays, entry } of lost) {
    if (path) {
      const left = entry ?? { text: files[path].text.replace(original, stays) };
      files = { ...files, [path]: { ...files[path], ...left } };
    } else servers = JSON.parse(JSON.stringify(servers).replaceAll(original, stays));
  }
  return { files, servers };
}

function expectWarningsOf(lost, warnings) {
  const subjects = lost.map(({ warning }) => warning);
  const unannounced = subjects.filter((subject) => !warnings.some((text) => text.includes(subject)));
  const unexpected = warnings.filter((text) => !subjects.some((subject) => text.includes(subject)));
  expect({ unannounced, unexpected }).toEqual({ unannounced: [], unexpected: [] });
}

describe.each(settled)("%s", (_, fixture) => {
  describe.each([
    ["with .recipe/local", true],
    ["on a clone", false],
  ])("%s", (_, hasLocal) => {
    const lost = hasLocal ? [] : fixture.privateOriginals;

    test("it plans clean, and destroy gives back the start", async () => {
      const { site, project, planWithoutWriting, destroy } = await open(fixture, { hasLocal });
      const plan = await planWithoutWriting("--check");
      expect(plan).toExit(0);
      expect(plan.warnings).toEqual([]);
      const warnings = await destroy();
      expect(site.look()).toEqual(startWithout(lost, fixture));
      expectWarningsOf(lost, warnings);
      expect(project.has(STATE)).toBe(false);
    });

    test("it updates, and destroy in the other order gives back the start", async () => {
      const { site, project, update, destroy } = await open(fixture, { hasLocal });
      await update();
      await project.expectClean();
      const warnings = await destroy(fixture.recipes.toReversed());
      expect(site.look()).toEqual(startWithout(revised(lost), fixture));
      expectWarningsOf(lost, warnings);
      expect(project.has(STATE)).toBe(false);
    });
  });

  test("the originals on this machine still fit the state once a teammate has migrated it", async () => {
    const { site, project, perform, destroy } = await open(fixture);
    const aside = join(temporaryFolder(), "local");
    fs.renameSync(project.path(".recipe/local"), aside);
    project.write("teammate.mdx", "Nothing.");
    await perform("run", "teammate.mdx");
    await perform("destroy", "teammate.mdx");
    for (const path of ["teammate.mdx", ".recipe/local"]) project.remove(path);
    fs.renameSync(aside, project.path(".recipe/local"));
    expect(await destroy()).toEqual([]);
    expect(site.look()).toEqual(startWithout([], fixture));
  });

  test("a branch that is still on that release merges with one that has migrated the state", async () => {
    const { site, project, perform, destroy } = await open(fixture);
    await project.git("init", "--initial-branch=main");
    await project.commit();
    await project.git("checkout", "-b", "migrated");
    project.write("theirs.mdx", "Nothing.");
    await perform("run", "theirs.mdx");
    await project.commit();
    await project.git("checkout", "main");
    const state = project.state();
    state.recipes["./ours.mdx"] = { answers: {}, source: "./ours.mdx" };
    project.write(STATE, `${JSON.stringify(state, null, 2)}\n`);
    await project.commit();
    expect(await project.exec("git", "merge", "migrated")).toExit(1);

    expect(await destroy(["ours.mdx", "theirs.mdx", ...fixture.recipes])).toEqual([]);
    for (const path of ["theirs.mdx", ".git"]) project.remove(path);
    expect(site.look()).toEqual(startWithout([], fixture));
  });

  test("undo goes back through the release's history", async () => {
    const { undoThrough } = await open(fixture);
    await undoThrough(fixture.history);
  });

  test("undo goes back through an update, and on through the release's history", async () => {
    const { update, undoThrough } = await open(fixture);
    await update();
    await undoThrough([...fixture.history, { command: "run", before: visiblePart(fixture.saved) }]);
  });
});

describe.each(crashed)("%s", (_, fixture) => {
  const start = fixture.history[0].before;

  test("plan only reports the crash, run repairs and finishes, and destroy gives back the start", async () => {
    const { site, project, perform, planWithoutWriting, destroy } = await open(fixture);
    expect((await planWithoutWriting("recipe.mdx")).output).toContain("was interrupted");
    expect((await perform("run", "recipe.mdx")).notices.join()).toContain("Recovered");
    expect(site.look()).toEqual(fixture.finished);
    await project.expectClean();
    expect(await destroy()).toEqual([]);
    expect([site.look(), project.has(STATE)]).toEqual([start, false]);
  });

  test("destroy repairs, and gives back the start", async () => {
    const { site, project, destroy } = await open(fixture);
    expect(await destroy()).toEqual([]);
    expect([site.look(), project.has(STATE)]).toEqual([start, false]);
  });

  test("undo repairs, and goes back through the release's history", async () => {
    const { undoThrough } = await open(fixture);
    // A repair cannot take back a remote change, so that takes an undo of its own.
    const { before } = fixture.history.at(-1);
    const { servers } = visiblePart(fixture.saved);
    const repair = { command: "the crash", before: { ...before, servers } };
    const earlier = isDeepStrictEqual(servers, before.servers)
      ? fixture.history.slice(0, -1)
      : fixture.history;
    await undoThrough([...earlier, repair]);
  });
});
