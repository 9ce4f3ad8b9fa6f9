// Changes to JSON, YAML and JavaScript configs.
import type { Json } from "../../core/json.js";
import { editor, loadEditors, readJson } from "../../edit/editors.js";
import { isCode } from "../../edit/values/document.js";
import { editOf, type Element, type Proposal } from "../element.js";
import { pathProp, type ValueEdit, valueEdits } from "./values.js";

interface ConfigKind {
  name: RegExp;
  component: string;
  read(text: string, path: string): Promise<unknown>;
}

async function readYaml(text: string, path: string): Promise<unknown> {
  await loadEditors("yaml");
  return editor("yaml").openYaml(text, path).read([]);
}

async function readExport(text: string, path: string): Promise<unknown> {
  await loadEditors("js");
  return editor("js").openJs(text, path).readAsGiven([]);
}

const DATA_KINDS: ConfigKind[] = [
  {
    name: /\.(?:jsonc?|webmanifest|code-workspace)$|(?:^|\/)\.\w+rc$/i,
    component: "JsonValue",
    read: readJson,
  },
  { name: /\.ya?ml$/i, component: "YamlValue", read: readYaml },
];
const SCRIPT_KIND = {
  name: /(?:[.-]config|(?:^|\/)\.\w+rc)\.[cm]?[jt]s$/i,
  component: "JsConfig",
  read: readExport,
};

export function valueElement(component: string, file: string, { path, props }: ValueEdit): Element {
  return editOf(file, component, { path: pathProp(path), ...props });
}

/** To set a whole document or a block of code would drop what another project has in it, where a patch refuses. */
function isTooBroad({ path, props: { value, append, prepend, after, absent } }: ValueEdit): boolean {
  if ((append ?? prepend ?? after ?? (absent && value)) !== undefined) return false;
  return path.length === 0 || (isCode(value) && value.$code.includes("\n"));
}

export async function proposeValues(path: string, before: string, after: string): Promise<Proposal[]> {
  const kind = [...DATA_KINDS, SCRIPT_KIND].find(({ name }) => name.test(path));
  if (!kind) return [];
  const [earlier, later] = [await kind.read(before, path), await kind.read(after, path)];
  return valueEdits([], earlier as Json, later as Json)
    .filter((edits) => !edits.some(isTooBroad))
    .map((edits) => ({ elements: edits.map((edit) => valueElement(kind.component, path, edit)) }));
}

/** All that a JSON or YAML file means, with its keys in their order. Undefined for any other file. */
export function readData(path: string, text: string): Promise<unknown> | undefined {
  return DATA_KINDS.find(({ name }) => name.test(path))?.read(text, path);
}
