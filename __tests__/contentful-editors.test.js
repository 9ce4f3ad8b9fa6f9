// A space whose editors have set much that no recipe can say.
import { DELETE, entry, inSpace, inStaging, Kitchen, link, type } from "./support/contentful-kitchen.js";

let kitchen, project;
beforeEach(async () => {
  kitchen = await Kitchen.open();
  ({ project } = kitchen);
});

const dish = (fields, ...entries) => inSpace(type(`type Dish { ${fields} }`, ...entries));
const annotation = (id) => [link("Annotation", id)];
const soup = (fields) => entry("soup", fields);

describe("a content type", () => {
  const schema = (more = "", courses = "main side") =>
    inSpace(
      type(`type Dish { name: String! course: Course tags: [String] ${more} } enum Course { ${courses} }`),
    );
  const now = () => kitchen.copyOf(kitchen.types.get("dish"));

  function decorate(stored, { name, course, tags }) {
    stored.metadata = {
      annotations: {
        ContentType: annotation("Contentful:AggregateRoot"),
        ContentTypeField: { tags: annotation("Tags") },
      },
      taxonomy: [{ ...link("TaxonomyConceptScheme", "cuisines"), required: true }],
    };
    Object.assign(stored, { name: "Plate", description: "Theirs", displayField: null });
    Object.assign(name, {
      localized: true,
      defaultValue: { "en-US": "Soup" },
      validations: [{ in: ["Soup"] }],
    });
    Object.assign(course, {
      disabled: true,
      validations: [{ size: { max: 9 } }, { ...course.validations[0], message: "Pick" }],
    });
    Object.assign(tags, { validations: [{ size: { max: 3 } }] });
    tags.items.validations = [{ in: ["hot"] }, { regexp: { pattern: "^h" } }];
    const allowedResources = [{ type: "Contentful:Entry", source: "crn:other", contentTypes: ["wine"] }];
    stored.fields.unshift({ ...name, id: "wine", type: "ResourceLink", validations: [], allowedResources });
  }

  beforeEach(() => kitchen.seed(schema()));

  test.each(["destroy", "undo"])("keeps all else when a field is added, and after %s", async (command) => {
    kitchen.editType("dish", decorate);
    const before = now();
    await project.apply(schema("serves: Int"));
    const fields = [...before.fields, expect.objectContaining({ id: "serves" })];
    expect(now()).toEqual({ ...before, fields, live: { fields } });
    await project.expectClean();
    expect(await project[command](DELETE)).toExit(0);
    expect(now()).toEqual(before);
  });

  test.each(["destroy", "undo"])("keeps through %s what was set after the run", async (command) => {
    kitchen.editType("dish", (stored, { name }) => {
      stored.description = "Earlier";
      stored.fields.push({ ...name, id: "note", required: false });
    });
    await project.apply(schema("serves: Int"));
    kitchen.editType("dish", decorate);
    kitchen.editType("dish", (_, { note }) => (note.required = true));
    const before = now();
    expect(await project[command](DELETE)).toExit(0);
    const fields = before.fields.filter(({ id }) => id !== "serves");
    expect(now()).toEqual({ ...before, fields, live: { fields } });
  });

  test("keeps the message of a rule that changes, and loses a rule that the schema drops", async () => {
    kitchen.editType("dish", decorate);
    const rules = () => now().fields.find(({ id }) => id === "course").validations;
    await project.apply(schema("", "main"));
    expect(rules()).toEqual([{ size: { max: 9 } }, { in: ["main"], message: "Pick" }]);
    await project.apply(dish("name: String! course: String tags: [String]"));
    expect(rules()).toEqual([{ size: { max: 9 } }]);
  });

  test("loses a dropped field's annotations, and undo brings the field back whole", async () => {
    await project.apply(schema());
    kitchen.editType("dish", decorate);
    const before = now();
    await project.apply(schema().replace("tags: [String]", ""), DELETE);
    expect(now().metadata.annotations).toEqual({ ContentType: before.metadata.annotations.ContentType });
    expect(await project.undo()).toExit(0);
    expect(now()).toEqual(before);
  });

  test.each(["destroy", "undo"])(
    "does not get back from %s a field that an editor deleted",
    async (command) => {
      kitchen.editType("dish", ({ fields }, { name }) => fields.push({ ...name, id: "note" }));
      await project.apply(schema("serves: Int"));
      kitchen.editType("dish", (stored) => (stored.fields = stored.fields.filter(({ id }) => id !== "note")));
      expect(await project[command](DELETE)).toExit(0);
      expect(now().fields.map(({ id }) => id)).toEqual(["name", "course", "tags"]);
    },
  );

  test("gets back from destroy a field that a later run dropped", async () => {
    const before = now();
    await project.apply(schema("serves: Int"));
    await project.apply(schema().replace("name: String!", ""), DELETE);
    expect(await project.destroy(DELETE)).toExit(0);
    expect(now()).toEqual(before);
  });

  test("has no description again after destroy", async () => {
    const before = now();
    await project.apply(schema().replace("type Dish", '"Ours" type Dish'));
    expect(await project.destroy()).toExit(0);
    expect(now()).toEqual(before);
  });
});

describe("a required field with a default", () => {
  const FIELDS = "name: String vegan: Boolean! note: String";
  beforeEach(async () => {
    await kitchen.seed(dish("name: String", entry("old", { name: "Old" })));
    await kitchen.seed(dish(FIELDS));
    kitchen.editType("dish", (_, { vegan, note }) => {
      vegan.defaultValue = { "en-US": false };
      note.defaultValue = { "en-US": "None" };
    });
  });

  test.each([
    ["in a declared type", dish(FIELDS, soup({ name: "Soup" }))],
    ["in a type that is only named", inSpace(entry("soup", { name: "Soup" }, "dish"))],
    ["in a new environment", inStaging(type(`type Dish { ${FIELDS} }`, soup({ name: "Soup" })))],
  ])("may be left out %s", async (_, mdx) => {
    await project.apply(mdx);
    const { entries } = [...kitchen.space.environments.values()].at(-1);
    expect(entries.get("soup").live.fields.vegan).toEqual({ "en-US": false });
    await project.expectClean();
  });

  test("may not be emptied, nor left out of an entry that exists", async () => {
    for (const lacking of [soup({ vegan: null }), entry("old", { name: "New" })])
      await kitchen.expectRefusal(() => project.run(dish(FIELDS, lacking)), 'lacks "vegan"');
  });

  test("does not fill a field that the recipe empties", async () => {
    await project.apply(dish(FIELDS, soup({ vegan: true, note: null })));
    expect(kitchen.entries.get("soup").live.fields).toEqual({ vegan: { "en-US": true } });
  });
});

describe("an entry", () => {
  const named = (name) => dish("name: String!", soup({ name }));
  const now = () => kitchen.copyOf(kitchen.entries.get("soup"));
  beforeEach(() => kitchen.seed(named("Theirs")));

  test.each(["destroy", "undo"])(
    "keeps its tags, concepts and other locales, also after %s",
    async (command) => {
      kitchen.server.otherLocales = [{ code: "fr", optional: false }];
      kitchen.editType("dish", (_, { name }) => (name.localized = true));
      const stored = kitchen.entries.get("soup");
      stored.fields.name.fr = "Soupe";
      stored.metadata = { tags: [link("Tag", "hot")], concepts: [link("TaxonomyConcept", "french")] };
      const before = now();
      await project.apply(named("Ours"));
      expect(now()).toMatchObject({
        metadata: before.metadata,
        fields: { name: { "en-US": "Ours", fr: "Soupe" } },
      });
      expect(await project[command]()).toExit(0);
      expect(now()).toEqual(before);
    },
  );

  test.each([
    ["Theirs", "destroy"],
    ["Ours", "undo"],
  ])("that is a draft is published as %s, and is a draft again after %s", async (name, command) => {
    const stored = kitchen.entries.get("soup");
    stored.live = stored.sys.publishedVersion = undefined;
    const before = now();
    await project.apply(named(name));
    expect(kitchen.unpublished()).toEqual([]);
    expect(await project[command]()).toExit(0);
    expect(now()).toEqual(before);
  });

  test("keeps an editor's changes unpublished, and the plan says when it would publish them", async () => {
    kitchen.entries.get("soup").sys.version++;
    expect((await project.run(named("Theirs"))).status).toBe("clean");
    expect((await project.plan(named("Ours"))).changes.at(-1).diff).toContain("+(published): true");
  });

  test("is put back although the recipe had added a required field", async () => {
    const before = now();
    await project.apply(dish("name: String! serves: Int!", soup({ name: "Ours", serves: 2 })));
    expect(await project.destroy(DELETE)).toExit(0);
    expect(now()).toEqual(before);
  });

  test("is refused if it lacks a required field that an editor added", async () => {
    kitchen.editType("dish", ({ fields }, { name }) => fields.push({ ...name, id: "origin" }));
    expect((await project.run(named("Theirs"))).status).toBe("clean");
    await kitchen.expectRefusal(() => project.run(named("Ours")), 'lacks "origin"');
  });

  test("is refused if a locale requires a translation", async () => {
    kitchen.server.otherLocales = [{ code: "fr", optional: false }];
    kitchen.editType("dish", (_, { name }) => (name.localized = true));
    await kitchen.expectRefusal(() => project.run(named("Ours")), 'lacks "name" in the locale fr');
    kitchen.server.otherLocales[0].optional = true;
    await project.apply();
  });

  test("that has been archived is neither updated nor put back", async () => {
    await project.apply(named("Ours"));
    Object.assign(kitchen.entries.get("soup").sys, { archivedVersion: 5, publishedVersion: undefined });
    await kitchen.expectRefusal(() => project.run(), "is archived");
    await kitchen.expectRefusal(() => project.destroy(), "is archived");
  });
});

test.each(["destroy", "undo"])(
  "an API key keeps its description and other environments after %s",
  async (command) => {
    const KEY = '<ContentfulApiKey name="Site" />';
    await kitchen.seed(inSpace(KEY, '<ContentfulEnvironment name="qa" />'));
    const [key] = kitchen.space.keys.values();
    Object.assign(key, { description: "Theirs", environments: [link("EnvironmentAlias", "master")] });
    await project.apply(inStaging(KEY));
    key.environments.push(link("Environment", "qa"));
    expect(await project[command](DELETE)).toExit(0);
    expect(key).toMatchObject({
      description: "Theirs",
      environments: [link("EnvironmentAlias", "master"), link("Environment", "qa")],
    });
  },
);
