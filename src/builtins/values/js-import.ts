import * as v from "valibot";
import { sameJson } from "../../core/json.js";
import { defineFileResource } from "../../resource/define.js";
import type { EditContext } from "../../resource/types.js";
import type { Binding } from "../../edit/js-imports.js";
import { lazy } from "../lazy.js";
import { isModuleFile } from "../npm/manifest.js";
import { filled } from "../props.js";

const editor = lazy(() => import("../../edit/js-imports.js"));

const identifier = v.pipe(v.string(), v.regex(/^[\p{L}_$][\p{L}\d_$]*$/u, "Expected a name"));
const member = v.pipe(
  v.string(),
  v.regex(/^[\p{L}_$][\p{L}\d_$]*(?: as [\p{L}_$][\p{L}\d_$]*)?$/u, 'Expected a name, or "name as alias"'),
);
const props = v.object({
  file: filled,
  from: filled,
  default: v.optional(identifier),
  named: v.optional(
    v.pipe(
      v.union([member, v.array(member)]),
      v.transform((names) => [names].flat()),
    ),
  ),
  namespace: v.optional(identifier),
  type: v.optional(v.boolean()),
});
type Props = v.InferOutput<typeof props>;

function bindingsOf({ from, default: main, named = [], namespace, type }: Props): Binding[] {
  const names = [
    ...(main ? [`default as ${main}`] : []),
    ...(namespace ? [`* as ${namespace}`] : []),
    ...named,
  ];
  if (names.length === 0) return [{ from }];
  return names.map((name) => ({
    from,
    imported: name.split(" as ")[0],
    local: name.split(" as ").at(-1),
    isType: type,
  }));
}

export const JsImport = defineFileResource({
  type: "JsImport",
  props,
  prepare: editor.load,
  file: ({ file }) => file,
  id: (given) => [given.from, ...bindingsOf(given).flatMap(({ local }) => local ?? [])].join(" "),
  detail: ({ from }) => `import ${from}`,
  apply(file, given, context: EditContext<Props, Binding[]>) {
    const added = [...(context.previous?.memo ?? [])];
    for (const binding of bindingsOf(given)) {
      const { revision } = file;
      file.text = editor.loaded.addImport(file.text, file.path, binding, isModuleFile(context, file.path));
      if (file.revision !== revision && !added.some((known) => sameJson(known, binding))) added.push(binding);
    }
    if (added.length > 0) context.remember(added);
  },
  revert(file, _given, context) {
    for (const binding of context.previous?.memo?.toReversed() ?? []) {
      const text = editor.loaded.removeImport(file.text, file.path, binding);
      if (binding.local !== undefined && editor.loaded.usesName(text, file.path, binding.local))
        context.note(`the file still uses ${binding.local}, so it stays`);
      else file.text = text;
    }
  },
});
