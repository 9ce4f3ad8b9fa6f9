import { BY_INTEGRATION, grants } from "./servers/github-access.js";
import { asking, board, DELETE, expectRefusal, LABEL, repo } from "./servers/github-recipes.js";
import { startGithub } from "./servers/github.js";
import { Reply } from "./servers/server.js";
import { started } from "./support/environment.js";
import { Project } from "./support/project.js";

let github, project;
async function start(options) {
  github = await started(startGithub(options));
  project = new Project({}, github.env);
}
beforeEach(() => start());

async function expectRefusedPlan(mdx, ...words) {
  expectRefusal(await project.run(mdx), ...words);
  expect(github.writes()).toEqual([]);
}

describe("a GitHub App", () => {
  beforeEach(async () => {
    await start({ token: "ghs_installation00000000" });
    github.grant = grants.app;
  });

  test.each([true, false])(
    "makes and destroys an organisation's repository (viewer answers: %s)",
    async (answers) => {
      const errors = [{ type: "FORBIDDEN", path: ["viewer"], message: BY_INTEGRATION }];
      if (!answers)
        github.intercept(asking("viewer"), () => ({ status: 200, body: { data: null, errors } }), 9);
      await project.apply(repo(LABEL + board("a", "b")));
      expect(github.projects).toMatchObject([{ options: [{ name: "a" }, { name: "b" }] }]);
      await project.expectClean();
      await project.apply(repo(LABEL.replace("teal", "red") + board("b", "a"), 'description="New"'));
      expect(await project.destroy(DELETE)).toExit(0);
      expect([github.repositories, github.projects]).toEqual([[], []]);
    },
  );

  test("is refused a user's repository", () =>
    expectRefusedPlan(repo("", "", "octo/site"), "GitHub App", "octo is not an organisation"));

  test("is refused a user's project", async () => {
    github.addRepository("octo/site");
    await expectRefusedPlan(repo(LABEL + board(), "", "octo/site"), "a user's projects");
  });

  test("is told which permission it lacks, and not of scopes", async () => {
    github.grant = { ...grants.app, permissions: ["issues"] };
    const result = await project.run(repo());
    expectRefusal(result, "GitHub App", "administration=write");
    expect(result.output).not.toContain("scope");
  });

  test("is told that a repository which it was not given exists", async () => {
    github.addRepository("acme/site", { isHidden: true });
    expectRefusal(await project.run(repo()), "acme/site exists, but the token cannot see it");
  });

  test("that can no longer see projects does not take its project for deleted", async () => {
    await project.apply(repo(board()));
    github.grant = { ...grants.app, permissions: ["administration"] };
    expectRefusal(await project.destroy(DELETE), "cannot see it", "--forget");
    expect(github.repositories).toHaveLength(1);
    expect(await project.destroy(DELETE, "--forget", "GithubRepo:acme/site/GithubProject:Plan")).toExit(0);
  });
});

describe("the token of GitHub Actions", () => {
  beforeEach(() => {
    github.grant = grants.actions;
    github.addRepository("acme/site");
  });

  test("manages labels", async () => {
    await project.apply(repo(LABEL));
    await project.expectClean();
    expect(await project.destroy(DELETE)).toExit(0);
    expect(github.repositories[0].labels).toHaveLength(9);
  });

  test.each([
    ["create acme/other", repo("", "", "acme/other")],
    ["change acme/site", repo("", 'description="New"')],
    ["create a project", repo(LABEL + board())],
  ])("cannot %s", (purpose, mdx) => expectRefusedPlan(mdx, "GitHub Actions", purpose));
});

test("a fine-grained token is refused a user's project", async () => {
  await start({ token: "github_pat_0000000000000000" });
  github.grant = grants.fineGrained;
  github.addRepository("octo/site");
  await expectRefusedPlan(repo(LABEL + board(), "", "octo/site"), "a user's projects");
});

test("an App's token for a user, whose list of scopes is empty, lacks no scope", async () => {
  await start({ token: "ghu_user000000000000000" });
  github.grant = grants.fineGrained;
  github.intercept(/./, async (proceed) => ({ ...(await proceed()), headers: { "x-oauth-scopes": "" } }), 99);
  await project.apply(repo(board()));
});

test("a failure of GET /user is not taken for an App", async () => {
  github.intercept(/GET \/user$/, () => new Reply(403, { message: "Sorry. Your account was suspended" }));
  await expectRefusedPlan(repo("", "", "octo/site"), "suspended", "support");
});

describe("a classic token", () => {
  test.each([
    ["no scope", [], {}, repo(LABEL), 'lacks the scope "repo"'],
    ["a reader's role", ["repo"], { role: "triage" }, repo(LABEL), "write role"],
    ["no role", ["repo"], { role: "pull" }, repo("", 'description="New"'), "write role"],
  ])("with %s is refused a change", async (_, scopes, fields, mdx, words) => {
    github.scopes = scopes;
    github.addRepository("acme/site", fields);
    await expectRefusedPlan(mdx, words);
    expect((await project.plan(repo('<GithubLabel name="bug" />'))).status).toBe("clean");
  });

  test("that may only read projects is refused a column, and a deletion", async () => {
    await project.apply(repo(board("a")));
    github.scopes = ["repo", "delete_repo", "read:project"];
    github.requests.length = 0;
    await project.expectClean();
    expectRefusal(await project.destroy(DELETE), 'lacks the scope "project"');
    await expectRefusedPlan(repo(LABEL + board("a", "b")), 'lacks the scope "project"');
  });

  test("whose user is no longer an admin is refused a deletion", async () => {
    await project.apply(repo(board()));
    github.repositories[0].role = "push";
    expectRefusal(await project.destroy(DELETE), "admin role");
    expect(github.projects).toHaveLength(1);
  });

  test("that single sign-on has not authorised is told where to do so", async () => {
    github.ownersBehindSaml = ["acme"];
    await expectRefusedPlan(repo(), "SAML", `${github.url}/orgs/acme/sso`);
  });
});
