import fs from "node:fs";
import { dirname, join } from "node:path";
import { transformSync } from "esbuild";
import { startContentful } from "./servers/contentful.js";
import { startGithub } from "./servers/github.js";
import { Reply, serve } from "./servers/server.js";
import { CHECKOUT, started } from "./support/environment.js";
import { Project } from "./support/project.js";

const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...fs.readdirSync(join(CHECKOUT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];
const read = (page) => fs.readFileSync(join(CHECKOUT, page), "utf8");
const FENCE = /^(`{3,})(\w+)(.*)\n([^]*?)^\1$/gm;
const blocks = pages.flatMap((page) =>
  [...read(page).matchAll(FENCE)].map(({ 2: language, 3: notes, 4: text, index }) => ({
    place: `${page}:${read(page).slice(0, index).split("\n").length}`,
    file: /file=(\S+)/.exec(notes)?.[1],
    isRecipe: language === "mdx" && !/\bpart\b/.test(notes),
    text,
  })),
);
const namedFiles = Object.fromEntries(blocks.flatMap(({ file, text }) => (file ? [[file, text]] : [])));

/** The service that the guide to custom resources imagines. */
function startStorage() {
  const buckets = new Map();
  return serve(({ method, path, body }) => {
    if (method === "PUT") buckets.set(path, { ...body, id: path, url: `https://storage.example${path}` });
    const bucket = buckets.get(path);
    if (method === "DELETE") buckets.delete(path);
    return bucket ?? new Reply(404, {});
  });
}

test.each(blocks.filter(({ isRecipe }) => isRecipe))(
  "the recipe at $place applies, plans clean and is undone",
  async ({ text }) => {
    const [github, contentful, storage] = await Promise.all(
      [startGithub(), startContentful(), startStorage()].map(started),
    );
    const project = new Project(
      { ...namedFiles, "package.json": '{\n  "name": "sample"\n}\n', "answers.json": '{ "title": "Up" }' },
      { ...github.env, ...contentful.env, STORAGE_URL: storage.url, STORAGE_TOKEN: "storage-token" },
    );
    const before = project.files();
    expect(await project.apply(text, "--inputs", "answers.json")).toMatchObject({ status: "applied" });
    await project.expectClean();
    expect(await project.undo("--allow-remote-delete")).toExit(0);
    expect(project.files()).toEqual(before);
  },
);

test("the library's program and test run as printed", async () => {
  const { code } = transformSync(namedFiles["setup.jsx"], {
    loader: "jsx",
    jsx: "automatic",
    jsxImportSource: "mdx-recipe",
  });
  const project = new Project({ ...namedFiles, "package.json": "{}", "setup.mjs": code });
  fs.mkdirSync(project.path("node_modules"));
  fs.symlinkSync(CHECKOUT, project.path("node_modules/mdx-recipe"));
  expect((await project.exec("node", "setup.mjs")).output).toBe(
    "changes File:hello.txt\napplied File:hello.txt\n",
  );
  expect(await project.exec(join(CHECKOUT, "node_modules/.bin/jest"), "--testRegex", "notice.test")).toExit(
    0,
  );
});

test("the state file is as its page shows it", async () => {
  const shown = blocks.find(({ place, text }) => place.includes("guarantees") && text.startsWith("{"));
  const project = new Project({
    "notice.mdx": '<File path="docs/NOTICE.md" content={`This project belongs to ${inputs.owner}.\\n`} />',
  });
  expect(await project.cli("run", "--yes", "--input", "owner=Acme")).toExit(0);
  expect(project.state()).toEqual(JSON.parse(shown.text));
});

test("the page on the command line has every flag", async () => {
  const { stdout } = await new Project().cli("plan", "--help");
  const flags = stdout.match(/--[a-z-]+/g).filter((flag) => flag !== "--help");
  expect(flags.filter((flag) => !read("docs/cli.md").includes(`\`${flag}`))).toEqual([]);
});

test("every link leads to a file and a heading", () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
      heading.toLowerCase().replaceAll("'", "").replaceAll(" ", "-"),
    );
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/(?:\]\(|<img src=")(?!http)([^)"#]*)#?([^)"]*)/g)].flatMap(
      ([link, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        const isSound =
          fs.existsSync(join(CHECKOUT, target)) && (!anchor || anchorsOf(target).includes(anchor));
        return isSound ? [] : `${page} ${link}`;
      },
    ),
  );
  expect(broken).toEqual([]);
});
