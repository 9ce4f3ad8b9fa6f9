import * as v from "valibot";
import { isCode, wrapExport } from "../../edit.js";
import { defineFileResource, type Json } from "../../provider.js";
import { code } from "../code.js";
import { codeValue, exportName, filled } from "../props.js";
import { inLocalNames } from "../script/local-names.js";
import { editConfig, jsEdit, type WithImports, withImports } from "./edit-config.js";

const props = v.object({
  file: filled,
  with: v.pipe(
    v.string(),
    v.regex(
      /^[\p{L}_$][\p{L}\d_$]*(?:\.[\p{L}_$][\p{L}\d_$]*)*(?:\([^]*\))?$/u,
      'Expected the name of a function, or a call that makes one, as in "withMdx({})"',
    ),
  ),
  args: v.optional(v.array(codeValue, "Expected a list of the arguments that follow the config")),
  export: v.optional(exportName),
});
type Props = v.InferOutput<typeof props>;

/** Code among the arguments is part of the name, so that several hooks can join one `sequence()`. */
function label({ with: callee, export: name = "default", args = [] }: Props): string {
  const handlers = args.flatMap((argument) =>
    isCode(argument) ? (/^[\w$.]+/.exec(argument.$code) ?? []) : [],
  );
  return `${callee.replace(/\([^]*/, "")}(${[name === "default" ? "…" : name, ...handlers].join(", ")})`;
}

export const JsWrap = defineFileResource<v.InferInput<typeof props>, Props, WithImports<Props>>({
  type: "JsWrap",
  takesOwner: true,
  props,
  ...jsEdit,
  file: ({ file }) => file,
  id: label,
  load: (context, given, path) => withImports(context, path, given, [code(given.with), given.args]),
  apply(file, given, context) {
    const [callee, ...args] = inLocalNames(
      file,
      [code(given.with), ...(given.args ?? [])],
      given.imports,
    ) as Json[];
    const name = isCode(callee) ? callee.$code : given.with;
    editConfig(file, context, () => wrapExport(file, name, { args, exportName: given.export }), {
      instruction: `Wrap ${given.export ?? "the config"} by hand`,
      snippet: (document) =>
        `${name}(${[given.export ?? "config", ...args.map((one) => document.printCode(one))].join(", ")})`,
    });
  },
});
