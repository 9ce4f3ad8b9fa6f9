const MAIN = { "main.tsx": "render(\n  <StrictMode>\n    <App />\n  </StrictMode>,\n);\n" };
const themed = (theme) => `render(\n  <Theme mode="${theme}">\n    <App />\n  </Theme>,\n);\n`;
const wrap = (mode, owner = "") =>
  `<JsxWrap file="main.tsx" element="App" with="Theme" props={{ mode: "${mode}" }} ${owner} />`;
const IMPORTS = { "a.js": 'import a from "a";\nimport { b, c } from "b";\n\nexport default {};\n' };

export const contract = {
  JsImport: {
    "adds a script to a component": {
      mdx: '<JsImport file="a.vue" from="x" default="x" />',
      files: { "a.vue": "<template>\n  <p />\n</template>\n" },
    },
    "finds it under another name": { mdx: '<JsImport file="a.js" from="a" default="x" />', files: IMPORTS },
    "finds it absent": { mdx: '<JsImport file="a.js" from="x" absent />', files: IMPORTS },
    "replaces an import with nothing": { mdx: '<JsImport file="a.js" from="b" absent />', files: IMPORTS },
  },
  JsxWrap: {
    adds: { mdx: wrap("dark"), files: MAIN },
    finds: { mdx: wrap("dark"), files: { "main.tsx": themed("dark") } },
    replaces: { mdx: wrap("dark"), files: { "main.tsx": themed("light") } },
  },
};

export const valued = {
  JsxWrap: { element: wrap, path: "main.tsx", without: "render(\n  <App />,\n);\n", holding: themed },
};

export const valueless = {};
