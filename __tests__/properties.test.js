import fs from "node:fs";
import { runInNewContext } from "node:vm";
import dotenv from "dotenv";
import fc from "fast-check";
import { parse as parseJsonc } from "jsonc-parser";
import YAML from "yaml";
import { Project } from "./support/project.js";

const { recipe, jsx, createProject } = globalThis.sharedLibrary;

const seeded = (numRuns) => ({ seed: Number(process.env.PROPERTY_SEED ?? 20261221), numRuns });
const plain = (value) => JSON.parse(JSON.stringify(value));

const text = fc.string({ unit: fc.constantFrom(..."ab1 #:-'\"`$&{}[],\\\né"), maxLength: 6 });
const key = fc.constantFrom("a", "b", "c", "d.e", "on", "x y");
const scalar = fc.oneof(text, fc.integer({ min: -9, max: 99 }), fc.boolean(), fc.constant(null));
const objectOf = (value) => fc.dictionary(key, value, { maxKeys: 3, noNullPrototype: true });
const { value } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 2 }, scalar, fc.array(tie("value"), { maxLength: 3 }), objectOf(tie("value"))),
}));
const data = objectOf(fc.oneof(value, objectOf(value)));
const layout = fc.record({
  indent: fc.constantFrom(2, 4, "\t", 0),
  eol: fc.constantFrom("\n", "\r\n"),
  bom: fc.constantFrom("", "\uFEFF"),
  hasFinalNewline: fc.boolean(),
});
const laidOut = (body, { eol, bom, hasFinalNewline }) =>
  bom + (body.replace(/\n$/, "") + (hasFinalNewline ? "\n" : "")).replaceAll("\n", eol);
const withoutBom = (content) => content.replace(/^\uFEFF/, "");

/** Applies an edit in memory, hands the result to `check`, and expects a second run to be clean and destroy to revert it. */
async function expectEdit(path, original, element, check) {
  const project = createProject({ [path]: original });
  expect((await project.run(element, { onConflict: "overwrite" })).errors).toEqual([]);
  check(withoutBom(project.read(path)));
  expect((await project.run(element)).status).toBe("clean");
  expect(await project.destroy(element)).toMatchObject({ errors: [], warnings: [] });
  expect(project.read(path)).toBe(original);
}

describe.each([
  [
    "JsonValue",
    "a.json",
    (start, { indent }) => `// note\n${JSON.stringify(start, null, indent)}`,
    (content) => parseJsonc(content),
  ],
  [
    "YamlValue",
    "a.yml",
    (start, { indent }) =>
      `# note\n${YAML.stringify(start, { indent: Number(indent) || 2, indentSeq: indent !== 4, collectionStyle: indent ? "any" : "flow", blockQuote: false })}`,
    (content) => YAML.parse(content),
  ],
  [
    "JsConfig",
    "a.cjs",
    (start, { indent }) => `// note\nmodule.exports = ${JSON.stringify(start, null, indent)};`,
    (content) => runInNewContext(`${content}\n;module.exports`, { module: {} }),
  ],
])("%s", (type, path, print, parse) => {
  test("sets any value, leaves the other keys, and reverts to the original bytes", () =>
    fc.assert(
      fc.asyncProperty(
        data,
        layout,
        key,
        key,
        value,
        fc.boolean(),
        async (start, style, outer, inner, wanted, append) => {
          const expected = plain(start);
          const holder = (expected[outer] ??= {});
          fc.pre(
            typeof holder === "object" &&
              !Array.isArray(holder) &&
              (!append || Array.isArray(holder[inner] ?? [])),
          );
          const isThere =
            append &&
            holder[inner]?.some((item) =>
              expect.objectContaining({ item }).asymmetricMatch({ item: wanted }),
            );
          if (!isThere) holder[inner] = append ? [...(holder[inner] ?? []), wanted] : wanted;
          const element = jsx(recipe[type], {
            file: path,
            path: [outer, inner],
            ...(append ? { append, value: [wanted] } : { replace: true, value: wanted }),
          });
          await expectEdit(path, laidOut(print(start, style), style), element, (content) =>
            expect(plain(parse(content))).toEqual(expected),
          );
        },
      ),
      seeded(200),
    ));
});

const line = text.map((words) => `x${words.replaceAll("\n", "").trim()}`);
const lines = fc.array(fc.oneof(line, fc.constant("")), { maxLength: 4 }).map((all) => all.join("\n"));

test.each([
  ["Text", "a.txt", (content) => ({ file: "a.txt", content })],
  ["GitIgnore", ".gitignore", (name) => ({ name })],
])("%s adds any line once, and reverts to the original bytes", (type, path, propsFor) =>
  fc.assert(
    fc.asyncProperty(lines, layout, line, (start, style, wanted) =>
      expectEdit(path, laidOut(start, style), jsx(recipe[type], propsFor(wanted)), (content) =>
        expect(content.split(/\r?\n/)).toContain(wanted),
      ),
    ),
    seeded(100),
  ),
);

test("EnvVar writes any value so that dotenv reads it back, or refuses it", () => {
  const assignments = fc.subarray([
    "export A='one two'",
    'B="multi\nline"',
    "# NEW=old",
    "NEW=old # note",
    "C = bare",
  ]);
  return fc.assert(
    fc.asyncProperty(assignments, layout, text, async (start, style, wanted) => {
      const original = laidOut(start.join("\n"), style);
      const element = jsx(recipe.EnvVar, { name: "NEW", value: wanted });
      const { errors } = await createProject().plan(element);
      if (errors.length > 0)
        return void expect([errors[0].hint, wanted]).toEqual([
          expect.stringContaining("base64"),
          expect.stringMatching(/['"`\\]/),
        ]);
      await expectEdit(".env", original, element, (content) =>
        expect(dotenv.parse(content)).toEqual({ ...dotenv.parse(withoutBom(original)), NEW: wanted }),
      );
    }),
    seeded(200),
  );
});

test("JsImport adds any import once, and reverts to the original bytes", () => {
  const statements = fc.subarray([
    "// note",
    'import a from "a";',
    "import { b } from 'b'",
    'import {\n  c,\n} from "c";',
    "",
    "run();",
  ]);
  const binding = fc.constantFrom(
    { default: "added" },
    { named: "added" },
    { named: "z as added" },
    { namespace: "added" },
  );
  return fc.assert(
    fc.asyncProperty(
      statements,
      layout,
      fc.constantFrom("a", "b", "c", "d"),
      binding,
      (start, style, from, names) =>
        expectEdit(
          "a.mjs",
          // The file uses the name, so the same export under another name is not enough.
          laidOut([...start, "added();"].join("\n"), style),
          jsx(recipe.JsImport, { file: "a.mjs", from, ...names }),
          (content) =>
            expect(content).toMatch(new RegExp(`import [^;'"]*\\badded\\b[^;'"]* from ['"]${from}['"]`)),
        ),
    ),
    seeded(100),
  );
});

test("for any recipe and project: plan writes nothing, a second run is clean, and undo gives back bytes and modes", () => {
  const path = fc.constantFrom("a.txt", "src/a.txt", "src/deep/b.txt", "lib/c.txt");
  const tag = (name, props) => fc.record(props).map((given) => `<${name} {...${JSON.stringify(given)}} />`);
  const element = fc.oneof(
    tag("File", { path, content: text, executable: fc.boolean() }),
    tag("Text", { file: path, content: line }),
    tag("GitIgnore", { name: line }),
    tag("NPMScript", { name: key, command: text }),
    tag("NPMPackage", {
      name: fc.constantFrom("ms", "@a/b"),
      version: fc.constantFrom("^1.0.0", "^2.0.0"),
      dev: fc.boolean(),
    }),
    tag("EnvVar", { name: fc.constantFrom("A", "API_KEY"), value: fc.constantFrom("one", "planted value") }),
    tag("JsonValue", { file: fc.constant("a.json"), path: fc.tuple(key), value: scalar }),
    tag("YamlValue", { file: fc.constant("src/a.yml"), path: fc.tuple(key), value: scalar }),
    tag("Directory", { path: fc.constantFrom("src", "empty/inner") }),
  );
  const step = fc.oneof(
    element,
    element.map((inner) => `<Directory path="src">${inner}</Directory>`),
  );
  const mdx = fc.array(step, { maxLength: 6 }).map((steps) => steps.join("\n\n---\n\n"));
  const optional = {
    "package.json": fc.constantFrom("{}", '{\n\t"dependencies": { "ms": "^1.2.0" }\n}\n'),
    ".env": fc.constant("A=mine"),
    "a.json": data.map(JSON.stringify),
  };
  const files = fc.record(
    { ...optional, "a.txt": lines, "src/a.txt": lines, ".gitignore": lines },
    { requiredKeys: [] },
  );

  return fc.assert(
    fc.asyncProperty(
      files,
      fc.constantFrom(0o644, 0o600, 0o755),
      fc.array(mdx, { minLength: 1, maxLength: 3 }),
      async (start, mode, versions) => {
        const project = new Project(start);
        for (const name of Object.keys(start)) fs.chmodSync(project.path(name), mode);
        const perform = (command) =>
          project.perform(...command.split(" "), "--yes", "--no-install", "--on-conflict", "overwrite");
        const history = [];

        for (const version of versions) {
          project.write("recipe.mdx", version);
          const [before, everything] = [project.files(), project.everything()];
          expect((await perform("plan recipe.mdx")).errors).toEqual([]);
          expect(project.everything()).toEqual(everything);
          expect((await perform("run recipe.mdx")).errors).toEqual([]);
          const after = project.everything();
          if (JSON.stringify(after) !== JSON.stringify(everything)) history.push(before);
          expect((await perform("run recipe.mdx")).status).toBe("clean");
          expect(project.everything()).toEqual(after);
        }
        for (const before of history.reverse()) {
          expect((await perform("undo")).errors).toEqual([]);
          expect(project.files()).toEqual(before);
        }
      },
    ),
    seeded(100),
  );
});
