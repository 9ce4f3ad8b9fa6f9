import fs from "node:fs";
import { freemem, tmpdir } from "node:os";
import { join } from "node:path";
import { rootCertificates } from "node:tls";
import { fileURLToPath } from "node:url";

export const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(CHECKOUT, "bin/recipe.js");

/** What a package manager needs to reach its registry, and nothing that could reach another service. */
const KEPT =
  /^(?:PATH|HOME|TMPDIR|LANG|SSL_CERT_\w+|(?:https?|no)_proxy|PROPERTY_SEED|npm_config_(?:registry|userconfig|cache|cafile))$/i;
/** Windows' programs, and Wine, do not start without these. */
const OF_THE_SYSTEM = /^(?:SystemRoot|ComSpec|PATHEXT|TE?MP|USERPROFILE|(?:LOCAL)?APPDATA|WINE\w+)$/i;
/** Nothing listens on the discard port. */
export const NOWHERE = "http://127.0.0.1:9";
const SHARED_MEMORY = "/dev/shm";
const ROOM_BYTES = 4 * 1024 ** 3;
export const GIT_USER = {
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_AUTHOR_NAME: "Test",
  GIT_AUTHOR_EMAIL: "test@example.com",
  GIT_COMMITTER_NAME: "Test",
  GIT_COMMITTER_EMAIL: "test@example.com",
};
const cleanUps = [];

/** Tests write and delete a great many files, which is quicker in memory. Installed tools must be able to run there. */
function hasRoomInMemory() {
  if (process.env.TMPDIR || process.platform !== "linux") return false;
  const mount = fs
    .readFileSync("/proc/mounts", "utf8")
    .split("\n")
    .findLast((line) => line.includes(` ${SHARED_MEMORY} `));
  if (!mount?.includes(" tmpfs rw") || mount.includes("noexec")) return false;
  const { bavail, bsize } = fs.statfsSync(SHARED_MEMORY);
  return Math.min(bavail * bsize, freemem()) > ROOM_BYTES;
}

const SCRATCH = hasRoomInMemory() ? SHARED_MEMORY : tmpdir();

export function afterTests(cleanUpOne) {
  cleanUps.push(cleanUpOne);
}

export async function cleanUp() {
  for (const cleanUpOne of cleanUps.splice(0).reverse()) await cleanUpOne();
}

export function temporaryFolder() {
  const folder = fs.realpathSync.native(fs.mkdtempSync(join(SCRATCH, "recipe-test-")));
  afterTests(() => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Starts a server that is closed once the file's tests have run. */
export async function started(starting) {
  const server = await starting;
  afterTests(() => server.close());
  return server;
}

/** Node parses NODE_EXTRA_CA_CERTS at every start, which takes longer than a plan. Only package managers need them. */
function registryCertificates() {
  const extra = process.env.NODE_EXTRA_CA_CERTS;
  if (!extra || !fs.existsSync(extra)) return {};
  const path = join(temporaryFolder(), "certificates.pem");
  fs.writeFileSync(path, [...rootCertificates, fs.readFileSync(extra, "utf8")].join("\n"));
  return { npm_config_cafile: path };
}

export function isolatedEnvironment() {
  const user = temporaryFolder();
  const kept = Object.entries(process.env).filter(([name]) => KEPT.test(name) || OF_THE_SYSTEM.test(name));
  return {
    ...registryCertificates(),
    ...Object.fromEntries(kept.map(([name, value]) => [/^path$/i.test(name) ? "PATH" : name, value])),
    // A proxy of this machine's may be needed for the registry, and never for the servers of a test.
    no_proxy: [process.env.no_proxy ?? process.env.NO_PROXY, "127.0.0.1"].filter(Boolean).join(),
    XDG_CACHE_HOME: join(user, "cache"),
    XDG_CONFIG_HOME: join(user, "config"),
    GITHUB_API_URL: NOWHERE,
    CONTENTFUL_API_URL: NOWHERE,
    REGISTRY_URL: NOWHERE,
    ...GIT_USER,
    npm_config_prefer_offline: "true",
    npm_config_update_notifier: "false",
    npm_config_audit: "false",
    // Without its addresses, installing from a lockfile reads every package's metadata again.
    npm_config_omit_lockfile_registry_resolved: "false",
  };
}
