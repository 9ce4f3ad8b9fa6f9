import { json, numbered, Repository } from "../support/recording.js";

const stepsOf = (text) => text.split("\n---\n\n").slice(2);

async function history(earlier, ...commits) {
  const repository = await Repository.of(earlier);
  for (const [index, files] of commits.entries()) await repository.commitAs(`Commit ${index + 1}`, files);
  const result = await repository.record(`HEAD~${commits.length}..HEAD`);
  await repository.expectExactReplay();
  return { ...result, steps: stepsOf(result.text) };
}

test("each commit is a step, with its message as the prose", async () => {
  const repository = await Repository.of({ "a.txt": numbered(9) });
  await repository.commitAs("Add a note\n\nIt uses `<b>`.\n\nSigned-off-by: Test <test@example.com>", {
    "n.md": "N\n",
  });
  await repository.commitAs("Spell it out", { "a.txt": numbered(9).replace("line 5", "five") });
  repository.write("uncommitted.txt", "");
  const { text } = await repository.record("HEAD~2..");
  expect(stepsOf(text)).toEqual([
    '## Add a note\n\nIt uses `<b>`.\n\n<File path="n.md">\n```md\nN\n```\n</File>\n',
    '## Spell it out\n\n<Patch file="a.txt">\n```diff\n line 4\n-line 5\n+five\n line 6\n```\n</Patch>\n',
  ]);
});

test.each([
  "Use {process.exit(7)} and <File path='evil' content='' />",
  "Subject\n\nimport x from './missing.js'\n\nexport const a = process.exit(7)",
  "Subject\n\n---\n\nOne\n---\n***\n- - -",
  "Subject\n\n```js\n{never closed",
  "Subject\n\n~~~\n```\n~~~\n{process.exit(7)}\n```",
  "Subject\n\n[a](`) {process.exit(7)} `",
  "Subject\n\n> ---\n\n<!-- \\",
  "\u001b[2J",
])("the message %j stays prose", async (message) => {
  const repository = await Repository.of({ "a.txt": "" });
  await repository.commitAs(message, { "b.txt": "B\n" });
  await repository.commitAs("Last", { "c.txt": "C\n" });
  await repository.record("HEAD~2..HEAD");
  await repository.git("reset", "--hard", "HEAD~2");
  const { changes } = await repository.json("plan", "../made.mdx");
  expect(changes.map(({ address, step }) => [address, step])).toEqual([
    ["File:b.txt", 1],
    ["File:c.txt", 2],
  ]);
});

test("a file that is made and then edited has each change in its own step", async () => {
  const { steps } = await history({ "a.txt": "" }, { "b.txt": numbered(5) }, { "b.txt": numbered(6) });
  expect(steps.map((step) => step.match(/^<\w+/gm))).toEqual([["<File"], ["<Patch"]]);
});

test("a version that is raised again is declared once, and other packages stay with their commits", async () => {
  const manifest = (dependencies) => ({ "package.json": json({ name: "app", dependencies }) });
  const { steps } = await history(
    manifest({ z: "1.0.0" }),
    manifest({ a: "^1.0.0", b: "^1.0.0", c: "^1.0.0", z: "1.0.0" }),
    manifest({ a: "^2.0.0", b: "^1.0.0", z: "1.0.0" }),
  );
  expect(steps.map((step) => step.match(/^<.*/gm))).toEqual([
    ['<NPMPackage name="b" version="^1.0.0" />'],
    ['<NPMPackage name="a" version="^2.0.0" />'],
  ]);
});

test("what a later commit takes back is not in the recipe, and its step says so", async () => {
  const { tags, steps } = await history(
    { "a.txt": "" },
    { "tmp.txt": "T\n" },
    { "tmp.txt": undefined, "b.txt": "" },
  );
  expect(tags).toEqual(['<File path="b.txt" content="" />']);
  expect(steps[0]).toContain("What this commit did to tmp.txt is part of another step, or was taken back.");
});

const [A, B] = [numbered(12, "alpha"), numbered(12, "beta")];

test.each([
  ["one line changed twice", [{ a: A.replace("alpha 5", "x") }, { a: A.replace("alpha 5", "y") }]],
  ["a chain of renames", [{ a: undefined, c: A }, { c: `${A}more\n` }, { c: undefined, d: `${A}more\n` }]],
  ["a rename and a new file in its place", [{ a: undefined, c: A }, { a: "new\n" }]],
  [
    "a swap",
    [
      { a: undefined, c: A },
      { b: undefined, a: B },
      { c: undefined, b: A },
    ],
  ],
  ["a file that is deleted and made again", [{ a: undefined }, { a: `${A}more\n` }]],
  ["an edit before a deletion", [{ a: `${A}more\n` }, { a: undefined }]],
  ["a long file that is made twice", [{ c: numbered(90) }, { c: undefined }, { c: numbered(99, "other") }]],
])("%s replays", async (_, commits) => {
  expect((await history({ a: A, b: B }, ...commits)).steps).toHaveLength(commits.length);
});

test("a branch is recorded from where it began, and a merge is one step with a warning", async () => {
  const repository = await Repository.of({ "a.txt": "" });
  await repository.git("branch", "feature");
  await repository.commitAs("On main", { "main.txt": "M\n" });
  await repository.git("checkout", "-b", "side", "feature");
  await repository.commitAs("On the side", { "side.txt": "S\n" });
  await repository.git("checkout", "feature");
  await repository.git("merge", "--no-ff", "--message", "Merge side", "side");
  const { tags, warnings } = await repository.record("main..feature");
  expect(tags).toEqual(['<File path="side.txt">']);
  expect(warnings).toMatchObject([{ message: expect.stringContaining("is a merge") }]);
});
