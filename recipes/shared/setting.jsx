import { JsConfig, JsonValue, Requires, YamlValue } from "mdx-recipe";
import { useFacts } from "./project.jsx";

function editorFor(file, text = "") {
  if (/\.[cm]?[jt]s$/.test(file)) return JsConfig;
  if (/\.(?:toml|json5)$/.test(file)) return undefined;
  // A file such as .prettierrc may be either.
  return /\.ya?ml$/.test(file) || /^\s*[^\s{/]/.test(text) ? YamlValue : JsonValue;
}

/** A value in a tool's config, wherever the project keeps that. With none, `file` is made. */
export function Setting({ tool, file: fallback, path, ...edit }) {
  const project = useFacts();
  const { file, key } = project.configOf(tool) ?? { file: fallback };
  const Editor = file.startsWith("../") ? undefined : editorFor(file, project.read(file));
  if (Editor) return <Editor file={file} path={[...(key ? [key] : []), ...path]} owner="shared" {...edit} />;
  const wanted = JSON.stringify(edit.value);
  return (
    <Requires that={project.read(file).includes(edit.value)}>
      <p>The config of {tool} is {file}, which this recipe cannot edit.</p>
      <p>Add {wanted} to its {path.join(".")}, and run the recipe again.</p>
    </Requires>
  );
}
