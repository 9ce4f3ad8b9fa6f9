import { CliProject, file, Project } from "./support/project.js";

const REFUSING = `<Input name="open" />

<Requires that={useFile("wanted.txt")}>
  This needs \`wanted.txt\`,
  and {1 + 1} more.

  Write it first.
</Requires>

<Requires that={false}>A later reason.</Requires>

<File path={inputs.open} content="" />
<Replace file="absent.txt" find="a" with="b" />`;

test.each(["plan", "run"])(
  "%s exits 1 with the first reason alone, and asks and writes nothing",
  async (command) => {
    const project = new CliProject({ "recipe.mdx": REFUSING });
    const before = project.everything();
    expect(await project.cli(command, "--yes")).toMatchObject({
      code: 1,
      stdout: "",
      stderr: "error: This needs `wanted.txt`, and 2 more.\n  Write it first.\n",
    });
    expect(await project.json(command, "--yes")).toMatchObject({
      status: "failed",
      changes: [],
      missing: [],
    });
    expect(project.everything()).toEqual(before);
  },
);

test("a condition that holds shows nothing", async () => {
  const project = new CliProject({
    "recipe.mdx": `<Requires that="yes">Unseen.</Requires>\n\n${file("a", "")}`,
  });
  expect(await project.cli("run", "--yes")).toMatchObject({
    code: 0,
    output: expect.not.stringContaining("Unseen"),
  });
});

test("a condition waits for its answer", async () => {
  const project = new Project();
  const recipe = `<Requires that={inputs.size !== "0"}>Too small.</Requires>\n\n${file("a", "")}`;
  expect(await project.run(recipe)).toMatchObject({ code: 3, missing: [{ name: "size" }] });
  expect(await project.run(recipe, "-i", "size=0")).toMatchObject({
    code: 1,
    errors: [{ message: "Too small." }],
  });
  expect(await project.run(recipe, "-i", "size=1")).toExit(0);
});

test("an applied recipe that no longer fits deletes nothing, and can be destroyed", async () => {
  const project = new Project({ "other.mdx": file("b", "") });
  await project.apply(
    `<Requires that={!useFile("rival")}>There is a rival.</Requires>\n\n{!useFile("rival") && ${file("a", "")}}`,
  );
  expect(await project.perform("run", "other.mdx", "--yes")).toExit(0);
  project.write("rival", "x");
  expect((await project.perform("run", "--yes")).errors).toEqual([
    {
      message: "./recipe.mdx: There is a rival.",
      hint: "To take the recipe out: recipe destroy ./recipe.mdx",
    },
  ]);
  expect(project.has("a")).toBe(true);
  expect(await project.destroy()).toExit(0);
  expect(project.has("a")).toBe(false);
});

test("validate does not hold a refusal against a recipe", async () => {
  const project = new CliProject({ "recipe.mdx": "<Requires that={false}>No.</Requires>" });
  expect(await project.cli("validate", "recipe.mdx")).toExit(0);
});

test.each([
  ["<Requires>Why.</Requires>", 'needs the prop "that"'],
  ["<Requires when={false}>Why.</Requires>", 'no prop "when"'],
  ["<Requires that={() => false}>Why.</Requires>", "is a function"],
  ["<Requires that={Promise.resolve(false)}>Why.</Requires>", "is a promise"],
  ["<Requires that={true} />", "needs a reason"],
])("%s is an error at its line", async (recipe, words) => {
  expect((await new Project().plan(recipe)).errors).toMatchObject([
    { message: expect.stringContaining(words), line: 1 },
  ]);
});
