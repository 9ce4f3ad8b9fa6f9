import fs from "node:fs";
import { join } from "node:path";
import { startGithub } from "./servers/github.js";
import { serveFiles } from "./servers/server.js";
import { CHECKOUT, started } from "./support/environment.js";
import { Project } from "./support/project.js";

const importing = (names, rest) => `import { ${names} } from "mdx-recipe/provider";\n\n${rest}`;

describe("a wrapper", () => {
  const note = importing(
    "defineWrapper",
    `export const Note = defineWrapper({ type: "Note", render: ({ path }, element) => element.declare(File, { path, content: "Note" }) });\n\n`,
  );

  test("hands on its element's key and position", async () => {
    const project = new Project();
    await project.apply(
      `${note}export const Copy = () => <File path="copy" content={useResource("note").path} />;\n\n<Note key="note" path="a.md" />\n<Copy />`,
    );
    expect(project.read("copy")).toBe("a.md");
    expect((await project.plan(`${note}<Note path="../a.md" />`)).errors).toMatchObject([
      { file: "recipe.mdx", line: 5, message: expect.stringContaining("outside the project") },
    ]);
  });

  test("from the guide gives a label one address, whether it names its repository or is nested in it", async () => {
    const [, source] = /file=label\.ts\n([^]*?)```/.exec(
      fs.readFileSync(join(CHECKOUT, "docs/providers.md"), "utf8"),
    );
    const github = await started(startGithub());
    const project = new Project({ "label.ts": source }, github.env);
    const recipe = (body) => `import { Label } from "./label.ts";\n\n${body}`;
    const named = '<Label name="triage" repo="acme/site" />';
    expect(await project.plan(recipe(named))).toExit(1);
    await project.apply(recipe('<GithubRepo name="acme/site"><Label name="triage" /></GithubRepo>'));
    const { actions } = await project.plan(recipe(`<GithubRepo name="acme/site" />\n${named}`));
    expect(actions).toEqual({
      "GithubRepo:acme/site": "none",
      "GithubRepo:acme/site/GithubLabel:triage": "none",
    });
  });
});

test("a recipe's own wrapper can fetch a value that recipes share, and warn", async () => {
  const pages = { "/motd": "1\n2\n3\n" };
  const { url } = await started(serveFiles(pages));
  const mdx = importing(
    "defineWrapper, httpGet, useLoad",
    `export const Motd = defineWrapper({
  type: "Motd",
  render(_, element) {
    const { body } = useLoad("motd", ({ signal, processEnv }) => httpGet("${url}/motd", { signal, env: processEnv }));
    element.warn("It is not signed.");
    return element.declare(File, { path: "motd", content: String(body) }, { upstream: "motd" });
  },
});

<Motd />`,
  );
  const project = new Project({ "other.mdx": mdx });
  expect((await project.apply(mdx)).warnings).toMatchObject([{ message: "It is not signed.", line: 12 }]);
  expect(await project.cli("run", "other.mdx", "--yes")).toExit(0);
  project.edit("motd", "1", "mine");
  pages["/motd"] = "1\n2\nnew\n";
  await project.apply();
  expect(project.read("motd")).toBe("mine\n2\nnew\n");
});

describe("useLoad", () => {
  test("runs once for each key in a directory", async () => {
    const project = new Project({ "a/name": "A", "b/name": "B" });
    await project.apply(
      importing(
        "useLoad",
        `export const loads = [];
export const Name = ({ path }) => <File path={path} content={useLoad("name", async (context) => context.readOriginalText(context.directory + "/name") + loads.push(path))} />;

<Directory path="a"><Name path="first" /><Name path="second" /></Directory>
<Directory path="b"><Name path="third" /></Directory>`,
      ),
    );
    expect(["a/first", "a/second", "b/third"].map((path) => project.read(path))).toEqual(["A1", "A1", "B2"]);
  });

  test("runs again once a variable that it lacked is known", async () => {
    const project = new Project();
    await project.apply(
      importing(
        "useLoad",
        `export const Region = () => <File path="region" content={useLoad("region", ({ requireEnv }) => requireEnv("REGION", { default: "eu" }))} />;\n\n<Region />`,
      ),
    );
    expect(project.read("region")).toBe("eu");
  });
});
