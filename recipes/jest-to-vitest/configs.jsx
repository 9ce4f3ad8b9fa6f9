import { posix } from "node:path";
import { File, NPMPackageJson, Requires, usePackageJson } from "mdx-recipe";
import { readJson, readScript } from "mdx-recipe/edit";
import { useLoad } from "mdx-recipe/provider";
import { Packages } from "../shared/packages.jsx";
import { If, useFacts } from "../shared/project.jsx";
import { Template } from "../shared/template.jsx";
import { configsInScripts, successorOf } from "./scripts.jsx";
import { translateSettings } from "./settings.js";

/** Empty once the file has been deleted. Its successor is the user's by then, and is not written again. */
function useJestSettings({ file, key }) {
  const { manifest, read } = useFacts();
  return useLoad(`Jest's settings in ${file}`, () => {
    if (key) return manifest[key];
    const text = file && read(file);
    if (text === undefined) return {};
    // What Next's wrapper adds, Vitest does by itself.
    return file.endsWith(".json") ? readJson(text, file) : readScript(text.replace(/\bcreateJestConfig\((\w+)\)/, "$1"), file);
  });
}

function Config({ config: { file, key }, path, children }) {
  const { isApplied } = useFacts();
  const settings = useJestSettings({ file, key });
  const { test, resolve, unknown } = translateSettings(settings, posix.dirname(file ?? "."));
  const hasJsdom = isApplied && usePackageJson().devDependencies?.jsdom;
  return (
    <>
      <Requires that={unknown.length === 0}>
        <p>{file} has settings that this recipe cannot translate: {unknown.join(", ").replace("$code", "code that computes them")}.</p>
        <p>Take them out, run the recipe again, and add their likes to Vitest's config.</p>
      </Requires>
      {(test.environment === "jsdom" || hasJsdom) && <Packages names="jsdom" />}
      <Template path={path} values={() => ({ test: JSON.stringify(test), resolve: JSON.stringify(resolve) })} owner="user">
        {children}
      </Template>
      {key && <NPMPackageJson name={key} absent owner="recipe" />}
      {file && !key && <File path={file} absent owner="recipe" />}
    </>
  );
}

/** Each config of Jest's gives way to one of Vitest's, made from the fenced child. */
export function Configs({ children }) {
  const project = useFacts();
  const main = project.configOf("jest") ?? {};
  const others = configsInScripts(project).filter((file) => file !== main.file);
  return (
    <>
      <If ui="react"><Packages names="@vitejs/plugin-react" /></If>
      <Config config={main} path="vitest.config.__js__">{children}</Config>
      {others.map((file) => <Config key={file} config={{ file }} path={successorOf(file, project)}>{children}</Config>)}
    </>
  );
}
