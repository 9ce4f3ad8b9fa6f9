import { local } from "./support/contract-cases.js";
import { valued, valueless } from "./support/owner-cases.js";
import { file, Project } from "./support/project.js";

const OWNERS = ["recipe", "shared", "user"];

/** What the project holds afterwards, for each owner. `none` is no value at all. */
const TABLE = {
  "it is absent": ["first", "first", "first"],
  "another value was there first": ["first", "conflict", "mine"],
  "the user changed it": ["first", "mine", "mine"],
  "the user deleted it": ["first", "first", "none"],
  "the recipe changed it": ["second", "second", "first"],
  "both changed it": ["second", "conflict", "mine"],
  "it is destroyed": ["none", "none", "none"],
};
const CELLS = Object.entries(TABLE).flatMap(([situation, outcomes]) =>
  OWNERS.map((owner, index) => [situation, owner, outcomes[index]]),
);

class World {
  constructor(resource, owner) {
    this.resource = resource;
    this.owner = owner ? `owner="${owner}"` : "";
    this.spelled = resource.spelled ?? { first: "first", second: "second", mine: "mine" };
    this.project = new Project(resource.without ? { [resource.path]: resource.without } : {});
  }

  run(value, ...flags) {
    this.resource.arrange?.(this.project, this.spelled[value]);
    return this.project.run(this.resource.element(this.spelled[value], this.owner), ...flags);
  }

  async applied() {
    expect(await this.run("first")).toExit(0);
    return this;
  }

  change() {
    this.project.edit(this.resource.path, this.spelled.first, this.spelled.mine);
    return this;
  }

  delete() {
    const { path, without } = this.resource;
    if (without) this.project.write(path, without);
    else this.project.remove(path);
    return this;
  }

  /** The values that the file holds. One may be spelled inside another, so the user's goes first. */
  get values() {
    let text = this.project.read(this.resource.path) ?? "";
    const found = ["mine", "second", "first"].filter((value) => {
      const [before, ...after] = text.split(this.spelled[value]);
      text = [before, ...after].join("");
      return after.length > 0;
    });
    return found.join(" and ") || "none";
  }
}

const PLAYS = {
  "it is absent": (world) => world.run("first"),
  "another value was there first": (world) => {
    world.project.write(world.resource.path, world.resource.holding(world.spelled.mine));
    return world.run("first");
  },
  "the user changed it": async (world) => (await world.applied()).change().run("first"),
  "the user deleted it": async (world) => (await world.applied()).delete().run("first"),
  "the recipe changed it": async (world) => (await world.applied()).run("second"),
  "both changed it": async (world) => (await world.applied()).change().run("second"),
  "it is destroyed": async (world) => (await world.applied()).project.destroy(),
};

test("the table covers every built-in local resource", () => {
  expect(Object.keys({ ...valued, ...valueless })).toEqual(expect.arrayContaining(Object.keys(local)));
});

describe.each(Object.entries(valued))("%s", (_, resource) => {
  test.each(CELLS)("%s, and the owner is %s: %s", async (situation, owner, cell) => {
    const isBeside = resource.kind === "listed" && situation === "another value was there first";
    const outcome = isBeside ? "mine and first" : cell;
    const world = new World(resource, owner);
    const result = await PLAYS[situation](world);
    expect(result).toExit(outcome === "conflict" ? 3 : 0);
    expect(world.values).toBe(outcome === "conflict" ? "mine" : outcome);
    if (outcome === "conflict") return;
    const wasMine = /there first|user changed|both/.test(situation);
    expect(result.changes.some(({ replacesYours }) => replacesYours)).toBe(
      wasMine && !outcome.includes("mine"),
    );
    if (situation === "it is destroyed") expect(world.project.read(resource.path)).toBe(resource.without);
    else await world.project.expectClean();
  });

  test.each([
    ["change", "mine"],
    ["delete", "none"],
  ])("with no owner, a keep after a %s lasts until overwrite ends it", async (action, kept) => {
    const world = (await new World(resource).applied())[action]();
    expect(await world.run("first", "--on-conflict", "keep")).toExit(0);
    expect(world.values).toBe(kept);
    await world.project.expectClean();
    expect(await world.run("first")).toMatchObject({ status: "clean" });
    expect(world.values).toBe(kept);
    if (action === "change") return;
    expect(await world.run("first", "--on-conflict", "overwrite")).toExit(0);
    expect(world.values).toBe("first");
  });
});

describe.each(Object.entries(valueless))("%s", (_, { element, files, isThere, remove }) => {
  const cells = CELLS.filter(([situation]) => /absent|deleted|destroyed/.test(situation));

  test.each(cells)("%s, and the owner is %s: %s", async (situation, owner, outcome) => {
    const project = new Project(files);
    await project.apply(element(`owner="${owner}"`));
    if (situation === "the user deleted it") remove(project);
    expect(await (situation === "it is destroyed" ? project.destroy() : project.run())).toExit(0);
    expect(isThere(project)).toBe(outcome !== "none");
  });
});

test.each([
  ["recipe", 1],
  ["shared", 0],
  ["user", 0],
])(
  "an import that the user pointed elsewhere is never replaced: the owner %s exits %i",
  async (owner, code) => {
    const project = new Project(valueless.JsImport.files);
    await project.apply(valueless.JsImport.element(`owner="${owner}"`));
    project.edit("a.mjs", '"tool"', '"./my-tool.js"');
    const before = project.files();
    expect(await project.run()).toExit(code);
    expect(project.files()).toEqual(before);
  },
);

test.each([
  ["File", (text) => file("a.txt", text, 'owner="shared"')],
  ["Text", (text) => `<Text file="a.txt" content={${JSON.stringify(text)}} owner="shared" />`],
])("a shared %s that both changed in different lines is merged", async (_, element) => {
  const project = new Project();
  await project.apply(element("one apple\ntwo\nthree\nfour\n"));
  project.edit("a.txt", "one apple", "one apple, mine");
  await project.apply(element("one apple\ntwo\nthree\nfour, theirs\n"));
  expect(project.read("a.txt")).toBe("one apple, mine\ntwo\nthree\nfour, theirs\n");
  await project.expectClean();
});

describe("a keep", () => {
  const script = (command) => `<NPMScript name="lint" command="${command}" />`;
  const lint = (project) => project.readJson("package.json").scripts.lint;
  async function kept() {
    const project = new Project({ "package.json": "{}\n" });
    await project.apply(script("eslint"));
    project.edit("package.json", "eslint", "eslint --fix");
    await project.apply(undefined, "--on-conflict", "keep");
    return project;
  }

  test("holds on a teammate's clone", async () => {
    const clone = (await kept()).clone();
    await clone.apply();
    expect(lint(clone)).toBe("eslint --fix");
  });

  test("ends when the recipe's value changes", async () => {
    const project = await kept();
    const { changes } = await project.apply(script("oxlint"));
    expect([lint(project), changes[0].replacesYours]).toEqual(["oxlint", true]);
  });

  test("ends with --on-conflict overwrite, and undo brings it back", async () => {
    const project = await kept();
    await project.apply(undefined, "--on-conflict", "overwrite");
    expect(lint(project)).toBe("eslint");
    expect(await project.undo()).toExit(0);
    await project.expectClean();
    expect(lint(project)).toBe("eslint --fix");
  });

  test("of a file that was there first ends the conflict, and destroy leaves the file", async () => {
    const project = new Project({ "a.txt": "mine\n" });
    await project.apply(file("a.txt", "theirs\n"), "--on-conflict", "keep");
    await project.expectClean();
    expect(await project.destroy()).toExit(0);
    expect(project.read("a.txt")).toBe("mine\n");
  });
});

describe("a version that the recipe did not write", () => {
  const ms = (props = "") => `<NPMPackage name="ms" version="^1.0.0" ${props} />`;
  const version = (project) => project.readJson("package.json").dependencies.ms;

  test.each([
    ["", "^2.1.3"],
    ['owner="shared"', "^2.1.3"],
    ['owner="recipe"', "^1.0.0"],
  ])("raised by the user, with [%s], becomes %s", async (owner, expected) => {
    const project = new Project({ "package.json": "{}\n" });
    await project.apply(ms(owner));
    project.edit("package.json", "^1.0.0", "^2.1.3");
    await project.apply();
    expect(version(project)).toBe(expected);
    await project.expectClean();
  });

  test("stays if it was higher from the start, with a warning", async () => {
    const project = new Project({ "package.json": '{ "dependencies": { "ms": "^2.1.3" } }\n' });
    const { warnings } = await project.apply(ms());
    expect([version(project), warnings]).toMatchObject([
      "^2.1.3",
      [{ message: expect.stringMatching(/ms stays at \^2\.1\.3/) }],
    ]);
  });

  test("is not the recipe's own, which it may lower", async () => {
    const project = new Project({ "package.json": "{}\n" });
    await project.apply(ms().replace("^1", "^2"));
    await project.apply(ms());
    expect(version(project)).toBe("^1.0.0");
  });
});

test("what replaces something of the user's is listed by itself, just before the summary", async () => {
  const project = new Project({
    "package.json": '{ "scripts": { "test": "jest" } }\n',
    "recipe.mdx": `<NPMScript name="test" command="vitest" />\n${file("a.txt", "A\n")}`,
  });
  const { stdout } = await project.cli("plan");
  expect(stdout).toMatch(
    /Replaces something of yours\n.*package\.json.*test.*\n\n1 to create, 1 to update\n$/,
  );
});

describe("defaultOwner", () => {
  const FRONT = "---\ndefaultOwner: user\n---\n\n";

  test("holds for its own file, and a prop overrides it", async () => {
    const project = new Project({ "part.mdx": file("part", "P") });
    await project.apply(
      `${FRONT}import Part from "./part.mdx";\n\n${file("mine", "M")}${file("rule", "R", 'owner="recipe"')}<Part />`,
    );
    for (const path of ["mine", "rule", "part"]) project.remove(path);
    await project.apply();
    expect(Object.keys(project.files()).sort()).toEqual(["part", "rule"]);
  });

  test.each([
    ["---\ndefaultOwner: usr\n---\n", 'Did you mean "user"?'],
    ["---\ndefault-owner: user\n---\n", 'Did you mean "defaultOwner"?'],
    [file("a", "A", 'owner="sharde"'), 'Did you mean "shared"?'],
  ])("a mistake is refused: %j", async (text, hint) => {
    expect(await new Project().run(text)).toMatchObject({ code: 1, errors: [{ hint }] });
  });
});

test("the state has no copy of a file that is the user's", async () => {
  const project = new Project();
  await project.apply(file("a.txt", "A starting point\n", 'owner="user"'));
  expect(project.read(".recipe/state.json")).not.toContain("starting point");
});

test("a user's file that git ignores is written once on each clone", async () => {
  const project = new Project({ ".gitignore": ".env\n" });
  await project.git("init");
  await project.apply(file(".env", "PORT=80\n", 'owner="user"'));
  await project.commit();
  const clone = await project.gitClone();
  await clone.apply();
  expect(clone.read(".env")).toBe("PORT=80\n");
  clone.remove(".env");
  await clone.apply();
  expect(clone.has(".env")).toBe(false);
});
