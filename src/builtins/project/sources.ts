import { posix } from "node:path";
import { readJson } from "../../edit.js";
import { isObject } from "../../provider.js";
import { fieldAt } from "../npm/manifest.js";
import type { FolderView, ProjectFacts } from "./facts.js";

type Sources = Pick<ProjectFacts, "sourceFolder" | "entry" | "stylesheet">;
type Signs = FolderView & Pick<ProjectFacts, "framework" | "bundler" | "scripts" | "manifest">;

const EXTENSIONS = ["tsx", "ts", "jsx", "js", "mts", "mjs", "cjs"];
const STYLESHEET = /(?<!\.module)\.(?:css|pcss|postcss|scss|sass|less)$/;
const BARE_IMPORT = /^[ \t]*import\s*["']([^"']+)["']/gm;
const USUAL_ENTRIES = [
  "src/main",
  "src/index",
  "src/server",
  "src/app",
  "index",
  "server",
  "app",
  "lib/index",
];

/** The layout around every page, by framework. */
const LAYOUTS: Partial<Record<NonNullable<ProjectFacts["framework"]>, string[]>> = {
  next: ["app/layout", "src/app/layout", "pages/_app", "src/pages/_app"],
  sveltekit: ["src/routes/+layout.svelte"],
  nuxt: ["app/app.vue", "app.vue"],
  astro: ["src/layouts/Layout.astro", "src/layouts/BaseLayout.astro"],
  "react-router": ["app/root"],
  remix: ["app/root"],
  gatsby: ["gatsby-browser"],
};

function firstFile({ read }: FolderView, stems: string[]): string | undefined {
  return stems
    .flatMap((stem) => [stem, ...EXTENSIONS.map((extension) => `${stem}.${extension}`)])
    .map((path) => posix.normalize(path))
    .find((path) => read(path) !== undefined);
}

/** What index.html loads from the project's sources. Files in `public/` are served as they are. */
function loadedByPage(view: FolderView, tags: RegExp): string[] {
  const page = (view.read("index.html") ?? "").replaceAll(/<!--[^]*?-->/g, "");
  return [...page.matchAll(tags)].map(([, path = ""]) => posix.join(".", path)).filter(view.has);
}

async function angularOptions(view: FolderView): Promise<Record<string, unknown>> {
  const projects = fieldAt(await readJson(view.read("angular.json") ?? "", "angular.json"), "projects");
  const application = Object.values(isObject(projects) ? projects : {}).find(
    (project) => fieldAt(project, "projectType") === "application",
  );
  const options = fieldAt(
    fieldAt(application, "architect") ?? fieldAt(application, "targets"),
    "build",
    "options",
  );
  return isObject(options) ? options : {};
}

/** A start script or `main` may name what a build writes, so the usual sources come before a file of `dist/`. */
function entryOf(signs: Signs): string | undefined {
  const layouts = signs.framework && LAYOUTS[signs.framework];
  if (layouts) return firstFile(signs, layouts);
  const [ofPage] = loadedByPage(signs, /<script\b[^>]*\bsrc=["']([^"']+)/g);
  const started = /^(?:node|nodemon|tsx|ts-node|bun)\s(?:.*\s)?([\w./-]+)$/.exec(
    signs.scripts["start"] ?? "",
  );
  const named = [started?.[1], signs.manifest["main"]].filter(
    (path): path is string => typeof path === "string" && !/^(?:\.\/)?(?:dist|build|out|lib)\//.test(path),
  );
  return ofPage ?? firstFile(signs, [...named, ...USUAL_ENTRIES]);
}

function importedStylesheets(view: FolderView, entry: string): string[] {
  return [...(view.read(entry) ?? "").matchAll(BARE_IMPORT)].flatMap(([, from = ""]) => {
    if (from.startsWith(".")) return [posix.join(posix.dirname(entry), from)];
    // The usual aliases stand for the sources or for the root.
    const [, alias, rest = ""] = /^([@~]|\$lib)\/(.*)/.exec(from) ?? [];
    if (alias === "$lib") return [`src/lib/${rest}`];
    return alias ? [`src/${rest}`, `app/${rest}`, rest] : [];
  });
}

function sourceFolderOf({ has, framework }: Signs, entry: string | undefined): string {
  if (has("src")) return "src";
  const [first = ".", ...rest] = (entry ?? "").split("/");
  if (entry === undefined) return "src";
  return rest.length > 0 && first !== "bin" && framework !== "next" ? first : ".";
}

export async function findSources(signs: Signs): Promise<Sources> {
  const { browser, main, styles } = signs.framework === "angular" ? await angularOptions(signs) : {};
  const configured = browser ?? main;
  const entry = typeof configured === "string" ? configured : entryOf(signs);
  const loaded = [
    ...[styles].flat().map((style) => String(isObject(style) ? style["input"] : style)),
    ...(entry ? importedStylesheets(signs, entry) : []),
    ...loadedByPage(signs, /<link\b[^>]*\bhref=["']([^"']+)/g),
  ];
  const own = loaded.filter((path) => STYLESHEET.test(path) && !path.includes("node_modules/"));
  return { sourceFolder: sourceFolderOf(signs, entry), entry, stylesheet: own.find(signs.has) };
}
