import { edits, expectRefusal } from "./support/edit-table.js";
import { SharedProject } from "./support/shared-project.js";

const ADD_X = '<JsConfig path="plugins" value={code("x()")} append />';
const SET_B = '<JsConfig path="b" value={2} />';
const REACT = `<JsImport from="@vitejs/plugin-react" default="react" />
<JsConfig path="plugins" value={code("react()")} append />`;
const AS_R = 'import r from "@vitejs/plugin-react";\n';

describe("the edit goes into the config that is exported", () => {
  edits("a.config.ts", [
    ['export default mergeConfig({ a: 1«→, b: 2» }, preset({ entry: "i" }))', SET_B],
    ['const mine = { a: 1«→, b: 2» }; export default mergeConfig(mine, preset({ entry: "i" }))', SET_B],
    ["export default mergeConfig({ plugins: [a()«→, x()»] }, { test: {} })", ADD_X],
    ["export default mergeConfig({ plugins: [x()] }, { plugins: [a()] })", ADD_X],
    ["const c = { a: 1«→, b: 2» }; export default env ? withX(c) : c", SET_B],
    ["let c = { a: 1«→, b: 2» }; if (on) c = withX(c); module.exports = c", SET_B],
    ["module.exports = { a: 1«→, b: 2» }; module.exports = withX(module.exports, { b: 1 })", SET_B],
    ["module.exports = withX(«→{\n  b: 2,\n}»)", SET_B],
    ["export default defineConfig(«→{\n  plugins: [x()],\n}»)", ADD_X],
    ["export default withX({ o: 1 })({ a: 1«→, b: 2» })", SET_B],
    ["const make = nextJest({ dir: 1 }); module.exports = make({ a: 1«→, b: 2» })", SET_B],
    ["const c = { a: 1«→, b: 2» }; export default () => all.reduce((sum, next) => next(sum), c)", SET_B],
    [
      "const c = { a: 1«→, b: 2» }; export default (phase) => { if (phase) return withX(c); return c }",
      SET_B,
    ],
    ["const c = { z: 0 }; export default () => { if (on) { const c = { a: 1«→, b: 2» }; return c } }", SET_B],
    ["function make() { return { a: 1«→, b: 2» } }; export default make()", SET_B],
    ["const shared = { base: 1 }; export default { plugins: [a()«→, x()»], ...shared }", ADD_X],
    ["export default { plugins: [a()«→, x()»], ...(on ? { base: 1 } : {}), ...(on && { z: 1 }) }", ADD_X],
    ["export default { ...shared, plugins: [a()«→, x()»] }", ADD_X],
    ["const shared = { a: 1 }; export default { ...shared«→, plugins: [x()]» }", ADD_X],
    ["const c = {}; export default «c→withX(c)»", '<JsConfig value={code("withX(c)")} replace />'],
    ["const c = {}; module.exports = «c→withX(c)»;", '<JsConfig value={code("withX(c)")} replace />'],
    ["export default defineConfig(«{ a: 1 }→{\n  b: 2,\n}»)", "<JsConfig value={{ b: 2 }} replace />"],
  ]);
});

describe("one value makes room for a list", () => {
  const preprocess = '<JsConfig path="preprocess" value={code("x()")} append />';
  const top = '<JsConfig value={code("x")} append />';
  edits("eslint.config.js", [
    ["export default { preprocess: «one()→[one(), x()]» }", preprocess],
    ["export default { preprocess: x() }", preprocess],
    ["const preprocess = one(); export default { preprocess«→: [preprocess, x()]» }", preprocess],
    ['import base from "b"; export default «base→[...base, x]»', top],
    ['module.exports = «require("b")→[...require("b"), x]»', top],
    ['import { defineConfig } from "eslint/config"; export default defineConfig(base«→, x»)', top],
    ["export default defineConfig(«{ a: 1 }→[{ a: 1 }, x]»)", top],
    ["export default tseslint.config([a«→, x»])", top],
    ["export default { preprocess: one(«→{ j: 2 }») }", '<JsConfig path="preprocess[one()].j" value={2} />'],
    [
      "export default { preprocess: «x({ k: 1 })→[x({ k: 1, j: 2 }), y()]» }",
      `${preprocess.replace("x()", "x({ j: 2 })")}\n${preprocess.replace("x()", "y()")}`,
    ],
    ["export default antfu({ vue: true }«→, x»)", top],
    ["export default { plugins: «on ? [a()] : []→[...(on ? [a()] : []), x()]» }", ADD_X],
    ['import { plugins } from "p"; export default { plugins«→: [...plugins, x()]» }', ADD_X],
    ["export default withNuxt(«→x»)", top],
    ["export default tseslint.config(«→x, »a, b)", '<JsConfig value={code("x")} prepend />'],
  ]);
});

describe("a list has one entry for a plugin", () => {
  const add = (value) => `<JsConfig path="plugins" value={${value}} append />`;
  const config = (items) => `export default { plugins: [${items}] }`;
  edits("a.config.js", [
    [AS_R + config("r()"), REACT],
    [AS_R + config("a()«→, r()»"), REACT],
    [config("a(«→{ j: 2 }»)"), add('code("a({ j: 2 })")')],
    [config("a({ k: 1«→, j: 2» })"), add('code("a({ j: 2 })")')],
    [config("a({ j: «1→2» })"), add('code("a({ j: 2 })")')],
    [config("a({ k: 1, j: 2 })"), add('code("a({ j: 2 })")')],
    [config("new A({ k: 1«→, j: f(1)» })"), add('code("new A({ j: f(1) })")')],
    [config("«a→a({ j: 2 })»"), add('code("a({ j: 2 })")')],
    [config("a"), add('code("a()")')],
    [config('{ name: "one" }'), add('"one"')],
    [config('["one", { k: 1 }]'), add('"one"')],
    [config('require.resolve("one")'), add('"one"')],
    [config('«"one"→["one", { j: 2 }]»'), add('[["one", { j: 2 }]]')],
    [config('["one", { k: 1«→, j: 2» }]'), add('[["one", { j: 2 }]]')],
    [config('{ name: "one"«→, j: 2» }'), add('{ name: "one", j: 2 }')],
    [config('require("a")«→, require("b")»'), add("code('require(\"b\")')")],
    [config('...use("a")«→, ...use("b")»'), add("code('...use(\"b\")')")],
    [config("a({ j: 1 })«→, a({ j: 2 })»"), add('code("a({ j: 2 })")').replace("append", "append distinct")],
    [
      config("b()«→, a({ j: 1 }), a({ j: 2 })»"),
      `${add('code("a({ j: 1 })")')}\n${add('code("a({ j: 2 })")')}`,
    ],
    [`const base = [x()]; ${config("...base")}`, ADD_X],
    [config("...(on ? [x({ a: 1 })] : [])"), ADD_X],
    [config("on ? x() : null"), ADD_X],
    [`«${AS_R}→»${config("a()«, r()→»")}`, REACT.replace(/(?:append )?\/>/g, "absent />")],
    [
      `import * as s from "s"\n«→import { x } from "s"\n»${config("s.x()")}`,
      `<JsImport from="s" named="x" />\n${ADD_X}`,
    ],
    [AS_R + config("«→x(), »r()"), `${REACT}\n${ADD_X.replace("append", 'before="react"')}`],
    [
      `«${AS_R}→»${config("a()«, r()→»")}`,
      REACT.split("\n")
        .reverse()
        .join("\n")
        .replace(/(?:append )?\/>/g, "absent />"),
    ],
    [config('{ ...x(), enforce: "pre" }'), ADD_X],
    [
      `import * as R from "x"\n«→import x from "x"\n»${config("R.default()")}`,
      `<JsImport from="x" default="x" />\n${ADD_X}`,
    ],
    [`const made = x(); ${config("made")}`, ADD_X],
    ["const plugins = [a()]; if (on) plugins.push(x()); export default { plugins }", ADD_X],
  ]);

  test("a plugin that the user has changed is put back, and not added again", async () => {
    const project = new SharedProject({ "a.js": config("b()") });
    await project.apply('<JsConfig file="a.js" path="plugins" value={code("a({ j: 1 })")} append />');
    project.edit("a.js", "j: 1", "j: 1, k: 5");
    await project.expectClean();
    project.edit("a.js", "j: 1, k: 5", "j: 9");
    expect((await project.apply()).changes).toMatchObject([{ replacesYours: true }]);
    expect(project.read("a.js")).toBe(config("b(), a({ j: 1 })"));
  });
});

describe("a path leads into a call, or starts at a named export", () => {
  const babel = '<JsConfig path="plugins[react()].babel" value={{ on: true }} />';
  const named = '<JsConfig export="config" path="b" value={2} />';
  edits("a.config.ts", [
    ["export default { plugins: [react(«→{ babel: { on: true } }»)] }", babel],
    ["export default { plugins: [on && react({ a: 1«→, babel: { on: true }» })] }", babel],
    ["const o = { a: 1«→, babel: { on: true }» }; export default { plugins: [react(o)] }", babel],
    [`${AS_R}export default { plugins: [r({ a: 1«→, babel: { on: true }» })] }`, `${REACT}\n${babel}`],
    [
      "export default { plugins: [a()«→, react({ babel: { on: true } })»] }",
      `${ADD_X.replace("x()", "react()")}\n${babel}`,
    ],
    ["export default { plugins: [a()«, react({ a: 1 })→»] }", '<JsConfig path="plugins[react()]" absent />'],
    ["export const config = { a: 1«→, b: 2» }; export default { a: 1 }", named],
    ["const c = { a: 1«→, b: 2» }; export { c as config }", named],
    ["exports.config = { a: 1«→, b: 2» }", named],
    ["export default function f() {}\r\n«→\r\nexport const config = {\r\n  b: 2,\r\n};\r\n»", named],
  ]);
});

describe("JsWrap", () => {
  const wrap = '<JsWrap with="withX" />';
  const withOptions = '<JsWrap with="withX" args={[{ j: 2 }]} />';
  const handle = '<JsWrap export="handle" with="sequence" args={[code("guard")]} />';
  edits("a.config.ts", [
    ["export default «c→withX(c)»;", wrap],
    ["module.exports = «withY(c)→withX(withY(c), {\n  j: 2,\n})»", withOptions],
    ["export default withY(withX(c))", wrap],
    ["const d = withX(c); export default on ? withY(d) : d", wrap],
    ["export default compose(withX, withY)(c)", wrap],
    ["export default withX(c, { k: 1«→, j: 2» })", withOptions],
    ["export default withX(c, { j: «1→2» })", withOptions],
    ["export default «c→withMdx({ a: 1 })(c)»", '<JsWrap with="withMdx({ a: 1 })" />'],
    ['import w from "x"; export default w(c)', `<JsImport from="x" default="withX" />\n${wrap}`],
    ["export default «function (p) { return c }→withX(function (p) { return c });»", wrap],
    ["export const handle = sequence(a, b«→, guard»)", handle],
    ['const S = require("s"); module.exports = S.withX(c, { k: 1«→, j: 2» })', withOptions],
    [
      'const a = require("a"); module.exports = «a(c)→require("b")({})(a(c))»',
      `<JsWrap with='require("b")({})' />`,
    ],
    ["export const handle = sequence(guard, a)", handle],
    ["export const handle: Handle = «mine→sequence(mine, guard)»", handle],
    [
      "export «async function handle() {}→const handle = sequence(async function handle() {}, guard);»",
      handle,
    ],
    ["export default «{ a: 1 }→sentry({ a: 1, b: 2 })»", `<JsWrap with="sentry" />\n${SET_B}`],
    ["export default «{ a: 1 }→sentry({ a: 1, b: 2 })»", `${SET_B}\n<JsWrap with="sentry" />`],
  ]);

  test.each(["ab", "ba"])("two recipes' wrappers come off in the order %s", async (order) => {
    const text = "export default function config() {\n  return {}\n}\n";
    const project = new SharedProject({
      "c.js": text,
      "a.mdx": '<JsWrap file="c.js" with="withA" args={[{ a: 1 }]} />',
      "b.mdx": '<JsWrap file="c.js" with="withB" args={["b"]} />',
    });
    await project.each("run", "a.mdx", "b.mdx");
    for (const name of order)
      expect(await project.each("destroy", `${name}.mdx`)).toMatchObject({ warnings: [] });
    expect(project.read("c.js")).toBe(text);
  });

  test.each(["ab", "ba"])(
    "two recipes add their hooks to one sequence, and go in the order %s",
    async (order) => {
      const hook = (name) =>
        `<JsWrap file="h.js" export="handle" with="sequence" args={[code("${name}")]} />`;
      const project = new SharedProject({
        "h.js": "export const handle = mine",
        "a.mdx": hook("a"),
        "b.mdx": hook("b"),
      });
      await project.each("run", "a.mdx", "b.mdx");
      expect(project.read("h.js")).toBe("export const handle = sequence(mine, a, b)");
      await project.each("destroy", `${order[0]}.mdx`);
      expect(project.read("h.js")).toBe(`export const handle = sequence(mine, ${order[1]})`);
      await project.each("destroy", `${order[1]}.mdx`);
      project.expectNoTrace();
    },
  );

  test("its arguments follow the recipe, and one that the user has added keeps the call", async () => {
    const project = new SharedProject({ "c.js": "export default c" });
    await project.apply('<JsWrap file="c.js" with="withX" args={[1, 2]} />');
    await project.apply('<JsWrap file="c.js" with="withX" args={[3]} />');
    expect(project.read("c.js")).toBe("export default withX(c, 3)");
    project.edit("c.js", "3", "3, mine");
    expect((await project.destroy()).warnings).toHaveLength(2);
    expect(project.read("c.js")).toBe("export default withX(c, 3, mine)");
  });
});

test.each([
  ['export default makeConfig({ target: "node" })', SET_B, "not written as a plain object"],
  ['module.exports = require("preset")({ target: "node" })', SET_B, "not written as a plain object"],
  ["const config = {}; export default (config) => config", SET_B, "not written as a plain object"],
  ["export default on ? { a: 1 } : { a: 2 }", SET_B, "not written as a plain object"],
  ["module.exports = { a: 1 }; if (on) module.exports = { a: 2 }", SET_B, "not written as a plain object"],
  ["export default { plugins: [a()], ...shared }", ADD_X, "may override plugins"],
  ["export default { plugins: [x()], ...shared }", ADD_X, "may override plugins"],
  ["const shared = { plugins: [] }; export default { plugins: [a()], ...shared }", ADD_X, "may override"],
  ["const s = {}; s.plugins = []; export default { plugins: [a()], ...s }", ADD_X, "may override"],
  ["const c = { b: 1 }; Object.assign(c, other); export default c", SET_B, "would override b"],
  ["const plugins = []; export default { plugins, worker: { plugins } }", ADD_X, "more than one place"],
  ["export default make()", '<JsConfig value={code("x")} append />', "not written as a plain array"],
  [
    "export default { plugins: [] }",
    '<JsConfig path="plugins" value={code("a(), b()")} append />',
    "would not read back",
  ],
  [
    "export default { plugins: [] }",
    '<JsConfig path="plugins[react()].a" value={1} />',
    "has no plugins[react()]",
  ],
  ["export default { plugins: [r(), r()] }", '<JsConfig path="plugins[r()].a" value={1} />', "fits 2 items"],
  ["export default { plugins: [...[x()]] }", ADD_X.replace("append", "absent"), "through other code"],
  ["export default { plugins: load() }", ADD_X.replace("append", "absent"), "plugins is computed"],
  ["export default { b: 1, ...shared }", '<JsConfig path="b" absent />', "may override b"],
  ["export default { ...shared, b: 1 }", '<JsConfig path="b" absent />', "may come from the spread"],
  ["const c = {}; export { c as default }", '<JsWrap with="withX" />', "not an expression"],
  ["export default w({ a: 1 })(c)", '<JsWrap with="w({ a: 2 })" />', "already uses w"],
  ["const c = {}; const d = c; d.b = 3; export default c", SET_B, "would override b"],
  ["const w = make({ a: 1 }); export default w(c)", '<JsWrap with="make({})" />', "already uses make"],
  [
    "const w = make({ a: 1 }); export default w(c)",
    '<JsWrap with="make" args={[1]} />',
    "no place for arguments",
  ],
  [
    'const m = require("m"); const w = require("m")({ a: 1 }); module.exports = w(c)',
    '<JsWrap with="m({})" />',
    "already uses m",
  ],
  [
    "export default mergeConfig({ a: 1 }, preset())",
    '<JsConfig path="b" absent />',
    "may come from the config",
  ],
  ["export default c", '<JsWrap with="withX" export="handle" />', "no export named handle"],
])("%s is refused, with the code to paste", async (text, mdx, cause) => {
  const { hint } = await expectRefusal("a.config.js", text, mdx, cause);
  expect(hint).toMatch(/by hand, and pass --skip for this resource:\n\S/);
});

test("a value stays the recipe's after the user has put an unknown function around the config", async () => {
  const project = new SharedProject({ "c.js": "export default { a: 1 }" });
  await project.apply('<JsConfig file="c.js" path="b" value={2} />');
  project.write("c.js", "export default mine({ a: 1, b: 2 })");
  await project.expectClean();
  expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
  expect(project.read("c.js")).toBe("export default mine({ a: 1 })");
});
