import { CliProject, file, Project } from "./support/project.js";
import { keys, Terminal } from "./support/terminal.js";

const generator = (footer = "", props = "") => `# A component

<Input name="name" label="Name" instance />
<Input name="tag" label="Tag" default="div" />

<File path={\`src/\${inputs.name}/view.jsx\`} ${props} content={\`// \${inputs.name}\\n\\nconst Tag = "\${inputs.tag}";\\n\\nexport default Tag;\\n${footer}\`} />
<Text file="src/index.js" content={\`export * from "./\${inputs.name}/view.jsx";\`} />
<NPMPackage name="react" version="^19.0.0" />
`;
const ORDINARY = '<Input name="name" />\n\n<File path={`src/${inputs.name}.jsx`} content={inputs.name} />';
const runAll = (project, ...flags) => project.perform("run", "--yes", "--no-install", ...flags);
const recipesOf = (project) => Object.keys(project.state().recipes);

async function withComponents(...names) {
  const project = new Project({ "package.json": "{}\n", "recipe.mdx": generator() });
  for (const name of names) await project.apply(undefined, "-i", `name=${name}`);
  return project;
}

test("three components from one generator: one is edited, all are updated, and one is destroyed", async () => {
  const project = await withComponents("Button", "Card");
  await project.apply(undefined, "-i", "name=Menu", "-i", "tag=nav");
  project.edit("src/Card/view.jsx", "// Card", "// Card, my way");

  project.write("recipe.mdx", generator("// v2\\n"));
  expect(await runAll(project)).toExit(0);
  const view = (head, tag) => `// ${head}\n\nconst Tag = "${tag}";\n\nexport default Tag;\n// v2\n`;
  expect(["Button", "Card", "Menu"].map((name) => project.read(`src/${name}/view.jsx`))).toEqual([
    view("Button", "div"),
    view("Card, my way", "div"),
    view("Menu", "nav"),
  ]);

  expect(await project.destroy("--as", "Button")).toExit(0);
  expect(project.has("src/Button")).toBe(false);
  expect(project.read("src/index.js")).toBe(
    'export * from "./Card/view.jsx";\nexport * from "./Menu/view.jsx";\n',
  );
  expect(project.readJson("package.json")).toEqual({ dependencies: { react: "^19.0.0" } });
  expect(recipesOf(project)).toEqual(["./recipe.mdx --as Card", "./recipe.mdx --as Menu"]);
  await project.clone().expectClean();
});

test("an instance keeps its own answers, and undo takes back the last one", async () => {
  const project = await withComponents();
  await project.apply(undefined, "-i", "name=Menu", "-i", "tag=nav");
  const before = project.everything();
  expect(await project.run(undefined, "-i", "name=Menu")).toMatchObject({ status: "clean" });
  expect(project.everything()).toEqual(before);
  const files = project.files();
  await project.apply(undefined, "-i", "name=Card");
  expect(project.read("src/Card/view.jsx")).toContain('"div"');
  expect(await project.undo()).toExit(0);
  expect([project.files(), recipesOf(project)]).toEqual([files, ["./recipe.mdx --as Menu"]]);
});

test("--as answers a generator's question, and picks an instance for plan", async () => {
  const project = await withComponents("Button");
  await project.apply(undefined, "--as", "Card");
  const { actions } = await project.plan(generator("// v2\\n"), "--as", "Card");
  expect(Object.keys(actions).filter((address) => actions[address] !== "none")).toEqual([
    "File:src/Card/view.jsx",
  ]);
});

test("a new answer for an instance renames its files, and finds it from then on", async () => {
  const project = await withComponents("Button");
  await project.apply(undefined, "--as", "Button", "-i", "name=Key");
  expect([project.has("src/Button"), project.read("src/index.js")]).toEqual([
    false,
    'export * from "./Key/view.jsx";\n',
  ]);
  expect(await project.run(undefined, "-i", "name=Key")).toMatchObject({ status: "clean" });
  await project.apply(undefined, "--as", "Key");
  expect(recipesOf(project)).toEqual(["./recipe.mdx --as Button"]);
  await project.apply(undefined, "-i", "name=Button");
  expect([project.has("src/Button"), project.has("src/Key")]).toEqual([true, true]);
});

test("for any recipe, a changed answer says that --as keeps both, and it does", async () => {
  const project = new Project();
  await project.apply(ORDINARY, "-i", "name=Button");
  const { warnings } = await project.plan(undefined, "-i", "name=Card");
  expect(warnings).toMatchObject([
    {
      message: expect.stringMatching(/src\/Button\.jsx is deleted or moved/),
      hint: expect.stringContaining("--as"),
    },
  ]);
  await project.apply(undefined, "-i", "name=Card", "--as", "card");
  expect(Object.keys(project.files())).toEqual(["src/Button.jsx", "src/Card.jsx", "src"]);
  await project.expectClean();
  expect(await project.destroy()).toExit(0);
  expect(Object.keys(project.files())).toEqual(["src/Card.jsx", "src"]);
});

test.each([[[]], [["recipe.mdx", "-i", "name=Button"]]])(
  "a run from before the input was marked becomes an instance: run %j",
  async (args) => {
    const project = new Project();
    await project.apply(ORDINARY, "-i", "name=Button");
    project.write("recipe.mdx", ORDINARY.replace('"name"', '"name" instance'));
    await project.apply(undefined, "-i", "name=Card");
    expect(await runAll(project, ...args)).toExit(0);
    expect(recipesOf(project)).toEqual(["./recipe.mdx --as Button", "./recipe.mdx --as Card"]);
    expect(await project.destroy("--as", "Button")).toExit(0);
    expect(Object.keys(project.files())).toEqual(["src/Card.jsx", "src"]);
  },
);

test("several inputs, and a hook, can name an instance", async () => {
  const project = new Project({
    "recipe.mdx": `export const View = () => <File path={inputs.folder + "/" + useInput("name", { instance: true })} content="" />;

<Input name="folder" instance />
<View />`,
  });
  for (const [folder, name] of [
    ["a-b", "c"],
    ["a", "b-c"],
  ])
    await project.apply(undefined, "-i", `folder=${folder}`, "-i", `name=${name}`);
  expect(recipesOf(project)).toEqual(["./recipe.mdx --as a-b-c", "./recipe.mdx --as a-b-c-2"]);
  await project.expectClean();
});

test("an instance's name is needed even if nothing reads it", async () => {
  const result = await new Project().run(`<Input name="name" instance />\n${file("a", "A")}`);
  expect(result).toMatchObject({ code: 3, missing: [{ name: "name" }] });
});

test("a named generator with no answer means all its instances", async () => {
  const project = await withComponents("Button", "Card");
  const { notices } = await project.apply(generator("// v2\\n"));
  expect(notices).toEqual(["This is for all 2 instances of ./recipe.mdx. --as picks one."]);
  expect(["Button", "Card"].every((name) => project.read(`src/${name}/view.jsx`).includes("v2"))).toBe(true);
  expect(await project.destroy("-i", "name=Card")).toExit(0);
  expect(recipesOf(project)).toEqual(["./recipe.mdx --as Button"]);
  expect(await project.destroy()).toExit(0);
  expect([Object.keys(project.files()), project.has(".recipe/state.json")]).toEqual([
    ["package.json"],
    false,
  ]);
});

test.each([
  [["destroy", "recipe.mdx", "--as", "Buton"], 'Did you mean "Button"?'],
  [["destroy", "recipe.mdx", "-i", "name=Nope"], "No instance of ./recipe.mdx has that answer"],
  [["destroy", "recipe.mdx", "-i", "nmae=Card"], "No instance of ./recipe.mdx has that answer"],
  [["destroy", "recipe.mdx", "--as", "Card", "-i", "name=Button"], "with the name Card has that answer"],
  [["run", "--as", "Nope"], "There are: Button, Card."],
  [["run", "-i", "name=Menu"], "recipe run ./recipe.mdx --input name=VALUE"],
  [["run", "recipe.mdx", "--as", " "], "cannot be empty"],
  [["run", "recipe.mdx", "-i", "name="], "cannot be empty"],
  [["undo", "--as", "Card"], "unknown option"],
])("%j is refused, and nothing changes", async (args, words) => {
  const project = await withComponents("Button", "Card");
  const before = project.everything();
  const result = await project.cli(...args, "--yes", "--no-install");
  expect(result).toExit(1);
  expect(result.stderr.toLowerCase()).toContain(words.toLowerCase());
  expect(project.everything()).toEqual(before);
});

test("after a formatter, a generator's lines are neither added again nor left behind", async () => {
  const project = await withComponents("Button", "Card");
  project.write("src/index.js", project.read("src/index.js").replaceAll('"', "'").replaceAll(";", ""));
  await project.expectClean();
  expect(await project.destroy("--as", "Card")).toExit(0);
  expect(project.read("src/index.js")).toBe("export * from './Button/view.jsx'\n");
});

test.each(["recipe", "shared"])(
  "a like line of the user's is no edit of the one it took the place of: %s",
  async (owner) => {
    const line = (name) => `export * from "./components/${name}";\n`;
    const project = new Project({ "index.js": line("Card") });
    await project.apply(
      `<Text file="index.js" content={${JSON.stringify(line("Modal"))}} owner="${owner}" />`,
    );
    project.write("index.js", line("Card") + line("Footer"));
    await project.apply();
    expect(project.read("index.js")).toBe(line("Card") + line("Footer") + line("Modal"));
  },
);

test("a secret cannot name an instance", async () => {
  const result = await new Project().run(
    '<Input name="key" type="secret" instance />',
    "-i",
    "key=hunter2hunter2",
  );
  expect(result).toMatchObject({
    code: 1,
    errors: [{ message: expect.stringMatching(/both a secret and an instance/) }],
  });
});

test("list shows the instances, by names that a shell takes", async () => {
  const project = await withComponents("Button", "My card");
  expect((await project.cli("list")).stdout).toMatch(
    /\.\/recipe\.mdx +2 instances\n +--as Button +3 resources\n +--as 'My card' +3 resources\n/,
  );
  const { applied } = JSON.parse((await project.cli("list", "--json")).stdout);
  expect(applied[0]).toMatchObject({ instance: { of: "./recipe.mdx", name: "My card" }, resources: 3 });
  expect(await project.perform("destroy", applied[0].name, "--yes", "--no-install")).toExit(0);
  expect(recipesOf(project)).toEqual(["./recipe.mdx --as Button"]);
});

test("a plan of several instances names each, and shows the prose once", async () => {
  const project = await withComponents("Button", "Card");
  project.write("recipe.mdx", generator("// v2\\n"));
  const { stdout } = await project.cli("plan");
  expect(stdout.match(/A component|--as \w+/g)).toEqual(["--as Button", "A component", "--as Card"]);
});

test("a terminal asks for the name first, and then only for what that instance lacks", async () => {
  const project = new CliProject({ "package.json": "{}\n", "recipe.mdx": generator() });
  await project.apply(undefined, "-i", "name=Button");
  const known = new Terminal(project, ["run", "recipe.mdx", "--no-install"]);
  await known.answer("Name", "Button", keys.enter);
  expect([await known.exitCode(), known.text]).toEqual([0, expect.stringContaining("Nothing to change.")]);

  const fresh = new Terminal(project, ["run", "recipe.mdx", "--no-install"]);
  await fresh.answer("Name", "Menu", keys.enter);
  await fresh.answer("Tag (Menu)", "nav", keys.enter);
  await fresh.answer("Apply these changes?", "y");
  expect(await fresh.exitCode()).toBe(0);
  expect([project.has("src/Button"), project.read("src/Menu/view.jsx")]).toEqual([
    true,
    expect.stringContaining("nav"),
  ]);
});
