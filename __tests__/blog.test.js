import { join } from "node:path";
import { startContentful } from "./servers/contentful.js";
import { CHECKOUT, started } from "./support/environment.js";
import { lendPackages } from "./support/packages.js";
import { Project } from "./support/project.js";
import { keys, Terminal } from "./support/terminal.js";

/** The first blog that was built, whose packages the second borrows. */
let builtBlog;

test("asks, plans and builds a blog whose title comes out as it was typed", async () => {
  const project = new Project({ "package.json": '{ "name": "root" }' });
  const terminal = new Terminal(project, ["run", "blog.mdx"]);
  await terminal.answer("Title of the blog", `Ada's "<b>" {{ 1 + 1 }}`, keys.enter);
  for (const question of ["Author", "Folder", "Where do the posts live?"])
    await terminal.answer(question, keys.enter);
  await terminal.answer("Address of the site (SITE_URL)", "https://ada.example", keys.enter);
  await terminal.answer("Apply these changes?", "y");
  expect(await terminal.exitCode()).toBe(0);

  expect(await project.exec("npm", "run", "build", "--prefix", "blog")).toExit(0);
  expect(project.read("blog/_site/index.html")).toContain(
    "<title>Ada&#39;s &quot;&lt;b&gt;&quot; {{ 1 + 1 }}</title>",
  );
  expect(project.read("blog/_site/feed.xml")).toContain("https://ada.example/posts/first-post/");
  expect([project.has("blog/_site/style.css"), project.read("package.json")]).toEqual([
    true,
    '{ "name": "root" }',
  ]);
  builtBlog = project.path("blog");

  for (const args of [["plan"], ["run", "blog.mdx"]]) {
    const again = new Terminal(project, args);
    expect([await again.exitCode(), again.text]).toEqual([0, "Nothing to change.\n[exit 0]"]);
  }
});

test("with Contentful, it creates the model and an entry, writes the keys, and builds from them", async () => {
  const contentful = await started(startContentful());
  const project = new Project({}, { CONTENTFUL_API_URL: contentful.url });
  expect((await project.json("plan", "blog", "-i", "posts=contentful")).missing).toMatchObject([
    { name: "CONTENTFUL_MANAGEMENT_TOKEN" },
  ]);
  project.env.CONTENTFUL_MANAGEMENT_TOKEN = contentful.token;
  if (builtBlog) lendPackages(builtBlog, project.path("blog"));
  const result = await project.cli("run", "blog", "-y", "-i", "posts=contentful");
  expect(result).toExit(0);

  const space = contentful.space("My blog");
  const [{ accessToken }] = space.keys.values();
  expect(project.read("blog/.env")).toContain(
    `CONTENTFUL_SPACE_ID=${space.sys.id}\nCONTENTFUL_DELIVERY_TOKEN=${accessToken}\n`,
  );
  expect(result.output + project.read(".recipe/state.json")).not.toContain(accessToken);
  await project.expectClean();

  space.environments.get("master").entries.get("first-post").live.fields.title["en-US"] = "From the server";
  expect(await project.exec("npm", "run", "build", "--prefix", "blog")).toExit(0);
  expect(project.read("blog/_site/index.html")).toContain("From the server");
});

test("with no terminal, `npm start` takes the defaults and applies them in demo/", async () => {
  const project = new Project();
  expect(await project.exec(process.execPath, join(CHECKOUT, "scripts/start.js"), "--no-install")).toExit(0);
  expect(project.readJson("demo/blog/_data/site.json").title).toBe("My blog");
});
