import { createEmulator } from "emulate";
import { startGithub } from "./servers/github.js";
import { Reply } from "./servers/server.js";
import { afterTests, started } from "./support/environment.js";
import { Project, until } from "./support/project.js";
import { keys, Terminal } from "./support/terminal.js";

const BOARD = `export const tags = [{ color: "teal", description: "docs" }, { color: "#F00", description: "urgent" }];
export const stages = ["ideas", "doing", "shipped"];

<GithubRepo name="acme/rocket">
  <GithubProject name='The "plan"'>
    {stages.map((stage) => (
      <GithubProjectColumn key={stage} name={stage} />
    ))}
  </GithubProject>
  {tags.map((tag) => (
    <GithubLabel key={tag.description} {...tag} />
  ))}
</GithubRepo>`;
const REPO = '<GithubRepo name="octo/site" description="Ours" />';
const DELETE = "--allow-remote-delete";
/** A port that a test frees may go to a server of another test. No server is ever given this one. */
const CLOSED_PORT = "http://127.0.0.1:2";

let github, project;
beforeEach(async () => {
  github = await started(startGithub());
  project = new Project({}, github.env);
});

const columns = () => github.projects[0].options.map(({ name }) => name);
const label = (repository, name) =>
  github.repository(repository).labels.find((found) => found.name.toLowerCase() === name);

function expectBoard() {
  expect(github.repositories).toMatchObject([{ owner: "acme", name: "rocket", visibility: "private" }]);
  expect(github.repositories[0].labels.slice(9)).toMatchObject([
    { name: "docs", color: "008080" },
    { name: "urgent", color: "ff0000" },
  ]);
  expect(github.projects).toMatchObject([{ title: 'The "plan"' }]);
}

test("a nested recipe is planned with no request for the children of a new parent, and applied", async () => {
  project.write("recipe.mdx", BOARD);
  expect((await project.cli("plan")).stdout).toMatch(
    /\+ GitHub repository acme\/rocket\n.*private.*\n {5}\+ project The "plan"\n {7}\+ column ideas/,
  );
  // The one GraphQL request asks whether the server's schema can change columns.
  expect(github.requests.map(({ path }) => path).sort()).toEqual([
    "/graphql",
    "/orgs/acme",
    "/repos/acme/rocket",
    "/user",
  ]);
  await project.apply();
  expectBoard();
  expect(columns()).toEqual(["ideas", "doing", "shipped"]);
  expect(project.read(".recipe/state.json")).not.toContain(github.token);
  expect(await project.clone(github.env).destroy(DELETE)).toExit(0);
  expect([github.repositories, github.projects]).toEqual([[], []]);
});

test("<Github> takes any letter case, and a component can choose its label", async () => {
  await project.apply(`export const Tag = ({ hot }) => (hot ? <GithubLabel color="red" description="Hot" /> : <GithubLabel color="blue" description="Cold" />);

<Github name="octo/open" visibility="PUBLIC"><Tag hot /></Github>`);
  expect([github.repository("octo/open").visibility, label("octo/open", "hot").color]).toEqual([
    "public",
    "ff0000",
  ]);
});

test.each(["kill", "failure"])(
  "after a %s at any write, the next run finishes with no duplicate",
  async (kind) => {
    for (let step = 1; step <= 8; step++) {
      github = await started(startGithub());
      project = new Project({ "recipe.mdx": BOARD }, github.env);
      const running = project.cli("run", "-y");
      const kill = async (proceed) => (
        await proceed(),
        running.child.kill("SIGKILL"),
        await running,
        new Reply(502, "")
      );
      github.intercept(
        () => github.writes().length === step,
        kind === "kill" ? kill : () => new Reply(422, { message: "No" }),
      );
      await running;
      await project.apply();
      expectBoard();
      expect([step, columns()]).toEqual([step, ["ideas", "doing", "shipped"]]);
      await project.destroy(DELETE);
      expect([step, github.repositories, github.projects]).toEqual([step, [], []]);
    }
  },
);

test.each([/POST .*repos$/, /POST .*labels/, ({ body }) => body?.query?.includes("createProjectV2(")])(
  "a 502 after a create that worked makes no duplicate: %s",
  async (match) => {
    github.intercept(match, async (proceed) => (await proceed(), new Reply(502, "Bad gateway")));
    await project.apply(BOARD);
    expectBoard();
    expect(github.writes().filter((write) => /repos$|labels$/.test(write))).toHaveLength(3);
  },
);

test("a label that a new repository already has is adopted and updated, and put back when it is dropped", async () => {
  await project.apply(
    '<GithubRepo name="octo/site"><GithubLabel name="Bug" color="black" description="Ours" /></GithubRepo>',
  );
  expect(label("octo/site", "bug")).toEqual({ name: "Bug", color: "000000", description: "Ours" });
  await project.apply('<GithubRepo name="octo/site" />');
  expect(label("octo/site", "bug")).toEqual({ name: "bug", color: "d73a4a", description: "" });
});

test("an existing repository is adopted, put back by destroy, and never deleted", async () => {
  github.addRepository("octo/site", { description: "Theirs" });
  await project.apply(
    '<GithubRepo name="Octo/Site" description="Ours"><GithubLabel name="bug" color="black" /></GithubRepo>',
  );
  expect(github.repository("octo/site")).toMatchObject({ description: "Ours", visibility: "public" });
  expect(await project.clone(github.env).destroy()).toExit(0);
  expect([github.repository("octo/site").description, label("octo/site", "bug").color]).toEqual([
    "Theirs",
    "d73a4a",
  ]);
});

test("a column added to a board that has cards leaves every card in its column", async () => {
  await project.apply(BOARD);
  const [board] = github.projects;
  board.cards = board.options.map(({ id }) => ({ optionId: id }));
  await project.apply(BOARD.replace('"doing"', '"next", "doing"'));
  expect(columns()).toEqual(["ideas", "next", "doing", "shipped"]);
  expect(board.cards.map(({ optionId }) => board.options.find(({ id }) => id === optionId)?.name)).toEqual([
    "ideas",
    "doing",
    "shipped",
  ]);
});

test("planning 200 unchanged labels takes at most 6 requests", async () => {
  const names = Array.from({ length: 200 }, (_, index) => `label ${index}`);
  github
    .addRepository("octo/site")
    .labels.push(...names.map((name) => ({ name, color: "ff6347", description: null })));
  const mdx = `<GithubRepo name="octo/site">{${JSON.stringify(names)}.map((name) => <GithubLabel key={name} name={name} color="tomato" />)}</GithubRepo>`;
  expect((await project.plan(mdx)).status).toBe("clean");
  expect(github.requests.length).toBeLessThanOrEqual(6);
});

test("independent reads overlap", async () => {
  github.intercept(/GET \/repos/, (proceed) => until(() => github.requests.length >= 2).then(proceed), 2);
  expect(await project.plan('<GithubRepo name="octo/a" />\n<GithubRepo name="octo/b" />')).toExit(0);
});

test("an output is known after apply, and no placeholder reaches a file", async () => {
  const mdx = `export const Link = () => <File path="URL" content={useParent().url} />;
export const Id = () => <File path="ID" content={String(useResource("repo").id)} />;

<Id />
<GithubRepo key="repo" name="octo/site"><Link /></GithubRepo>`;
  project.write("recipe.mdx", mdx);
  expect((await project.cli("plan")).stdout).toContain("(known after apply)");
  await project.apply();
  expect(project.files()).toEqual({
    URL: `644 ${github.url}/octo/site`,
    ID: `644 ${github.repositories[0].id}`,
  });
  await project.expectClean();
});

describe("a deletion", () => {
  beforeEach(() => project.apply(REPO));

  test("is not allowed by --yes alone", async () => {
    expect(await project.json("destroy", "recipe.mdx", "--yes")).toMatchObject({
      code: 3,
      needs: [{ hint: expect.stringContaining(DELETE) }],
    });
    expect(github.repositories).toHaveLength(1);
  });

  test("is allowed by its flag", async () => {
    expect(await project.cli("destroy", "recipe.mdx", "--yes", DELETE)).toExit(0);
    expect(github.repositories).toEqual([]);
  });

  test.each([
    ["octo/sight", 3, 1],
    ["octo/site", 0, 0],
  ])("in a terminal needs the name typed: %s", async (typed, code, left) => {
    const terminal = new Terminal(project, ["destroy", "recipe.mdx"]);
    await terminal.answer("Apply these changes?", "y");
    await terminal.answer("This cannot be undone", typed, keys.enter);
    expect([await terminal.exitCode(), github.repositories.length]).toEqual([code, left]);
  });
});

describe("a repository that the state knows", () => {
  test.each([
    ["answers 404", () => (github.repositories[0].isHidden = true), "404"],
    ["was renamed", () => github.rename("octo/site", "moved"), "renamed to octo/moved"],
    [
      "was renamed, and another took its name",
      () => (github.rename("octo/site", "moved"), github.addRepository("octo/site")),
      "another repository has taken its name",
    ],
    ["is behind a rejected token", () => (project.env.GH_TOKEN = "ghp_expired000"), "rejected the token"],
    [
      "is behind a long rate limit",
      () =>
        github.intercept(
          /GET/,
          () => new Reply(403, { message: "rate limit" }, { "retry-after": "3000" }),
          9,
        ),
      "rate limit",
    ],
    ["is behind a failing server", () => github.intercept(/GET/, () => new Reply(503, ""), 9), "503"],
  ])("and that %s is an error, and nothing is touched", async (_, change, words) => {
    await project.apply(REPO);
    change();
    for (const result of [await project.run(), await project.destroy(DELETE)]) {
      expect(result).toMatchObject({
        code: 1,
        errors: [{ message: expect.stringContaining(words), hint: expect.any(String) }],
      });
    }
    expect(github.writes()).toEqual(["POST /user/repos"]);
  });
});

test("a short rate limit is waited out, visibly", async () => {
  github.intercept(/GET/, () => new Reply(429, { message: "Slow down" }, { "retry-after": "1" }));
  project.write("recipe.mdx", REPO);
  expect(await project.json("run", "--yes")).toMatchObject({
    code: 0,
    notices: ["Waiting 1 s: GitHub's rate limit has been reached."],
  });
});

test.each([
  ["a child outside its parent", '<GithubLabel name="a" />', () => {}, "must be inside <GithubRepo>"],
  [
    "a colour that is none",
    '<GithubRepo name="a/b"><GithubLabel name="a" color="tomatoe" /></GithubRepo>',
    () => {},
    "CSS name",
  ],
  ["a missing scope", BOARD, () => (github.scopes = ["repo"]), 'lacks the scope "project"'],
  [
    "another user's repository",
    '<GithubRepo name="stranger/b" />',
    () => {},
    "neither its user nor an organisation",
  ],
  ["an unreachable server", REPO, () => (project.env.GITHUB_API_URL = CLOSED_PORT), "Cannot reach GitHub"],
  [
    "plain http beyond loopback",
    REPO,
    () => (project.env.GITHUB_API_URL = "http://github.invalid"),
    "plain http",
  ],
])("%s names the cause and the remedy at plan time", async (_, mdx, arrange, words) => {
  await arrange();
  expect((await project.run(mdx)).errors).toMatchObject([
    { message: expect.stringContaining(words), hint: expect.any(String), line: expect.any(Number) },
  ]);
  expect(github.writes()).toEqual([]);
});

test("the server's address never comes from .env", async () => {
  const decoy = await started(startGithub());
  delete project.env.GITHUB_GRAPHQL_URL;
  project.write(".env", `GITHUB_GRAPHQL_URL=${decoy.url}/graphql\nGITHUB_API_URL=${decoy.url}\n`);
  await project.apply(BOARD);
  expect(decoy.requests).toEqual([]);
});

test("with no token in the environment, it asks gh, and then the user", async () => {
  delete project.env.GH_TOKEN;
  project.addProgram("gh", "process.exit(1);");
  expect((await project.plan(REPO)).missing).toMatchObject([
    { kind: "env", name: "GITHUB_TOKEN", type: "secret" },
  ]);
  project.addProgram("gh", `console.log("${github.token}");`);
  expect((await project.plan()).status).toBe("changes");
});

test("the built-in github-repo recipe makes labels and a board", async () => {
  expect(await project.cli("run", "github-repo", "-y", "-i", "repo=octo/site")).toExit(0);
  expect([label("octo/site", "needs triage").color, columns().length]).toEqual(["ffd700", 5]);
  await project.expectClean();
});

test("repositories and labels work against an emulator that is not ours", async () => {
  const users = {
    users: [{ login: "octo" }],
    orgs: [{ login: "acme", members: [{ login: "octo", role: "admin" }] }],
  };
  const seed = {
    tokens: { "emulated-token": { login: "octo", scopes: ["repo", "delete_repo"] } },
    github: users,
  };
  const emulator = await createEmulator({ service: "github", port: 0, hostname: "127.0.0.1", seed });
  afterTests(() => emulator.close());
  const url = emulator.url.replace("localhost", "127.0.0.1");
  const get = (path) => fetch(url + path, { headers: { authorization: "Bearer emulated-token" } });
  const mdx = (color) => `<GithubRepo name="octo/own" />
<GithubRepo name="acme/site">{Array.from({ length: 105 }, (_, n) => <GithubLabel key={n} name={"a/b #" + n} color={n ? "gold" : "${color}"} />)}</GithubRepo>`;
  project = new Project({}, { GITHUB_API_URL: url, GH_TOKEN: "emulated-token" });

  await project.apply(mdx("red"));
  await project.apply(mdx("blue"));
  await project.expectClean();
  expect(await (await get("/repos/acme/site")).json()).toMatchObject({ private: true });
  expect(await (await get("/repos/acme/site/labels/a%2Fb%20%230")).json()).toMatchObject({ color: "0000ff" });
  expect(await project.destroy(DELETE)).toExit(0);
  expect([(await get("/repos/acme/site")).status, (await get("/repos/octo/own")).status]).toEqual([404, 404]);
});

test("undo puts back what the run overwrote, even where the earlier recipe did not manage it", async () => {
  const repo = (props, stages) =>
    `<GithubRepo name="octo/site" ${props}><GithubProject name="P">${stages.map((name) => `<GithubProjectColumn name="${name}" />`).join("")}</GithubProject></GithubRepo>`;
  await project.apply(repo("", ["a", "b", "c"]));
  const state = project.state();
  await project.apply(repo('visibility="public"', ["c", "a", "b"]));
  expect([github.repositories[0].visibility, columns()]).toEqual(["public", ["c", "a", "b"]]);
  expect(await project.undo()).toExit(0);
  expect([github.repositories[0].visibility, columns()]).toEqual(["private", ["a", "b", "c"]]);
  expect(project.state()).toEqual(state);
});

test.each(["Ours", "Changed"])(
  "a dropped column is deleted under a repository described as %s",
  async (description) => {
    const repo = (words, extra) =>
      `<GithubRepo name="octo/site" description="${words}"><GithubProject name="P"><GithubProjectColumn name="a" />${extra}</GithubProject></GithubRepo>`;
    await project.apply(repo("Ours", '<GithubProjectColumn name="b" />'));
    await project.apply(repo(description, ""), DELETE);
    expect(columns()).toEqual(["a"]);
  },
);

test("a token that was pasted with quotes is named as the cause", async () => {
  project.env.GH_TOKEN = `“${github.token}”`;
  expect((await project.plan(REPO)).errors).toMatchObject([
    { message: expect.stringContaining("token holds") },
  ]);
});

test("an output that does not exist is warned of", async () => {
  const { warnings } = await project.apply(
    'export const Use = () => <File path="a" content={`${useParent().clonUrl}`} />;\n\n<GithubRepo name="octo/site"><Use /></GithubRepo>',
  );
  expect(warnings).toMatchObject([{ hint: 'Did you mean "cloneUrl"?' }]);
});

test("undo never makes a stranger's repository ours to delete", async () => {
  await project.apply(REPO);
  github.repository("octo/site").name = "renamed";
  github.addRepository("octo/site");
  await project.apply(REPO, "--forget", "GithubRepo:octo/site");
  expect(await project.undo()).toExit(0);
  await project.destroy(DELETE);
  expect(github.repository("octo/site")).toMatchObject({ description: "" });
});

test("an update whose answer a kill cut off is reported, and can be undone", async () => {
  await project.apply(REPO);
  project.edit("recipe.mdx", "Ours", "Changed");
  const running = project.cli("run", "-y");
  github.intercept(/^PATCH/, async (proceed) => {
    const reply = await proceed();
    running.child.kill("SIGKILL");
    return reply;
  });
  await running;
  expect((await project.json("undo", "--yes")).output).toContain("octo/site may have been updated");
  expect(await project.undo()).toExit(0);
  expect(github.repository("octo/site").description).toBe("Ours");
});
