import { Reply, serve } from "../servers/server.js";
import { BIN, started } from "../support/environment.js";
import { appWith, ItemProject, json, settings, ui, universal } from "../support/shadcn.js";

const dot = ui("dot", "export const Dot = () => <i />\n", {
  description: "A small mark.",
  docs: "Use it sparingly.",
});
const DOT = "src/components/ui/dot.tsx";
const TOKEN = "tok-4f9a8b7c6d5e";
const paths = ({ requests }) => requests.map(({ url }) => url.pathname + url.search);

test.each([
  [{}, "new-york-v4"],
  [{ tailwind: { config: "tailwind.config.js" } }, "new-york"],
  [{ style: "base-nova" }, "base-nova"],
])("a bare name comes from REGISTRY_URL, by the style: %j", async (given, style) => {
  const { project, registry } = await appWith([dot], given);
  const { stdout } = await project.cli("run", "shadcn:dot", "--yes", "--no-install");
  expect(paths(registry)).toEqual([`/r/styles/${style}/dot.json`]);
  expect(stdout).toMatch(/A small mark\.[^]*dot\.tsx[^]*Use it sparingly\./);
});

test("a project's .env cannot choose the registry", async () => {
  const { project, registry } = await appWith([dot]);
  project.write(".env", `REGISTRY_URL=${registry.url}/elsewhere\n`);
  await project.expectAdded("dot");
  expect(paths(registry)).toEqual(["/r/styles/new-york-v4/dot.json"]);
});

test("a URL needs no trust, and the state keeps no token of it", async () => {
  const { project, registry } = await appWith([dot]);
  const { output } = await project.expectAdded(`${registry.url}/dot.json?v=2&token=${TOKEN}`);
  expect(paths(registry)).toEqual([`/dot.json?v=2&token=${TOKEN}`]);
  expect(Object.keys(project.state().recipes)).toEqual([`shadcn:${registry.url}/dot.json?v=2`]);
  expect(output + project.read(".recipe/state.json")).not.toContain(TOKEN);
});

test("a file is found from the shell's folder, and again from the root", async () => {
  const { project } = await appWith(
    [],
    {},
    { "items/dot.json": `\ufeff${json(dot).replaceAll("\n", "\r\n")}` },
  );
  const inItems = (...args) =>
    project.execIn("items", process.execPath, BIN, ...args, "--yes", "--cwd", "..");
  expect(await inItems("run", "shadcn:dot.json")).toExit(0);
  expect(project.state().recipes).toMatchObject({ "shadcn:./items/dot.json": {} });
  await project.expectClean();
  expect(await inItems("destroy", "shadcn:./dot.json")).toExit(0);
  expect(project.has(DOT)).toBe(false);
});

test("in a recipe, a file lies beside that recipe, and the item goes into the enclosing folder", async () => {
  const project = new ItemProject({
    "setup/note.json": json(universal("note", { "~/NOTE.md": "Hello\n" })),
    "setup/part.mdx": '<Shadcn item="./note.json" />',
  });
  await project.apply('import Part from "./setup/part.mdx";\n\n<Directory path="site"><Part /></Directory>');
  expect(project.read("site/NOTE.md")).toBe("Hello\n");
});

test("validate checks an address, and asks no registry", async () => {
  const { project, registry } = await appWith(
    [dot],
    {},
    { "a.mdx": '<Shadcn item="dot" />', "b.mdx": '<Shadcn item="d o t" />' },
  );
  expect(await project.cli("validate", "a.mdx")).toExit(0);
  expect(await project.cli("validate", "b.mdx")).toExit(1);
  expect(registry.requests).toEqual([]);
});

test("items that are named together see each other, and each is asked for once", async () => {
  const line = ui("line", 'export * from "@/components/ui/dot"\n');
  const { project, registry } = await appWith([dot, line]);
  const result = await project.json("run", "shadcn:line", "shadcn:dot", "--yes", "--no-install");
  expect(result).toMatchObject({ status: "applied", warnings: [] });
  expect(registry.requests).toHaveLength(2);
  await project.expectClean();
});

describe("a namespace", () => {
  async function withAcme(acme, env = {}) {
    const { project, registry } = await appWith([
      dot,
      { name: "pair", type: "registry:ui", registryDependencies: ["dot"] },
    ]);
    project.write(
      "components.json",
      settings({ registries: { "@acme": { url: `${registry.url}/acme/{style}/{name}.json`, ...acme } } }),
    );
    Object.assign(project.env, env);
    return { project, registry };
  }

  test("sends its headers and params to itself alone, and shows them nowhere", async () => {
    const { project, registry } = await withAcme({
      headers: { "X-Seat": "Seat ${SEAT}", "X-Team": "${TEAM}" },
      params: { v: "2" },
    });
    project.write(".env.local", `SEAT=${TOKEN}\n`);
    registry.items.dot = ui("dot", `// Licensed to ${TOKEN}\n`);
    const { output } = await project.expectAdded("@acme/pair");
    expect(paths(registry)).toEqual(["/acme/new-york-v4/pair.json?v=2", "/r/styles/new-york-v4/dot.json"]);
    expect(registry.requests.map(({ headers }) => [headers["x-seat"], headers["x-team"]])).toEqual([
      [`Seat ${TOKEN}`, undefined],
      [undefined, undefined],
    ]);
    expect(output + project.read(".recipe/state.json")).not.toContain(TOKEN);
  });

  test("does not send its headers after a redirect to another server", async () => {
    const { project, registry } = await withAcme({ headers: { "X-Seat": "${SEAT}" } }, { SEAT: TOKEN });
    const mirror = await started(serve(() => dot));
    registry.intercept(/dot/, () => new Reply(302, "", { location: `${mirror.url}/dot.json` }));
    await project.expectAdded("@acme/dot");
    expect(mirror.requests.map(({ headers }) => headers["x-seat"])).toEqual([undefined]);
  });

  test("names the variable to set when it is refused, and masks a token that the server repeats", async () => {
    const { project, registry } = await withAcme({ headers: { Authorization: "Bearer ${SEAT}" } });
    registry.intercept(
      /dot/,
      (_, { headers }) => new Reply(401, { message: `No seat for ${headers.authorization}` }),
      2,
    );
    expect(await project.refusal("@acme/dot")).toMatch(/answered 401: No seat for undefined\. Set SEAT in/);
    project.env.SEAT = TOKEN;
    expect(await project.refusal("@acme/dot")).not.toContain(TOKEN);
  });

  test("does not show a token that is no valid header", async () => {
    const { project } = await withAcme(
      { headers: { Authorization: "Bearer ${SEAT}" } },
      { SEAT: `${TOKEN}\nmore` },
    );
    expect(await project.refusal("@acme/dot")).not.toContain(TOKEN);
  });

  test("comes from package.json, or else from the public directory", async () => {
    const { project, registry } = await appWith([dot, universal("note", { "~/NOTE.md": "Hi\n" })]);
    project.write("package.json", json({ registries: { "@own": `${registry.url}/own/{name}.json` } }));
    registry.others["/r/registries.json"] = [
      { name: "@listed", url: `${registry.url}/listed/{name}.json` },
      { name: "@nosy", url: `${registry.url}/\${HOME}/{name}.json` },
    ];
    await project.expectAdded("@own/dot");
    await project.expectAdded("@listed/note");
    expect(paths(registry)).toEqual(["/own/dot.json", "/r/registries.json", "/listed/note.json"]);
    expect(await project.refusal("@listd/note")).toMatch(/@listd is not set up\. Did you mean "@listed"/);
    expect(await project.refusal("@nosy/note")).toMatch(/@nosy is not set up/);
  });
});

test("an item of a GitHub repository is read from its registry.json", async () => {
  const { project, registry } = await appWith([]);
  const contents = "/repos/acme/kit/contents";
  Object.assign(registry.others, {
    [`${contents}/registry.json`]: { name: "kit", include: ["marks/registry.json"] },
    [`${contents}/marks/registry.json`]: {
      items: [{ ...dot, files: [{ path: "dot.tsx", type: "registry:ui" }] }],
    },
    [`${contents}/marks/dot.tsx`]: "export const Dot = 1\n",
  });
  project.env.GITHUB_API_URL = registry.url;
  await project.expectAdded("acme/kit/dot#v1");
  expect(project.read(DOT)).toBe("export const Dot = 1\n");
  expect(new Set(registry.requests.map(({ query }) => query.ref))).toEqual(new Set(["v1"]));
  expect(project.state().recipes).toMatchObject({
    "shadcn:acme/kit/dot": { source: "shadcn:acme/kit/dot#v1" },
  });
  expect(await project.refusal("acme/kit/dott")).toMatch(/has no item "dott"\. Did you mean "dot"/);
});

test.each([
  ["a web page", "<!doctype html><p>Log in", /is a web page, and not JSON/],
  ["broken JSON", '{ "name": ', /dot.* JSON/],
  ["a whole registry", { name: "kit", items: [] }, /it has no "type"\. It is a whole registry/],
  ["an unknown type", { name: "dot", type: "registry:new" }, /"type" is not as expected/],
  [
    "a page with no target",
    { ...dot, files: [{ path: "a.tsx", type: "registry:page" }] },
    /needs a "target"/,
  ],
  ["code that does not parse", ui("dot", "export const = \n"), /ui\/dot\.tsx of dot cannot be parsed/],
  ["a failure", new Reply(503, {}), /answered 503\. Run again/],
])("%s in place of an item is an error", async (_, answer, message) => {
  const { project, registry } = await appWith([]);
  registry.items.dot = answer;
  expect(await project.refusal("dot")).toMatch(message);
});
