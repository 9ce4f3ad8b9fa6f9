import { posix } from "node:path";
import { Css, JsImport, JsonValue, Requires, useInput } from "mdx-recipe";
import { readJson } from "mdx-recipe/edit";
import { useLoad } from "mdx-recipe/provider";
import { useFacts } from "../shared/project.jsx";
import { Template } from "../shared/template.jsx";

const SVELTE_LAYOUT = "src/routes/+layout.svelte";
const LAYOUT_4 = "<slot />\n";
const LAYOUT_5 = "<script>\n  let { children } = $props();\n</script>\n\n{@render children()}\n";

function InAngularBuild({ file }) {
  const { read } = useFacts();
  const { projects = {} } = useLoad("angular.json", () => readJson(read("angular.json") ?? "{}", "angular.json")) ?? {};
  const [name, { architect } = {}] = Object.entries(projects).find(([, { projectType }]) => projectType === "application") ?? [];
  const path = ["projects", name, architect ? "architect" : "targets", "build", "options", "styles"];
  if (name) return <JsonValue file="angular.json" path={path} value={file} prepend owner="shared" />;
  return <Requires that={false}>This project has no application in angular.json to load {file}.</Requires>;
}

function isImportedIn(project, folder, name) {
  return project.list(folder).some((entry) => {
    const path = posix.join(folder, entry);
    if (entry.endsWith("/")) return entry !== "node_modules/" && isImportedIn(project, path, name);
    return /\.(?:astro|vue|svelte|[jt]sx?)$/.test(entry) && project.read(path)?.includes(`/${name}`);
  });
}

/** A stylesheet that nothing loads has no effect. */
function Load({ file }) {
  const project = useFacts();
  const { framework, entry = framework === "sveltekit" ? SVELTE_LAYOUT : undefined, has, uses } = project;
  if (framework === "angular") return <InAngularBuild file={file} />;
  if (!entry)
    return (
      <Requires that={isImportedIn(project, project.sourceFolder, posix.basename(file))}>
        <p>No module that every page loads was found, so nothing would load {file}.</p>
        <p>Name a stylesheet that your pages import, with --input stylesheet=PATH.</p>
      </Requires>
    );
  const from = posix.relative(posix.dirname(entry), file).replace(/^(?!\.\.\/)/, "./");
  return (
    <>
      {!has(entry) && <Template path={entry} owner="user"><pre>{uses("svelte", "<5") ? LAYOUT_4 : LAYOUT_5}</pre></Template>}
      <JsImport file={entry} from={from} owner="shared" />
    </>
  );
}

export function Stylesheet() {
  const { stylesheet, entry, sourceFolder, framework, has } = useFacts();
  const folder = framework === "next" && entry?.includes("app/") ? posix.dirname(entry) : sourceFolder;
  // Tailwind does not run on Sass or Less, so beside those it has a file of its own.
  const found = stylesheet ?? (entry ? undefined : ["src/styles/global.css"].find(has));
  const suggested = found?.endsWith(".css") ? found : posix.join(folder, "tailwind.css");
  const validate = (path) => /\.(?:css|pcss|postcss)$/.test(path) || "Give a .css file.";
  const file = posix.normalize(useInput("stylesheet", { label: "The stylesheet that your app loads", default: suggested, validate }));
  return (
    <>
      <Css file={file} content={'@import "tailwindcss";'} owner="shared" />
      {file !== stylesheet && <Load file={file} />}
    </>
  );
}
