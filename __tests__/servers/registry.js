import { createHash } from "node:crypto";
import fs from "node:fs";
import { dirname, join } from "node:path";
import { create } from "tar";
import { temporaryFolder } from "../support/environment.js";
import { Reply, serve } from "./server.js";

/** Some package managers refuse a release that is only hours old. */
const LONG_AGO = "2020-01-01T00:00:00.000Z";

function tarballOf(files) {
  const cwd = temporaryFolder();
  for (const [path, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(cwd, "package", path)), { recursive: true });
    fs.writeFileSync(join(cwd, "package", path), content);
  }
  create({ cwd, file: join(cwd, "package.tgz"), gzip: true, sync: true, portable: true }, ["package"]);
  return fs.readFileSync(join(cwd, "package.tgz"));
}

/** An npm registry on loopback. With a `token`, it answers nobody who lacks it. */
export async function startRegistry({ token } = {}) {
  const documents = new Map();
  const server = await serve(({ path, headers }) => {
    if (token && headers.authorization !== `Bearer ${token}`)
      return new Reply(401, { error: "Unauthorized" });
    return documents.get(decodeURIComponent(path)) ?? new Reply(404, { error: "Not found" });
  });
  return {
    ...server,
    /** The last version that is published is `latest`. */
    publish(manifest, files = {}) {
      const { name, version } = manifest;
      const bytes = tarballOf({
        "package.json": JSON.stringify(manifest),
        "index.js": `module.exports = "${version}";`,
        ...files,
      });
      const path = `/${name}/-/${name.replace(/.*\//, "")}-${version}.tgz`;
      const dist = {
        tarball: server.url + path,
        shasum: createHash("sha1").update(bytes).digest("hex"),
        integrity: `sha512-${createHash("sha512").update(bytes).digest("base64")}`,
      };
      const { versions, time } = documents.get(`/${name}`) ?? {};
      documents.set(path, bytes);
      documents.set(`/${name}`, {
        name,
        "dist-tags": { latest: version },
        versions: { ...versions, [version]: { ...manifest, dist } },
        time: { created: LONG_AGO, modified: LONG_AGO, ...time, [version]: LONG_AGO },
      });
    },
  };
}
