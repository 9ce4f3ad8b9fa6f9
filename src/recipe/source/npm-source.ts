import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { list } from "tar";
import { limits, tooLarge } from "../../core/limits.js";
import { fieldOf, RecipeError } from "../../core/problem.js";
import { runOrFail } from "../../core/run-program.js";
import { filesBelow } from "./list-folder.js";
import { projectNpmrc } from "./npm-config.js";
import type { ListedFile, Source, SourceLookup } from "./source.js";

const SPEC = /^npm:((?:@[\w.-]+\/)?\w[\w.-]*)(?:@([\w.^~<>=*| +-]+))?(?:\/(.+))?$/;

/** `npm pack` knows the user's registry and credentials, and runs none of the package's code. Files stay in memory. */
async function fetchPackage(
  request: string,
  { root, env, signal }: SourceLookup,
): Promise<{ files: Map<string, Buffer>; listing: ListedFile[] }> {
  const folder = mkdtempSync(join(tmpdir(), "recipe-npm-"));
  try {
    // With a package.json the folder is a project to npm, which then looks no further up for its settings.
    writeFileSync(join(folder, "package.json"), "{}");
    writeFileSync(join(folder, ".npmrc"), projectNpmrc(root, env), { mode: 0o600 });
    await runOrFail(
      "npm",
      [
        "pack",
        request,
        "--ignore-scripts",
        "--dry-run=false",
        "--pack-destination=.",
        "--workspaces=false",
        "--loglevel=error",
      ],
      {
        cwd: folder,
        env,
        signal,
      },
    );
    const files = new Map<string, Buffer>();
    const listing: ListedFile[] = [];
    let size = 0;
    list({
      file: join(folder, readdirSync(folder).find((name) => name.endsWith(".tgz")) ?? ""),
      sync: true,
      onReadEntry(entry) {
        size += entry.size;
        if (size > limits.downloadBytes) throw tooLarge(request, limits.downloadBytes);
        const chunks: Buffer[] = [];
        entry.on("data", (chunk) => chunks.push(chunk));
        const location = entry.path.replace(/^[^/]*/, "");
        if (entry.type === "File") entry.on("end", () => files.set(location, Buffer.concat(chunks)));
        if (entry.type !== "Directory")
          listing.push({ path: location.slice(1), isExecutable: Boolean((entry.mode ?? 0) & 0o100) });
      },
    });
    return { files, listing };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function chooseEntry(
  files: Map<string, Buffer>,
  manifest: unknown,
  file: string | undefined,
): string | undefined {
  const named = file
    ? [file, `${file}.mdx`]
    : [fieldOf(manifest, "recipe"), fieldOf(manifest, "main"), "recipe.mdx", "index.mdx"];
  const atTop = [...files.keys()].filter((path) => /^\/[^/]+\.mdx$/.test(path));
  const candidates = named
    .map((name) => posix.join("/", String(name)))
    .concat(!file && atTop.length === 1 ? atTop : []);
  return candidates.find((path) => path.endsWith(".mdx") && files.has(path));
}

export async function npmSource(id: string, spec: string, lookup: SourceLookup): Promise<Source> {
  const [, name, range = "latest", file] = SPEC.exec(spec) ?? [];
  if (!name)
    throw new RecipeError(`"${spec}" does not name an npm package.`, {
      hint: "Write npm:package[@version][/file].",
    });
  const { files, listing } = await fetchPackage(`${name}@${range}`, lookup);
  const manifest: unknown = JSON.parse(files.get("/package.json")?.toString() ?? "{}");
  const release = `npm:${name}@${String(fieldOf(manifest, "version"))}`;
  const entry = chooseEntry(files, manifest, file);
  if (!entry) {
    const recipes = [...files.keys()].filter((path) => path.endsWith(".mdx")).slice(0, 10);
    throw new RecipeError(`${release} has no ${file ?? "recipe.mdx"}.`, {
      hint:
        recipes.length > 0
          ? `Name one of: ${recipes.map((path) => `npm:${name}${path}`).join(", ")}`
          : "It holds no .mdx file.",
    });
  }
  return {
    id,
    spec,
    resolved: release + entry,
    entry,
    join: (from, path) => posix.join(posix.dirname(from), path),
    display: (location) => `npm:${name}${location}`,
    list: async (location) => filesBelow(location, listing),
    async read(location, limit) {
      if ((files.get(location)?.length ?? 0) > limit) throw tooLarge(location, limit);
      return files.get(location);
    },
  };
}
