// What the model's recipes can declare. Every value of a recipe starts with `r_`.
import fc from "fast-check";

export const SECRET = "planted-9f3KxQz71";

export const UNDEFINED = "<undefined>";
export const ANSWER = "<answer>";
/** The folder beside the recipes that `<Files>` copies. */
export const STARTER = "starter.mdx.d";

const one = fc.constantFrom;
const word = one("r_one", "r_two", ANSWER);

/** An optional prop is present, absent or `undefined`. */
function element(type, required, optional = {}) {
  const orUndefined = Object.entries(optional).map(([name, value]) => [
    name,
    fc.oneof(value, value, fc.constant(UNDEFINED)),
  ]);
  const props = fc.record(
    { ...required, ...Object.fromEntries(orUndefined) },
    { requiredKeys: Object.keys(required), noNullPrototype: true },
  );
  return props.map((given) => ({ type, props: given }));
}

const object = fc.record(
  { x: word, y: one("r_y", UNDEFINED) },
  { requiredKeys: ["x"], noNullPrototype: true },
);

function valueEdits(type, file) {
  return [
    element(type, { file: one(file), path: one("top", "o.x", "o.y", "o.deep.z", "found"), value: word }),
    element(type, { file: one(file), path: one("o"), value: object }, { replace: fc.boolean() }),
    element(
      type,
      { file: one(file), path: one("list", "o.list"), value: word, append: one(true) },
      { ifPresent: fc.boolean() },
    ),
    element(type, { file: one(file), path: one("list"), value: word, prepend: one(true) }),
    element(type, { file: one(file), path: one("spares"), value: word, before: one("a", "d") }),
    element(type, { file: one(file), path: one("spares"), value: word, after: one("b", "d") }),
    element(type, {
      file: one(file),
      path: one("spare", "spares[name=a]", "spares[name=b]"),
      absent: one(true),
    }),
    element(type, { file: one(file), path: one("spares"), value: one("c"), absent: one(true) }),
    element(type, { file: one(file), path: one("items[name=a].x"), value: word, ifPresent: one(true) }),
  ];
}

function replacement(file, find, text, optional) {
  return element("Replace", { file: one(file), find: one(find), with: text }, optional);
}

function absentLines(file, ...lines) {
  return element("Text", { file: one(file), content: one(...lines), absent: one(true) });
}

function patch(file, ...hunks) {
  return element("Patch", { file: one(file), content: withWord(...hunks.map((hunk) => `@@\n${hunk}\n`)) });
}

function imports(file) {
  return [
    element("JsImport", { file: one(file), from: one("r_package"), default: one("r_plugin") }),
    element("JsImport", { file: one(file), from: one("tool"), named: one("r_named", "r_other") }),
    element("JsImport", { file: one(file), from: one("unused", "effect"), absent: one(true) }),
    element("JsImport", { file: one(file), from: one("tool"), named: one("idle"), absent: one(true) }),
  ];
}

/** Each `*` stands for a word. */
function withWord(...texts) {
  return fc.tuple(one(...texts), word).map(([text, value]) => text.replaceAll("*", value));
}

const css = (...contents) => element("Css", { file: one("style.css"), content: withWord(...contents) });
const move = (from, ...places) => element("Move", { from: one(from), to: one(...places) });
const jsonFile = (value) => `{\n  "first": "${value}",\n  "found": "r_file",\n  "last": "r_last"\n}\n`;
const textFile = (value) => `${value}\nr_middle\nanchor\nport 80\nlevel 1\ntwice\nhead\nbody\nfoot\nr_end\n`;

/** Grouped by file, so that a history can dwell on a few files and its edits meet. */
export const ELEMENTS = {
  "package.json": [
    element("NPMScript", { name: one("a", "b", "test"), command: word }),
    element(
      "NPMPackage",
      { name: one("r_ms", "found", "r_zod") },
      { version: one("^1.0.0", "^2.0.0"), dev: fc.boolean() },
    ),
    element("NPMPackage", { name: one("spare", "unused"), absent: one(true) }),
    element("NPMScript", { name: one("spare"), absent: one(true) }),
    element("NPMPackageJson", { name: one("o"), value: object }, { replace: fc.boolean() }),
    element("JsonValue", { file: one("package.json"), path: one("scripts.a", "o.x"), value: word }),
  ],
  "conf.json": [
    ...valueEdits("JsonValue", "conf.json"),
    element("File", { path: one("conf.json"), content: one("r_one", "r_two").map(jsonFile) }),
  ],
  "sub/conf.yml": [
    ...valueEdits("YamlValue", "sub/conf.yml"),
    replacement("sub/conf.yml", "8080", word),
    element("Directory", { path: one("sub", "sub/in") }),
  ],
  "app.config.mjs": [
    ...valueEdits("JsConfig", "app.config.mjs"),
    element("JsConfig", {
      file: one("app.config.mjs"),
      path: one("list"),
      value: one({ $code: "r_plugin()" }, { $code: "r_named()" }),
      append: one(true),
    }),
    element("JsConfig", {
      file: one("app.config.mjs"),
      path: one("items[mine()].x"),
      value: word,
      ifPresent: one(true),
    }),
    element("JsConfig", {
      file: one("app.config.mjs"),
      export: one("meta"),
      path: one("x", "y"),
      value: word,
    }),
    element(
      "JsWrap",
      { file: one("app.config.mjs"), with: one("withOne", "r_wrap") },
      { args: object.map((options) => [options]) },
    ),
    ...imports("app.config.mjs"),
    replacement("app.config.mjs", "8080", withWord("ports.*")),
  ],
  "main.jsx": [
    element(
      "JsxWrap",
      { file: one("main.jsx"), element: one("App"), with: one("Ui.r_outer", "Ui.r_inner", "Theme") },
      { props: object },
    ),
    element("JsxWrap", { file: one("main.jsx"), element: one("children"), with: one("Ui.r_outer", "Theme") }),
    ...imports("main.jsx"),
    replacement("main.jsx", "8080", withWord("ports.*")),
    patch("main.jsx", " start();\n+*();"),
    absentLines("main.jsx", "debug();"),
  ],
  "App.vue": [...imports("App.vue"), replacement("App.vue", "Hello", word)],
  "App.svelte": [...imports("App.svelte"), absentLines("App.svelte", "<hr />")],
  "style.css": [
    css('@import "*";', '@import "found";\n@plugin "*";'),
    css(":root { --a: *; }", ":root { --found: *; --b: r_y; }"),
    css(".r_card { color: *; }", "@media print { body { color: *; } }", "@layer base { a { @apply *; } }"),
    css("@keyframes r_spin { to { color: *; } }"),
    replacement("style.css", "serif", word),
    absentLines("style.css", ".spare { top: 0; }"),
    element("Text", { file: one("style.css"), content: withWord(".text { left: *; }") }),
  ],
  "gatsby-config.js": [
    element("GatsbyPlugin", { name: one("r_plugin", "bare", "found") }, { options: object }),
    element("GatsbyPlugin", { name: one("r_keyed"), key: one("k", "l") }, { options: object }),
    element("GatsbySiteMetadata", { name: one("title", "author"), value: word }),
  ],
  "notes.txt": [
    element(
      "Text",
      { file: one("notes.txt"), content: one("r_one", "r_two\nr_three", "r_three", ANSWER) },
      { after: one("anchor", "r_two") },
    ),
    element(
      "File",
      { path: one("notes.txt"), content: one("r_first", "r_other").map(textFile) },
      { executable: fc.boolean() },
    ),
    replacement("notes.txt", "port 80", withWord("port *", "port 80 *")),
    replacement("notes.txt", { $pattern: "level (\\d)" }, withWord("* $1", "$& *"), { all: one(true) }),
    element("Replace", { file: one("notes.txt"), find: one("twice"), with: word, all: one(true) }),
    patch("notes.txt", " head\n+*\n body", " body\n-foot\n+foot *"),
    absentLines("notes.txt", "spare", "idle\nunused", "r_middle"),
  ],
  ".gitignore": [
    element("GitIgnore", { name: one("r_dist", "r_tmp", "found") }),
    element("Text", { file: one(".gitignore"), content: one("r_dist\nr_cache") }),
    absentLines(".gitignore", "spare"),
  ],
  ".env": [
    element("EnvVar", { name: one("A", "FOUND"), value: word }, { secret: one(false) }),
    element("EnvVar", { name: one("API_KEY"), value: one(SECRET, `${SECRET}-rotated`) }),
  ],
  "sub/own.txt": [
    element("File", { path: one("sub/own.txt", "sub/in/own.txt"), content: word }),
    element("Files", { src: one(STARTER), path: one("sub") }, { exclude: one("in", "own.txt") }),
    element("Text", { file: one("sub/own.txt"), content: one("r_line") }),
  ],
  "legacy.txt": [
    element("File", { path: one("legacy.txt"), absent: one(true) }),
    element("File", { path: one("legacy.txt"), absent: one(true) }),
    fc.oneof(
      element("File", { path: one("legacy.txt"), content: word }),
      element("Text", { file: one("legacy.txt"), content: word }),
      absentLines("legacy.txt", "spare"),
    ),
  ],
  "old.txt": [
    move("old.txt", "lib/new.txt"),
    move("old.txt", "lib/new.txt", "other.txt"),
    fc.oneof(
      move("lib/new.txt", "far.txt"),
      element("File", { path: one("old.txt"), content: withWord("*\nport 80\n") }),
    ),
    element("Text", { file: one("old.txt", "lib/new.txt"), content: word }),
    fc.oneof(replacement("old.txt", "port 80", word), absentLines("lib/new.txt", "spare")),
  ],
  "footer.txt": [element("Footer", { word: one("r_one", "r_two") })],
};

export const FILES = Object.keys(ELEMENTS);
