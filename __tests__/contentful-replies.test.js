// The states and the answers of Contentful that a plain run does not meet.
import { DELETE, entry, inSpace, inStaging, Kitchen, type } from "./support/contentful-kitchen.js";
import { Reply } from "./servers/server.js";

let kitchen, project;
beforeEach(async () => {
  kitchen = await Kitchen.open();
  ({ project } = kitchen);
});

const DISH = type("type Dish { name: String }", entry("soup", { name: "Soup" }));

test.each([
  [409, "", "Contentful refused the request (409)."],
  [409, { sys: { id: "VersionMismatch" } }, "Contentful refused the request (409): VersionMismatch."],
  [
    422,
    { message: "Bad", details: { errors: "Too long" } },
    "Contentful refused the request (422): Bad; Too long.",
  ],
  [
    422,
    { details: { errors: [{ name: "notResolvable", link: { id: "gone" }, path: ["fields", "next"] }] } },
    "Contentful refused the request (422): fields.next: notResolvable (gone).",
  ],
])("a %i with the body %j is told in a sentence", async (status, body, message) => {
  kitchen.server.intercept(/PUT/, () => new Reply(status, body));
  expect((await project.run(inSpace(DISH))).errors).toMatchObject([{ message }]);
});

test.each([404, 200])("a %i that is a web page is an error, and not an absent entry", async (status) => {
  await project.apply(inSpace(DISH));
  kitchen.server.intercept(/GET .*entries\/soup/, () => new Reply(status, "<h1>Gateway</h1>"), Infinity);
  await kitchen.expectRefusal(() => project.run(), "not Contentful's");
});

test("a type that was never activated is destroyed", async () => {
  kitchen.server.intercept(/published/, () => new Reply(403, ""));
  expect(await project.run(inSpace(DISH))).toExit(1);
  expect(await project.destroy(DELETE)).toExit(0);
  expect(kitchen.types.size).toBe(0);
});

test.each([
  ["an empty", inStaging()],
  ["a filled", inStaging(DISH)],
])("%s environment that has failed is refused, and can be destroyed", async (_, mdx) => {
  kitchen.server.readsUntilReady = 2;
  kitchen.server.intercept(/PUT .*staging$/, async (proceed) => {
    const reply = await proceed();
    kitchen.space.environments.get("staging").hasFailed = true;
    return reply;
  });
  for (let run = 0; run < 2; run++) expect((await project.run(mdx)).errors[0].message).toContain('"failed"');
  expect(await project.destroy(DELETE)).toExit(0);
  expect(kitchen.space.environments.has("staging")).toBe(false);
});

test("master may be an alias, and the environment behind it is not deleted", async () => {
  await project.apply(inStaging());
  kitchen.space.aliases = { master: "staging" };
  await kitchen.seed(inSpace(DISH, '<ContentfulApiKey name="Site" />'));
  expect(kitchen.space.environments.get("staging").entries.size).toBe(1);
  await kitchen.expectRefusal(() => project.destroy(DELETE), "the alias master");
});

test("a space of the same name in another organisation is not adopted", async () => {
  kitchen.space.organization = "theirs";
  project.env.CONTENTFUL_ORGANIZATION_ID = "ours";
  await project.apply(inSpace(DISH));
  expect([kitchen.server.spaces.size, kitchen.types.size]).toEqual([2, 0]);
});
