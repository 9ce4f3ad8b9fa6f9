const STYLESHEET = {
  "app.css": "@import 'tailwindcss' source(none);\r\n\r\n:root {\r\n\t--gap: .5rem /* note */\r\n}",
};
const css = (content, props = "") => `<Css file="app.css" content={${JSON.stringify(content)}} ${props} />`;
const THEME = '@import "./theme.css";\n:root { --radius: 4px }\n@layer base { body { @apply bg-white; } }';

export const contract = {
  Css: {
    adds: { mdx: css(THEME), files: STYLESHEET },
    "adds a file": { mdx: css(THEME) },
    finds: { mdx: css('@import "tailwindcss";\n:root { --gap: 0.5rem; }'), files: STYLESHEET },
    replaces: { mdx: css(":root { --gap: 1rem; }"), files: STYLESHEET },
  },
};

const valuedAs = (content, holding = content) => ({
  element: (value, owner) => css(content(value), owner),
  path: "app.css",
  without: "a {\n  top: 0;\n}\n",
  holding: (value) => `${holding(value)}\n`,
});

export const valued = {
  Css: valuedAs((value) => `:root { --mode: ${value}; }`),
  "Css at-rule": valuedAs((value) => `@keyframes spin { to { content: "${value}"; } }`),
  "Css import": valuedAs((value) => `@import "a.css" layer(${value});`),
};

export const valueless = {};
