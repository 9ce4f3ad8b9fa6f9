import { startContentful } from "./servers/contentful.js";
import { Reply } from "./servers/server.js";
import { started } from "./support/environment.js";
import { CliProject, Project } from "./support/project.js";

const DELETE = "--allow-remote-delete";
const RECIPE_TYPE = "type Dish { name: String! cooked: Date }";
const FLAT = `# A cookbook

---

<ContentfulSpace name="kitchen" />

---

<ContentfulEnvironment name="live" spaceName="kitchen" />

---

<ContentfulType spaceName="kitchen" environmentName="live" schema={\`${RECIPE_TYPE}\`} />`;
const nested = (...environments) => `export const dish = \`${RECIPE_TYPE}\`

<ContentfulSpace name="kitchen">
${environments.map((name) => `  <ContentfulEnvironment name="${name}">\n    <ContentfulContentType schema={dish} />\n  </ContentfulEnvironment>`).join("\n")}
</ContentfulSpace>`;
const typed = (schema, children = "") =>
  `<ContentfulSpace name="kitchen"><ContentfulContentType schema={\`${schema}\`}>${children}</ContentfulContentType></ContentfulSpace>`;
const SOUP = '<ContentfulEntry id="soup" fields={{ name: "Soup" }} />';

let contentful, project;
beforeEach(async () => {
  contentful = await started(startContentful());
  project = new Project({}, contentful.env);
});

const environment = (name = "master") => contentful.space("kitchen").environments.get(name);
const activeFields = (name, type = "dish") => environment(name).types.get(type).live.fields;

test("the flat and the nested form declare the same resources", async () => {
  await project.apply(FLAT);
  expect(activeFields("live")).toMatchObject([
    { id: "name", type: "Symbol", required: true },
    { id: "cooked", type: "Date", required: false },
  ]);
  const writes = contentful.writes();
  expect((await project.run(nested("live"))).status).toBe("clean");
  expect(contentful.writes()).toEqual(writes);
});

test("one schema serves several environments, and destroy leaves an adopted space", async () => {
  contentful.addSpace("kitchen");
  await project.apply(nested("test", "live"));
  expect(activeFields("test")).toEqual(activeFields("live"));
  expect(await project.destroy(DELETE)).toExit(0);
  expect([...contentful.space("kitchen").environments.keys()]).toEqual(["master"]);
});

test("SDL maps to Contentful's types", async () => {
  await project.apply(
    typed(
      "type Dish { a: Int b: Float c: Boolean d: Text e: RichText f: [String!]! g: Course h: Cook i: [Cook] } enum Course { MAIN SIDE } type Cook { name: String }",
    ),
  );
  const toCook = { type: "Link", linkType: "Entry", validations: [{ linkContentType: ["cook"] }] };
  expect(activeFields()).toMatchObject([
    ...["Integer", "Number", "Boolean", "Text", "RichText"].map((type) => ({ type })),
    { type: "Array", required: true, items: { type: "Symbol" } },
    { type: "Symbol", validations: [{ in: ["MAIN", "SIDE"] }] },
    toCook,
    { type: "Array", items: toCook },
  ]);
  expect(activeFields("master", "cook")).toHaveLength(1);
  await project.expectClean();
});

test("a changed schema is a diff by field, and dropping one needs consent", async () => {
  await project.apply(typed(RECIPE_TYPE, SOUP));
  const refused = await project.run(typed("type Dish { name: String! serves: Int }", SOUP));
  expect(refused).toExit(3);
  expect(refused.changes.find(({ action }) => action === "update").diff).toBe(
    '+serves: "Integer"\n-cooked: "Date"',
  );
  await project.apply(undefined, DELETE);
  expect(activeFields().map(({ id }) => id)).toEqual(["name", "serves"]);
  await project.expectClean();
});

test("an entry is written in the default locale, and keeps what editors added", async () => {
  contentful.defaultLocale = "de-DE";
  await project.apply(typed(RECIPE_TYPE, SOUP));
  environment().entries.get("soup").fields.cooked = { "de-DE": "2026-01-01" };
  await project.apply(typed(RECIPE_TYPE, SOUP.replace('"Soup"', '"Suppe"')));
  expect(environment().entries.get("soup").live.fields).toEqual({
    name: { "de-DE": "Suppe" },
    cooked: { "de-DE": "2026-01-01" },
  });
});

test("a type that holds an editor's entries is not destroyed", async () => {
  contentful.addSpace("kitchen");
  await project.apply(typed(RECIPE_TYPE, SOUP));
  const { entries } = environment();
  entries.set("theirs", { ...entries.get("soup"), sys: { ...entries.get("soup").sys, id: "theirs" } });
  expect((await project.destroy(DELETE)).errors[0].message).toContain("that the recipe did not create");
  expect(entries.size).toBe(2);
});

test.each([
  ["bad SDL", typed("type Dish { name String }"), "not valid GraphQL SDL"],
  ["a list of numbers", typed("type Dish { name: String! sizes: [Int] }"), "cannot list"],
  ["an unknown type", typed("type Dish { name: String! by: Cook }"), "unknown type Cook"],
  ["a field that changes its type", typed("type Dish { name: Int }"), "never changes a field's type"],
  [
    "an entry that lacks a required field",
    typed(RECIPE_TYPE, '<ContentfulEntry id="x" fields={{ cooked: "2026-01-01" }} />'),
    'lacks "name"',
  ],
  [
    "an entry with a bad value",
    typed(RECIPE_TYPE, '<ContentfulEntry id="x" fields={{ name: "X", cooked: "soon" }} />'),
    'bad value for "cooked"',
  ],
  ["a child outside its parent", '<ContentfulEnvironment name="a" />', "must be inside <ContentfulSpace>"],
  [
    "a space that nothing declares",
    '<ContentfulEnvironment name="a" spaceName="kitchin" />',
    "does not exist",
  ],
])("%s is an error at plan time", async (_, mdx, words) => {
  await project.apply(typed(RECIPE_TYPE));
  const writes = contentful.writes();
  expect((await project.run(mdx, DELETE)).errors).toMatchObject([
    { message: expect.stringContaining(words), hint: expect.any(String), line: 1 },
  ]);
  expect(contentful.writes()).toEqual(writes);
});

test("a rejected token is named, and no part of it is shown", async () => {
  project = new CliProject({}, { ...contentful.env, CONTENTFUL_MANAGEMENT_TOKEN: "CFPAT-expired-zZ9qX" });
  const result = await project.run(FLAT);
  expect(result.errors[0]).toMatchObject({
    message: expect.stringContaining("rejected the token"),
    hint: expect.stringContaining("CONTENTFUL_MANAGEMENT_TOKEN"),
  });
  expect(result.output).not.toContain("zZ9qX");
});

test("either token variable serves, and with neither the first is asked for", async () => {
  delete project.env.CONTENTFUL_MANAGEMENT_TOKEN;
  expect((await project.plan(FLAT)).missing).toMatchObject([{ name: "CONTENTFUL_MANAGEMENT_TOKEN" }]);
  project.env.CONTENTFUL_MANAGEMENT_ACCESS_TOKEN = contentful.token;
  expect((await project.plan()).status).toBe("changes");
});

test("a rate limit is waited out, and a 502 after creating a space makes no second one", async () => {
  contentful.intercept(
    /GET/,
    () => new Reply(429, { sys: { id: "RateLimitExceeded" } }, { "x-contentful-ratelimit-reset": "1" }),
  );
  contentful.intercept(/POST \/spaces$/, async (proceed) => (await proceed(), new Reply(502, "")));
  expect((await project.apply(FLAT)).notices[0]).toContain("Waiting 1 s");
  expect(contentful.spaces.size).toBe(1);
});

test("of two spaces with one name neither is guessed, and an id chooses, on any page of the list", async () => {
  const spaces = Array.from({ length: 120 }, (_, index) =>
    contentful.addSpace(index % 110 === 0 ? "kitchen" : `other ${index}`),
  );
  expect((await project.plan('<ContentfulSpace name="kitchen" />')).errors[0].hint).toContain(
    spaces[110].sys.id,
  );
  await project.apply(
    `<ContentfulSpace id="${spaces[110].sys.id}"><ContentfulApiKey name="Site" /></ContentfulSpace>`,
  );
  expect(spaces[110].keys.size).toBe(1);
});

test("after a kill at any write, the next run finishes with no duplicate", async () => {
  const mdx = `<ContentfulSpace name="kitchen"><ContentfulEnvironment name="live"><ContentfulType schema="${RECIPE_TYPE}">${SOUP}</ContentfulType><ContentfulApiKey name="Site" /></ContentfulEnvironment></ContentfulSpace>`;
  for (let step = 1; step <= 7; step++) {
    contentful = await started(startContentful());
    project = new Project({ "recipe.mdx": mdx }, contentful.env);
    const running = project.cli("run", "-y");
    contentful.intercept(
      () => contentful.writes().length === step,
      async (proceed) => (await proceed(), running.child.kill("SIGKILL"), await running, new Reply(502, "")),
    );
    expect((await running).signal).toBe("SIGKILL");
    await project.apply();
    expect([step, contentful.spaces.size, contentful.space("kitchen").keys.size]).toEqual([step, 1, 1]);
    expect(environment("live").entries.get("soup").live.fields.name).toEqual({ "en-US": "Soup" });
    await project.destroy(DELETE);
    expect([step, contentful.spaces.size]).toEqual([step, 0]);
  }
});

test("a space that comes to be named by its id is not deleted, nor is its content", async () => {
  const mdx = typed(RECIPE_TYPE, SOUP);
  await project.apply(mdx);
  const { id } = project.state().resources["ContentfulSpace:kitchen"].identity;
  const writes = contentful.writes();
  await project.apply(mdx.replace('name="kitchen"', `id="${id}"`), DELETE);
  await project.expectClean();
  expect(await project.undo(DELETE)).toExit(0);
  expect(contentful.writes()).toEqual(writes);
});

test("a run that renamed a field is undone, its entry included", async () => {
  const mdx = (name) =>
    typed(`type Dish { ${name}: String }`, `<ContentfulEntry id="soup" fields={{ ${name}: "Soup" }} />`);
  await project.apply(mdx("name"));
  await project.apply(mdx("title"), DELETE);
  expect(await project.undo(DELETE)).toExit(0);
  expect(activeFields()).toMatchObject([{ id: "name" }]);
  expect((await project.plan(mdx("name"))).status).toBe("clean");
});

test("a space under a new address survives --skip, and loses only what the recipe dropped", async () => {
  await project.apply(typed(RECIPE_TYPE, SOUP));
  const { id } = project.state().resources["ContentfulSpace:kitchen"].identity;
  await project.apply(
    typed(RECIPE_TYPE).replace('name="kitchen"', `id="${id}"`),
    DELETE,
    "--skip",
    `ContentfulSpace:${id}`,
  );
  expect([[...environment().types.keys()], [...environment().entries.keys()]]).toEqual([["dish"], []]);
});

test("an adopted entry's JSON field is put back whole", async () => {
  const mdx = (value) =>
    typed("type Dish { facts: JSON }", `<ContentfulEntry id="soup" fields={{ facts: ${value} }} />`);
  await new Project({}, contentful.env).apply(mdx("{ first: 1 }"));
  for (const value of ["{ a: 1 }", "{ b: 1 }"]) await project.apply(mdx(value));
  expect(await project.destroy()).toExit(0);
  expect((await project.plan(mdx("{ first: 1 }"))).status).toBe("clean");
});
