// Changes to JSON, YAML and JavaScript configs.
import type { Json } from "../../core/json.js";
import { editor, loadEditors, readJson, readScript } from "../../edit/editors.js";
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

const KINDS: ConfigKind[] = [
  {
    name: /\.(?:jsonc?|webmanifest|code-workspace)$|(?:^|\/)\.\w+rc$/i,
    component: "JsonValue",
    read: readJson,
  },
  { name: /\.ya?ml$/i, component: "YamlValue", read: readYaml },
  { name: /(?:[.-]config|(?:^|\/)\.\w+rc)\.[cm]?[jt]s$/i, component: "JsConfig", read: readScript },
];

export function valueElement(component: string, file: string, { path, props }: ValueEdit): Element {
  return editOf(file, component, { path: pathProp(path), ...props });
}

export async function proposeValues(path: string, before: string, after: string): Promise<Proposal[]> {
  const kind = KINDS.find(({ name }) => name.test(path));
  if (!kind) return [];
  const [earlier, later] = [await kind.read(before, path), await kind.read(after, path)];
  return valueEdits([], earlier as Json, later as Json)
    .filter((edits) => edits.every((edit) => edit.path.length > 0 || !isWhole(edit)))
    .map((edits) => ({ elements: edits.map((edit) => valueElement(kind.component, path, edit)) }));
}

/** To set the whole document would drop what another project has in it, where a patch refuses. */
function isWhole({ props }: ValueEdit): boolean {
  const isAboutItem =
    props["append"] ?? props["prepend"] ?? props["after"] ?? (props["absent"] && props["value"]);
  return isAboutItem === undefined;
}
