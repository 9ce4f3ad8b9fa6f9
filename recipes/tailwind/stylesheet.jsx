import { posix } from "node:path";
import { Css, JsImport, JsonValue, Requires, useInput } from "mdx-recipe";
import { useFacts } from "../shared/project.jsx";
import { Template } from "../shared/template.jsx";

const SVELTE_LAYOUT = "src/routes/+layout.svelte";
const LAYOUT_4 = "<slot />\n";
const LAYOUT_5 = "<script>\n  let { children } = $props();\n</script>\n\n{@render children()}\n";

function InAngularBuild({ file }) {
  const { projects = {} } = JSON.parse(useFacts().read("angular.json") ?? "{}");
  const [name, { architect } = {}] = Object.entries(projects).find(([, { projectType }]) => projectType === "application") ?? [];
  const path = ["projects", name, architect ? "architect" : "targets", "build", "options", "styles"];
  if (name) return <JsonValue file="angular.json" path={path} value={file} prepend owner="shared" />;
  return <Requires that={false}>This project has no application in angular.json to load {file}.</Requires>;
}

/** A stylesheet that nothing loads has no effect. */
function Load({ file }) {
  const { framework, entry = framework === "sveltekit" ? SVELTE_LAYOUT : undefined, has, uses } = useFacts();
  if (framework === "angular") return <InAngularBuild file={file} />;
  if (!entry)
    return (
      <Requires that={false}>
        <p>No module that every page loads was found, so nothing would load {file}.</p>
        <p>Import a stylesheet from your entry or your root layout, and run the recipe again.</p>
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
  const { stylesheet, entry, sourceFolder, framework } = useFacts();
  const folder = framework === "next" && entry?.includes("app/") ? posix.dirname(entry) : sourceFolder;
  // Tailwind does not run on Sass or Less, so beside those it has a file of its own.
  const suggested = stylesheet?.endsWith(".css") ? stylesheet : posix.join(folder, "tailwind.css");
  const validate = (path) => /\.(?:css|pcss|postcss)$/.test(path) || "Give a .css file.";
  const file = posix.normalize(useInput("stylesheet", { label: "The stylesheet that your app loads", default: suggested, validate }));
  return (
    <>
      <Css file={file} content={'@import "tailwindcss";'} owner="shared" />
      {file !== stylesheet && <Load file={file} />}
    </>
  );
}
