const EXISTING = `<GithubRepo name="octo/old" description="Mine">
  <GithubLabel name="bug" description="My bugs" />
  <GithubProject name="Old board">
    <GithubProjectColumn name="Mine" />
  </GithubProject>
</GithubRepo>

<ContentfulSpace name="old">
  <ContentfulEnvironment name="adopted" />
  <ContentfulContentType schema="type Page { title: String! }">
    <ContentfulEntry id="adopted" fields={{ title: "The same" }} />
    <ContentfulEntry id="replaced" fields={{ title: "My title" }} />
  </ContentfulContentType>
  <ContentfulApiKey name="Old key" />
</ContentfulSpace>
`;

const recipe = (
  revision,
) => `export const Token = () => <File path="token.txt" content={"token = " + useResource("key").accessToken + "\\n"} />;

<GithubRepo name="acme/new" description="New ${revision}">
  <GithubLabel name="added" color="teal" description="${revision}" />
  <GithubProject name="Roadmap">
    <GithubProjectColumn name="Ideas" />
    <GithubProjectColumn name="Shipped" />
  </GithubProject>
</GithubRepo>

<GithubRepo name="octo/old" description="Old ${revision}">
  <GithubLabel name="added" color="tomato" description="${revision}" />
  <GithubLabel name="bug" color="crimson" description="${revision}" />
  <GithubLabel name="wontfix" color="ffffff" />
  <GithubProject name="Old board">
    <GithubProjectColumn name="Mine" />
    <GithubProjectColumn name="Added" />
  </GithubProject>
</GithubRepo>

<ContentfulSpace name="new">
  <ContentfulEnvironment name="staging">
    <ContentfulContentType schema="type Story { headline: String! tags: [String] }">
      <ContentfulEntry id="welcome" fields={{ headline: "${revision}" }} />
    </ContentfulContentType>
    <ContentfulApiKey name="Site" key="key" />
  </ContentfulEnvironment>
</ContentfulSpace>

<ContentfulSpace name="old">
  <ContentfulEnvironment name="adopted" />
  <ContentfulEnvironment name="added" />
  <ContentfulContentType schema="type Page { title: String! summary: Text }">
    <ContentfulEntry id="adopted" fields={{ title: "The same" }} />
    <ContentfulEntry id="replaced" fields={{ title: "${revision}" }} />
    <ContentfulEntry id="added" fields={{ title: "${revision}" }} />
  </ContentfulContentType>
  <ContentfulApiKey name="Old key" />
  <ContentfulApiKey name="Added key" />
</ContentfulSpace>

<Token />
`;

/** Every remote resource, in a repository and a space that the recipe made, and in ones that it found. */
export const services = {
  // Every delivery token of the stand-in server ends so.
  secrets: ["Zq8wLm3xVt"],
  files: { ".gitignore": "token.txt\n" },
  async prepare({ project }, run) {
    project.write("existing.mdx", EXISTING);
    await run(["run", "existing.mdx"]);
    for (const path of ["existing.mdx", ".recipe"]) project.remove(path);
  },
  steps: [
    { write: { "recipe.mdx": recipe("rev1") }, command: ["run", "recipe.mdx"] },
    { write: { "recipe.mdx": recipe("rev2") }, command: ["run", "recipe.mdx"] },
  ],
  recipes: ["recipe.mdx"],
  privateOriginals: [{ original: "My title", stays: "rev2", warning: "replaced" }],
};

const REPOSITORY = `<GithubRepo name="acme/new" description="rev2">
  <GithubLabel name="added" color="teal" />
</GithubRepo>
`;

/** The server made the repository, and the run never saw the answer. */
export const killedCreating = {
  files: {},
  steps: [
    { write: { "recipe.mdx": REPOSITORY }, command: ["run", "recipe.mdx"], killAfter: /^POST .*\/repos$/ },
  ],
  recipes: ["recipe.mdx"],
};
