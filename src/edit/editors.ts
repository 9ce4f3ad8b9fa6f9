import type { Draft } from "./draft.js";
import type { JsDocument } from "./js/js-document.js";
import type { Format, Step } from "./steps.js";
import type { ValueDocument } from "./values/document.js";

// The parsers are slow to load, so each waits until a file needs it.
const loaders = {
  json: () => import("./json/json-document.js"),
  yaml: () => import("./yaml/yaml-document.js"),
  js: () => import("./js/js-document.js"),
  imports: () => import("./script/js-imports.js"),
  jsx: () => import("./script/jsx.js"),
  css: () => import("./css/css-document.js"),
};

export type EditorName = keyof typeof loaders;
type Editors = { [Name in EditorName]: Awaited<ReturnType<(typeof loaders)[Name]>> };

const loaded: Partial<Editors> = {};

/** For a definition's `prepare`. Editing itself never waits. */
export async function loadEditors(...names: EditorName[]): Promise<void> {
  for (const name of names) if (!loaded[name]) Object.assign(loaded, { [name]: await loaders[name]() });
}

export function editor<Name extends EditorName>(name: Name): Editors[Name] {
  const module = loaded[name];
  if (module) return module;
  throw new Error(
    `The ${name} editor is not loaded. Give the definition \`prepare: () => loadEditors("${name}")\`.`,
  );
}

/** The editors that it takes to revert a step. */
export function editorsFor(step: Step): EditorName[] {
  if ("format" in step) return [step.format];
  if (step.kind === "css" || step.kind === "jsx") return [step.kind];
  return ["import", "unimport", "script"].includes(step.kind) ? ["imports"] : [];
}

export function openDocument(file: Draft, format: "js"): JsDocument;
export function openDocument(file: Draft, format: Format): ValueDocument;
export function openDocument(file: Draft, format: Format): ValueDocument {
  if (format === "json") return file.document(editor("json").openJson);
  if (format === "yaml") return file.document(editor("yaml").openYaml);
  const document = file.document(editor("js").openJs);
  document.isWrapper = (callee) =>
    file.hasSteps && file.steps.isWrittenByOther({ kind: "call", format, path: [], callee });
  return document;
}

/** Reads JSON as the editor does, with comments and trailing commas. An error names the file and the line. */
export async function readJson(text: string, file: string): Promise<unknown> {
  await loadEditors("json");
  return editor("json").parseJson(text, file);
}

/** Reads what a script exports, and runs none of it. What is computed comes as `code("…")`. */
export async function readScript(text: string, file: string): Promise<unknown> {
  await loadEditors("js");
  return editor("js").openJs(text, file).read([]);
}
