// The files that the model's recipes find.
import fc from "fast-check";
import { STARTER } from "./elements.js";

/** Each holds the word `user0`, which the user goes on to change. */
const FOUND = {
  "package.json": [
    '{\n  "name": "user0",\n  "scripts": {\n    "spare": "old",\n    "test": "jest"\n  },\n  "dependencies": {\n    "found": "^1.2.0",\n    "spare": "1",\n    "unused": "1"\n  }\n}\n',
    '{"name":"user0","scripts":{}}',
  ],
  "conf.json": [
    '{\r\n\t"mine": "user0",\r\n\t"spare": 1,\r\n\t"spares": [{ "name": "a" }, { "name": "b" }, "c", "d"],\r\n\t"items": [{ "name": "a" }],\r\n\t"found": "old",\r\n\t"o": { },\r\n\t"list": [\r\n\t]\r\n}',
    '{ "mine": "user0", "o": { "x": "r_one", "kept": 1 }, "list": ["old"], "spares": ["d"] }\n',
  ],
  "sub/conf.yml": [
    "# note\nmine: user0\nfound: 'old' # why\nspare: 1 # unused\nport: 8080\nspares:\n  - name: a\n  - name: b\n  - c\n  - d\nitems:\n  - name: a\no:\n  kept: 1\nlist:\n- old\n",
    "mine: user0\nport: 8080\nspares: [d]\no: { }\nlist: []",
  ],
  "app.config.mjs": [
    "import { defineTool, idle } from 'tool'\nimport unused from 'unused'\n\nexport default defineTool({\n  mine: 'user0',\n  spare: 1,\n  spares: [{ name: 'a' }, { name: 'b' }, 'c', 'd'],\n  items: [{ name: 'a' }, mine()],\n  found: 'old',\n  port: 8080,\n  list: [],\n})\n",
    'const config = { mine: "user0", port: 8080, spares: ["d"], o: {} };\nexport default config;\n',
  ],
  "gatsby-config.js": [
    "module.exports = {\n  siteMetadata: { title: 'old', mine: 'user0' },\n  plugins: [\n    'bare',\n    { resolve: 'found', options: { x: 'old' } },\n  ],\n}\n",
    'module.exports = { mine: "user0" };\n',
  ],
  "notes.txt": [
    "user0\nspare\nanchor\nport 80\nlevel 1, twice\nidle\nunused\nhead\nbody\nfoot\nspare\nlevel 2\ntwice\nlast\n",
    "user0\r\nr_one\r\nhead\r\nbody\r\nfoot\r\nport 80, level 1, twice\r\nspare\r\nanchor",
  ],
  ".gitignore": ["user0\nspare\nfound\n", "user0", "user0\nspare"],
  ".env": ["MINE=user0\nFOUND='old' # why\n", "MINE=user0\nA="],
  "sub/own.txt": ["user0"],
  "main.jsx": [
    "import { idle, Theme } from 'tool'\nimport 'effect' // why\nimport unused from 'unused'\n\nconst mine = ['user0', 8080]\nstart();\ndebug();\n\nconst Layout = ({ children }) => <main>{children}</main>\n\nrender(\n  <Theme x='old'>\n    <App />\n  </Theme>,\n)\n",
    'start();\r\nfunction Layout({ children }) {\r\n\treturn children;\r\n}\r\nrender(<App mine="user0" />, 8080);',
  ],
  "App.vue": [
    "<script setup>\nimport unused from 'unused'\nimport { used, idle } from 'tool'\n\nconst mine = used('user0')\n</script>\n\n<template>\n  <p>Hello</p>\n</template>\n",
    "<template>\r\n\t<p>Hello user0</p>\r\n</template>",
  ],
  "App.svelte": [
    "<script>\n\timport 'effect';\n\timport { idle } from 'tool';\n</script>\n\n<hr />\n<p>user0</p>\n",
    "<hr />\n<p>user0</p>\n",
  ],
  "style.css": [
    "@import 'found';\n\n/* note */\n:root {\n  --mine: user0;\n  --found: old; /* why */\n}\n\n.spare { top: 0; }\n\nbody {\n  font-family: serif;\n}\n",
    ":root{--mine:user0}\r\n@media print {\r\n\tbody { font-family: serif }\r\n}",
  ],
  "legacy.txt": ["user0\nspare\n"],
  "old.txt": ["user0\nport 80\nspare\n", "spare\r\nuser0\r\nport 80"],
  "footer.txt": ["user0\n"],
};

export const STARTER_FILES = {
  [`${STARTER}/own.txt`]: "r_first\n",
  [`${STARTER}/in/own.txt`]: "r_one",
  [`${STARTER}/.hidden`]: "r_two\n",
};

/** The other paths that the elements of a file write. */
const NEARBY = {
  "sub/own.txt": ["sub/in/own.txt", "sub/.hidden"],
  "old.txt": ["lib/new.txt", "other.txt", "far.txt"],
};

export function pathsOf(files) {
  return files.flatMap((file) => [file, ...(NEARBY[file] ?? [])]);
}

/** Every path that the file at this one can have. */
export function placesOf(path) {
  const places = pathsOf(["old.txt"]);
  return places.includes(path) ? places : [path];
}

/** A file may be absent. */
export function foundIn(files) {
  const contents = files.map((file) => [file, fc.constantFrom(...FOUND[file], ...FOUND[file], undefined)]);
  return fc.record(Object.fromEntries(contents));
}
