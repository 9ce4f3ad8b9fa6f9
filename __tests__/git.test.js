import { file, Project } from "./support/project.js";

const STATE = ".recipe/state.json";
const run = (project, ...args) => project.perform("run", ...args, "--yes", "--no-install");
const destroy = (project, name) => project.perform("destroy", name, "--yes", "--no-install");
const recipesOf = (project) => Object.keys(project.state().recipes);
const running =
  (...args) =>
  async (project) =>
    expect(await run(project, ...args)).toExit(0);
const destroying = (name) => async (project) => expect(await destroy(project, name)).toExit(0);

const RECIPES = {
  "base.mdx": file("base.txt", "Base\n"),
  "b.mdx": file("b.txt", "B\n") + file("shared.txt", "Shared\n"),
  "c.mdx": file("c.txt", "C\n") + file("shared.txt", "Shared\n"),
  "ask.mdx": '<File path="answer.txt" content={inputs.word} />',
};

/** A repository on its branch `main`, and a branch `other` that has not been merged. */
async function diverged({ base = running("base.mdx"), ours, theirs, files = RECIPES }) {
  const project = new Project(files);
  await project.git("init", "--initial-branch=main");
  await base(project);
  await project.commit();
  await project.git("checkout", "-b", "other");
  await theirs(project);
  await project.commit();
  await project.git("checkout", "main");
  await ours(project);
  await project.commit();
  return project;
}

const twoRecipes = (base) => diverged({ base, ours: running("b.mdx"), theirs: running("c.mdx") });

async function conflicted(project, ...command) {
  await project.exec("git", ...(command.length > 0 ? command : ["merge", "other"]));
  expect(project.read(STATE)).toContain("<<<<<<<");
  return project;
}

test("git itself merges changes to different rows", async () => {
  const files = {
    "a.mdx": '<File path="a" content={inputs.word} />',
    "b.mdx": '<File path="b" content={inputs.word} />',
  };
  const project = await diverged({
    files,
    async base(fresh) {
      for (const name of Object.keys(files)) await run(fresh, name, "-i", "word=old");
    },
    ours: running("a.mdx", "-i", "word=ours"),
    theirs: running("b.mdx", "-i", "word=theirs"),
  });
  await project.git("merge", "other");
  expect(await run(project)).toMatchObject({ status: "clean", notices: [] });
});

test.each([
  ["a merge", ["merge", "other"]],
  ["a merge in the diff3 style", ["-c", "merge.conflictStyle=diff3", "merge", "other"]],
  ["a merge with CRLF", ["-c", "core.autocrlf=true", "merge", "other"]],
  ["a rebase", ["rebase", "other"]],
  ["a cherry-pick", ["cherry-pick", "other"]],
])("after %s of two recipes, the next run resolves the markers", async (_, command) => {
  const project = await conflicted(await twoRecipes(), ...command);
  expect(await run(project)).toMatchObject({
    code: 0,
    notices: [expect.stringContaining(`git add ${STATE}`)],
  });
  expect(recipesOf(project)).toEqual(["./b.mdx", "./base.mdx", "./c.mdx"]);
  await destroying("b.mdx")(project);
  expect(Object.keys(project.files()).sort()).toEqual(["base.txt", "c.txt", "shared.txt"]);
  await destroying("c.mdx")(project);
  expect(Object.keys(project.files())).toEqual(["base.txt"]);
});

test("two branches that each made the first state merge", async () => {
  const project = await conflicted(await twoRecipes(() => {}));
  expect(await run(project)).toMatchObject({ status: "clean" });
  expect(recipesOf(project)).toEqual(["./b.mdx", "./c.mdx"]);
});

test("plan and list read both sides, and write nothing", async () => {
  const project = await conflicted(await twoRecipes());
  const before = project.everything();
  expect(await project.perform("plan", "--check")).toMatchObject({
    code: 0,
    notices: [expect.stringMatching(/next `recipe run` saves/)],
  });
  expect((await project.cli("list")).stdout).toMatch(/b\.mdx[^]*c\.mdx/);
  expect(project.everything()).toEqual(before);
});

describe("a recipe that one side destroyed", () => {
  const merging = async () =>
    conflicted(
      await diverged({
        base: async (project) => {
          for (const name of ["base.mdx", "ask.mdx"])
            await run(project, name, ...(name === "ask.mdx" ? ["-i", "word=a"] : []));
        },
        ours: destroying("base.mdx"),
        theirs: running("b.mdx"),
      }),
    );

  test.each([
    ["during the merge", (project) => project],
    ["after git add", async (project) => (await project.git("add", "-A"), project)],
    ["on a clone of the committed markers", async (project) => (await project.commit(), project.gitClone())],
  ])("stays destroyed %s", async (_, goOn) => {
    const project = await goOn(await merging());
    expect(await run(project)).toMatchObject({ status: "clean" });
    expect(recipesOf(project)).toEqual(["./ask.mdx", "./b.mdx"]);
  });

  test("comes back where git is not there to ask, and the run says so", async () => {
    const project = await merging();
    project.remove(".git");
    expect((await project.perform("plan")).notices).toEqual([
      expect.stringContaining("only one of them destroyed"),
    ]);
  });

  test("and the other added to is named, and can be destroyed again", async () => {
    const project = await diverged({
      base: running("b.mdx"),
      async ours(branch) {
        await run(branch, "base.mdx");
        await destroy(branch, "b.mdx");
      },
      async theirs(branch) {
        branch.write("b.mdx", RECIPES["b.mdx"] + file("z.txt", "Z"));
        await run(branch);
      },
    });
    await project.exec("git", "merge", "other");
    expect((await run(project)).notices).toContainEqual(expect.stringContaining("`recipe destroy ./b.mdx`"));
    await destroying("b.mdx")(project);
    expect(Object.keys(project.files())).toEqual(["base.txt"]);
  });
});

describe("a true disagreement", () => {
  const disagreeing = async (base) =>
    conflicted(
      await diverged({
        base,
        ours: running("ask.mdx", "-i", "word=ours"),
        theirs: running("ask.mdx", "-i", "word=theirs"),
      }),
    );

  test("is an error that names the address, and nothing is written", async () => {
    const project = await disagreeing();
    const before = project.everything();
    const { code, errors } = await run(project);
    expect([code, errors[0].message.split("\n").slice(1)]).toEqual([
      1,
      [
        '  ./ask.mdx: the sides gave different answers for "word"',
        "  File:answer.txt: the sides applied different values",
      ],
    ]);
    expect(project.everything()).toEqual(before);
  });

  test.each([
    ["added", undefined],
    ["changed", running("ask.mdx", "-i", "word=base")],
  ])("over what both %s ends when the unwanted lines are deleted, as the hint says", async (_, base) => {
    const project = await disagreeing(base);
    await project.git("checkout", "--theirs", "answer.txt");
    project.write(STATE, project.read(STATE).replace(/^.*"ours".*\n/gm, ""));
    expect(await run(project)).toMatchObject({ status: "clean" });
    expect(project.state().recipes["./ask.mdx"].answers).toEqual({ word: "theirs" });
  });

  test("is still one when both lines were kept by hand", async () => {
    const project = await disagreeing();
    project.write(STATE, project.read(STATE).replace(/^[<=>]{7}.*\n/gm, ""));
    expect(await run(project)).toMatchObject({
      code: 1,
      errors: [{ message: expect.stringMatching(/File:answer\.txt/) }],
    });
  });
});

test("markers that were deleted by hand leave commas out of place, which the next run mends", async () => {
  const project = await conflicted(await twoRecipes(() => {}));
  project.write(STATE, project.read(STATE).replace(/^[<=>]{7}.*\n/gm, ""));
  expect(await run(project)).toMatchObject({ status: "clean" });
  expect(project.state().resources["File:shared.txt"].recipes.toSorted()).toEqual(["./b.mdx", "./c.mdx"]);
});

test("a state that a formatter has been over merges too", async () => {
  const formatted = (name) => async (project) => {
    await run(project, name);
    project.write(STATE, JSON.stringify(project.state(), null, 2));
  };
  const project = await conflicted(
    await diverged({ base: formatted("base.mdx"), ours: formatted("b.mdx"), theirs: formatted("c.mdx") }),
  );
  expect(await run(project)).toMatchObject({ status: "clean" });
  expect(recipesOf(project)).toEqual(["./b.mdx", "./base.mdx", "./c.mdx"]);
});

test.each([
  ["a marker is missing", (text) => text.replace(/^>{7}.*\n/m, "")],
  ["a row is damaged", (text) => text.replace('"origin":', '"origin"')],
  ["the end is cut off", (text) => text.slice(0, -10)],
])("a file that cannot be understood is never overwritten: %s", async (_, damage) => {
  const project = await conflicted(await twoRecipes());
  project.write(STATE, damage(project.read(STATE)));
  const before = project.everything();
  expect(await run(project)).toExit(1);
  expect(project.everything()).toEqual(before);
});

test("a value that a recipe overwrote is still put back after runs on another branch", async () => {
  const project = await diverged({
    files: { ...RECIPES, "c.txt": "mine\n" },
    theirs: running("c.mdx", "--on-conflict", "overwrite"),
    ours: running("b.mdx"),
  });
  await project.exec("git", "merge", "other");
  await destroying("c.mdx")(project);
  expect(project.read("c.txt")).toBe("mine\n");
});

test("edits of one object from two branches are taken back in any order", async () => {
  const script = (name) => `<NPMScript name="${name}" command="${name}" />`;
  const files = {
    "package.json": '{\n  "name": "site"\n}\n',
    "a.mdx": script("a"),
    "b.mdx": `${file("b", "B")}${script("b")}`,
  };
  const project = await diverged({ files, base() {}, ours: running("a.mdx"), theirs: running("b.mdx") });
  await project.exec("git", "merge", "other");
  project.write(
    "package.json",
    `${JSON.stringify({ name: "site", scripts: { a: "a", b: "b" } }, null, 2)}\n`,
  );
  for (const [first, second] of [
    ["a", "b"],
    ["b", "a"],
  ]) {
    const copy = project.clone();
    await destroying(`${first}.mdx`)(copy);
    expect(copy.readJson("package.json").scripts).toEqual({ [second]: second });
    await destroying(`${second}.mdx`)(copy);
    expect(copy.read("package.json")).toBe(files["package.json"]);
  }
});

test("a destroy that was tried on another branch does not cost this one its original", async () => {
  const project = await diverged({
    files: { ...RECIPES, "c.txt": "mine\n" },
    base: running("c.mdx", "--on-conflict", "overwrite"),
    theirs: destroying("c.mdx"),
    ours() {},
  });
  await destroying("c.mdx")(project);
  expect(project.read("c.txt")).toBe("mine\n");
});

test("after a merge, undo takes back this machine's last run, and keeps what the other branch declares too", async () => {
  const project = await conflicted(await twoRecipes());
  expect(await project.undo()).toExit(0);
  expect(recipesOf(project)).toEqual(["./base.mdx", "./c.mdx"]);
  expect(Object.keys(project.files()).sort()).toEqual(["base.txt", "c.txt", "shared.txt"]);
});

test("markers that git left in a recipe's file get a warning", async () => {
  const line = (word) => `<Text file="list.txt" content="${word}" />`;
  const files = { "list.txt": "first\n", "a.mdx": line("a"), "b.mdx": line("b") };
  const project = await conflicted(
    await diverged({ files, base() {}, ours: running("a.mdx"), theirs: running("b.mdx") }),
  );
  expect((await run(project)).warnings).toMatchObject([{ message: "list.txt has git's conflict markers." }]);
});

test("undoing a keep does not lose the original that a merged branch overwrote", async () => {
  const project = await diverged({
    files: { ...RECIPES, "c.txt": "mine\n" },
    theirs: running("c.mdx", "--on-conflict", "overwrite"),
    ours: running("c.mdx", "--on-conflict", "keep"),
  });
  await conflicted(project);
  expect(await project.undo()).toExit(0);
  await destroying("c.mdx")(project);
  expect(project.read("c.txt")).toBe("mine\n");
});

test("a file that both branches made still goes with its last edit, after an undo on one", async () => {
  const line = '<Text file="list.txt" content="same" />';
  const files = { "a.mdx": line, "b.mdx": line };
  const project = await conflicted(
    await diverged({ files, base() {}, ours: running("a.mdx"), theirs: running("b.mdx") }),
  );
  expect(await project.undo()).toExit(0);
  await destroying("b.mdx")(project);
  expect(project.has("list.txt")).toBe(false);
});

test("what two branches wrote under one address is all taken out", async () => {
  const files = {
    "a.json": '[\n  "first",\n  "middle",\n  "last"\n]\n',
    "a.mdx": '<JsonValue file="a.json" value={inputs.word} append owner="user" />',
    "b.mdx": '<JsonValue file="a.json" value="new" append />',
  };
  const project = await diverged({
    files,
    base: running("a.mdx", "-i", "word=old"),
    ours: running("b.mdx"),
    theirs: running("a.mdx", "-i", "word=new"),
  });
  await conflicted(project);
  for (const name of ["a.mdx", "b.mdx"]) await destroying(name)(project);
  expect(project.read("a.json")).toBe(files["a.json"]);
});

test("a row that git has kept twice is merged, also where it left markers around other rows", async () => {
  const project = await twoRecipes();
  const { stdout: theirs } = await project.exec("git", "show", `other:${STATE}`);
  const row = theirs.split("\n").find((line) => line.includes('"File:shared.txt"'));
  const ours = project
    .read(STATE)
    .replace(/^ +"File:shared\.txt".*$/m, (line) => line.replace(/,?$/, `,\n${row.replace(/,?$/, "")}`));
  const [own, other] = [ours, theirs].map((text) => /^ +"\.\/[bc]\.mdx":.*$/m.exec(text)[0]);
  project.write(STATE, ours.replace(own, `<<<<<<< HEAD\n${own}\n=======\n${other}\n>>>>>>> other`));
  await running("base.mdx")(project);
  expect(project.state().resources["File:shared.txt"].recipes.sort()).toEqual(["./b.mdx", "./c.mdx"]);
});
