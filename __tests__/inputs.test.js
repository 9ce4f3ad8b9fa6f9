import { CliProject, Project } from "./support/project.js";

const ALL_TYPES = `<File path="out.json" content={JSON.stringify([inputs.text, inputs.count, inputs.sure, inputs.size, inputs.extras])} />

<Input name="text" validate={/^\\S/} default="plain" />
<Input name="count" type="number" validate={(n) => n < 10 || "Fewer than ten."} default={1} />
<Input name="sure" type="confirm" default={false} />
<Input name="size" type="select" options={["s", { value: "l", label: "Large" }]} default="s" />
<Input name="extras" type="multiselect" options={["a", "b", "c"]} default={[]} />`;

test("flags are converted to each type, and answers are saved and not asked again", async () => {
  const project = new CliProject();
  await project.apply(
    ALL_TYPES,
    ...["text=a=b", "count=3", "sure=yes", "size=l", "extras=c,a"].flatMap((pair) => ["-i", pair]),
  );
  expect(project.readJson("out.json")).toEqual(["a=b", 3, true, "l", ["c", "a"]]);
  await project.expectClean();
});

test("a default that was taken is saved, and outlives a change of the default", async () => {
  const project = new Project();
  await project.apply(ALL_TYPES);
  expect(project.readJson("out.json")).toEqual(["plain", 1, false, "s", []]);
  expect((await project.plan(ALL_TYPES.replace('"plain"', '"other"'))).status).toBe("clean");
});

test.each([
  ["text= x", "It must match"],
  ["count=many", "Give a number."],
  ["count=12", "Fewer than ten."],
  ["sure=maybe", "Give true or false."],
  ["size=xl", "Choose from: s, l."],
  ["extras=a,z", "Choose from: a, b, c."],
  ["txet=1", 'no input named "txet"'],
  ["text", "name=value"],
])("--input %s is refused", async (pair, message) => {
  const project = new Project();
  const result = await project.run(ALL_TYPES, "--input", pair);
  expect(result).toExit(1);
  expect(result.errors[0].message).toContain(message);
  expect(project.files()).toEqual({});
});

test("a flag wins over the answers file, which wins over the saved answer", async () => {
  const project = new Project({ "answers.json": '{ "text": "file", "count": 5 }' });
  await project.apply(ALL_TYPES, "-i", "count=2", "-i", "size=l");
  await project.apply(undefined, "--inputs", "answers.json", "-i", "text=flag");
  expect(project.readJson("out.json")).toEqual(["flag", 5, false, "l", []]);
});

test.each([
  ["answers.json", '\uFEFF{ "text": "1.10 é", "extras": ["b"] }\r\n'],
  ["answers.yml", "text: 1.10 é\r\nextras:\r\n  - b\r\n"],
  ["answers.env", 'export text="1.10 é"\n# note\nextras=b'],
  ["answers.yaml", Buffer.from("\uFEFFtext: 1.10 é\nextras: [b]\n", "utf16le")],
])("answers are read from %s", async (name, content) => {
  const project = new Project({ [name]: content });
  await project.apply(ALL_TYPES, "--inputs", name);
  expect(project.readJson("out.json")).toEqual(["1.10 é", 1, false, "s", ["b"]]);
});

test.each([
  ["a.json", '{\n"text": }', { line: 2 }],
  ["a.yml", "a: 1\n b: [", { file: "a.yml" }],
  ["a.env", "text=1\nstray words", { line: 2 }],
  ["a.json", "[1]", { message: expect.stringContaining("map input names") }],
])("a broken answers file %s is named", async (name, content, error) => {
  expect((await new Project({ [name]: content }).run(ALL_TYPES, "--inputs", name)).errors).toMatchObject([
    error,
  ]);
});

test("an answer reveals further questions, and a branch not taken asks nothing", async () => {
  const project = new Project();
  const mdx = `export const Port = () => <File path="port" content={useInput("port", { type: "number", label: "Port" })} />;

<Input name="server" type="confirm" />
{inputs.server && <Port />}`;
  expect((await project.plan(mdx)).missing).toMatchObject([{ name: "server" }]);
  expect((await project.plan(mdx, "-i", "server=true")).missing).toMatchObject([
    { name: "port", label: "Port", type: "number" },
  ]);
  expect(await project.plan(mdx, "-i", "server=false")).toExit(0);
});

test("a misspelt input suggests the declared one", async () => {
  const { errors } = await new Project().plan(
    '<Input name="title" />\n<File path="a" content={inputs.titel} />',
  );
  expect(errors).toMatchObject([{ line: 2, hint: 'Did you mean "title"?' }]);
});

test("variables come from the process, then .env.local, then .env, then a default", async () => {
  const project = new Project(
    { ".env": "A=env\nB=env\nC=env\n", ".env.local": "A=local\nB=local\n" },
    { A: "process" },
  );
  await project.apply(
    `export const Out = () => <File path="out" content={[env.A, env.B, env.C, useEnv("D", { default: "default" })].join()} />;\n\n<Out />`,
  );
  expect(project.read("out")).toBe("process,local,env,default");
});
