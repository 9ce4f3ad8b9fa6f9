import { asking, board, DELETE, expectRefusal, LABEL, repo } from "./servers/github-recipes.js";
import { startGithub } from "./servers/github.js";
import { Reply } from "./servers/server.js";
import { started } from "./support/environment.js";
import { Project } from "./support/project.js";

let github, project;
async function start(enterprise = "3.19") {
  github = await started(startGithub({ enterprise }));
  project = new Project({}, github.env);
  project.addProgram(
    "gh",
    `fs.writeFileSync(${JSON.stringify(project.path("../asked"))}, process.argv.slice(2).join(" ") + "\\n");\nprocess.exit(1);`,
  );
}
beforeEach(() => start());

test.each(["3.19", "3.16"])("%s is refused columns before anything is written", async (version) => {
  await start(version);
  expectRefusal(await project.run(repo(LABEL + board("a", "b"))), `Enterprise Server ${version}`, "columns");
  expect(github.writes()).toEqual([]);
});

test("repositories, labels and a project with its starter columns work", async () => {
  delete project.env.GITHUB_GRAPHQL_URL;
  await project.apply(repo(LABEL + board("Todo", "Done"), 'visibility="internal"'));
  await project.expectClean();
  expect(await project.destroy(DELETE)).toExit(0);
  expect([github.repositories, github.projects]).toEqual([[], []]);
});

test("a board that matches is adopted, and a change to it is refused", async () => {
  await new Project({}, github.env).apply(repo(board()));
  github.projects[0].options[0].name = "Ideas";
  github.requests.length = 0;
  await project.apply(repo(board("Ideas", "Done")));
  for (const columns of [
    ["Done", "Ideas"],
    ["Ideas", "Done", "Later"],
  ])
    expectRefusal(await project.run(repo(LABEL + board(...columns))), "every card");
  expect(github.writes()).toEqual([]);
});

test("ids that are rejected after all are named as the cause, and never left out", async () => {
  const data = {
    option: { inputFields: [{ name: "id" }] },
    mutation: { fields: [{ name: "updateProjectV2Field" }] },
  };
  github.intercept(asking("__type"), () => new Reply(200, { data }));
  expectRefusal(await project.run(repo(board("Todo", "a"))), "does not support", '"id"');
  expect(github.requests.filter(asking("updateProjectV2Field("))).toHaveLength(1);
});

test("an address without /api/v3 is named as the cause", async () => {
  project.env.GITHUB_API_URL = github.url;
  expectRefusal(await project.plan(repo()), "/login", "/api/v3");
});

describe("the token", () => {
  // No request is made with a token that holds a space, wherever it is meant for.
  const UNSENDABLE = "for github.com";

  test.each(["GH_ENTERPRISE_TOKEN", "GITHUB_ENTERPRISE_TOKEN"])("%s comes before GH_TOKEN", async (name) => {
    Object.assign(project.env, { [name]: github.token, GH_TOKEN: UNSENDABLE });
    expect((await project.apply(repo())).output).not.toContain(github.token);
  });

  test("of the server in GH_HOST is not sent to another", async () => {
    Object.assign(project.env, { GH_HOST: "other.invalid", GH_ENTERPRISE_TOKEN: UNSENDABLE });
    await project.apply(repo());
  });

  describe("with GH_HOST alone", () => {
    beforeEach(() => {
      for (const name of Object.keys(github.env)) delete project.env[name];
    });

    test("is the enterprise one, and never GH_TOKEN", async () => {
      Object.assign(project.env, { GH_HOST: github.url, GH_TOKEN: UNSENDABLE });
      expect((await project.plan(repo(board()))).missing).toMatchObject([{ name: "GH_ENTERPRISE_TOKEN" }]);
      project.env.GH_ENTERPRISE_TOKEN = github.token;
      await project.apply();
      expect(github.projects).toHaveLength(1);
    });

    test("names the server where the state's repository is not on it", async () => {
      const other = await started(startGithub());
      const elsewhere = new Project({}, other.env);
      await elsewhere.apply(repo());
      const clone = elsewhere.clone({
        GITHUB_API_URL: "",
        GH_HOST: github.url,
        GH_ENTERPRISE_TOKEN: github.token,
        PATH: project.env.PATH,
      });
      expectRefusal(await clone.run(), "GH_HOST chose");
      expect(github.writes()).toEqual([]);
    });

    test("goes to a bare host over https", async () => {
      const { host } = new URL(github.url);
      Object.assign(project.env, { GH_HOST: host, GH_ENTERPRISE_TOKEN: github.token });
      expectRefusal(await project.plan(repo()), `https://${host}`, "GH_HOST");
    });

    test.each([
      ["GitHub.com", "github.com", "GITHUB_TOKEN"],
      ["acme.ghe.com", "acme.ghe.com", "GITHUB_TOKEN"],
      ["api.corp.invalid", "api.corp.invalid", "GH_ENTERPRISE_TOKEN"],
    ])("is asked of gh for %s, and then of the user", async (given, host, name) => {
      project.env.GH_HOST = given;
      expect((await project.plan(repo())).missing).toMatchObject([{ name }]);
      expect(project.read("../asked")).toBe(`auth token --hostname ${host}\n`);
    });
  });
});
