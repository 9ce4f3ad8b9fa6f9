import { serveFiles } from "./servers/server.js";
import { started } from "./support/environment.js";
import { file, Project } from "./support/project.js";

const stepsOf = ({ changes }) => changes.map(({ address, step }) => `${step} ${address}`);
const A = '<File path="a" content="A" />';
const B = '<File path="b" content="B" />';

describe("steps", () => {
  test.each([
    ["no blank lines around the rule", `Intro\n${A}\n---\nNext\n${B}`],
    ["a rule directly under prose", `${A}\n\nSome prose\n---\n${B}`],
    ["a trailing rule", `${A}\n\n---\n\n${B}\n\n---\n`],
    ["an empty step", `${A}\n\n---\n\n---\n\n${B}`],
    ["an introduction", `# Title\n\nWords.\n\n---\n\n${A}\n\n---\n\n${B}`],
    ["a rule directly under an export", `${A}\n\nexport const x = 1\n---\n${B}`],
    ["front matter", `---\ntitle: Hello\ntags:\n  - a\n---\n\n${A}\n\n---\n\n${B}`],
    [
      "comments and autolinks",
      `<!-- a <File path="no" /> -->\nSee <https://example.com>.\n\n${A}\n\n---\n\n<!--\n---\n-->\n${B}`,
    ],
  ])("%s", async (_, mdx) => {
    expect(stepsOf(await new Project().plan(mdx))).toEqual(["1 File:a", "2 File:b"]);
  });

  test("prose is drawn beside the resources of its step", async () => {
    const project = new Project({
      "recipe.mdx": `# Title\n\n---\n\nWrite **one**, see <https://example.com>.\n${A}\n\n---\n\n- first\n- second\n\n${B}`,
    });
    expect((await project.cli("plan")).stdout).toBe(
      "Title\n\n1  Write one, see https://example.com.\n   + a\n       + A\n\n2  • first\n   • second\n   + b\n       + B\n\n2 to create\n",
    );
  });
});

describe("literals are written byte for byte", () => {
  const text =
    "jobs:\n  test:\n    steps:\n\n      - run: a  \nall:\n\techo <!-- x --> <https://a.b>\n\t\tdeep\n---\nend\n";
  const indented = text.replace(/^(?=.)/gm, "  ");

  test.each([
    ["a template literal", `<File path="out" content={\`${text}\`} />`],
    ["a quoted attribute", `<File path="out" content="${text}" />`],
    ["a fence", `<File path="out">\n\`\`\`yaml\n${text}\`\`\`\n</File>`],
    ["an indented fence", `<File path="out">\n  \`\`\`yaml\n${indented}  \`\`\`\n</File>`],
    ["an export", `export const text = \`${text}\`;\n\n<File path="out" content={text} />`],
    ["a nested element", `<Directory path=".">\n  <File path="out" content={\`${text}\`} />\n</Directory>`],
    ["an expression", `{true && <File path="out" content={\`${text}\`} />}`],
    ["a child expression", `<File path="out">{\`${text}\`}</File>`],
  ])("in %s", async (_, mdx) => {
    const project = new Project();
    await project.apply(mdx);
    expect(project.read("out")).toBe(text);
  });
});

describe("encodings", () => {
  const mdx =
    '# Café\n\n---\n\n<File path="a" content={`é\n  two\n`} />\n\n---\n\n<File path="b">\n```\nx\n```\n</File>\n';
  const utf16 = Buffer.from(`\uFEFF${mdx}`, "utf16le");

  test.each([
    ["a BOM", `\uFEFF${mdx}`],
    ["CRLF", mdx.replaceAll("\n", "\r\n")],
    ["UTF-16 LE", utf16],
    ["UTF-16 BE", Buffer.from(utf16).swap16()],
  ])("a recipe with %s has the same plan", async (_, bytes) => {
    const project = new Project();
    expect((await project.plan(bytes)).changes).toEqual((await project.plan(mdx)).changes);
  });

  test("Windows-1252 is named as the cause", async () => {
    const { errors } = await new Project().plan(Buffer.from(mdx, "latin1"));
    expect(errors).toMatchObject([
      { message: expect.stringContaining("Windows-1252"), line: 1, hint: "Save it as UTF-8." },
    ]);
  });
});

describe("mistakes", () => {
  test("all are shown together, each with its place and a way out, and nothing is written", async () => {
    const project = new Project({
      "recipe.mdx": `${A}\n\n<NPMPakage name="x" />\n\n<File pth="b" content="" />\n\n<File path="../c" content="" />\n`,
    });
    const before = project.everything();
    const result = await project.cli("run", "recipe.mdx", "--yes");
    expect(result).toExit(1);
    expect(result.stderr).toContain(
      'recipe.mdx:3:1  <NPMPakage> is not a resource or a component.\n\n  2 |\n> 3 | <NPMPakage name="x" />\n\nDid you mean <NPMPackage>?',
    );
    expect(result.stderr).toMatch(/recipe.mdx:5:1 {2}<File> has no prop "pth"[^]*Did you mean "path"\?/);
    expect(result.stderr).toContain('recipe.mdx:7:1  The path "../c" is outside the project.');
    expect(project.everything()).toEqual(before);
  });

  test.each([
    ["an unclosed tag", 'Text\n\n<Directory path="a">\n\nMore\n', 3],
    ["an unclosed quote", 'Text\n\n<File path="a content="" />\n', 3],
    ["a quote that runs to the end", 'Text\n\n<File path="a />\n\nMore\n', 3],
    ["a bad expression", "Text\n\n\n{1 +* 2}\n", 4],
    ["an undefined name", 'Text\n\n<File path="a" content={nope} />\n', 3],
    ["a component that throws", "export function Bad() {\n  throw new Error('Boom');\n}\n\n<Bad />\n", 2],
    ["a miscased resource", '\n<file path="a" content="" />\n', 2],
    ["a file with no content", '<File path="a" />\n', 1],
  ])("%s has a position and no stack trace", async (_, mdx, line) => {
    const project = new Project();
    const result = await project.plan(mdx);
    expect(result).toExit(1);
    expect(result.errors).toMatchObject([{ file: "recipe.mdx", line, column: expect.any(Number) }]);
    expect((await project.cli("plan")).output).not.toMatch(/^\s+at /m);
  });

  test("an input read at the top level shows the form that works, and that form works", async () => {
    const project = new Project();
    const { errors } = await project.plan(
      'export const slug = inputs.title\n\n<File path={slug} content="" />',
      "-i",
      "title=a",
    );
    expect(errors).toMatchObject([{ line: 1, hint: expect.stringContaining("() => inputs.title") }]);
    await project.apply(
      'export const slug = () => inputs.title\n\n<File path={slug()} content="" />',
      "-i",
      "title=a",
    );
    expect(project.has("a")).toBe(true);
  });
});

describe("addresses", () => {
  test("equal declarations are one resource, however the path is spelled", async () => {
    const result = await new Project().plan(
      `${file("./a.txt", "A")}${file("a.txt", "A")}<Directory path="x/..">${file("a.txt", "A").trim()}</Directory>`,
    );
    expect(result.changes.filter(({ type }) => type === "File")).toMatchObject([{ address: "File:a.txt" }]);
    expect(result.warnings).toEqual([]);
  });

  test("of two different ones, a later step wins with a warning", async () => {
    const project = new Project();
    const { warnings } = await project.apply(`${file("a", "1")}\n---\n\n${file("a", "2")}`);
    expect(project.read("a")).toBe("2");
    expect(warnings).toMatchObject([{ line: 5, message: expect.stringContaining("recipe.mdx:1:1") }]);
  });

  test("within one step they are an error that names both lines", async () => {
    const { errors } = await new Project().plan(file("a", "1") + file("a", "2"));
    expect(errors[0].message).toMatch(/recipe.mdx:1:1 and recipe.mdx:2:1/);
  });

  test("reordering a list changes nothing", async () => {
    const list = (names) =>
      `{${JSON.stringify(names)}.map((name) => <File key={name} path={name} content={name} />)}`;
    const project = new Project();
    await project.apply(list(["a", "b", "c"]));
    expect((await project.plan(list(["c", "a", "b"]))).status).toBe("clean");
  });
});

describe("downloads", () => {
  const image = Buffer.from([0x89, 0x50, 0, 0xff, 0xfe]);
  let server;
  beforeAll(async () => (server = await started(serveFiles({ "/a.txt": "remote", "/a.png": image }))));

  test("src and a literal URL are downloaded, and an answer that is a URL is text", async () => {
    const project = new Project({ "beside.bin": image });
    const mdx = `<File path="literal" content="${server.url}/a.txt" />
<File path="image" src="${server.url}/a.png" />
<File path="copy" src="beside.bin" executable />
<File path="answer" content={inputs.site} />`;
    await project.apply(mdx, "-i", `site=${server.url}/a.txt`);
    const bytes = image.toString("latin1");
    expect(project.files()).toMatchObject({
      literal: "644 remote",
      image: `644 ${bytes}`,
      copy: `755 ${bytes}`,
      answer: `644 ${server.url}/a.txt`,
    });
    await project.expectClean();
  });

  test("a 404 is an error at plan time", async () => {
    const project = new Project();
    const result = await project.run(`${A}\n<File path="b" src="${server.url}/gone" />`);
    expect(result.errors).toMatchObject([{ message: expect.stringContaining("404"), line: 2 }]);
    expect(project.files()).toEqual({});
  });
});
