import { failure, grants, SAML } from "./servers/github-access.js";
import { asking, board, DELETE, expectRefusal, LABEL, repo } from "./servers/github-recipes.js";
import { startGithub } from "./servers/github.js";
import { Reply } from "./servers/server.js";
import { started } from "./support/environment.js";
import { Project } from "./support/project.js";

let github, project;
beforeEach(async () => {
  github = await started(startGithub());
  project = new Project({}, github.env);
});

const html = (status, headers) =>
  new Reply(status, "<html>Sign in</html>", { "content-type": "text/html", ...headers });
const graphqlError = (error, headers) => new Reply(200, { errors: [error] }, headers);
const always = (match, reply) => github.intercept(match, () => reply, 99);

describe("a rate limit", () => {
  const usedUp = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": "1" };
  const soon = { "retry-after": "1" };

  test.each([
    ["RATE_LIMIT", graphqlError({ type: "RATE_LIMIT", message: "Exceeded" }, usedUp)],
    ["RATE_LIMITED", graphqlError({ type: "RATE_LIMITED", message: "Exceeded" }, usedUp)],
    ["no type", graphqlError({ message: "Exceeded" }, usedUp)],
    ["a secondary limit", graphqlError({ message: "You have exceeded a secondary rate limit" }, soon)],
    [
      "too much new content",
      graphqlError({ type: "UNPROCESSABLE", message: "was submitted too quickly" }, soon),
    ],
  ])("that GraphQL tells under 200 is waited out: %s", async (_, reply) => {
    github.intercept(asking("createProjectV2("), () => reply);
    project.write("recipe.mdx", repo(board()));
    expect(await project.json("run", "--yes")).toMatchObject({
      code: 0,
      notices: [expect.stringContaining("rate limit")],
    });
    expect(github.projects).toHaveLength(1);
  });

  test.each([
    ["x-ratelimit-reset", { ...usedUp, "x-ratelimit-reset": "1800" }],
    ["retry-after", { "retry-after": new Date(1_800_000).toUTCString() }],
  ])("ends by the server's clock, in %s", async (_, headers) => {
    always(
      /GET/,
      failure(403, "API rate limit exceeded", {}, { date: new Date(0).toUTCString(), ...headers }),
    );
    expectRefusal(await project.plan(repo()), "rate limit", "30 min");
  });

  test("that cuts short the answer to a create does not repeat the create", async () => {
    github.intercept(asking("createProjectV2("), async (proceed) => {
      const errors = [{ type: "RATE_LIMITED", message: "Exceeded" }];
      return new Reply(200, { ...(await proceed()).body, errors }, usedUp);
    });
    await project.apply(repo(board()));
    expect(github.projects).toHaveLength(1);
  });

  test("is not the cause of another error that took the last point", async () => {
    github.addRepository("acme/site");
    always(asking("projectsV2"), graphqlError({ type: "FORBIDDEN", message: SAML }, usedUp));
    expectRefusal(await project.plan(repo(board())), "single sign-on");
  });
});

test.each([
  ["a gateway's 404", html(404), "not GitHub's API"],
  ["a gateway's 403", html(403), "not GitHub's API"],
  ["a gateway's 200", html(200), "not GitHub's API"],
  ["a gateway's redirect", html(301, { location: "/login?state=1" }), "redirected the request to /login."],
  ["half of a body", new Reply(200, '{"id":', { "content-type": "application/json" }), "cut short"],
  ["another API's JSON", new Reply(200, { ok: true }), 'no usable "id"'],
  [
    "an IP allow list",
    failure(403, "The `acme` organization has an IP allow list enabled"),
    "allowed address",
  ],
  [
    "an OAuth restriction",
    failure(403, "The `acme` organization has enabled OAuth App access restrictions"),
    "approve",
  ],
  [
    "a block",
    failure(403, "Repository access blocked", { block: { reason: "tos" } }),
    "blocked the repository (tos)",
  ],
  [
    "a takedown",
    failure(451, "Repository access blocked", { block: { reason: "dmca" } }),
    "blocked the repository (dmca)",
  ],
  ["410", failure(410, "Gone"), "removed or turned off"],
])("a read that meets %s names it, and is not absence", async (_, reply, words) => {
  always(/GET \/repos/, reply);
  const result = await project.run(repo());
  expectRefusal(result, words);
  expect(result.output).not.toMatch(/<html>|Correct the recipe|renamed|scope/);
  expect(github.writes()).toEqual([]);
});

describe("a repository", () => {
  test("that was renamed before any run is named by its new name", async () => {
    github.addRepository("acme/site");
    github.rename("acme/site", "moved");
    expectRefusal(await project.plan(repo()), "renamed to acme/moved");
  });

  test("that is renamed while its labels are listed is an error", async () => {
    github.addRepository("acme/site");
    github.intercept(/GET .*labels/, (proceed) => {
      github.rename("acme/site", "moved");
      return proceed();
    });
    expectRefusal(await project.plan(repo(LABEL)), "renamed");
  });

  test.each(["archived", "disabled"])(
    "that is %s can be read, and a change is refused at plan time",
    async (state) => {
      github.addRepository("acme/site");
      await project.apply(repo(LABEL));
      github.repositories[0][state] = true;
      await project.expectClean();
      for (const mdx of [repo(LABEL, 'description="New"'), repo(LABEL.replace("teal", "red")), repo()])
        expectRefusal(await project.plan(mdx), `acme/site is ${state}`);
    },
  );

  test("that is archived can be deleted with its labels", async () => {
    await project.apply(repo(LABEL));
    github.repositories[0].archived = true;
    expect(await project.destroy(DELETE)).toExit(0);
  });

  test("that is archived cannot be put back, and the way out is said", async () => {
    github.addRepository("acme/site");
    await project.apply(repo("", 'description="New"'));
    github.repositories[0].archived = true;
    expectRefusal(await project.destroy(), "archived", "Unarchive");
  });

  test.each([
    ['description={"a\\nb"}', "line break"],
    [`description="${"a".repeat(351)}"`, "350"],
    ['visibility="internal"', "only an organisation's"],
  ])("with a value that GitHub rejects is refused at plan time: %#", async (props, words) => {
    github.addRepository("octo/site");
    expectRefusal(await project.plan(repo("", props, "octo/site")), words);
  });

  test.each([
    [
      [{ resource: "Repository", code: "custom", field: "name", message: "name is reserved" }],
      "name is reserved",
    ],
    [[{ resource: "Repository", code: "invalid", field: "visibility" }], "visibility: invalid"],
    [["Members cannot do that"], "Members cannot do that"],
  ])("that fails validation says why in words: %j", async (errors, words) => {
    always(/POST/, failure(422, "Validation Failed", { errors }));
    expectRefusal(await project.run(repo()), `Validation Failed (${words})`);
  });
});

describe("a deletion", () => {
  test.each([
    ["404", failure(404, "Not Found"), "may not delete"],
    ["a gateway's 200", html(200), "not GitHub's API"],
    ["409", failure(409, "An operation is in progress"), "Run again"],
    ["a policy", failure(403, "Organization members cannot delete repositories."), "policy"],
  ])("that meets %s has not worked", async (_, reply, words) => {
    await project.apply(repo());
    always(/DELETE/, reply);
    expectRefusal(await project.destroy(DELETE), words);
  });

  test("of a label that meets 404 has not worked while the label is there", async () => {
    await project.apply(repo(LABEL));
    always(/DELETE/, failure(404, "Not Found"));
    expectRefusal(await project.run(repo(), DELETE), "may not delete");
  });

  test.each([/DELETE/, asking("deleteProjectV2(")])("whose answer was lost has worked: %#", async (match) => {
    await project.apply(repo(board()));
    github.intercept(match, (proceed) => proceed().then(() => html(502)));
    expect(await project.destroy(DELETE)).toExit(0);
    expect([github.repositories, github.projects]).toEqual([[], []]);
  });
});

describe("GraphQL", () => {
  const data = (fields) => new Reply(200, { data: fields });
  const listing = (nodes, hasNextPage = false) =>
    data({ repositoryOwner: { projectsV2: { nodes, pageInfo: { hasNextPage, endCursor: null } } } });

  test.each([
    ["a null owner", "projectsV2", data({ repositoryOwner: null }), "repositoryOwner"],
    ["null nodes", "projectsV2", listing(null), "nodes"],
    ["a next page with no cursor", "projectsV2", listing([], true), "endCursor"],
    ["a null project", "projectsV2", listing([null]), "cannot see it"],
    ["null data", "projectsV2", data(null), "no usable"],
    ["a null board", "node(", data({ node: null }), '"node"'],
    ["a gateway's page", "projectsV2", html(200), "not GitHub's API"],
  ])("a read that gives %s is an error, and not absence", async (_, query, reply, words) => {
    await project.apply(repo(board("a")));
    always(asking(query), reply);
    expectRefusal(await project.plan(), words);
  });

  test.each([
    ["a classic token", undefined],
    ["an App", grants.app],
  ])("what is hidden from %s does not hide its own project", async (_, grant) => {
    await project.apply(repo(board("a")));
    const [ours] = github.projects;
    ours.repositoryIds.unshift(`R_${github.addRepository("acme/secret", { isHidden: true }).id}`);
    github.projects.unshift({ ...ours, id: "PVT_secret", isHidden: true });
    github.grant = grant;
    await project.expectClean();
    await new Project({}, github.env).apply(repo(board("a")));
    expect(github.projects).toHaveLength(2);
  });

  test("a project that could not be read is not made again", async () => {
    await new Project({}, github.env).apply(repo(board()));
    github.projects[0].isHidden = true;
    github.grant = grants.app;
    expectRefusal(await project.plan(repo(board())), "not accessible");
  });

  test("a project that was deleted is made again", async () => {
    await project.apply(repo(board()));
    github.projects.pop();
    await project.apply();
    expect(github.projects).toHaveLength(1);
  });

  test("a board with no Status field says so", async () => {
    await project.apply(repo(board("a")));
    github.projects[0].statusName = "Stage";
    expectRefusal(await project.plan(), "no single-select field named Status");
  });

  test("a failure on GitHub's side is tried again", async () => {
    const message = "Something went wrong while executing your query. This may be the result of a timeout.";
    github.intercept(asking("projectsV2"), () => graphqlError({ message }));
    await project.apply(repo(board()));
  });

  test.each(["createProjectV2", "updateProjectV2Field"])(
    "a null payload from %s is settled by a read",
    async (name) => {
      github.intercept(asking(`${name}(`), (proceed) => proceed().then(() => data({ [name]: null })));
      await project.apply(repo(board("a")));
      expect(github.projects).toMatchObject([{ options: [{ name: "a" }] }]);
    },
  );

  test("a deletion with a null payload has not worked while the project is there", async () => {
    await project.apply(repo(board()));
    always(asking("deleteProjectV2("), data({ deleteProjectV2: null }));
    expectRefusal(await project.destroy(DELETE), "deleteProjectV2");
  });
});

test("a board view that cannot be added is a warning, and the columns are made", async () => {
  const errors = [{ type: "UNPROCESSABLE", message: "No more views." }];
  github.intercept(asking("createProjectV2View"), () => ({ status: 200, body: { data: null, errors } }));
  const { warnings } = await project.apply(repo(board("a")));
  expect(warnings).toMatchObject([
    { message: expect.stringMatching(/"Plan" has no board view.*No more views/) },
  ]);
  expect(github.projects).toMatchObject([{ layouts: ["TABLE_LAYOUT"], options: [{ name: "a" }] }]);
});

test("a project is found although the repository is not among its first hundred", async () => {
  const others = Array.from({ length: 230 }, (_, index) => github.addRepository(`acme/other${index}`));
  await new Project({}, github.env).apply(repo(board()));
  github.projects[0].repositoryIds.push(...others.map(({ id }) => `R_${id}`));
  await project.apply(repo(board()));
  expect(github.projects).toHaveLength(1);
});
