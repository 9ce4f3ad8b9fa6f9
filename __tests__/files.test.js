import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { createProject } from "mdx-recipe/testing";
import { startGithub } from "./servers/github.js";
import { startRegistry } from "./servers/registry.js";
import { Reply, serveFiles } from "./servers/server.js";
import { started } from "./support/environment.js";
import { testOnUnix } from "./support/platform.js";
import { file, Project, until } from "./support/project.js";

const BYTES = Buffer.from([0, 255, 13, 10, 200]);
const OK = { code: 0, warnings: [] };
const saying = (text) => [{ message: expect.stringContaining(text) }];

describe("<File absent>", () => {
  const absent = (props = "") => `<File path="a.txt" absent ${props} />\n`;
  const runOther = (project, mdx, ...flags) => {
    project.write("other.mdx", mdx);
    return project.perform("run", "other.mdx", "--yes", ...flags);
  };

  test.each(["destroy", "undo"])(
    "deletes the user's file, and %s gives its bytes and mode back",
    async (back) => {
      const project = new Project();
      project.write("a.txt", BYTES, 0o750);
      const before = project.files();
      expect((await project.apply(absent())).changes).toMatchObject([
        { action: "delete", replacesYours: true },
      ]);
      expect(project.files()).toEqual({});
      expect(project.read(".recipe/state.json")).not.toContain(BYTES.toString("base64"));
      await project.clone().expectClean();
      expect(await project[back]()).toMatchObject({ ...OK, actions: { "File:a.txt": "create" } });
      expect(project.files()).toEqual(before);
    },
  );

  test("puts back an empty file, in a folder that has gone since", async () => {
    const project = new Project({ "x/a.txt": "" });
    const before = project.files();
    await project.apply('<File path="x/a.txt" absent />');
    project.remove("x");
    expect(await project.destroy()).toMatchObject(OK);
    expect([project.files(), project.has(".recipe/state.json")]).toEqual([before, false]);
  });

  test("says what destroy cannot put back", async () => {
    const project = new Project({ "a.txt": "mine" });
    await project.apply(absent());
    expect((await project.clone().destroy()).warnings).toMatchObject(saying("only on another machine"));
    project.write("a.txt", "new");
    expect((await project.destroy()).warnings).toMatchObject(saying("a new one has taken its place"));
    expect(project.read("a.txt")).toBe("new");
  });

  test.each([
    ["", 0, undefined, undefined],
    ['owner="recipe"', 0, undefined, undefined],
    ['owner="shared"', 3, "mine", "again"],
    ['owner="user"', 0, "mine", "again"],
  ])(
    "with [%s], a file that was there exits %i and is %s, and one made again is %s",
    async (owner, code, first, again) => {
      const project = new Project({ "a.txt": "mine" });
      expect(await project.run(absent(owner))).toExit(code);
      expect(project.read("a.txt")).toBe(first);
      await project.apply(undefined, "--on-conflict", "overwrite");
      project.write("a.txt", "again");
      await project.apply();
      expect(project.read("a.txt")).toBe(again);
      await project.expectClean();
      await project.destroy();
      expect(project.read("a.txt")).toBe(again ?? "mine");
    },
  );

  test("a keep of a file that was made again lasts", async () => {
    const project = new Project({ "a.txt": "mine" });
    await project.apply(absent());
    project.write("a.txt", "again");
    await project.apply(undefined, "--on-conflict", "keep");
    await project.apply();
    expect(project.read("a.txt")).toBe("again");
  });

  describe.each([[{}], [{ "a.txt": "mine" }]])("is switched on and off over %j", (files) => {
    test.each([
      [[absent(), file("a.txt", "A")]],
      [[file("a.txt", "A"), absent()]],
      [[absent(), file("a.txt", "A"), absent(), file("a.txt", "A")]],
    ])("in the order %j", async (versions) => {
      const project = new Project(files);
      const before = project.files();
      for (const [index, mdx] of versions.entries()) {
        const { changes } = await project.apply(mdx, ...(index === 0 ? ["--on-conflict", "overwrite"] : []));
        if (index > 0) expect(changes[0].replacesYours).toBeUndefined();
        expect(project.read("a.txt")).toBe(mdx === absent() ? undefined : "A");
        await project.expectClean();
      }
      expect(await project.destroy()).toMatchObject(OK);
      expect(project.files()).toEqual(before);
    });
  });

  test("asks before it deletes the recipe's file that the user has changed, and prunes its folder", async () => {
    const project = new Project();
    await project.apply(file("x/a.txt", "A"));
    project.write("x/a.txt", "mine");
    expect(await project.run('<File path="x/a.txt" absent />')).toExit(3);
    await project.apply(undefined, "--on-conflict", "overwrite");
    expect(project.files()).toEqual({});
  });

  test("takes the place of the recipe's edits, and gives it back", async () => {
    const project = new Project({ "a.txt": "mine\n" });
    const line = '<Text file="a.txt" content="line" />';
    for (const mdx of [line, absent(), line]) await project.apply(mdx);
    expect(project.read("a.txt")).toBe("mine\nline\n");
    await project.apply(absent());
    await project.destroy();
    expect(project.read("a.txt")).toBe("mine\n");
  });

  test.each([file("a.txt", "A", 'owner="recipe"'), '<Text file="a.txt" content="line" />'])(
    "and another recipe's %s refuse each other",
    async (other) => {
      for (const [first, second] of [
        [other, absent()],
        [absent(), other],
      ]) {
        const project = new Project({ "a.txt": "mine\n" });
        await project.apply(first);
        const before = project.files();
        const result = await runOther(project, second, "--on-conflict", "overwrite");
        expect(result).toMatchObject({ code: 1, errors: saying("must be absent for") });
        expect(project.files()).toEqual(before);
      }
    },
  );

  test("may be declared by two recipes, and the file comes back with the last", async () => {
    const project = new Project({ "a.txt": "mine" });
    await project.apply(absent());
    expect(await runOther(project, absent())).toMatchObject(OK);
    await project.destroy();
    expect(project.has("a.txt")).toBe(false);
    await project.perform("destroy", "other.mdx", "--yes");
    expect(project.read("a.txt")).toBe("mine");
  });

  test.each([
    [absent('content=""'), "takes no"],
    [absent('src="x/c"'), "takes no"],
    [absent("executable"), "takes no"],
    ['<File path="a.txt" absent={false} />', 'needs "content"'],
    ['<File path="x" absent />', "x is a folder"],
    [`${absent()}<Text file="a.txt" content="line" />`, "must be absent for"],
  ])("%s is refused", async (mdx, cause) => {
    const project = new Project({ "a.txt": "mine", "x/c": "C" });
    expect(await project.run(mdx)).toMatchObject({ code: 1, errors: saying(cause) });
  });

  testOnUnix("never deletes the file that a link leads to", async () => {
    const project = new Project({ real: "mine" });
    fs.symlinkSync("real", project.path("a.txt"));
    expect(await project.run(absent())).toMatchObject({ code: 1, errors: saying("is a symbolic link") });
  });
});

describe("<Files>", () => {
  const KIT = {
    "kit/recipe.mdx": 'import Part from "./parts/part.mdx";\n\n<Part />',
    "kit/parts/part.mdx": '<Files src="../starter/" path="out" />',
    "kit/starter/.env.example": "A=\r\n",
    "kit/starter/app/[id] ü/page.ts": "page\n",
    "kit/starter/bin/run.sh": "#!/bin/sh\n",
    "kit/starter/logo.bin": BYTES,
    "kit/starter/app/node_modules/a.js": "a",
    "kit/starter-other/a.txt": "a",
  };
  const PATHS = [".env.example", "app/[id] ü/page.ts", "bin/run.sh", "logo.bin"];

  function kit() {
    const origin = new Project(KIT);
    fs.chmodSync(origin.path("kit/starter/bin/run.sh"), 0o755);
    return origin;
  }

  function withKit(props) {
    const project = new Project();
    fs.cpSync(kit().path("kit/starter"), project.path("../starter"), { recursive: true });
    project.write("../starter/.git/HEAD", "ref");
    project.write("recipe.mdx", `<Files src="../starter" ${props} />`);
    return project;
  }

  async function fromGit() {
    const origin = kit();
    await origin.git("init");
    await origin.commit();
    return { spec: `git+${pathToFileURL(origin.root)}/kit/recipe.mdx`, origin };
  }

  async function fromGithub(truncated = false) {
    const github = await started(startGithub());
    github.addRepository("acme/kits", { files: KIT });
    const tree = Object.keys(KIT).map((path) => ({
      path,
      type: "blob",
      mode: path.endsWith(".sh") ? "100755" : "100644",
    }));
    tree.push({ path: "kit/starter/bin", type: "tree", mode: "040000" });
    github.intercept(/git\/trees/, () => new Reply(200, { tree, truncated }), Infinity);
    return { spec: "github:acme/kits/kit/recipe.mdx#main", env: github.env };
  }

  async function fromNpm() {
    const registry = await started(startRegistry());
    registry.publish({ name: "kits", version: "1.0.0" }, KIT);
    const env = { npm_config_registry: registry.url, npm_config_prefer_offline: "false" };
    return { spec: "npm:kits/kit/recipe.mdx", env, hasModes: false };
  }

  testOnUnix.each([
    ["a folder", () => ({ spec: kit().path("kit/recipe.mdx") })],
    ["git", fromGit],
    ["github:", fromGithub],
    ["npm:", fromNpm],
  ])("copies each file of a recipe from %s", async (_, serve) => {
    const { spec, env, hasModes = true } = await serve();
    const project = new Project({}, env);
    const result = await project.json("run", spec, "--yes", "--trust");
    expect(result).toMatchObject(OK);
    expect(Object.keys(result.actions)).toEqual(PATHS.map((path) => `File:out/${path}`));
    for (const path of PATHS)
      expect(fs.readFileSync(project.path(`out/${path}`))).toEqual(Buffer.from(KIT[`kit/starter/${path}`]));
    const isExecutable = (path) => Boolean(project.mode(`out/${path}`) & 0o100);
    expect(PATHS.filter(isExecutable)).toEqual(hasModes ? ["bin/run.sh"] : []);
    expect(await project.cli("plan", "--check")).toExit(0);
    expect(await project.cli("destroy", spec, "--yes")).toExit(0);
    expect(project.files()).toEqual({});
  });

  test("works under mdx-recipe/testing, and is validated", async () => {
    const origin = kit();
    const project = createProject();
    await project.run(origin.path("kit/recipe.mdx"));
    expect(Object.keys(project.files()).sort()).toEqual(PATHS.map((path) => `out/${path}`));
    expect(await origin.cli("validate", "kit/recipe.mdx")).toExit(0);
  });

  test("is refused where the source cannot list all of a folder", async () => {
    const server = await started(serveFiles({ "/recipe.mdx": '<Files src="starter" />' }));
    const fromUrl = await new Project().json("plan", `${server.url}/recipe.mdx`, "--trust");
    expect(fromUrl).toMatchObject({ code: 1, errors: saying("cannot list a folder") });
    const { spec, env } = await fromGithub(true);
    expect((await new Project({}, env).json("plan", spec, "--trust")).errors).toMatchObject(
      saying("does not list all"),
    );
  });

  testOnUnix("does not follow a link out of a repository", async () => {
    const { spec, origin } = await fromGit();
    origin.write("../private", "private");
    fs.symlinkSync(origin.path("../private"), origin.path("kit/starter/link"));
    await origin.commit();
    const result = await new Project().json("run", spec, "--yes", "--trust");
    expect(result).toMatchObject({ code: 1, errors: saying("is a symbolic link") });
  });

  testOnUnix.each([
    ["nowhere", "There is no file"],
    ["..", "a folder that holds it"],
  ])("refuses a local link to %s", async (target, cause) => {
    const project = withKit("");
    fs.symlinkSync(target, project.path("../starter/bin/link"));
    expect(await project.run()).toMatchObject({ code: 1, errors: saying(cause) });
  });

  test.each([
    ["", PATHS],
    ['include="**/*.{ts,sh}"', ["app/[id] ü/page.ts", "bin/run.sh"]],
    ['include="*"', [".env.example", "logo.bin"]],
    ['include={["./bin/", "app/[id] ü"]}', ["app/[id] ü/page.ts", "bin/run.sh"]],
    ['exclude={["app", "*.bin"]}', [".env.example", "bin/run.sh"]],
    ['include="**" exclude="**/*.sh"', [".env.example", "app/[id] ü/page.ts", "logo.bin"]],
  ])("with [%s] takes %j", async (props, paths) => {
    expect(Object.keys((await withKit(props).apply()).actions)).toEqual(paths.map((path) => `File:${path}`));
  });

  test.each([
    ['<Files src="no" />', 'no folder "no"'],
    ['<Files src="recipe.mdx" />', "no folder"],
    ['<Files src="../starter/empty" />', "no folder"],
    ['<Files src="../starter" include="*.ts" />', "leave none"],
    ['<Files src="../starter" include="!*.ts" />', 'cannot start with "!"'],
    ['<Files src="../starter" include="logo.bin" path=".." />', "outside the project"],
    ['<Files src="../starter" owner="me" />', 'bad "owner"'],
  ])("%s is refused", async (mdx, cause) => {
    const project = withKit("");
    fs.mkdirSync(project.path("../starter/empty"));
    expect(await project.run(mdx)).toMatchObject({ code: 1, errors: saying(cause) });
  });

  test("its files are skipped, merged, edited and dropped like any other", async () => {
    const project = new Project({ "../kit/a": "1\n2\n3\n", "../kit/b": "B", "../kit/c": "C" });
    const mdx = '<Directory path="x">\n<Files src="../kit" />\n<Text file="a" content="4" />\n</Directory>';
    await project.apply(mdx, "--skip", "File:x/c");
    project.edit("x/a", "1", "mine");
    project.write("../kit/a", "1\n2\n2.5\n3\n");
    project.remove("../kit/b");
    await project.apply();
    expect(["a", "b", "c"].map((name) => project.read(`x/${name}`))).toEqual([
      "mine\n2\n2.5\n3\n4\n",
      undefined,
      "C",
    ]);
  });

  testOnUnix("--watch sees a new file", async () => {
    const project = withKit("");
    const watching = project.cli("plan", "recipe.mdx", "--watch");
    await until(() => watching.soFar.output.includes("Watching"));
    project.write("../starter/bin/fresh.txt", "F");
    await until(() => watching.soFar.output.includes("bin/fresh.txt"));
    watching.child.kill("SIGINT");
    await watching;
  });
});

test("with adopt, a file that was there first stays, and takes later changes", async () => {
  const project = new Project({ "a.txt": "mine\n2\n3\n4\n" });
  expect(await project.run(file("a.txt", "1\n2\n3\n4\n", "adopt"))).toMatchObject({ ...OK, status: "clean" });
  await project.apply(file("a.txt", "1\n2\n3\nnew\n", "adopt"));
  expect(project.read("a.txt")).toBe("mine\n2\n3\nnew\n");
});
