import { CliProject, Project } from "./support/project.js";

const addressesOf = ({ changes }) => changes.map(({ address }) => address);

test("context, classes, memo, spreads and children work, with built-ins needing no import", async () => {
  const project = new Project();
  await project.apply(`import { Children, Component, createContext, memo, useContext } from "react";

export const Tone = createContext("plain");
export const Toned = memo(({ path }) => <File path={path} content={useContext(Tone)} />);
export class Classy extends Component {
  state = { text: "first" };
  componentDidMount() { this.setState({ text: "mounted" }); }
  render() { return <File path="class" content={this.state.text} />; }
}
export const Count = ({ children }) => <File path="count" content={Children.count(children)} />;

<Tone value="loud"><Toned path="inside" /></Tone>
<Toned {...{ path: "outside" }} />
<Classy />
<Count><Classy /><Classy /></Count>`);
  expect(project.files()).toEqual({
    inside: "644 loud",
    outside: "644 plain",
    class: "644 mounted",
    count: "644 2",
  });
});

test("inserts, moves, updates and removals by an effect reach the tree", async () => {
  const result = await new Project().plan(`export function List() {
  const [round, setRound] = useState(0);
  useEffect(() => { if (round < 2) setRound(round + 1); }, [round]);
  const names = [["a", "b", "c", "d"], ["d", "a", "e", "b"], ["f", "b", "d", "e"]][round];
  return names.map((name) => <File key={name} path={name} content={name + round} />);
}

<List />`);
  expect(result.changes.map(({ diff }) => diff)).toEqual(["+f2", "+b2", "+d2", "+e2"]);
});

test("a promise, a timer and a lazy component of the recipe's own are waited for", async () => {
  const result = await new CliProject().plan(`import { lazy } from "react";

export const later = new Promise((resolve) => setTimeout(() => resolve("promised"), 30));
export const Promised = () => <File path={use(later)} content="" />;
export const Lazy = lazy(async () => ({ default: () => <File path="lazy" content="" /> }));
export function Timed() {
  const [isDue, setDue] = useState(false);
  useEffect(() => void setTimeout(() => setDue(true), 30), []);
  return isDue && <File path="timed" content="" />;
}

<Promised />
<Lazy />
<Timed />`);
  expect(addressesOf(result)).toEqual(["File:promised", "File:lazy", "File:timed"]);
});

test("only the readers of a missing value wait, and all that is missing is known in one pass", async () => {
  const result = await new Project().plan(`Hello {inputs.name}, and welcome.

<File path="free" content="" />
<Directory path="folder">
  <File path="waits" content={inputs.name + env.REGION} />
  <File path="free" content="" />
</Directory>
{false && <File path="never" content={inputs.unasked} />}`);
  expect(result).toExit(3);
  expect(result.status).toBe("needs-input");
  expect(result.missing).toMatchObject([
    { kind: "input", name: "name" },
    { kind: "env", name: "REGION" },
  ]);
  expect(addressesOf(result)).toEqual(["File:free", "Directory:folder", "File:folder/free"]);
});

test("an element that waits for one value settles though another that it reads takes its default", async () => {
  const result = await new Project().plan(
    '<Input name="b" default="B" />\n<File path="x" content={inputs.a + inputs.b} />',
  );
  expect(result.missing.map(({ name }) => name)).toEqual(["a"]);
});

test("useResource gives the outputs of a keyed resource, before or after it", async () => {
  const project = new Project();
  const reader =
    'export const Reader = () => <File path="copy" content={useResource("main").path} />;\n\n<Reader />\n';
  await project.apply(`${reader}<File key="main" path="src/main.js" content="" />`);
  expect(project.read("copy")).toBe("src/main.js");
  expect((await project.plan(`${reader}<File key="mian" path="a" content="" />`)).errors[0]).toMatchObject({
    hint: 'Did you mean "mian"?',
  });
  const twice = await project.plan(
    `${reader}<File key="main" path="a" content="" />\n<File key="main" path="b" content="" />`,
  );
  expect(twice.errors[0].message).toContain('Several resources have the key "main"');
});

describe("limits", () => {
  test.each([
    ["a recipe over 5 MB", "x".repeat(5 * 1024 * 1024 + 1), "5 MB"],
    [
      "nesting over 100",
      `${'<Directory path="a">\n'.repeat(110)}${"</Directory>\n".repeat(110)}`,
      "100 levels",
    ],
    ["a component that renders itself", "export const Again = () => <Again />;\n\n<Again />", "100 levels"],
    [
      "over 50,000 resources",
      '{Array.from({ length: 50001 }, (_, n) => <Directory key={n} path={"n" + n} />)}',
      "50,000",
    ],
    [
      "an effect that never stops",
      "export function Spin() {\n  const [n, set] = useState(0);\n  useEffect(() => set(n + 1));\n}\n\n<Spin />",
      "never settles",
    ],
  ])("%s is refused by name", async (_, mdx, limit) => {
    const result = await new CliProject().plan(mdx);
    expect(result).toExit(1);
    expect(result.errors[0].message).toMatch(limit);
  });
});

test.each([
  [
    "an async component",
    "export const A = async () => null;\n\n<A />",
    { line: 3, message: "A component is an async function." },
  ],
  [
    "a hook that is not imported",
    "export const A = () => useRef();\n\n<A />",
    { hint: 'Import it: import { useRef } from "react"' },
  ],
  [
    "an import that is not exported",
    'import { A } from "react";\n\n<A />',
    { line: 3, message: "<A> is undefined." },
  ],
])("%s is an error that says so", async (_, mdx, error) => {
  expect(await new CliProject().plan(mdx)).toMatchObject({ code: 1, errors: [error] });
});
