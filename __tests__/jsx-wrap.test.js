import { expectRefusal } from "./support/edit-table.js";
import { edited, inAnyOrder, refusal } from "./support/one-file.js";
import { Project } from "./support/project.js";

const wrap = (wrapper, rest = "", element = "App") =>
  `<JsxWrap FILE element="${element}" with="${wrapper}" ${rest} />\n`;
const MAIN = "render(\n  <App />,\n);\n";

async function wrapped(props = "", text = MAIN) {
  const project = new Project({ "a.tsx": text });
  project.wrap = (given) => project.apply(wrap("P", given).replace("FILE", 'file="a.tsx"'));
  await project.wrap(props);
  return project;
}

test.each([
  ["render(«<P>»<App />«</P>»);\n", "App"],
  ["render(«<P>»<Ui.App>\n  a\n</Ui.App>«</P>»);\n", "Ui.App"],
  ["const a = <b c={children}>«<P>»{props.children}«</P>» d</b>;\n", "children"],
  ["function a({ children }) {\n  return «<P>{»children«}</P>»;\n}\n", "children"],
  ["const a = (props) => «<P>{»props.children«}</P>»;\n", "children"],
  ["a.map((b) => «<P key={b.id}>»<App key={b.id} />«</P>»);\n", "App"],
  ["render(<P fallback={«<P>»<App />«</P>»} />);\n", "App"],
  ["render(<P><a><App /><b /></a></P>);\n", "App"],
])("%j", async (marked, element) => {
  expect(await edited("a.tsx", marked.replace(/«[^»]*»/g, ""), wrap("P", "", element))).toBe(
    marked.replace(/[«»]/g, ""),
  );
});

test("a <div> that holds other things too is not taken for the wrapper", async () => {
  expect(await edited("a.jsx", "<div><a /><b><App /></b></div>;\n", wrap("div"))).toContain(
    "<b><div><App /></div></b>",
  );
});

test("each kind of prop is written so that it means what was given", async () => {
  const props = `props={{ a: 'say "b"', b: "&amp;", c: false, d: null, "data-e": [-1], f: code("<F />") }}`;
  expect(await edited("a.jsx", "<App />;\n", wrap("P", props))).toContain(
    '<P a={"say \\"b\\""} b={"&amp;"} c={false} d={null} data-e={[-1]} f={<F />}>',
  );
});

test("the wrapper and its code are written in the file's own names", async () => {
  const text = 'import { Provider as Redux, store as s } from "m";\nrender(<App />);\n';
  const mdx = `<JsImport FILE from="m" named={["Provider", "store"]} />\n${wrap("Provider", 'props={{ a: code("{ store, b: c.store, d: (store) => store }") }}')}`;
  expect(await edited("a.jsx", text, mdx)).toBe(
    text.replace("<App />", "<Redux a={{ store: s, b: c.store, d: (store) => store }}><App /></Redux>"),
  );
});

test.each([
  [
    "a.tsx",
    "render(<Other />);\n",
    wrap("P", "props={{ a: 1 }}"),
    /There is no <App>[^]*<P a=\{1\}>\n {2}<App \/>\n<\/P>/,
  ],
  ["a.tsx", "a(<App />);\n\nb(<App />);\n", wrap("P"), /lines 1, 3/],
  ["a.ts", "", wrap("P"), /cannot hold JSX/],
  ["a.tsx", MAIN, wrap("<P>"), /name of an element/],
  ["a.tsx", MAIN, wrap("App"), /names what it wraps/],
  ["a.tsx", MAIN, wrap("P", 'props={{ "a b": 1 }}'), /names of props/],
  ["a.tsx", MAIN, wrap("P", 'props={{ a: code("1 +") }}'), /not one expression/],
  ["a.tsx", MAIN, wrap("P", 'props={{ a: code("1} b={2") }}'), /not one expression/],
])("%s with %j refuses %s", async (path, text, mdx, reason) => {
  expect(await refusal(path, text, mdx)).toMatch(reason);
});

test.each([MAIN, "render(<App key='a' />);\n"])("wrappers come off %j in any order", async (text) => {
  await inAnyOrder("a.tsx", text, [wrap("A"), wrap("B", "props={{ b: 1 }}"), wrap("C", "", "A")]);
});

test("wrappers come off a returned children in any order", async () => {
  await inAnyOrder("a.tsx", "const a = () => children;\n", [
    wrap("A", "", "children"),
    wrap("B", "", "children"),
  ]);
});

test.each([MAIN, "render(\n  <P\n    a='mine'\n  >\n    <App />\n  </P>,\n);\n"])(
  "props follow the recipe in %j",
  async (text) => {
    const project = await wrapped("props={{ a: 1, b: 2 }}", text);
    await project.wrap("props={{ b: 3, c: 4 }}");
    expect(project.read("a.tsx")).toMatch(/<P(\s+a='mine')?\s+b=\{3\}\s+c=\{4\}\s*>/);
    await project.expectClean();
    expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
    expect(project.read("a.tsx")).toBe(text);
  },
);

test("a formatter's pass is no change", async () => {
  const project = await wrapped('props={{ a: "b", c: code("<i><b>d</b></i>") }}', "render(<App />);\n");
  project.write(
    "a.tsx",
    "render(\n  <P\n    a='b'\n    c={\n      <i>\n        <b>d</b>\n      </i>\n    }\n  >\n    <App />\n  </P>,\n)\n",
  );
  await project.expectClean();
  await project.destroy();
  expect(project.read("a.tsx")).toBe("render(<App />)\n");
});

test.each([
  ["<P>", "<P mine>"],
  ["<P>", "<P /* mine */>"],
  ["<App />", "<App />\n    <Mine />"],
  ["<App />", "{/* mine */}\n    <App />"],
])("the wrapper stays once the user has changed %j to %j", async (from, to) => {
  const project = await wrapped();
  project.edit("a.tsx", from, to);
  const text = project.read("a.tsx");
  await project.expectClean();
  expect((await project.destroy()).warnings).toMatchObject([
    { message: expect.stringContaining("<P> stays") },
  ]);
  expect(project.read("a.tsx")).toBe(text);
});

test.each(["destroy", "undo"])("%s keeps what the user has done to the element", async (command) => {
  const project = await wrapped();
  project.edit("a.tsx", "<App />", "<Mine><App a /></Mine>");
  expect(await project[command]()).toMatchObject({ code: 0, warnings: [] });
  expect(project.read("a.tsx")).toBe("render(\n  <Mine><App a /></Mine>,\n);\n");
});

test("a secret in a prop is not committed, and a clone takes the wrapper off", async () => {
  const project = new Project({ "a.tsx": MAIN }, { API_TOKEN: "tok_8f3a9c2d7e1b4a6f" });
  await project.apply(
    'export const Wrap = () => <JsxWrap file="a.tsx" element="App" with="P" props={{ a: useEnv("API_TOKEN") }} />\n\n<Wrap />',
  );
  expect(project.read(".recipe/state.json")).not.toContain("tok_8f3a");
  const clone = project.clone();
  expect(await clone.destroy()).toMatchObject({ code: 0, warnings: [] });
  expect(clone.read("a.tsx")).toBe(MAIN);
});

test.each([
  [
    'import * as R from "r";\nimport { Provider } from "r";\nrender(<R.Provider><App /></R.Provider>);\n',
    "",
    "may already be",
  ],
  ["const app = <App />;\nrender(<Provider>{app}</Provider>);\n", "", "may already be"],
  ['render(<Provider mode="a" {...rest}><App /></Provider>);\n', 'props={{ mode: "b" }}', "may override"],
])("%j is refused, since a second wrapper or a dead prop could come of it", async (text, props, cause) => {
  const { hint } = await expectRefusal(
    "a.jsx",
    text,
    `<JsxWrap element="App" with="Provider" ${props} />`,
    cause,
  );
  expect(hint).toContain("<Provider");
});
