import fs from "node:fs";
import fc from "fast-check";
import { testOnUnix } from "../support/platform.js";
import { Project } from "../support/project.js";
import { json, numbered, recorded, Repository } from "../support/recording.js";

const manifest = (fields) => ({ "package.json": json({ name: "app", ...fields }) });

describe("package.json", () => {
  test("gives packages, scripts and fields, each in its place", async () => {
    const { tags } = await recorded(
      manifest({
        scripts: { dev: "vite", old: "x", test: "jest" },
        dependencies: { a: "^1.0.0", m: "^1.0.0" },
      }),
      manifest({
        type: "module",
        scripts: { first: "1", dev: "vite", lint: "oxlint", test: "vitest" },
        dependencies: { a: "^2.0.0", b: "~1.2.0" },
        devDependencies: { vitest: "^4.0.0" },
      }),
    );
    expect(tags).toEqual([
      '<NPMPackageJson name="type" value="module" afterKey="name" />',
      '<NPMScript name="old" absent />',
      '<NPMScript name="first" command="1" beforeKey="dev" />',
      '<NPMScript name="lint" command="oxlint" afterKey="dev" />',
      '<NPMScript name="test" command="vitest" />',
      '<NPMPackage name="m" absent />',
      '<NPMPackage name="a" version="^2.0.0" />',
      '<NPMPackage name="b" version="~1.2.0" />',
      '<NPMPackage name="vitest" version="^4.0.0" dev />',
    ]);
  });

  test.each([
    ["a lower version", { dependencies: { a: "^2.0.0" } }, { dependencies: { a: "^1.0.0" } }],
    ["a wider range", { dependencies: { a: "1.2.3" } }, { dependencies: { a: "^1.2.3" } }],
    ["a move to another section", { dependencies: { a: "1.0.0" } }, { devDependencies: { a: "1.0.0" } }],
    ["a peer beside a dev package", {}, { devDependencies: { a: "^1.0.0" }, peerDependencies: { a: "*" } }],
    [
      "a package out of order",
      { dependencies: { z: "1.0.0" } },
      { dependencies: { z: "1.0.0", a: "1.0.0" } },
    ],
    ["a new section in the middle", { private: true }, { scripts: { a: "1", b: "2" }, private: true }],
    ["a section that goes", { dependencies: { a: "1.0.0" }, private: true }, { private: true }],
    ["an item of a list", { files: ["a", "c"] }, { files: ["a", "b", "c"] }],
  ])("replays %s with no patch", async (_, before, after) => {
    const { text, inexact } = await recorded(manifest(before), manifest(after));
    expect(text).not.toContain("<Patch");
    expect(inexact).toEqual([]);
  });

  test("in a new folder is a file with its packages, so that they are installed", async () => {
    const added = json({ name: "ui", scripts: { build: "tsc" }, dependencies: { clsx: "^2.0.0" } });
    const { tags } = await recorded({ "a.txt": "" }, { "packages/ui/package.json": added });
    expect(tags).toEqual([
      '<File path="packages/ui/package.json">',
      '<Directory path="packages/ui">',
      '<NPMScript name="build" command="tsc" />',
      '<NPMPackage name="clsx" version="^2.0.0" />',
    ]);
  });

  test("that was also sorted has a patch for that, which another project can do without", async () => {
    const { tags, repository } = await recorded(
      manifest({ dependencies: { z: "1.0.0", b: "1.0.0" } }),
      manifest({ dependencies: { a: "1.0.0", b: "1.0.0", z: "1.0.0" } }),
    );
    expect(tags).toEqual(['<NPMPackage name="a" version="1.0.0" />', '<Patch file="package.json" ifFits>']);
    const other = await repository.appliedTo(manifest({ dependencies: { m: "1.0.0" } }));
    expect(other.readJson("package.json").dependencies).toEqual({ a: "1.0.0", m: "1.0.0" });
  });

  test("keeps a new order of `exports`, where order has a meaning", async () => {
    const { text } = await recorded(
      manifest({ exports: { default: "./a.js", types: "./a.d.ts" } }),
      manifest({ exports: { types: "./a.d.ts", default: "./a.js" } }),
    );
    expect(text).toContain('<Patch file="package.json">');
  });
});

describe("configs", () => {
  test("JSON gives values, and a patch only for its new comment", async () => {
    const config = (lines) => ({
      "tsconfig.json": `{\n  "compilerOptions": {\n${lines}\n  },\n  "a.b": [1]\n}\n`,
    });
    const { tags, text } = await recorded(config('    "old": 1,\n    "target": "es5"'), {
      "tsconfig.json": config('    "strict": true,\n    // For Node 20\n    "target": "es2023"')[
        "tsconfig.json"
      ].replace("[1]", "[1, 2]"),
    });
    expect(tags).toEqual([
      '<JsonValue file="tsconfig.json" path="compilerOptions.old" absent />',
      '<JsonValue file="tsconfig.json" path="compilerOptions.strict" value={true} beforeKey="target" />',
      '<JsonValue file="tsconfig.json" path="compilerOptions.target" value="es2023" />',
      '<JsonValue file="tsconfig.json" path={["a.b"]} value={2} append />',
      '<Patch file="tsconfig.json" ifFits>',
    ]);
    expect(text.match(/^[+-] .*/gm)).toEqual(["+    // For Node 20"]);
  });

  test("YAML names an item by its fields, so it fits a list in another order", async () => {
    const [install, build] = ["  - name: Install\n    run: npm ci\n", "  - name: Build\n    run: make\n"];
    const lint = "  - name: Lint\n    run: oxlint\n";
    const { tags, repository } = await recorded(
      { "ci.yml": `name: CI\nsteps:\n${install}${build}` },
      { "ci.yml": `name: CI\ntimeout: 5\nsteps:\n${install}${lint}${build.replace("make", "make all")}` },
    );
    expect(tags.map((tag) => tag.split(" ")[0])).toEqual(["<YamlValue", "<YamlValue", "<YamlValue"]);
    const other = await repository.appliedTo({ "ci.yml": `steps:\n${build}${install}` });
    expect(other.read("ci.yml")).toBe(
      `steps:\n${build.replace("make", "make all")}${install}${lint}timeout: 5\n`,
    );
  });

  test.each(['[\n    "old"\n  ]', '{ "x": "old" }', '{ "x": ["old"] }'])(
    "the value %j in another layout is still a component, and can be changed in the recipe later",
    async (value) => {
      const file = (rest) => `{\n  "a": 1${rest}\n}\n`;
      const { tags, text, repository } = await recorded(
        { "a.json": file("") },
        { "a.json": file(`,\n  "b": ${value}`) },
      );
      expect(tags.map((tag) => tag.split(" ")[0])).toEqual(["<JsonValue", "<Patch"]);
      const project = await repository.appliedTo(repository.earlier);
      repository.write("../made.mdx", text.replace("old", "new"));
      expect(await repository.runIn(project)).toExit(0);
      expect(project.readJson("a.json").b).toEqual(JSON.parse(value.replace("old", "new")));
      await project.expectClean();
      const destroyed = await project.perform(
        "destroy",
        repository.path("../made.mdx"),
        "--yes",
        "--no-install",
      );
      expect(destroyed).toMatchObject({ code: 0, warnings: [] });
      expect(project.read("a.json")).toBe(file(""));
    },
  );

  test("an item that nothing names is patched, since its index could be another's", async () => {
    const { tags } = await recorded(
      { "a.yml": "- cmd: a\n- cmd: build\n" },
      { "a.yml": "- cmd: a\n- cmd: start\n" },
    );
    expect(tags).toEqual(['<Patch file="a.yml">']);
  });

  test("a plugin and its import fit a config that has others", async () => {
    const config = (imports, plugins) => ({
      "vite.config.js": `${imports.map((name) => `import ${name} from "${name}";\n`).join("")}\nexport default { plugins: [${plugins}] };\n`,
    });
    const { tags, repository } = await recorded(
      config(["vue"], "vue()"),
      config(["uno", "vue"], "uno(), vue()"),
    );
    expect(tags).toEqual([
      '<JsImport file="vite.config.js" from="uno" default="uno" before="vue" />',
      '<JsConfig file="vite.config.js" path="plugins" value={code("uno()")} prepend />',
    ]);
    const other = await repository.appliedTo(config(["mdx"], "mdx()"));
    expect(other.read("vite.config.js")).toBe(config(["mdx", "uno"], "uno(), mdx()")["vite.config.js"]);
  });

  test("one that cannot be parsed is patched", async () => {
    const { tags } = await recorded({ "a.json": '{ "a": {{ a }} }\n' }, { "a.json": '{ "a": {{ b }} }\n' });
    expect(tags).toEqual(['<Patch file="a.json">']);
  });
});

test("imports are added and removed, and the code that uses them is patched", async () => {
  const { tags } = await recorded(
    { "a.ts": 'import { a, c } from "abc";\nimport old from "old";\n\nold(a, c);\n' },
    {
      "a.ts":
        'import { a, b, c } from "abc";\nimport type { T } from "t";\nimport "./a.css";\n\nb<T>(a, c);\n',
    },
  );
  expect(tags).toEqual([
    '<JsImport file="a.ts" from="old" default="old" absent />',
    '<JsImport file="a.ts" from="abc" named="b" before="c" />',
    '<JsImport file="a.ts" from="t" named="T" type />',
    '<JsImport file="a.ts" from="./a.css" />',
    '<Patch file="a.ts">',
  ]);
});

test(".gitignore gives rules, in any folder", async () => {
  const { tags } = await recorded(
    { ".gitignore": "dist\nold\nlogs\n" },
    { ".gitignore": "dist\nbuild\nlogs\n\n# Data\n*.db\n", "web/.gitignore": "out\n" },
  );
  expect(tags).toEqual([
    '<Text file=".gitignore" absent content="old" />',
    '<GitIgnore name="build" after="dist" />',
    '<Text file=".gitignore" content={"\\n# Data"} />',
    '<GitIgnore name="*.db" />',
    '<Directory path="web">',
    '<GitIgnore name="out" />',
  ]);
});

describe("files", () => {
  const picture = Buffer.from([0x89, 0x50, 0, 0xff, 1]);

  test("a short one is in the recipe, and a long or binary one beside it", async () => {
    const { tags, beside } = await recorded(
      { "a.txt": "" },
      { "short.md": "# Hi\n", "src/long.txt": numbered(200), "logo.png": picture },
    );
    expect(tags).toEqual([
      '<File path="logo.png" src="./made.files/logo.png" />',
      '<File path="short.md">',
      '<File path="src/long.txt" src="./made.files/src/long.txt" />',
    ]);
    expect(beside).toEqual(["../made.files/logo.png", "../made.files/src/long.txt"]);
  });

  test("a rename is a move with its edit, and a deletion is absent", async () => {
    const { tags } = await recorded(
      { "a.txt": numbered(20), "gone.txt": "Bye\n" },
      { "a.txt": undefined, "lib/b.txt": `${numbered(20)}more\n`, "gone.txt": undefined },
    );
    expect(tags).toEqual([
      '<File path="gone.txt" absent />',
      '<Move from="a.txt" to="lib/b.txt" />',
      '<Patch file="lib/b.txt">',
    ]);
  });

  test("a patch has little context, so it fits a file that was edited nearby", async () => {
    const { repository } = await recorded(
      { "a.txt": numbered(9) },
      { "a.txt": numbered(9).replace("line 5", "five") },
    );
    const other = await repository.appliedTo({ "a.txt": `mine\n${numbered(9).replace("line 3", "three")}` });
    expect(other.read("a.txt")).toBe(
      `mine\n${numbered(9).replace("line 3", "three").replace("line 5", "five")}`,
    );
  });

  test.each([
    ["a binary file", picture, Buffer.concat([picture, picture])],
    ["line endings", "a\nb\n", "a\r\nb\r\n"],
    ["a file with CRLF", "one\r\ntwo\r\n", "one\r\n2\r\n"],
    ["UTF-16", Buffer.from("\uFEFFone\n", "utf16le"), Buffer.from("\uFEFFtwo\n", "utf16le")],
    ["a legacy encoding", Buffer.from("caf\xe9\n", "latin1"), Buffer.from("th\xe9\n", "latin1")],
    ["the last line break", "a\nb\n", "a\nb"],
    ["one of many equal lines", "x\n".repeat(40), `${"x\n".repeat(20)}y\n${"x\n".repeat(20)}`],
    ["lines that look like a diff", "-- a/x\n++ b/x\n", "--- a/x\n+++ b/x\n@@ -1 +1 @@\n"],
    ["all of a file's text", "a\n", ""],
  ])("a change to %s replays", async (_, before, after) => {
    expect((await recorded({ "a.txt": before }, { "a.txt": after })).replayed).toEqual(["a.txt"]);
  });

  test("any text stays text", async () => {
    const pieces = [
      "`",
      "```",
      "${a}",
      "\\",
      "\n",
      "\n\n",
      "\r",
      "---",
      "</File>",
      '"',
      "'",
      "&amp;",
      "{",
      " ",
      "\t",
      "é",
      "\u2028",
    ];
    const texts = fc.sample(fc.array(fc.constantFrom(...pieces), { maxLength: 12 }), {
      seed: 1,
      numRuns: 60,
    });
    const files = Object.fromEntries(texts.map((parts, index) => [`${index}.txt`, parts.join("")]));
    const odd = { "url.txt": "http://127.0.0.1:9/a", 'a "b" {c} & [d].txt': "x\n", "-dash": "y" };
    const values = json(
      Object.fromEntries(texts.slice(0, 20).map((parts, index) => [index + "k", parts.join("")])),
    );
    const { text } = await recorded(
      { "a.json": '{\n  "0k": 0\n}\n' },
      { ...files, ...odd, "a.json": values },
    );
    expect(text).not.toContain("<Patch");
  });

  test.each([
    ["its line endings", "one\r\ntwo\r\n", "one\n2\n", "one\r\n2\r\n"],
    ["its encoding", "one\n", "\uFEFF1\n", "1\n"],
  ])("a file keeps %s, and the report says so", async (_, before, after, replayed) => {
    const repository = await Repository.of({ "a.txt": before });
    repository.write("a.txt", after);
    expect((await repository.record()).inexact).toEqual([
      { path: "a.txt", reason: "the same text, in its earlier encoding and line endings" },
    ]);
    expect((await repository.appliedTo(repository.earlier)).read("a.txt")).toBe(replayed);
  });

  test("a recipe that fails its replay is not written", async () => {
    const repository = await Repository.of({ conf: "a\n" });
    repository.change({ conf: undefined, "conf/main": "something else\n" });
    expect(await repository.refusal("--from", "HEAD")).toMatch(
      /did not pass its replay.*conf is declared both as a file and as a folder.*--skip/,
    );
  });

  testOnUnix("the executable bit comes along, and setting it leaves another project's content", async () => {
    const repository = await Repository.of({ "old.sh": "echo old\n" });
    repository.write("new.sh", "echo new\n", 0o755);
    fs.chmodSync(repository.path("old.sh"), 0o755);
    await repository.record();
    await repository.expectExactReplay();
    const other = await repository.appliedTo({ "old.sh": "echo mine\n" });
    expect([other.read("old.sh"), other.mode("old.sh")]).toEqual(["echo mine\n", 0o755]);
  });
});

test("a patch that does not fit another project refuses there", async () => {
  const { repository } = await recorded(
    { "a.txt": numbered(3) },
    { "a.txt": numbered(3).replace("line 2", "two") },
  );
  const other = new Project({ "a.txt": "something else\n" });
  expect((await repository.runIn(other)).errors[0].message).toContain("fits nowhere in a.txt");
});

test("code that was only wrapped anew does not stop a run on another project", async () => {
  const code = (call, last) => ({ "a.js": `${call}\n${numbered(4, "// line")}run("${last}");\n` });
  const { tags, repository } = await recorded(
    code("start(\n  a,\n  b\n);", "a b"),
    code("start(a, b);", "a  b"),
  );
  expect(tags).toEqual(['<Patch file="a.js">', '<Patch file="a.js" ifFits>']);
  expect((await repository.appliedTo(code("mine();", "a b"))).read("a.js")).toBe(
    code("mine();", "a  b")["a.js"],
  );
});
