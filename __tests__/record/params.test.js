import { cases } from "mdx-recipe";
import { json, numbered, recorded, Repository } from "../support/recording.js";

const component = ({ pascal, camel, kebab, constant, snake }) => ({
  [`src/${pascal}/${kebab}.tsx`]: [
    `import "./${kebab}.css";`,
    `export const ${constant}_SIZE = 1, ${camel}Ref = use${pascal}(), ${snake}_id = 2;`,
    `export const ${pascal} = () => \`\${${camel}} \\d ${kebab}-item\`;\n`,
  ].join("\n"),
  [`src/${pascal}/${kebab}.css`]: `.${kebab} {}\n${numbered(80)}`,
});
const spelled = (name) => Object.fromEntries(Object.entries(cases).map(([key, spell]) => [key, spell(name)]));

test.each([
  ["Button", "DatePicker"],
  ["UserCard", "date picker"],
  ["user-card", "Tile"],
])("%s becomes %s in paths and content, in each letter case", async (given, answer) => {
  const { repository } = await recorded(
    { "a.txt": "" },
    component(spelled(given)),
    "--param",
    `name=${given}`,
  );
  const project = await repository.appliedTo({}, "-i", `name=${answer}`);
  for (const [path, content] of Object.entries(component(spelled(answer))))
    expect(project.read(path)).toBe(content);
});

test("a name in a new file's path makes a generator, whose instances stand side by side", async () => {
  const index = (...names) => ({ "index.js": names.map((name) => `export * from "./${name}";\n`).join("") });
  const { repository, tags } = await recorded(
    { ...index("ButtonGroup", "Menu"), "a.json": json({ parts: [] }) },
    {
      ...index("ButtonGroup", "Button", "Menu"),
      "Button.js": "// Button\n",
      "a.json": json({ parts: ["button"] }),
    },
    "--param",
    "name=Button",
  );
  expect(tags[0]).toBe('<Input name="name" label="Name" default="Button" instance />');
  const project = await repository.appliedTo(repository.earlier, "-i", "name=Card");
  expect(await repository.runIn(project, "-i", "name=Tile")).toExit(0);
  expect(project.read("index.js")).toBe(index("ButtonGroup", "Tile", "Card", "Menu")["index.js"]);
  expect([project.read("Card.js"), project.read("Tile.js")]).toEqual(["// Card\n", "// Tile\n"]);
  expect(project.readJson("a.json").parts).toEqual(["card", "tile"]);
  await project.expectClean();
});

test("what a file had before stays as it is in a patch", async () => {
  const { repository } = await recorded(
    { "a.md": "Button one\nold Button\nend\n" },
    { "a.md": "Button one\nnew Button\nend\n" },
    "--param",
    "name=Button",
  );
  const project = await repository.appliedTo(repository.earlier, "-i", "name=Card");
  expect(project.read("a.md")).toBe("Button one\nnew Card\nend\n");
});

test("only whole words count, and text that is no name is taken as it is typed", async () => {
  const text = (tab, title, port) =>
    `${tab} ${tab}s use${tab} Table stable\n${title} on ${port}, not 130000\n`;
  const flags = ["name=Tab", "title=My Site", "port=3000"].flatMap((pair) => ["--param", pair]);
  const { repository } = await recorded({ "a.txt": "" }, { "b.txt": text("Tab", "My Site", 3000) }, ...flags);
  const project = await repository.appliedTo(
    {},
    "-i",
    "name=Row",
    "-i",
    "title=ACME's blog",
    "-i",
    "port=80",
  );
  expect(project.read("b.txt")).toBe(text("Row", "ACME's blog", 80));
});

test("an HTML tag of the same name is warned of", async () => {
  const { warnings } = await recorded(
    { "a.txt": "" },
    { "Button.jsx": "<button />\n" },
    "--param",
    "name=Button",
  );
  expect(warnings.at(-1).message).toBe("In Button.jsx, what may be a name of HTML follows the answer too.");
});

test.each([
  [["name=Buton"], '"Buton" is nowhere in the change'],
  [["Button"], "is not of the form name=text"],
  [["name="], "is not of the form name=text"],
  [["a=Button", "b=button"], "repeats --param a=Button"],
])("--param %j is refused", async (pairs, message) => {
  const repository = await Repository.of({ "a.txt": "" });
  repository.write("Button.js", "");
  expect(await repository.refusal("--from", "HEAD", ...pairs.flatMap((pair) => ["--param", pair]))).toContain(
    message,
  );
});

test.each(["userCard", "UserCard", "user-card", "USER_CARD", " user  card "])("`cases` spells %j", (name) => {
  expect(Object.values(spelled(name)).join()).toBe(
    "UserCard,userCard,user-card,user_card,USER_CARD,User Card,User card,user card,USER CARD,usercard",
  );
});

test("`cases` keeps an abbreviation, and letters of any script", () => {
  expect([cases.pascal("URLInput"), cases.kebab("URLInput"), cases.camel("état civil")]).toEqual([
    "URLInput",
    "url-input",
    "étatCivil",
  ]);
});

test("a number in a config follows the answer", async () => {
  const change = { "a.json": json({ a: 1, port: 4000 }) };
  const { repository } = await recorded({ "a.json": json({ a: 1 }) }, change, "--param", "port=4000");
  expect((await repository.appliedTo(repository.earlier, "-i", "port=80")).readJson("a.json").port).toBe(80);
});

test.each([
  [
    "a.vue",
    '<p v-if="badge" :a="badge" class="badge" />',
    '<p v-if="userCard" :a="userCard" class="user-card" />',
  ],
  ["a.sql", "CREATE TABLE badge;", "CREATE TABLE user_card;"],
  ["a.prisma", "badge String", "userCard String"],
])(
  "one word in %s is spelled as that language needs, and the guess is warned of",
  async (path, text, expected) => {
    const { repository, warnings } = await recorded(
      { "a.txt": "" },
      { [path]: text },
      "--param",
      "name=Badge",
    );
    expect(warnings[0].message).toContain('"badge" is one word');
    expect((await repository.appliedTo({}, "-i", "name=UserCard")).read(path)).toBe(expected);
  },
);

test("a generator that would work only once is warned of", async () => {
  const { warnings } = await recorded(
    { "pages.js": 'export const pages = ["home"];\n' },
    { "pages.js": 'export const pages = ["home", "user-card"];\n', "UserCard.js": "" },
    "--param",
    "name=UserCard",
  );
  expect(warnings).toMatchObject([
    { message: expect.stringMatching(/A second instance would fail.*pages.js/) },
  ]);
});
