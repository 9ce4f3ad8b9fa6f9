import * as v from "valibot";
import { addImport, loadEditors, removeImport } from "../../edit.js";
import { defineFileResource } from "../../provider.js";
import { isModuleFile } from "../npm/manifest.js";
import { filled } from "../props.js";
import { bindingsOf, canStandFor } from "../script/local-names.js";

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
  before: v.optional(filled),
  after: v.optional(filled),
  absent: v.optional(v.boolean()),
});

export const JsImport = defineFileResource({
  type: "JsImport",
  takesOwner: true,
  props,
  prepare: () => loadEditors("imports"),
  file: ({ file }) => file,
  id: (given) => [given.from, ...bindingsOf(given).flatMap(({ local }) => local ?? [])].join(" "),
  detail: ({ from, absent }) => `${absent ? "no " : ""}import ${from}`,
  apply(file, given, context) {
    if (given.absent) {
      for (const binding of bindingsOf(given)) removeImport(file, binding, context);
      return;
    }
    file.steps.takeBack(file.steps.earlier.filter(({ kind }) => kind === "unimport"));
    const isModule = isModuleFile(context, file.path);
    for (const binding of bindingsOf(given)) {
      const acceptsName = (name: string): boolean => canStandFor(context, file.path, name, binding);
      addImport(file, binding, { isModule, acceptsName, before: given.before, after: given.after });
    }
  },
});
