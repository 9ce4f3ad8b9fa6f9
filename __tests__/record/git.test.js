import fs from "node:fs";
import { testOnUnix } from "../support/platform.js";
import { CliProject } from "../support/project.js";
import { numbered, Repository } from "../support/recording.js";

test("commits, staged and untracked files all count, and the repository stays as it is", async () => {
  const repository = await Repository.of({ ".gitignore": "dist\n" });
  await repository.commitAs("One", { "committed.txt": "1\n" });
  repository.change({ "staged.txt": "2\n" });
  await repository.git("add", "staged.txt");
  repository.change({ "untracked.txt": "3\n", "dist/built.js": "" });
  const before = repository.everything();
  expect((await repository.record("HEAD~1")).replayed).toEqual([
    "committed.txt",
    "staged.txt",
    "untracked.txt",
  ]);
  expect(repository.everything()).toEqual(before);
});

test("lockfiles, packages and the state are left out", async () => {
  const repository = await Repository.of({ "pnpm-lock.yaml": "a: 1\n" });
  const left = ["pnpm-lock.yaml", "web/package-lock.json", "yarn.lock", "bun.lockb"];
  const others = [".recipe/state.json", "node_modules/a/index.js", "a.txt"];
  repository.change(Object.fromEntries([...left, ...others].map((path) => [path, path])));
  const { tags, leftOut, warnings } = await repository.record();
  expect(tags).toEqual(['<File path="a.txt" content="a.txt" />']);
  expect(leftOut.map(({ path }) => path).sort()).toEqual(left.sort());
  expect(warnings).toEqual([]);
});

test("it writes NAME.mdx in the project, says what it did, and leaves that out of the next one", async () => {
  const repository = await Repository.of({ "a.txt": "" });
  repository.write("long.txt", numbered(100));
  const { stdout } = await repository.cli("new", "first", "--from", "HEAD");
  expect(stdout).toMatch(
    /^Wrote first.mdx, and 1 file in first.files.\n +holds +1 step: 1 File\n +replayed +on \w{7}: 1 file the same/,
  );
  expect(await repository.cli("validate", "first.mdx")).toExit(0);
  expect((await repository.record()).replayed).toEqual(["long.txt"]);
});

test("--only and --skip take paths, folders and globs", async () => {
  const repository = await Repository.of({ "a.txt": "" });
  const paths = ["notes.md", "src/[id].js", "src/d.js", "src/deep/a.test.js", "src/old/b.js"];
  repository.change(Object.fromEntries(paths.map((path) => [path, path])));
  const { replayed } = await repository.record(
    "HEAD",
    "--only",
    "./src/",
    "--skip",
    "**/*.test.js",
    "--skip",
    "src/old",
  );
  expect(replayed).toEqual(["src/[id].js", "src/d.js"]);
});

test("below the repository's top, paths start at the root, and a warning says so", async () => {
  const repository = await Repository.of({ "web/a.txt": numbered(3) });
  repository.change({ "web/a.txt": numbered(4), "other.txt": "" });
  const { replayed, warnings } = await repository.json("new", "made", "--from", "HEAD", "--cwd", "web");
  expect(replayed).toEqual(["a.txt"]);
  expect(warnings[0].message).toContain("Only the changes in web/ are recorded");
});

test("line endings that git converts are no change", async () => {
  const repository = await Repository.of({ "a.txt": numbered(3) });
  await repository.git("config", "core.autocrlf", "true");
  repository.write("a.txt", numbered(4).replaceAll("\n", "\r\n"));
  expect((await repository.record()).text).toContain("```diff\n line 3\n+line 4\n```");
});

testOnUnix("what a recipe cannot hold is left out with a warning", async () => {
  const repository = await Repository.of({ ".gitattributes": "*.enc filter=crypt\n" });
  repository.change({ "a.txt": "", "key.enc": "x", "a\\b": "x", "inner/a.txt": "" });
  fs.symlinkSync("a.txt", repository.path("link"));
  for (const args of [["init"], ["add", "."], ["commit", "-m", "Inner"]])
    await repository.git("-C", "inner", ...args);
  const { replayed, warnings } = await repository.record();
  expect(replayed).toEqual(["a.txt"]);
  expect(warnings.map(({ message }) => message)).toEqual([
    "a\\b is left out, because its name has a character that a recipe cannot write.",
    "inner is left out, because it is a git repository of its own.",
    "link is left out, because it is a symbolic link.",
    'key.enc is left out, because git keeps it through the filter "crypt".',
  ]);
});

test.each([
  [["--from", "mian"], 'no commit "mian"'],
  [["--from=--output=x"], 'no commit "--output=x"'],
  [["--from", ""], 'no commit ""'],
  [["--from", "HEAD"], "no change to record since HEAD. For the last commit, pass --from HEAD~1..HEAD."],
  [["--from", "HEAD..HEAD~1"], "There is no commit in HEAD..HEAD~1. The earlier revision comes first."],
  [["--from", "HEAD~1...HEAD"], "is not a range of the form A..B"],
  [["--from", "HEAD~1", "--only", "../x"], '"../x" is not a path in the project'],
  [["--param", "name=Button"], "--param needs --from"],
])("%j is refused", async (flags, message) => {
  const repository = await Repository.of({ "a.txt": "" });
  await repository.commitAs("One", { "b.txt": "" });
  expect(await repository.refusal(...flags)).toContain(message);
});

test.each(["../made.mdx", "../made.files/mine.txt"])("%s is never overwritten", async (path) => {
  const repository = await Repository.of({ "a.txt": "" });
  repository.change({ "b.txt": "", [path]: "Mine" });
  expect(await repository.refusal("--from", "HEAD")).toContain("exists already");
});

test("an unfinished merge is refused", async () => {
  const repository = await Repository.of({ "a.txt": "0\n" });
  await repository.git("branch", "other");
  await repository.commitAs("One", { "a.txt": "1\n" });
  await repository.git("checkout", "other");
  await repository.commitAs("Two", { "a.txt": "2\n" });
  await repository.exec("git", "merge", "main");
  expect(await repository.refusal("--from", "HEAD")).toContain("a.txt has a conflict");
});

test("a folder with no repository is refused", async () => {
  const result = await new CliProject().json("new", "made", "--from", "HEAD");
  expect(result).toExit(1);
  expect(result.errors[0].message).toContain("is not in a git repository");
});

test("a revision that has moved on is warned of, since its own work would be taken back", async () => {
  const repository = await Repository.of({ "a.txt": "" });
  await repository.git("branch", "feature");
  await repository.commitAs("On main", { "main.txt": "M\n" });
  await repository.git("checkout", "feature");
  expect((await repository.record("main")).warnings).toMatchObject([
    {
      message: expect.stringContaining("main has commits that HEAD lacks"),
      hint: expect.stringMatching(/--from \w{7}/),
    },
  ]);
});

test("src/node_modules is the project's own code", async () => {
  const repository = await Repository.of({
    ".gitignore": "/node_modules\n",
    "src/node_modules/a.js": "one();\n",
  });
  repository.change({
    "src/node_modules/a.js": "two();\n",
    "src/node_modules/b.js": "b();\n",
    "node_modules/c/src/node_modules/d.js": "",
  });
  expect((await repository.record()).replayed).toEqual(["src/node_modules/a.js", "src/node_modules/b.js"]);
});
