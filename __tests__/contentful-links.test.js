import { DELETE, entry, inSpace, inStaging, Kitchen, link, type } from "./support/contentful-kitchen.js";
import { Reply } from "./servers/server.js";

let kitchen, project;
beforeEach(async () => {
  kitchen = await Kitchen.open();
  ({ project } = kitchen);
});

const DISH = "type Dish { name: String next: Dish sides: [Dish] photo: Asset story: RichText }";
const dishes = (...entries) => inSpace(type(DISH, ...entries));
const PAIR = dishes(entry("a", { next: "b" }), entry("b", { next: "a" }));
const embedding = (id) => ({
  nodeType: "document",
  data: {},
  content: [{ nodeType: "embedded-entry-block", data: { target: link("Entry", id) }, content: [] }],
});

describe.each([
  ["to each other", PAIR],
  [
    "in a list, and to itself",
    dishes(entry("a", { sides: ["a", "b", link("Entry", "c")] }), entry("b", {}), entry("c", {})),
  ],
  ["from rich text", dishes(entry("a", { story: embedding("b") }), entry("b", {}))],
  [
    "across types and a command",
    inSpace(
      type("type Dish { by: Cook }", entry("a", { by: "b" })),
      '<Command run="true" />',
      type("type Cook { best: Dish }", entry("b", { best: "a" })),
    ),
  ],
])("entries that link %s", (_, mdx) => {
  test.each(["destroy", "undo"])("are all published, and %s removes them", async (command) => {
    await project.apply(mdx);
    expect([kitchen.entries.size > 1, kitchen.unpublished()]).toEqual([true, []]);
    await project.expectClean();
    expect(await project[command](DELETE)).toExit(0);
    expect([kitchen.entries.size, kitchen.types.size]).toEqual([0, 0]);
  });
});

test("undoing a destroy brings back entries that link to each other", async () => {
  await project.apply(PAIR);
  expect(await project.destroy(DELETE)).toExit(0);
  expect(await project.undo()).toExit(0);
  expect([kitchen.entries.size, kitchen.unpublished()]).toEqual([2, []]);
});

test("an entry is published before whatever follows the last of its links", async () => {
  await project.apply(PAIR.replace("</ContentfulSpace>", '<ContentfulApiKey name="Site" />$&'));
  expect(kitchen.server.writes().at(-1)).toMatch(/api_keys$/);
});

test.each([3, 4, 5])("a first run that is killed at write %i is finished by the next", async (writes) => {
  project.write("recipe.mdx", PAIR);
  await kitchen.kill(writes, "run", "recipe.mdx");
  await project.apply();
  expect([kitchen.entries.size, kitchen.unpublished()]).toEqual([2, []]);
  await project.expectClean();
});

test.each([1, 2, 3])(
  "an update of adopted entries that is killed at write %i is finished",
  async (writes) => {
    await kitchen.seed(dishes(entry("a", {}), entry("b", {})));
    project.write("recipe.mdx", PAIR);
    await kitchen.kill(writes, "run", "recipe.mdx");
    await project.apply();
    expect(kitchen.unpublished()).toEqual([]);
    expect(await project.destroy()).toExit(0);
    expect([kitchen.entries.get("a").live.fields, kitchen.unpublished()]).toEqual([{}, []]);
  },
);

test.each(["destroy", "undo"])("%s fails before it publishes, and the next finishes it", async (command) => {
  await kitchen.seed(dishes(entry("a", { name: "Theirs" })));
  await project.apply(dishes(entry("a", { name: "Ours" })));
  kitchen.server.intercept(/entries\/a\/published/, () => new Reply(403, ""));
  expect(await project[command]()).toExit(1);
  expect(await project[command]()).toExit(0);
  expect(kitchen.entries.get("a").live.fields.name).toEqual({ "en-US": "Theirs" });
});

test("a correction of drift whose publishing fails is finished by the next run", async () => {
  await project.apply(dishes(entry("a", { name: "Ours" })));
  kitchen.entries.get("a").fields.name["en-US"] = "Theirs";
  kitchen.server.intercept(/entries\/a\/published/, () => new Reply(403, ""));
  expect(await project.run()).toExit(1);
  await project.apply();
  expect(kitchen.unpublished()).toEqual([]);
});

test("a 502 after each write of an entry changes nothing", async () => {
  for (const pattern of [/PUT .*entries\/a$/, /entries\/a\/published/])
    kitchen.server.intercept(pattern, async (proceed) => (await proceed()) && new Reply(502, ""));
  await project.apply(PAIR);
  expect(kitchen.unpublished()).toEqual([]);
});

test("a link may lead to what exists, also in an environment that is yet to be copied", async () => {
  await kitchen.seed(dishes(entry("theirs", {})));
  kitchen.space.environments.get("master").assets = new Map([["cake", { sys: { id: "cake" } }]]);
  await project.apply(inStaging(entry("a", { next: "theirs", photo: "cake" }, "dish")));
  expect(kitchen.unpublished(kitchen.space.environments.get("staging").entries)).toEqual([]);
});

test.each([
  ["to nothing", dishes(entry("a", { sides: ["gone"] })), "links to the entry gone"],
  ["to no asset", dishes(entry("a", { photo: "gone" })), "links to the asset gone"],
  ["that is no link", dishes(entry("a", { next: { id: "a" } })), 'bad value for "next"'],
  [
    "to another type",
    inSpace(type(DISH, entry("a", { next: "b" })), type("type Cook { name: String }", entry("b", {}))),
    "which is a cook",
  ],
  ["to an entry that is skipped", PAIR, "leaves out", "--skip", "**/ContentfulEntry:b"],
])("a link %s is refused while planning", async (_, mdx, words, ...flags) => {
  await kitchen.expectRefusal(() => project.run(mdx, ...flags), words);
});

test("an entry that another still links to is not dropped", async () => {
  await project.apply(dishes(entry("b", {}), entry("a", { next: "b" })));
  await kitchen.expectRefusal(() => project.run(dishes(entry("a", { next: "b" })), DELETE), "a links to it");
});

describe("an entry that the recipe made", () => {
  const own = (fields) => entry("a", fields, "dish");
  const TARGET = entry("b", {}, "dish");
  const edit = (id, fields) => Object.assign(kitchen.entries.get(id).fields, fields);
  beforeEach(() => kitchen.seed(dishes(entry("a", { name: "Soup" }))));

  test.each([
    ["a field", { next: { "en-US": link("Entry", "b") } }],
    ["a list", { sides: { "en-US": [link("Entry", "b")] } }],
    ["rich text", { story: { "en-US": embedding("b") } }],
  ])("stays while an editor's entry links to it from %s", async (_, fields) => {
    await project.apply(inSpace(TARGET));
    edit("a", fields);
    await kitchen.expectRefusal(() => project.destroy(DELETE), "the entry a links to it");
    await kitchen.expectRefusal(() => project.undo(DELETE), "the entry a links to it");
  });

  test.each([
    ["another field", { sides: { "en-US": [link("Entry", "b")] } }],
    ["another locale", { next: { "de-DE": link("Entry", "b") } }],
  ])("stays while an entry of the recipe links to it from %s", async (_, fields) => {
    await project.apply(inSpace(TARGET, own({ next: "b" })));
    edit("a", fields);
    await kitchen.expectRefusal(() => project.run(inSpace(own({ next: null })), DELETE), "a links to it");
    await kitchen.expectRefusal(() => project.destroy(DELETE), "a links to it");
  });

  test("stays while another recipe's entry links to it", async () => {
    await project.apply(inSpace(TARGET));
    project.write("other.mdx", inSpace(own({ next: "b" })));
    expect(await project.perform("run", "other.mdx", "--yes")).toExit(0);
    await kitchen.expectRefusal(() => project.destroy(DELETE), "a links to it");
  });

  test.each([
    ["destroy", () => project.destroy(DELETE)],
    ["undo", () => project.undo(DELETE)],
    ["a run that empties the field", () => project.run(inSpace(own({ next: null })), DELETE)],
  ])("goes when %s also takes the link out", async (_, command) => {
    await project.apply(inSpace(TARGET, own({ next: "b" })));
    expect(await command()).toExit(0);
    expect([...kitchen.entries.keys()]).toEqual(["a"]);
    expect(JSON.stringify(kitchen.entries.get("a").fields)).not.toContain("Link");
  });

  test("goes when undo empties the field again", async () => {
    await project.apply(inSpace(own({ next: null })));
    await project.apply(inSpace(TARGET, own({ next: "b" })));
    expect(await project.undo(DELETE)).toExit(0);
    expect([...kitchen.entries.keys()]).toEqual(["a"]);
  });

  test("stays while the run leaves the field that links to it alone", async () => {
    await project.apply(inSpace(TARGET, own({ next: "b" })));
    await kitchen.expectRefusal(() => project.run(inSpace(own({})), DELETE), "a links to it");
    const skipping = () =>
      project.run(inSpace(own({ next: null })), DELETE, "--skip", "**/ContentfulEntry:a");
    await kitchen.expectRefusal(skipping, "a links to it");
  });
});

test("an entry that stands before its new type is refused while planning", async () => {
  await kitchen.expectRefusal(() => project.run(inSpace(entry("a", {}, "dish"), type(DISH))), "comes before");
});

test("a link to an entry that waits for an answer is not refused", async () => {
  const waiting = '<ContentfulEntry id="b" fields={{ name: inputs.name }} />';
  const plan = await project.plan(`<Input name="name" />\n\n${dishes(entry("a", { next: "b" }), waiting)}`);
  expect([plan.errors, plan.missing]).toMatchObject([[], [{ name: "name" }]]);
});

test("a link to an entry that waits for an output is published in a later round", async () => {
  const late =
    'export const Late = () => <ContentfulEntry id="b" fields={{ name: useResource("key").id }} />;';
  const mdx = inSpace(
    '<ContentfulApiKey name="Site" key="key" />',
    type(DISH, entry("a", { next: "b" }), "<Late />"),
  );
  await project.apply(`${late}\n\n${mdx}`);
  expect([kitchen.entries.size, kitchen.unpublished()]).toEqual([2, []]);
  await project.expectClean();
});
