// Updating, sharing, adopting and destroying items.
import { appWith, STYLESHEET, ui, universal } from "../support/shadcn.js";

const KNOB = "src/components/ui/knob.tsx";
const knobCode = (size = 1, colour = "red") =>
  `"use client"\n\nconst size = ${size}\n\nexport function Knob() {\n  return <i data-size={size} />\n}\n\nexport const colour = "${colour}"\n`;
const knob = (size, more) => ui("knob", knobCode(size), { dependencies: ["turn@^1.0.0"], ...more });
const panel = ui("panel", 'export { Knob } from "@/registry/new-york-v4/ui/knob"\n', {
  registryDependencies: ["knob"],
});

describe("an update", () => {
  test("shows in plan --check, and is merged with an edit", async () => {
    const { project, registry } = await appWith([knob()]);
    await project.expectAdded("knob");
    project.edit(KNOB, '"red"', '"mine"');
    await project.expectClean();
    registry.items.knob = knob(2);
    expect(await project.cli("plan", "--check")).toExit(2);
    await project.expectAdded("knob");
    expect(project.read(KNOB)).toBe(knobCode(2, "mine"));
    await project.expectClean();
  });

  test("of the line that was edited is a conflict, and writes nothing", async () => {
    const { project, registry } = await appWith([knob()]);
    await project.expectAdded("knob");
    project.edit(KNOB, "size = 1", "size = 7");
    registry.items.knob = knob(2);
    expect(await project.add("knob")).toMatchObject({ code: 3, actions: { [`File:${KNOB}`]: "conflict" } });
    expect(project.read(KNOB)).toBe(knobCode(7));
  });

  test.each(["knob", "panel"])("of what two items share is merged by running %s alone", async (item) => {
    const styled = (size) =>
      knob(size, { cssVars: { light: { knob: `${size}px` } }, css: { ".knob": { order: `${size}` } } });
    const { project, registry } = await appWith([styled(1), panel]);
    const before = project.files();
    await project.expectAdded("knob");
    await project.expectAdded("panel");
    project.edit(KNOB, '"red"', '"mine"');
    registry.items.knob = { ...styled(2), dependencies: ["turn@^2.0.0"] };
    expect((await project.expectAdded(item)).warnings).toEqual([]);
    expect(project.read(KNOB)).toBe(knobCode(2, "mine"));
    expect(project.read("src/app.css")).toMatch(/--knob: 2px;[^]*order: 2;/);
    expect(project.readJson("package.json").dependencies.turn).toBe("^2.0.0");
    await project.expectClean();
    project.edit(KNOB, '"mine"', '"red"');
    await project.takeOut("knob");
    await project.takeOut("panel");
    expect(project.files()).toEqual(before);
  });

  test("is merged on a teammate's clone", async () => {
    const { project, registry } = await appWith([knob()]);
    await project.expectAdded("knob");
    project.edit(KNOB, '"red"', '"mine"');
    const clone = project.clone(registry.env);
    registry.items.knob = knob(2);
    expect(await clone.perform("run", "--yes", "--no-install")).toExit(0);
    expect(clone.read(KNOB)).toBe(knobCode(2, "mine"));
  });

  test("takes out what the item no longer needs", async () => {
    const { project, registry } = await appWith([knob(), panel]);
    await project.expectAdded("panel");
    registry.items.panel = ui("panel", "export {}\n");
    await project.expectAdded("panel");
    expect([project.has(KNOB), project.readJson("package.json").dependencies.turn]).toEqual([
      false,
      undefined,
    ]);
  });

  test("deletes nothing when the registry has lost a dependency", async () => {
    const { project, registry } = await appWith([knob(), panel]);
    await project.expectAdded("panel");
    delete registry.items.knob;
    expect(await project.refusal("panel")).toMatch(
      /There is no item knob: .* answered 404\. panel depends on it/,
    );
  });

  test("does not take another registry's item of the same name for a newer version", async () => {
    const { project, registry } = await appWith([knob()]);
    await project.expectAdded("knob");
    registry.others["/other/knob.json"] = knob(9);
    expect(await project.add(`${registry.url}/other/knob.json`)).toExit(3);
  });
});

describe("destroying", () => {
  test("keeps what another item needs, and needs no registry", async () => {
    const { project, registry } = await appWith([knob(), panel]);
    const before = project.files();
    await project.expectAdded("knob");
    await project.expectAdded("@shadcn/panel");
    expect(Object.keys(project.state().recipes)).toEqual(["shadcn:knob", "shadcn:panel"]);
    const [withBoth, asked] = [project.files(), registry.requests.length];
    await project.takeOut("knob");
    expect(project.files()).toEqual(withBoth);
    await project.takeOut("panel");
    expect(project.files()).toEqual(before);
    expect(registry.requests).toHaveLength(asked);
  });

  test.each([
    ["knob", "panel"],
    ["panel", "knob"],
  ])("keeps a file that an item imports without listing it, after %s and %s", async (...order) => {
    const { project } = await appWith([knob(), { ...panel, registryDependencies: [] }]);
    const before = project.files();
    const warnings = [];
    for (const item of order) warnings.push(...(await project.expectAdded(item)).warnings);
    expect(warnings.map(({ message }) => message)).toEqual(
      order[0] === "knob"
        ? []
        : ["The item imports src/components/ui/knob, which it does not list and the project does not have."],
    );
    expect((await project.takeOut("knob")).warnings).toMatchObject([
      {
        message: `${KNOB} stays, because it is used by shadcn:panel.`,
        hint: expect.stringContaining("only if shadcn:panel has run since"),
      },
    ]);
    expect(project.read(KNOB)).toBe(knobCode());
    expect((await project.takeOut("panel")).actions[`File:${KNOB}`]).toBe("delete");
    expect(project.files()).toEqual(before);
  });

  test("has no row that says of such a file that it is there, or that it stays", async () => {
    const { project } = await appWith([knob(), { ...panel, registryDependencies: [] }]);
    const rowsOfKnob = ({ changes }) => changes.filter(({ title }) => title === KNOB);
    expect(rowsOfKnob(await project.expectAdded("panel"))).toEqual([]);
    await project.expectAdded("knob");
    await project.takeOut("knob");
    expect(rowsOfKnob(await project.takeOut("panel"))).toMatchObject([{ action: "delete" }]);
  });

  test("keeps what a file that came later needs, once its importer has run again as the hint says", async () => {
    const turning = ui("knob", 'export * from "turn"\n', { dependencies: ["turn@^1.0.0"] });
    const { project } = await appWith([turning, { ...panel, registryDependencies: [] }]);
    expect((await project.expectAdded("panel")).warnings[0].hint).toMatch(/then run this one again/);
    for (const item of ["knob", "panel"]) await project.expectAdded(item);
    await project.takeOut("knob");
    expect(project.readJson("package.json").dependencies.turn).toBe("^1.0.0");
  });

  test("keeps a package that an item imports without listing it", async () => {
    const { project } = await appWith([
      knob(),
      ui("dial", 'export { turn } from "turn/left"\nexport * from "spin"\n'),
    ]);
    await project.expectAdded("knob");
    expect((await project.expectAdded("dial")).warnings).toMatchObject([
      { message: expect.stringMatching(/imports spin, which/) },
    ]);
    await project.takeOut("knob");
    expect(project.readJson("package.json").dependencies.turn).toBe("^1.0.0");
  });

  test("keeps the packages of such a file, where the items were added together", async () => {
    const turning = ui("knob", 'export * from "turn"\n', { dependencies: ["turn@^1.0.0"] });
    const { project } = await appWith([turning, { ...panel, registryDependencies: [] }]);
    const added = await project.json("run", "shadcn:panel", "shadcn:knob", "--yes", "--no-install");
    expect(added).toMatchObject({ status: "applied", warnings: [] });
    await project.takeOut("knob");
    expect(project.readJson("package.json").dependencies.turn).toBe("^1.0.0");
  });

  test("asks before it deletes an edited component", async () => {
    const { project } = await appWith([knob()]);
    await project.expectAdded("knob");
    project.edit(KNOB, '"red"', '"mine"');
    expect(await project.perform("destroy", "shadcn:knob", "--yes", "--no-install")).toExit(3);
  });
});

describe("a component that is there already", () => {
  test("is adopted in another layout, and later merged", async () => {
    const formatted = knobCode()
      .replace(/^(?:"use|const|export const|  return).*/gm, "$&;")
      .replaceAll("\n", "\r\n");
    const { project, registry } = await appWith([knob()], { rsc: false }, { [KNOB]: formatted });
    expect((await project.expectAdded("knob")).actions[`File:${KNOB}`]).toBe("none");
    await project.expectClean();
    registry.items.knob = ui("knob", knobCode(1, "blue"));
    await project.expectAdded("knob");
    expect(project.read(KNOB)).toBe(formatted.replace('"red"', '"blue"'));
  });

  test("stays when its item is destroyed", async () => {
    const { project } = await appWith([knob()], {}, { [KNOB]: knobCode() });
    const before = project.files();
    await project.expectAdded("knob");
    await project.takeOut("knob");
    expect(project.files()).toEqual(before);
  });

  test("is a conflict if its code differs, and once kept it takes later updates", async () => {
    const { project, registry } = await appWith([knob()], {}, { [KNOB]: knobCode(1, "mine") });
    expect(await project.add("knob")).toExit(3);
    await project.expectAdded("knob", "--on-conflict", "keep");
    await project.expectClean();
    registry.items.knob = knob(2);
    await project.expectAdded("knob");
    expect(project.read(KNOB)).toBe(knobCode(2, "mine"));
  });
});

describe("CSS", () => {
  const coloured = (name, light, more) => ({ name, type: "registry:ui", cssVars: { light }, ...more });

  test("a variable that is there, or that you change, stays through updates", async () => {
    const { project, registry } = await appWith([coloured("tint", { radius: "2px", a: "1px", b: "1px" })]);
    await project.expectAdded("tint");
    project.edit("src/app.css", "--a: 1px", "--a: 9px");
    registry.items.tint = coloured("tint", { radius: "3px", a: "2px", b: "2px", c: "2px" });
    await project.expectAdded("tint");
    expect(project.read("src/app.css")).toContain(
      ":root {\n  --radius: 1rem;\n  --a: 9px;\n  --b: 2px;\n  --c: 2px;\n}",
    );
    await project.expectClean();
  });

  test("a variable that two items have stays until both are gone", async () => {
    const { project } = await appWith([coloured("one", { gap: "1px" }), coloured("two", { gap: "2px" })]);
    await project.expectAdded("one");
    await project.expectAdded("two");
    await project.expectClean();
    await project.takeOut("one");
    expect(project.read("src/app.css")).toContain("--gap: 2px");
    await project.takeOut("two");
    expect(project.read("src/app.css")).toBe(STYLESHEET);
  });

  test("an item wins over its dependency", async () => {
    const rule = (order) => ({ css: { ".x": { order } } });
    const { project } = await appWith([
      coloured("low", { gap: "1px" }, rule("1")),
      coloured("high", { gap: "2px" }, { ...rule("2"), registryDependencies: ["low"] }),
    ]);
    await project.expectAdded("high");
    expect(project.read("src/app.css").match(/--gap: \dpx|order: \d/g)).toEqual(["--gap: 2px", "order: 2"]);
    await project.expectClean();
  });

  test("a theme says that it replaces your values, and then leaves your edits alone", async () => {
    const { project } = await appWith([coloured("dusk", { radius: "2px" }, { type: "registry:theme" })]);
    const { changes } = await project.expectAdded("dusk");
    expect(changes).toContainEqual(
      expect.objectContaining({ address: "Css:src/app.css#dusk theme", replacesYours: true }),
    );
    await project.expectClean();
    project.edit("src/app.css", "--radius: 2px", "--radius: 5px");
    await project.expectClean();
  });

  test("another value in one of your rules is a conflict", async () => {
    const { project } = await appWith([
      { name: "flat", type: "registry:ui", css: { ":root": { "--radius": "0" } } },
    ]);
    expect(await project.add("flat")).toExit(3);
  });

  test("every form of a rule is written", async () => {
    const css = {
      "@layer base": { h1: "margin: 0;", a: { "&:hover": { color: "red" }, width: ["1px", "1dvw"] } },
      "@font-face": { "font-family": "Mine", src: "url(data:font/woff2;base64,AA)" },
    };
    const { project } = await appWith([{ name: "forms", type: "registry:ui", css }]);
    await project.expectAdded("forms");
    expect(project.read("src/app.css").slice(STYLESHEET.length).replace(/\s+/g, " ")).toBe(
      " @layer base { h1 { margin: 0; } a { &:hover { color: red; } width: 1px; width: 1dvw; } } @font-face { font-family: Mine; src: url(data:font/woff2;base64,AA); } ",
    );
  });
});

describe("variables", () => {
  const mailer = universal("mailer", {}, { envVars: { MAIL_KEY: "", MAIL_HOST: "localhost" } });

  test("a value that you fill in stays, and is in no plan or state", async () => {
    const { project } = await appWith([mailer]);
    await project.expectAdded("mailer");
    project.edit(".env.local", "MAIL_KEY=", "MAIL_KEY=k3y-of-my-own");
    const { output } = await project.expectAdded("mailer");
    expect(project.read(".env.local")).toBe("MAIL_KEY=k3y-of-my-own\nMAIL_HOST=localhost\n");
    expect(output + project.read(".recipe/state.json")).not.toContain("k3y");
  });

  test("a placeholder does not hide a value in another file", async () => {
    const { project } = await appWith([mailer], {}, { ".env.local": "A=1\n", ".env": "MAIL_KEY=mine\n" });
    await project.expectAdded("mailer");
    expect([project.read(".env.local"), project.read(".env")]).toEqual([
      "A=1\nMAIL_HOST=localhost\n",
      "MAIL_KEY=mine\n",
    ]);
  });

  test("a dotenv file adds only what the project's lacks", async () => {
    const { project } = await appWith(
      [universal("env", { "~/.env": "A=2\nB=2\n" })],
      {},
      { ".env": "A=1\n" },
    );
    await project.expectAdded("env");
    expect(project.read(".env")).toBe("A=1\nB=2\n");
  });
});

test("items that want one package, with and without a version, agree", async () => {
  const { project } = await appWith([knob(), ui("dial", "export {}\n", { dependencies: ["turn"] })]);
  await project.apply('<Shadcn item="dial" />\n<Shadcn item="knob" />');
  await project.expectAdded("dial");
  expect(await project.perform("run", "--yes", "--no-install")).toMatchObject({
    status: "clean",
    warnings: [],
  });
  expect(project.readJson("package.json").dependencies.turn).toBe("^1.0.0");
});

test("a package that one item needs in production is not moved back by another", async () => {
  const { project } = await appWith([knob(), ui("dial", "export {}\n", { devDependencies: ["turn"] })]);
  await project.expectAdded("dial");
  await project.expectAdded("knob");
  expect(await project.add("dial")).toMatchObject({ status: "clean", warnings: [] });
  expect(project.readJson("package.json").dependencies).toHaveProperty("turn");
});

test("two items that want different versions of a package say so", async () => {
  const { project } = await appWith([knob(), ui("dial", "export {}\n", { dependencies: ["turn@^2.0.0"] })]);
  await project.expectAdded("knob");
  expect((await project.expectAdded("dial")).warnings).toMatchObject([
    { message: expect.stringMatching(/shadcn:knob declares NPMPackage:package.json#turn in another way/) },
  ]);
});

test("undo takes an item back", async () => {
  const { project } = await appWith([knob(), panel]);
  const before = project.files();
  await project.expectAdded("panel");
  expect(await project.undo()).toExit(0);
  expect(project.files()).toEqual(before);
});
