import { format } from "prettier";
import { Project } from "./support/project.js";

const css = (content, props = "", file = "a.css") =>
  `<Css file="${file}" content={${JSON.stringify(content)}} ${props} />\n`;
const lines = (...all) => `${all.join("\n")}\n`;
const rule = (head, ...body) =>
  [`${head} {`, ...body.map((line) => line.replace(/^(?=.)/gm, "  ")), "}"].join("\n");
const replacesYours = ({ changes }) => changes.some((change) => change.replacesYours);

async function run(project, name, mdx) {
  project.write(name, mdx);
  const result = await project.perform("run", name, "--yes");
  expect(result).toExit(0);
  return result;
}

async function destroy(project, name = "recipe.mdx") {
  expect(await project.perform("destroy", name, "--yes")).toMatchObject({ code: 0, warnings: [] });
}

/** The edit gives `after`, once, and destroy gives `before` back. */
async function expectEdit(before, content, after, file = "a.css") {
  const project = new Project({ [file]: before });
  const result = await project.apply(css(content, "", file));
  expect(project.read(file)).toBe(after);
  await project.expectClean();
  await destroy(project);
  expect(project.read(file)).toBe(before);
  return result;
}

test.each([
  ["@import 'tailwindcss'", '@import "tailwindcss";'],
  ["@import url(tailwindcss);", '@import "tailwindcss";'],
  ['@import"tailwindcss";', "@import url( 'tailwindcss' );"],
  ['@import "tailwindcss" source(none);', '@import "tailwindcss";'],
  ['@import "tailwindcss" prefix(tw) source(none);', '@import "tailwindcss" source(none);'],
  ['@plugin "daisyui" { themes: all }', '@plugin "daisyui";'],
  ["a{color:#FFF;opacity:.50;top:1PX}", "A { COLOR: #fff; opacity: 0.5; top: 1px }"],
  ["a>b,[c=d]:before{top:0}", "[c='d']::before,\na > b { top: 0 }"],
  ["li:nth-child(2N+1){top:calc(1px*2)}", "li:nth-child(2n + 1) { top: calc( 1px * 2 ) }"],
  ["@media(min-width:1px)AND (color){a{top:0}}", "@media (min-width: 1px) and (color) { a { top: 0 } }"],
  ["a { top: 1px } a { top: 2px }", "a { top: 2px }"],
  ["a { top: 1px !important; top: 2px }", "a { top: 1px }"],
  ["a { height: 100vh; height: 100dvh }", "a { height: 100dvh }"],
  ["a { @apply c b; @apply d; }", "a { @apply b c d; }"],
  ["@font-face{src:url(a);font-family:'A'}", '@font-face { font-family: "A"; src: url("a") }'],
  ["a { top: 0 }", "a {}"],
])("%s already holds %s", async (before, content) => {
  expect((await expectEdit(before, content, before)).status).toBe("clean");
});

test.each([
  ["a .b { top: 0 }", "a.b { top: 0 }"],
  ["a :hover { top: 0 }", "a:hover { top: 0 }"],
  [".A { top: 0 }", ".a { top: 0 }"],
  ["a { --X: 0 }", "a { --x: 0 }"],
  ["a { content: 'a  b' }", "a { content: 'a b' }"],
  ["/* a { top: 0 } */", "a { top: 0 }"],
  ["@media print { a { top: 0 } }", "a { top: 0 }"],
  ["@theme { --a: 0 }", "@theme inline { --a: 0 }"],
  ['@import "a.css" print;', '@import "a.css";'],
  ["a { top: 0 }", "a { top: 0 !important }"],
])("%s does not hold %s", async (before, content) => {
  expect(await new Project({ "a.css": before }).plan(css(content), "--check")).toExit(2);
});

describe("a new entry", () => {
  const BODY = rule("body", "top: 0;");

  test.each([
    [
      "an import follows the charset, the layers and the imports",
      lines('@charset "utf-8";', "@layer a, b;", '@import "a"; /* A */', '@plugin "p";', "", BODY),
      '@import "b";',
      lines(
        '@charset "utf-8";',
        "@layer a, b;",
        '@import "a"; /* A */',
        '@import "b";',
        '@plugin "p";',
        "",
        BODY,
      ),
    ],
    [
      "no layer parts an import from the others",
      lines('@import "a";', "@layer a;"),
      '@import "b";',
      lines('@import "a";', '@import "b";', "@layer a;"),
    ],
    [
      "an import comes after a licence, and before a rule's comment",
      lines("/*! MIT */", "", "/* Page */", BODY),
      '@import "b";',
      lines("/*! MIT */", "", '@import "b";', "", "/* Page */", BODY),
    ],
    [
      "imports keep the order of the content",
      lines('@import "tailwindcss";'),
      '@import url(https://fonts.example/a?w=1;2);\n@import "tailwindcss";',
      lines("@import url(https://fonts.example/a?w=1;2);", '@import "tailwindcss";'),
    ],
    [
      "the charset comes first of all",
      lines("/*! MIT */", BODY),
      "@charset 'utf-8';",
      lines('@charset "utf-8";', "", "/*! MIT */", BODY),
    ],
    [
      "Tailwind's directives go near the top",
      lines("@import 'tailwindcss';", "", BODY),
      '@plugin "p";\n@source "../ui";\n@custom-variant dark (&:is(.dark *));',
      lines(
        "@import 'tailwindcss';",
        "",
        "@plugin 'p';",
        "@source '../ui';",
        "@custom-variant dark (&:is(.dark *));",
        "",
        BODY,
      ),
    ],
    [
      "a declaration goes into the last block, before its nested rules",
      lines(BODY, rule("body", "left: 0;", "", rule("a", "top: 0;"))),
      "body { right: 0; a { left: 0 } }",
      lines(BODY, rule("body", "left: 0;", "right: 0;", "", rule("a", "top: 0;", "left: 0;"))),
    ],
    [
      "a rule comes before the one that the content has after it",
      lines(BODY, "", rule(".dark", "--a: 1;")),
      ":root { --a: 0 } .dark { --a: 1 }",
      lines(BODY, "", rule(":root", "--a: 0;"), "", rule(".dark", "--a: 1;")),
    ],
    [
      "a block that a later rule would override is not used",
      lines("@media print { a { top: 0 } }", BODY),
      "@media print { body { top: 1px } }",
      lines("@media print { a { top: 0 } }", BODY, "", rule("@media print", rule("body", "top: 1px;"))),
    ],
    [
      "a declaration that a shorthand hides is added after it",
      lines(rule("a", "margin-top: 1px;", "margin: 0;")),
      "a { margin-top: 1px }",
      lines(rule("a", "margin-top: 1px;", "margin: 0;", "margin-top: 1px;")),
    ],
    [
      "a declaration comes after a list of selectors that sets it too",
      lines(rule("a", "left: 0;"), "a, b { top: 0 }"),
      "a { top: 1px }",
      lines(rule("a", "left: 0;"), "a, b { top: 0 }", "", rule("a", "top: 1px;")),
    ],
    [
      "another face is a block of its own",
      lines("@font-face { font-family: A; src: url(a) }"),
      "@font-face { font-family: A; font-weight: 700; src: url(b) }",
      lines(
        "@font-face { font-family: A; src: url(a) }",
        "",
        rule("@font-face", "font-family: A;", "font-weight: 700;", "src: url(b);"),
      ),
    ],
    [
      "a layer with no name is a block of its own",
      lines("@layer { a { top: 0 } }"),
      "@layer { a { top: 1px } }",
      lines("@layer { a { top: 0 } }", "", rule("@layer", rule("a", "top: 1px;"))),
    ],
    [
      "only what is new brings its comments",
      lines(BODY),
      "/* Old */\nbody {\n/* Old too */\ntop: 0;\n/* New */\nleft: 0; /* beside */\n}",
      lines(rule("body", "top: 0;", "/* New */", "left: 0; /* beside */")),
    ],
    [
      "a source map's comment stays last",
      lines(BODY, "/*# sourceMappingURL=data:application/json;broken,x */"),
      "a { top: 0 }",
      lines(BODY, "", rule("a", "top: 0;"), "/*# sourceMappingURL=data:application/json;broken,x */"),
    ],
    [
      "a value for another tool stays as it is",
      "a { top: 0 }",
      "a { --at-apply: py0.5; --b: bg-[rgb(1,2,.3)] }",
      "a { top: 0; --at-apply: py0.5; --b: bg-[rgb(1,2,.3)]; }",
    ],
    ["a minified block stays on its line", "a{top:0}b{top:0}", "a { left: 0 }", "a{top:0;left: 0;}b{top:0}"],
    ["an empty block is opened", "a {}", "a { left: 0 }", rule("a", "left: 0;")],
    ["an empty file stays after destroy", "", "a { left: 0 }", lines(rule("a", "left: 0;"))],
    ["a last import gains its semicolon", '@import "a"', '@import "b";', '@import "a";\n@import "b";'],
    ["a byte-order mark stays first", `\uFEFF${BODY}`, '@import "b";', `\uFEFF@import "b";\n\n${BODY}`],
  ])("%s", async (_, before, content, after) => {
    expect(replacesYours(await expectEdit(before, content, after))).toBe(false);
  });

  test("is in Prettier's layout", async () => {
    const project = new Project();
    await project.apply(
      css(
        "@import 'a';a>b,[c=d]{color:#FFF;top:.50em!important;transition:top 1s,left 2s}" +
          "@media (min-width:1px){a{color:rgb(1,2,3)}}@keyframes k{from{top:0}to{top:1px}}",
      ),
    );
    expect(project.read("a.css")).toBe(await format(project.read("a.css"), { parser: "css" }));
  });
});

test.each([
  ["a { top: 1px } a { top: 2px }", "a { top: 1px }", "a { top: 1px } a { top: 1px }"],
  ["a { top: 1px !important; top: 2px }", "a { top: 3px }", "a { top: 3px !important; top: 2px }"],
  ["a { top: 1vh; top: 1svh }", "a { top: 1dvh }", "a { top: 1vh; top: 1dvh }"],
  ["a { top: 1vh; top: 1svh }", "a { top: 1vh; top: 1dvh }", "a { top: 1vh; top: 1dvh }"],
  ["a { top: 0 }", "a { top: 1vh; top: 1dvh }", "a { top: 1vh; top: 1dvh }"],
  ["a { --x: ; }", "a { --x: 1 }", "a { --x: 1; }"],
  ['@import "t";', '@import "t" source(none);', '@import "t" source(none);'],
  ['@plugin "p";', '@plugin "p" { a: 1 }', rule('@plugin "p"', "a: 1;")],
  ["@custom-variant dark (.a &);", "@custom-variant dark (.b &);", "@custom-variant dark (.b &);"],
  [
    "@keyframes k { from { top: 0 } }",
    "@keyframes k { to { top: 0 } }",
    rule("@keyframes k", rule("to", "top: 0;")),
  ],
])("in %s, %s replaces what counts", async (before, content, after) => {
  expect(replacesYours(await expectEdit(before, content, after))).toBe(true);
});

describe("a content that changes", () => {
  const MINE = "b { top: 0 }\n";

  async function applied(content, before = MINE) {
    const project = new Project({ "a.css": before });
    await project.apply(css(content));
    return project;
  }

  test("is updated where it stands", async () => {
    const project = await applied("a { top: 1px; left: 1px } i { top: 0 }");
    project.write("a.css", `${project.read("a.css")}u { top: 0 }\n`);
    const result = await project.apply(css("a { right: 0; top: 2px }"));
    expect(project.read("a.css")).toBe(lines(MINE, rule("a", "right: 0;", "top: 2px;"), "u { top: 0 }"));
    expect(result.changes).toMatchObject([{ action: "update", detail: "a" }]);
    expect(replacesYours(result)).toBe(false);
    await destroy(project);
    expect(project.read("a.css")).toBe(`${MINE}u { top: 0 }\n`);
  });

  test("still puts back the first value", async () => {
    const project = await applied("b { top: 1px }");
    await project.apply(css("b { top: 1vh; top: 1dvh }"));
    project.edit("a.css", "1dvh", "9px");
    await project.apply();
    expect(project.read("a.css")).toBe("b { top: 1vh; top: 1dvh }\n");
    await destroy(project);
    expect(project.read("a.css")).toBe(MINE);
  });

  test.each([
    ['@import "t" source(none);', '@import "t";'],
    ["a {\n  @apply b c;\n}", "a {\n  @apply b;\n}"],
    ["a {\n  top: 0 !important;\n}", "a {\n  top: 0;\n}"],
  ])("from %j to %j asks for less, and gets it", async (first, second) => {
    const project = await applied(first, "");
    await project.apply(css(second));
    expect(project.read("a.css")).toBe(`${second}\n`);
  });

  test("is undone after an edit beside it", async () => {
    const project = await applied("a { top: 1px; left: 1px }");
    await project.apply(css("a { top: 2px; left: 1px }"));
    project.edit("a.css", "top: 2px;", "top: 2px; color: red;");
    expect(await project.undo()).toMatchObject({ code: 0, warnings: [] });
    expect(project.read("a.css")).toBe(lines(MINE, rule("a", "top: 1px; color: red;", "left: 1px;")));
    await destroy(project);
    expect(project.read("a.css")).toBe(lines(MINE, rule("a", "color: red;")));
  });

  test("keeps the rest when its undo meets a value that the user changed", async () => {
    const project = await applied("a { top: 1px; left: 1px }");
    await project.apply(css("a { top: 2px; left: 1px }"));
    project.edit("a.css", "top: 2px", "top: 9px");
    expect((await project.undo()).warnings).toHaveLength(1);
    expect(project.read("a.css")).toBe(lines(MINE, rule("a", "top: 9px;", "left: 1px;")));
  });

  test("takes along a block that another recipe made", async () => {
    const project = new Project({ "a.css": MINE });
    await run(project, "a.mdx", css("/* Base */ @layer base { a { top: 0 } }"));
    await run(project, "b.mdx", css("@layer base { a { left: 0 } }"));
    await destroy(project, "a.mdx");
    await run(project, "b.mdx", css("b { left: 0 }"));
    expect(project.read("a.css")).toBe("b { top: 0; left: 0; }\n");
    await destroy(project, "b.mdx");
    expect([project.read("a.css"), project.has(".recipe/state.json")]).toEqual([MINE, false]);
  });
});

test("two elements for one file keep apart, and each changes by itself", async () => {
  const project = new Project();
  await project.apply(css(":root { --a: 1 }") + css(":root { --b: 1 }"));
  await project.apply(css(":root { --a: 2 }") + css(":root { --b: 1 }"));
  expect(project.read("a.css")).toBe(lines(rule(":root", "--a: 2;", "--b: 1;")));
  await project.apply(css(":root { --b: 1 }"));
  expect(project.read("a.css")).toBe(lines(rule(":root", "--b: 1;")));
  await destroy(project);
  expect(project.has("a.css")).toBe(false);
});

describe.each([undefined, "", "a{top:0}", "/* Mine */\r\n:root {\r\n\t--x: 0\r\n}"])("in %j", (before) => {
  const RECIPES = {
    a: '@import "t";\n/* Tokens */\n:root { --x: 1 }\n@layer base { body { top: 0 } }',
    b: '@import "u";\n@import "t";\n:root { --x: 2; --y: 1 }\na { left: 0 }',
    c: "@layer base { body { top: 0; left: 0 } }\na { right: 0 }",
  };

  test.each(["abc", "acb", "bac", "bca", "cab", "cba"])(
    "recipes are destroyed in the order %s",
    async (order) => {
      const project = new Project(before === undefined ? {} : { "a.css": before });
      for (const [name, content] of Object.entries(RECIPES)) await run(project, `${name}.mdx`, css(content));
      for (const name of order) {
        if (name === "c") expect(await project.perform("plan", "c.mdx", "--check")).toExit(0);
        await destroy(project, `${name}.mdx`);
      }
      expect([project.read("a.css"), project.has(".recipe/state.json")]).toEqual([before, false]);
    },
  );
});

test("a formatter's pass changes nothing, and the steps are found after it", async () => {
  const options = { parser: "css", singleQuote: true, useTabs: true, printWidth: 20 };
  const before = "a{top:0}";
  const project = new Project({ "a.css": before });
  await project.apply(
    css(
      '@import "t";\n/* Note\n   here */\na { background: rgb(1, 2, 3) url("a.png") }\n[a="b"] > c { top: 0 }',
    ),
  );
  project.write("a.css", await format(project.read("a.css"), options));
  await project.expectClean();
  await destroy(project);
  expect(project.read("a.css")).toBe(await format(before, options));
});

describe("destroy", () => {
  test.each([
    [
      "a changed value",
      "top: 0",
      "top: 1px",
      rule("a", "top: 1px;"),
      "top in a stays, because it has been changed",
    ],
    ["a changed @apply", "b c", "b d", rule("a", "@apply b d;"), "@apply b d in a stays"],
    [
      "a comment in a value",
      "top: 0",
      "top: /* why */ 0",
      rule("a", "top: /* why */ 0;"),
      "a comment has been added",
    ],
    ["a comment beside a value", "top: 0;", "top: 0; /* why */", rule("a", "/* why */"), undefined],
  ])("leaves %s", async (_, from, to, after, warning) => {
    const project = new Project();
    await project.apply(css("a { top: 0; @apply b c; }"));
    project.edit("a.css", from, to);
    const { warnings } = await project.destroy();
    expect(warnings).toMatchObject(warning ? [{ message: expect.stringContaining(warning) }] : []);
    expect(project.read("a.css")).toBe(`${after}\n`);
  });

  test("does not take the user's twin for its own declaration", async () => {
    const project = new Project({ "a.css": "a { top: 1px } a { top: 2px; }" });
    await project.apply(css("a { top: 1px }"));
    project.edit("a.css", "1px;", "3px;");
    expect((await project.destroy()).warnings).toHaveLength(1);
    expect(project.read("a.css")).toBe("a { top: 1px } a { top: 3px; }");
  });

  test("on another clone leaves a value whose original the state does not have", async () => {
    const project = new Project({ "a.css": "a { color: teal }" });
    await project.apply(css("a { color: red } b { top: 0 }"));
    expect(project.read(".recipe/state.json")).not.toContain("teal");
    const clone = project.clone();
    expect((await clone.destroy()).warnings).toMatchObject([
      { message: expect.stringContaining("another machine") },
    ]);
    expect(clone.read("a.css")).toBe("a { color: red }");
  });
});

test("a secret is written as it is, and is in no plan and no state", async () => {
  const secret = "Zq81,.50,KxT7vvPb0099";
  const project = new Project({}, { FONT_TOKEN: secret });
  const { stdout } = await project.apply(
    '<Css file="a.css" content={`@import url(https://a.example/?key=${env.FONT_TOKEN}); a { --key: ${env.FONT_TOKEN} }`} />',
  );
  expect(project.read("a.css").split(secret)).toHaveLength(3);
  expect(stdout + project.read(".recipe/state.json")).not.toMatch(/KxT7/i);
  await project.clone({ FONT_TOKEN: secret }).expectClean();
  await destroy(project);
  expect(project.has("a.css")).toBe(false);
});

describe("Sass and Less", () => {
  test.each([
    [
      "a.scss",
      lines("$a: 1;", '@use "a"; // it\'s {', "", "b { top: 0 }"),
      '@import "c";\n@use "b";',
      lines("$a: 1;", '@use "a"; // it\'s {', '@use "b";', "", '@import "c";', "", "b { top: 0 }"),
    ],
    [
      "a.scss",
      lines(rule(".a-#{$b}", "// top: 0;")),
      ".a-#{$b} { top: 0 }",
      lines(rule(".a-#{$b}", "// top: 0;", "top: 0;")),
    ],
    ["a.scss", "a { top: 0; }", "a {\n  left: 0; // why\n}", "a { top: 0; left: 0; /* why */ }"],
    ["a.scss", "// Last", "a { top: 0 }", `// Last\n\n${rule("a", "top: 0;")}`],
    [
      "a.less",
      lines("@a: 1;", rule("a", ".b(@a; 2);", ".c;")),
      "a { top: @a }",
      lines("@a: 1;", rule("a", ".b(@a; 2);", ".c;", "top: @a;")),
    ],
  ])("%s with %j takes %j", (file, before, content, after) => expectEdit(before, content, after, file));
});

test.each([
  [
    "a.sass",
    "a\n  top: 0\n",
    "a { top: 0 }",
    { message: expect.stringContaining("a.sass cannot be edited as CSS") },
  ],
  [
    "a.vue",
    "<style>a {}</style>",
    "a { top: 0 }",
    { message: expect.stringContaining("cannot be edited as CSS") },
  ],
  [
    "a.css",
    "\na { top: 0",
    "a { top: 0 }",
    { message: expect.stringContaining("Unclosed block"), file: "a.css", line: 2 },
  ],
  [
    "a.css",
    '@import "a"\na { top: 0 }',
    "a { top: 0 }",
    { message: expect.stringContaining("Missed semicolon") },
  ],
  [
    "a.css",
    "<<<<<<< a\na {}\n=======\nb {}\n>>>>>>> b\nc {}",
    "a { top: 0 }",
    { message: expect.stringContaining("conflict") },
  ],
  ["a.css", "", "\na { top: 0", { message: expect.stringContaining("Unclosed block, on its line 2") }],
  ["a.css", "", "--a: 1;", { message: expect.stringContaining("outside any rule") }],
  ["a.css", "", "/* a */", { message: expect.stringContaining("has no rule") }],
  ["a.css", "", "// a\nb { top: 0 }", { message: expect.stringContaining("begins with //") }],
  ["a.css", "", "a { --a: 1\n--b: 2 }", { hint: "End each with a semicolon." }],
  ["a.scss", "", "$a: 1;", { hint: "Add it with <Text>." }],
])("%s with %j refuses %j", async (file, before, content, error) => {
  const project = new Project({ [file]: before });
  expect(await project.run(css(content, "", file))).toMatchObject({ code: 1, errors: [error] });
  expect(project.read(file)).toBe(before);
});

test("a custom edit is a call of mergeCss", async () => {
  const project = new Project({ "a.css": "a { top: 0 }\n" });
  await project.apply(`import { loadEditors, mergeCss } from "mdx-recipe/edit";
import { defineFileResource } from "mdx-recipe/provider";

export const Token = defineFileResource({
  type: "Token",
  file: () => "a.css",
  id: ({ name }) => name,
  prepare: () => loadEditors("css"),
  apply: (file, { name, value }) => mergeCss(file, \`:root { --\${name}: \${value} }\`),
});

<Token name="gap" value="1rem" />`);
  expect(project.read("a.css")).toContain("--gap: 1rem;");
  await destroy(project);
  expect(project.read("a.css")).toBe("a { top: 0 }\n");
});

test("a @plugin that has more options than the recipe's keeps them", async () => {
  const text = '@plugin "daisyui" {\n  themes: light;\n  logs: false;\n}\n';
  const project = new Project({ "a.css": text });
  await project.apply(`<Css file="a.css" content='@plugin "daisyui" { themes: light; }' />`);
  expect(project.read("a.css")).toBe(text);
});

test("a row of the plan does not name only the first of several entries", async () => {
  const { changes } = await new Project().plan(`<Css file="a.css" content='@import "a"; p { top: 0; }' />`);
  expect(changes).toMatchObject([{ detail: '@import "a" and more' }]);
});

test("with ifAbsent another value stays, and a name is its address", async () => {
  const project = new Project({ "a.css": "a {\n  top: 0;\n}\n" });
  const defaults = (size) => css(`a { top: ${size}; left: ${size} }`, 'ifAbsent name="places"');
  await project.apply(defaults("1px"));
  expect((await project.apply(defaults("2px"))).actions).toEqual({ "Css:a.css#places": "update" });
  expect(project.read("a.css")).toBe("a {\n  top: 0;\n  left: 2px;\n}\n");
  await project.expectClean();
});
