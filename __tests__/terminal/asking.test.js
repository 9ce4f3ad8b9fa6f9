import { parse } from "dotenv";
import { onEachNode } from "../support/nodes.js";
import { file, Project } from "../support/project.js";
import { CONFIRM, keys, Terminal } from "../support/terminal.js";

const SITE = `# Make a site

<Input name="dir" label="Folder" default="site" />
<Input name="who" label="Author" />

---

Write the index. It is short.

<Directory path={inputs.dir}><File path="index.md" content="Hi" /></Directory>

---

Say who [wrote](https://example.com) it.

<File path="AUTHOR" content={inputs.who} />

---

Ignore the logs.

<GitIgnore name="*.log" />`;
const TEXT = '<Input name="text" label="Text" />\n\n<File path="out" content={inputs.text} />';
const SECRET = '<GitIgnore name=".env" />\n<EnvVar name="API_TOKEN" />';
const KEY = "-----BEGIN KEY-----\nplanted-9f3KxQz71\n-----END KEY-----";

async function finish(terminal) {
  await terminal.answer(CONFIRM, "y");
  expect(await terminal.exitCode()).toBe(0);
}

onEachNode((open) => {
  test("the outline fills in, in place, and Shift-Tab takes an answer back", async () => {
    const project = new Project({ "recipe.mdx": SITE });
    const terminal = open(project, ["run"], { columns: 60 });
    await terminal.waitFor("→ edit");
    const first = terminal.text;
    expect(first).toBe(`Make a site                                 1 change so far

◌ 1 Write the index                        waits for Folder
◌ 2 Say who wrote it                       waits for Author
● 3 Ignore the logs                              .gitignore

? Folder › site
  → edit`);
    await terminal.press("wrong\r", "shift-tab back");
    expect(terminal.text).toBe(`Make a site                                3 changes so far

● 1 Write the index                               2 changes
◌ 2 Say who wrote it                       waits for Author
● 3 Ignore the logs                              .gitignore

✓ Folder · wrong
? Author ›
  shift-tab back`);
    await terminal.press(keys.shiftTab, /\? Folder › wrong\n.*edit/);
    expect(terminal.text).toBe(first.replace("› site", "› wrong"));
    await terminal.press("right\r", "? Author");
    await terminal.press("Ada\r", CONFIRM);
    await terminal.press(keys.shiftTab, "? Author › Ada");
    await terminal.press(`${keys.right} L.\r`, CONFIRM);
    await finish(terminal);
    expect([project.has("wrong"), project.read("right/index.md"), project.read("AUTHOR")]).toEqual([
      false,
      "Hi",
      "Ada L.",
    ]);
  });

  test("each type of question is asked, a bad answer is refused, and an answer reveals more", async () => {
    const project = new Project({
      "recipe.mdx": `<Input name="name" label="Name" default="Ada" />
<Input name="count" type="number" label="Count" />
<Input name="size" type="select" label="Size" options={["s", "m", "l"]} />
<Input name="extras" type="multiselect" label="Extras" options={["a", "b"]} />
<Input name="more" type="confirm" label="More" />

<File path="out.json" content={JSON.stringify([inputs.name, inputs.count, inputs.size, inputs.extras, inputs.more && inputs.revealed])} />`,
    });
    const terminal = open(project, ["run"]);
    await terminal.waitFor(/out\.json +waits for Name and 4 more/);
    await terminal.answer("Name", keys.enter);
    await terminal.answer("Count", "x", keys.enter);
    await terminal.waitFor("Give a number.");
    await terminal.answer("Count", keys.backspace, "12", keys.enter);
    await terminal.waitFor("? Size\n❯ s\n  m\n  l");
    await terminal.press(keys.down, "  s\n❯ m");
    await terminal.press(keys.enter, "❯ ◯ a\n  ◯ b");
    await terminal.press("a", "❯ ◉ a\n  ◉ b");
    await terminal.press(keys.space, "❯ ◯ a\n  ◉ b");
    await terminal.press(keys.enter, "? More (y/N)");
    await terminal.press("y", "✓ Extras · b\n✓ More · yes");
    await terminal.answer("revealed", "yes", keys.enter);
    await finish(terminal);
    expect(project.readJson("out.json")).toEqual(["Ada", 12, "m", ["b"], "yes"]);

    const second = open(project, ["run"]);
    expect([await second.exitCode(), second.text]).toEqual([0, "Nothing to change.\n[exit 0]"]);
  });

  test.each([
    ["marks its pastes", (terminal) => terminal.paste(KEY)],
    ["does not", (terminal) => terminal.type(KEY.replaceAll("\n", "\r"))],
  ])("a key of three lines is saved whole, and never shown, in a terminal that %s", async (_, paste) => {
    const project = new Project({ "recipe.mdx": SECRET });
    const terminal = open(project, ["run"]);
    await terminal.waitFor("? API_TOKEN");
    paste(terminal);
    await terminal.waitFor("**** (3 lines)");
    await terminal.press(keys.enter, CONFIRM);
    await terminal.press(keys.down + keys.right, "+ API_TOKEN=");
    terminal.type(keys.left);
    await finish(terminal);
    expect(parse(project.read(".env"))).toEqual({ API_TOKEN: KEY });
    expect(terminal.raw).not.toMatch(/planted|BEGIN/);
  });

  test("wide characters are measured, and one that is made of several is edited as one", async () => {
    const project = new Project({ "recipe.mdx": TEXT });
    const terminal = open(project, ["run"]);
    await terminal.waitFor("? Text");
    const wide = "漢".repeat(39) + "字";
    for (const [index, character] of [...wide].entries()) {
      terminal.type(character);
      await terminal.until(() => terminal.text.match(/[漢字]/g)?.length === index + 1);
    }
    expect(terminal.text.match(/\? Text/g)).toHaveLength(1);
    expect(terminal.text).toContain(`? Text › ${"漢".repeat(35)}\n漢漢漢漢字`);
    await terminal.until(() => terminal.emulator.buffer.active.cursorX === 10);
    const { backspace, left, home, end, ctrlU } = keys;
    terminal.type(
      `${ctrlU}xae\u0301👩‍👩‍👧b👍🏽${backspace}${left}${left}${backspace}${home}${keys.delete}${end}字\r`,
    );
    await finish(terminal);
    expect(project.read("out")).toBe("a👩‍👩‍👧b字");
  });
});

test("a pasted line loses its line break, and is not entered by it", async () => {
  const project = new Project({ "recipe.mdx": TEXT });
  const terminal = new Terminal(project, ["run"]);
  await terminal.waitFor("? Text");
  terminal.paste("one\n");
  await terminal.press("!", "? Text › one!");
  terminal.type(keys.enter);
  await finish(terminal);
  expect(project.read("out")).toBe("one!");
});

test("the blog opens in the user's words", async () => {
  for (const flags of [[], ["--plain"]]) {
    const terminal = new Terminal(new Project(), ["run", "blog", ...flags]);
    await terminal.waitFor("? Title of the blog");
    expect(terminal.text).toContain("waits for Where do the posts live?");
    expect(terminal.text).not.toMatch(/<\w+>|waits for (?:folder|posts)|\? …/);
  }
});

test("an Enter too many does not decline the plan", async () => {
  const project = new Project({ "recipe.mdx": TEXT });
  const terminal = new Terminal(project, ["run"]);
  await terminal.answer("Text", "A\r\r");
  await finish(terminal);
});

test("going back keeps a secret for Enter, and drops the questions of a branch that is left", async () => {
  const project = new Project({
    "recipe.mdx": `<Input name="token" type="secret" label="Token" />
<Input name="more" type="confirm" label="More" />

<GitIgnore name=".env" />
<EnvVar name="TOKEN" value={inputs.token} />
{inputs.more && <File path="extra" content={inputs.extra} />}`,
  });
  const terminal = new Terminal(project, ["run"]);
  await terminal.answer("Token", "planted-9f3KxQz71\r");
  await terminal.answer("More", "y");
  await terminal.answer("extra", keys.shiftTab);
  await terminal.answer("More (Y/n)", keys.shiftTab);
  await terminal.answer("Token › Enter for the default", keys.enter);
  await terminal.answer("More", "n");
  await finish(terminal);
  expect([project.read(".env"), project.has("extra")]).toEqual(["TOKEN=planted-9f3KxQz71\n", false]);
  expect(terminal.raw).not.toContain("planted");
});

test("a default that holds a secret is masked, and Enter gives the real one", async () => {
  const recipe = `<Input name="url" label="Url" default={"https://x.test/" + env.API_TOKEN} />\n\n<GitIgnore name=".env" />\n<EnvVar name="URL" value={inputs.url} />`;
  const project = new Project({ "recipe.mdx": recipe }, { API_TOKEN: "planted-9f3KxQz71" });
  const terminal = new Terminal(project, ["run"]);
  await terminal.answer("Url › https://x.test/********", keys.enter);
  await finish(terminal);
  expect(project.read(".env")).toBe("URL=https://x.test/planted-9f3KxQz71\n");
  expect(terminal.raw).not.toContain("planted");
});

test("going back to a generator's name makes the other instance only", async () => {
  const project = new Project({
    "recipe.mdx":
      '<Input name="name" instance />\n<Input name="tag" />\n\n<File path={inputs.name} content={inputs.tag} />',
  });
  const terminal = new Terminal(project, ["run"]);
  await terminal.answer("name", "Crad\r");
  await terminal.answer("tag (Crad)", keys.shiftTab);
  await terminal.answer("name › Crad", "Card\r");
  await terminal.answer("tag (Card)", "div\r");
  await finish(terminal);
  expect([Object.keys(project.files()), Object.keys(project.state().recipes)]).toEqual([
    ["Card"],
    ["./recipe.mdx --as Card"],
  ]);
});

test("at 40 columns and 10 rows, a long outline and a long list stay on the screen", async () => {
  const steps = Array.from({ length: 30 }, (_, n) => `Step of file ${n}.\n\n${file(`${n}.txt`, "x")}`);
  const recipe = `# Many\n\n${steps.join("\n\n---\n\n")}\n\n---\n\nThe last.\n\n<Input name="n" type="select" options={Array.from({ length: 50 }, (_, n) => "item " + n)} />\n<File path="n" content={inputs.n} />`;
  const project = new Project({ "recipe.mdx": recipe });
  const terminal = new Terminal(project, ["run"], { columns: 40, rows: 10 });
  await terminal.waitFor("↓ 47 more");
  expect(terminal.text).toMatch(/^Many.*\n◌ 31 The last +waits for n\n/);
  await terminal.press("m 42", "❯ item 42");
  expect([terminal.lines.length, terminal.lines.some((line) => line.isWrapped)]).toEqual([10, false]);
  terminal.type(keys.enter);
  await finish(terminal);
  expect(project.read("n")).toBe("item 42");
});

test("a question is drawn again after a resize, once", async () => {
  const terminal = new Terminal(new Project({ "recipe.mdx": SITE }), ["run"]);
  await terminal.answer("Folder", "ab");
  await terminal.waitFor("› ab");
  terminal.resize(40, 24);
  await terminal.waitFor("Make a site             1 change so far");
  await terminal.press("c", "› abc");
  expect(terminal.text.match(/Make a site|Folder ›/g)).toEqual(["Make a site", "Folder ›"]);
});
