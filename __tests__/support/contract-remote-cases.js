// The cases have the shape that contract-cases.js describes. The repository octo/old and the space "old" always exist.

const inRepo = (mdx) => `<GithubRepo name="octo/old">${mdx}</GithubRepo>`;
const inSpace = (mdx) => `<ContentfulSpace name="old">${mdx}</ContentfulSpace>`;
const repo = (description) => `<GithubRepo name="acme/new" description="${description}" />`;
const label = (color) => inRepo(`<GithubLabel name="a/b #1" color="${color}" description="Words" />`);
const board = (...columns) =>
  inRepo(
    `<GithubProject name="Board">${columns.map((name) => `<GithubProjectColumn name="${name}" />`).join("")}</GithubProject>`,
  );
const staging = (mdx = "") => inSpace(`<ContentfulEnvironment name="staging">${mdx}</ContentfulEnvironment>`);
const post = (children = "", title = "String!") =>
  inSpace(
    `<ContentfulContentType schema="type Post { title: ${title} }">${children}</ContentfulContentType>`,
  );
const entry = (title) => post(`<ContentfulEntry id="one" fields={{ title: "${title}" }} />`);
const KEY = '<ContentfulApiKey name="Site" />';
const master = ({ contentful }) => contentful.space("old").environments.get("master");

/** `other` is the same resource with another value, where it has a value. */
function casesOf({ mdx, other, drift }) {
  return {
    adds: { mdx, drift },
    finds: { mdx, existing: mdx },
    ...(other && { replaces: { mdx, existing: other, drift } }),
  };
}

export const remote = {
  GithubRepo: casesOf({
    mdx: repo("Ours"),
    other: repo("Mine"),
    drift: ({ github }) => (github.repository("acme/new").description = "Theirs"),
  }),
  GithubLabel: casesOf({
    mdx: label("tomato"),
    other: label("navy"),
    drift: ({ github }) => github.repository("octo/old").labels.pop(),
  }),
  GithubProject: casesOf({ mdx: board(), drift: ({ github }) => (github.projects[0].title = "Other") }),
  GithubProjectColumn: {
    ...casesOf({
      mdx: board("A", "B"),
      other: board("B", "A"),
      drift: ({ github }) => github.projects[0].options.reverse(),
    }),
    "adds a column to a board": {
      mdx: board("A", "B"),
      existing: board("A"),
      drift: ({ github }) => github.projects[0].options.pop(),
    },
  },
  ContentfulSpace: casesOf({
    mdx: '<ContentfulSpace name="new" />',
    drift: ({ contentful }) => (contentful.space("new").name = "other"),
  }),
  ContentfulEnvironment: casesOf({
    mdx: staging(),
    drift: ({ contentful }) => contentful.space("old").environments.delete("staging"),
  }),
  ContentfulContentType: casesOf({
    mdx: post(),
    other: post("", "String"),
    drift: (world) => (master(world).types.get("post").fields[0].required = false),
  }),
  ContentfulEntry: {
    ...casesOf({
      mdx: entry("One"),
      other: entry("Mine"),
      drift: (world) => (master(world).entries.get("one").fields.title["en-US"] = "Edited"),
    }),
    "adds an entry to a type": {
      mdx: entry("One"),
      existing: post(),
      drift: (world) => master(world).entries.clear(),
    },
  },
  ContentfulApiKey: casesOf({
    mdx: inSpace(KEY),
    other: staging(KEY),
    drift: ({ contentful }) => contentful.space("old").keys.clear(),
  }),
};
