// What the model's recipes declare, and the files that they find. Every value of a recipe starts with `r_`.
import fc from "fast-check";

export const RECIPE_FILES = ["a.mdx", "b.mdx", "c.mdx"];
/** What can be run. The last file is a generator, with two instances. */
export const RECIPES = ["a.mdx", "b.mdx", "c.mdx --as r_one", "c.mdx --as r_two"];
export const SECRET = "planted-9f3KxQz71";

const UNDEFINED = "<undefined>";
const ANSWER = "<answer>";

/** The elements come from a JSON file, so that the recipe is compiled once and not for each history. */
export function recipeText(name) {
  return `import * as builtIns from "mdx-recipe";
import elements from "./${name}.json";

export const Footer = defineFileEdit({
  type: "Footer",
  takesOwner: true,
  file: () => "footer.txt",
  id: ({ word }) => word,
  apply: (text, { word }) => (text.includes(word) ? text : text + word + "\\n"),
  revert: (text, { word }) => text.replace(new RegExp(word + "\\r?\\n"), ""),
});

export const filled = (value) => {
  if (value === "${UNDEFINED}") return undefined;
  if (value === "${ANSWER}") return inputs.word;
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(filled);
  return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, filled(inner)]));
};

export const Element = ({ type, props }) => {
  const Resource = builtIns[type] ?? Footer;
  return <Resource {...filled(props)} />;
};

<Input name="word" default="r_default" instance={${name === "c.mdx"}} />

{elements.map((element, index) => <Element key={index} {...element} />)}
`;
}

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
    element(type, {
      file: one(file),
      path: one("spare", "spares[name=a]", "spares[name=b]"),
      absent: one(true),
    }),
    element(type, { file: one(file), path: one("spares"), value: one("c"), absent: one(true) }),
    element(type, { file: one(file), path: one("items[name=a].x"), value: word, ifPresent: one(true) }),
  ];
}

const jsonFile = (value) => `{\n  "first": "${value}",\n  "found": "r_file",\n  "last": "r_last"\n}\n`;
const textFile = (value) => `${value}\nr_middle\nanchor\nr_end\n`;

/** Grouped by file, so that a history can dwell on a few files and its edits meet. */
const ELEMENTS = {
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
    element("JsImport", { file: one("app.config.mjs"), from: one("r_package"), default: one("r_plugin") }),
    element("JsImport", { file: one("app.config.mjs"), from: one("tool"), named: one("r_named", "r_other") }),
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
  ],
  ".gitignore": [
    element("GitIgnore", { name: one("r_dist", "r_tmp", "found") }),
    element("Text", { file: one(".gitignore"), content: one("r_dist\nr_cache") }),
  ],
  ".env": [
    element("EnvVar", { name: one("A", "FOUND"), value: word }, { secret: one(false) }),
    element("EnvVar", { name: one("API_KEY"), value: one(SECRET, `${SECRET}-rotated`) }),
  ],
  "sub/own.txt": [element("File", { path: one("sub/own.txt", "sub/in/own.txt"), content: word })],
  "footer.txt": [element("Footer", { word: one("r_one", "r_two") })],
};

/** Each holds the word `user0`, which the user goes on to change. */
const FOUND = {
  "package.json": [
    '{\n  "name": "user0",\n  "scripts": {\n    "spare": "old",\n    "test": "jest"\n  },\n  "dependencies": {\n    "found": "^1.2.0",\n    "spare": "1",\n    "unused": "1"\n  }\n}\n',
    '{"name":"user0","scripts":{}}',
  ],
  "conf.json": [
    '{\r\n\t"mine": "user0",\r\n\t"spare": 1,\r\n\t"spares": [{ "name": "a" }, { "name": "b" }, "c"],\r\n\t"items": [{ "name": "a" }],\r\n\t"found": "old",\r\n\t"o": { },\r\n\t"list": [\r\n\t]\r\n}',
    '{ "mine": "user0", "o": { "x": "r_one", "kept": 1 }, "list": ["old"] }\n',
  ],
  "sub/conf.yml": [
    "# note\nmine: user0\nfound: 'old' # why\nspare: 1 # unused\nspares:\n  - name: a\n  - name: b\n  - c\nitems:\n  - name: a\no:\n  kept: 1\nlist:\n- old\n",
    "mine: user0\no: { }\nlist: []",
  ],
  "app.config.mjs": [
    "import { defineTool } from 'tool'\n\nexport default defineTool({\n  mine: 'user0',\n  spare: 1,\n  spares: [{ name: 'a' }, { name: 'b' }, 'c'],\n  items: [{ name: 'a' }, mine()],\n  found: 'old',\n  list: [],\n})\n",
    'const config = { mine: "user0", o: {} };\nexport default config;\n',
  ],
  "gatsby-config.js": [
    "module.exports = {\n  siteMetadata: { title: 'old', mine: 'user0' },\n  plugins: [\n    'bare',\n    { resolve: 'found', options: { x: 'old' } },\n  ],\n}\n",
    'module.exports = { mine: "user0" };\n',
  ],
  "notes.txt": ["user0\nanchor\nlast\n", "user0\r\nr_one\r\nanchor"],
  ".gitignore": ["user0\nfound\n", "user0"],
  ".env": ["MINE=user0\nFOUND='old' # why\n", "MINE=user0\nA="],
  "sub/own.txt": ["user0"],
  "footer.txt": ["user0\n"],
};

export const FILES = Object.keys(ELEMENTS);

function identity({ type, props }) {
  const { file, path, name, key, from, named, append, prepend, value, content, word: footer } = props;
  return JSON.stringify([
    type,
    file,
    path,
    name,
    key,
    from,
    named,
    footer,
    props.with,
    props.export,
    (append || prepend) && value,
    type === "Text" && content,
  ]);
}

/** The elements that write the same value as another, or one inside it. */
export function rivalsAmong(elements) {
  const placeOf = ({ type, props }) =>
    `${type === "NPMScript" ? "scripts." : ""}${props.path ?? props.name}.`;
  const keyed = elements.filter((own) => /^(?:o|scripts)\./.test(placeOf(own)));
  const overlap = (first, second) => placeOf(first).startsWith(placeOf(second));
  const areRivals = (own, other) =>
    other !== own &&
    !(own.props.append && other.props.append) &&
    (overlap(own, other) || overlap(other, own));
  return keyed.filter((own) => keyed.some((other) => areRivals(own, other)));
}

/** A recipe that contradicts itself is settled by its order alone, which an owner would overrule. */
function withoutRivalOwners(elements) {
  const rivals = rivalsAmong(elements);
  return elements.map((own) =>
    rivals.includes(own) ? { ...own, props: { ...own.props, owner: UNDEFINED } } : own,
  );
}

export function elementsIn(files) {
  const anyElement = fc.oneof(...files.flatMap((file) => ELEMENTS[file]));
  const owner = one(UNDEFINED, UNDEFINED, UNDEFINED, "recipe", "shared", "user");
  const owned = fc
    .tuple(anyElement, owner)
    .map(([{ type, props }, chosen]) => ({ type, props: { ...props, owner: chosen } }));
  return fc.uniqueArray(owned, { selector: identity, maxLength: 5, size: "max" }).map(withoutRivalOwners);
}

/** A file may be absent. */
export function foundIn(files) {
  const contents = files.map((file) => [file, one(...FOUND[file], undefined)]);
  return fc.record(Object.fromEntries(contents));
}
