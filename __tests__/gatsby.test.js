import fs from "node:fs";
import { dirname, join } from "node:path";
import { extract } from "tar";
import { Reply, serve } from "./servers/server.js";
import { started } from "./support/environment.js";
import { pack } from "./support/packages.js";
import { Project } from "./support/project.js";

const SITE = {
  "package.json":
    '{\n  "name": "site",\n  "scripts": {\n    "build": "gatsby build"\n  },\n  "dependencies": {\n    "gatsby": "^2.24.0"\n  }\n}\n',
  "gatsby-config.js": "module.exports = {\n  /* Your site config here */\n  plugins: [],\n}\n",
  "src/pages/index.js": "export default () => null\n",
};

test("the 28 recipes of gatsby-recipes 1.4.0 plan, and the 27 that need no theme apply, plan clean and undo", async () => {
  const tarball = await pack("gatsby-recipes@1.4.0");
  extract({ file: tarball, cwd: dirname(tarball), sync: true }, ["package/recipes"]);
  const folder = join(dirname(tarball), "package/recipes");
  const names = fs.readdirSync(folder).filter((name) => name.endsWith(".mdx"));
  const downloads = await started(serve(({ path }) => new Reply(200, `// Served for ${path}\n`)));
  const undone = [];

  for (const name of names) {
    const mdx = fs
      .readFileSync(join(folder, name), "utf8")
      .replace(/(content=\{?["'`])https?:\/\//g, `$1${downloads.url}/`);
    const project = new Project(SITE);
    const before = project.files();
    expect([name, await project.plan(mdx)]).toMatchObject([name, { code: 0, status: "changes", errors: [] }]);
    if (mdx.includes("<GatsbyShadowFile")) continue;
    await project.apply();
    await project.expectClean();
    expect(await project.undo()).toExit(0);
    expect([name, project.files()]).toEqual([name, before]);
    undone.push(name);
  }
  expect([names.length, undone.length]).toEqual([28, 27]);
});

test("a theme's file is shadowed once the same run has installed the theme", async () => {
  const project = new Project({
    "../theme/package.json": '{ "name": "my-theme", "version": "1.0.0" }',
    "../theme/src/colors.js": "export default {};\n",
  });
  const tarball = await pack(project.path("../theme"));
  project.write(
    "recipe.mdx",
    `<NPMPackage name="my-theme" version="file:${tarball}" />\n\n---\n\n<GatsbyShadowFile theme="my-theme" path="src/colors.js" />`,
  );
  expect((await project.cli("plan")).stdout).toContain("(known after apply)");
  expect(await project.cli("run", "-y")).toExit(0);
  expect(project.read("src/my-theme/colors.js")).toBe("export default {};\n");
  await project.expectClean();
});

test("an input is named by its key, and <Config> does nothing", async () => {
  const project = new Project();
  const mdx = `export const Title = () => <GatsbySiteMetadata name="title" value={useInputByKey("site")} />;\n\n<Config name="mine" />\n<Input key="site" label="Site" />\n<Title />`;
  await project.apply(mdx, "-i", "site=Hello");
  expect(project.read("gatsby-config.js")).toContain('title: "Hello"');
});
