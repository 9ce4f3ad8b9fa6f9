import { startContentful } from "./servers/contentful.js";
import { startGithub } from "./servers/github.js";
import { startProxy } from "./servers/proxy.js";
import { Reply, serveFiles } from "./servers/server.js";
import { started } from "./support/environment.js";
import { CliProject } from "./support/project.js";

const LOGIN = "me:p@ss-planted9f3";
/** What each way of reaching the network needs, and the host that it reaches. */
const USES = {
  "a download": { host: "files", mdx: (urls) => `<File path="a" src="${urls.files}/a.txt" />` },
  "a recipe's URL": { host: "files", spec: (urls) => `${urls.files}/recipe.mdx` },
  "github:": { host: "github", spec: () => "github:acme/kits" },
  GitHub: {
    host: "github",
    mdx: () => '<GithubRepo name="octo/new">\n<GithubProject name="Board" />\n</GithubRepo>',
  },
  Contentful: {
    host: "contentful",
    mdx: () =>
      '<ContentfulSpace name="new">\n<ContentfulContentType schema="type Post { a: String }" />\n</ContentfulSpace>',
  },
};

/** With `isSecure` the servers have made-up https hosts, which only the proxy knows. */
async function startWorld({ isSecure, login } = {}) {
  const recipe = { "recipe.mdx": '<File path="a" content="A" />' };
  const servers = {
    files: await started(serveFiles({ "/a.txt": "A", "/recipe.mdx": recipe["recipe.mdx"] })),
    github: await started(startGithub()),
    contentful: await started(startContentful()),
  };
  servers.github.addRepository("acme/kits", { files: recipe });
  const each = (make) => Object.fromEntries(Object.entries(servers).map(make));
  const proxy = await started(
    startProxy(
      each(([name, { url }]) => [`${name}.invalid`, url]),
      { login },
    ),
  );
  const urls = each(([name, { url }]) => [name, isSecure ? `https://${name}.invalid` : url]);

  async function run(use, proxyVariables) {
    const { mdx, spec } = USES[use];
    const project = new CliProject(mdx && { "recipe.mdx": mdx(urls) });
    for (const name of Object.keys(project.env)) if (/_proxy$/i.test(name)) delete project.env[name];
    Object.assign(project.env, servers.github.env, servers.contentful.env, proxyVariables, {
      GITHUB_API_URL: urls.github,
      GITHUB_GRAPHQL_URL: undefined,
      CONTENTFUL_API_URL: urls.contentful,
      NODE_EXTRA_CA_CERTS: proxy.certificate,
    });
    return project.json("run", spec?.(urls) ?? "recipe.mdx", "--yes", "--trust");
  }
  return { servers, proxy, run };
}

describe.each(Object.keys(USES))("%s", (use) => {
  const { host } = USES[use];

  test("goes through HTTPS_PROXY, whose login the server never sees", async () => {
    const { servers, proxy, run } = await startWorld({ isSecure: true, login: LOGIN });
    const address = proxy.url.replace("//", `//${LOGIN.replace("@", "%40")}@`);
    expect(await run(use, { HTTPS_PROXY: address, NO_PROXY: "valid,other.invalid" })).toExit(0);
    expect(proxy.seen.length).toBeGreaterThan(0);
    expect(proxy.seen).toHaveLength(servers[host].requests.length);
    expect(JSON.stringify(servers[host].requests)).not.toContain("proxy-authorization");
  });

  test("goes through HTTP_PROXY, unless NO_PROXY names it", async () => {
    for (const NO_PROXY of ["", "example.invalid, 127.0.0.1"]) {
      const { servers, proxy, run } = await startWorld();
      expect(await run(use, { HTTP_PROXY: proxy.url, NO_PROXY })).toExit(0);
      expect(servers[host].requests.length).toBeGreaterThan(0);
      expect(proxy.seen).toHaveLength(NO_PROXY ? 0 : servers[host].requests.length);
    }
  });

  test("names a proxy that refuses it, and not the password", async () => {
    const { proxy, run } = await startWorld({ isSecure: true, login: LOGIN });
    const { errors, output } = await run(use, {
      https_proxy: proxy.url.replace("//", "//me:wrong-planted@"),
    });
    expect(errors[0].message).toContain(`the proxy ${proxy.url} (https_proxy) asks for another user name`);
    expect(output).not.toContain("wrong-planted");
  });
});

test.each([
  ["*", false],
  ["127.0.0.0/8", false],
  ["127.0.0.1:PORT", false],
  ["127.0.0.1:1", true],
  ["10.0.0.0/8,0.0.1,::1", true],
])("with no_proxy=%s, the use of the proxy is %s", async (list, isUsed) => {
  const { servers, proxy, run } = await startWorld();
  const variables = {
    http_proxy: proxy.url.replace("http://", ""),
    no_proxy: list.replace("PORT", new URL(servers.files.url).port),
  };
  expect(await run("a download", variables)).toExit(0);
  expect(proxy.seen).toHaveLength(isUsed ? 1 : 0);
});

test("a plain request is refused by the proxy in the same words", async () => {
  const { proxy, run } = await startWorld({ login: LOGIN });
  expect((await run("a download", { HTTP_PROXY: proxy.url })).errors[0].message).toContain(
    "asks for another user",
  );
});

test("a SOCKS proxy is refused, and not passed over", async () => {
  const { run } = await startWorld({ isSecure: true });
  expect((await run("a download", { HTTPS_PROXY: "socks5://127.0.0.1:9" })).errors[0].message).toContain(
    "HTTPS_PROXY is not the address of an http or https proxy",
  );
});

test("a download that starts on https does not follow a redirect to plain http", async () => {
  const { servers, proxy, run } = await startWorld({ isSecure: true });
  servers.files.intercept(/a\.txt/, () => new Reply(302, "", { location: `${servers.files.url}/a.txt` }));
  expect((await run("a download", { HTTPS_PROXY: proxy.url })).errors[0].message).toContain(
    "which is not https",
  );
});
