import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(CHECKOUT, "bin/recipe.js");

/** What a package manager needs to reach its registry, and nothing that could reach another service. */
const KEPT =
  /^(?:PATH|HOME|TMPDIR|LANG|NODE_EXTRA_CA_CERTS|SSL_CERT_\w+|(?:https?|no)_proxy|PROPERTY_SEED|npm_config_(?:registry|userconfig|cache|cafile))$/i;
/** Nothing listens on the discard port. */
const NOWHERE = "http://127.0.0.1:9";
const cleanUps = [];

export function afterTests(cleanUpOne) {
  cleanUps.push(cleanUpOne);
}

export async function cleanUp() {
  for (const cleanUpOne of cleanUps.splice(0).reverse()) await cleanUpOne();
}

export function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "recipe-test-")));
  afterTests(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts a server that is closed once the file's tests have run. */
export async function started(starting) {
  const server = await starting;
  afterTests(() => server.close());
  return server;
}

export function isolatedEnvironment() {
  const user = temporaryFolder();
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => KEPT.test(name))),
    XDG_CACHE_HOME: join(user, "cache"),
    XDG_CONFIG_HOME: join(user, "config"),
    GITHUB_API_URL: NOWHERE,
    CONTENTFUL_API_URL: NOWHERE,
    GIT_CONFIG_GLOBAL: "/dev/null",
    GIT_AUTHOR_NAME: "Test",
    GIT_AUTHOR_EMAIL: "test@example.com",
    GIT_COMMITTER_NAME: "Test",
    GIT_COMMITTER_EMAIL: "test@example.com",
    npm_config_prefer_offline: "true",
    npm_config_update_notifier: "false",
  };
}
