const CONFIG = `module.exports = {
  siteMetadata: {
    title: \`Mine\`,
    author: \`Me\`,
  },
  plugins: [
    \`plugin-adopted\`,
    \`plugin-was-bare\`,
    {
      resolve: \`plugin-was-object\`,
      options: {
        mine: true,
        level: \`low\`,
      },
    },
  ],
}
`;

// Only the test updates plugin-added-with-options: the release of format 1 would add a second entry, with no record.
const recipe = (revision) => `<GatsbyPlugin name="plugin-adopted" />
<GatsbyPlugin name="plugin-was-bare" options={{ id: "${revision}" }} />
<GatsbyPlugin name="plugin-was-object" options={{ level: "${revision}", added: true }} />
<GatsbyPlugin name="plugin-added-bare" />
<GatsbyPlugin name="plugin-added-with-options" options={{ id: "rev2", test: /a/ }} />
<GatsbyPlugin name="plugin-keyed" key="posts" options={{ path: code("__dirname") }} />
<GatsbyPlugin name="plugin-keyed" key="images" options={{ path: "${revision}" }} />

<GatsbySiteMetadata name="author" value="Me" />
<GatsbySiteMetadata name="title" value="Title ${revision}" />
<GatsbySiteMetadata name="social" value={{ handle: "${revision}" }} />

<GatsbyShadowFile theme="theme" path="src/added.js" />
<GatsbyShadowFile theme="theme" path="src/parts/added.js" />
<GatsbyShadowFile theme="theme" path="src/adopted.js" />
<GatsbyShadowFile theme="theme" path="src/replaced.js" />
`;

export const gatsby = {
  files: {
    "gatsby-config.js": CONFIG,
    "node_modules/theme/src/added.js": "added();\n",
    "node_modules/theme/src/parts/added.js": "part();\n",
    "node_modules/theme/src/adopted.js": "adopted();\n",
    "node_modules/theme/src/replaced.js": "theirs();\n",
    "src/theme/adopted.js": "adopted();\n",
    "src/theme/replaced.js": "mine();\n",
  },
  steps: [
    { write: { "recipe.mdx": recipe("rev1") }, command: ["run", "recipe.mdx", "--on-conflict", "overwrite"] },
    { write: { "recipe.mdx": recipe("rev2") }, command: ["run", "recipe.mdx"] },
  ],
  recipes: ["recipe.mdx"],
  privateOriginals: [
    { path: "gatsby-config.js", original: "`Mine`", stays: "`Title rev2`", warning: "title" },
    { path: "gatsby-config.js", original: "`low`", stays: "`rev2`", warning: "plugin-was-object" },
    { path: "src/theme/replaced.js", original: "mine", stays: "theirs", warning: "src/theme/replaced.js" },
  ],
};
