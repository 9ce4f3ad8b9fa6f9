import * as v from "valibot";
import { defineFileResource } from "../../resource/define.js";
import { shareSteps } from "../../edit/values.js";
import type { Draft } from "../../edit/draft.js";
import { filled, jsonValue } from "../props.js";
import {
  applyValue,
  isHollowJson,
  jsonEditor,
  revertValue,
  type ValueContext,
} from "../values/value-edits.js";

const inManifest = {
  file: () => "package.json",

  prepare: jsonEditor.load,
  isBlank: isHollowJson,
  revert: (file: Draft, _props: unknown, context: ValueContext<unknown>) =>
    revertValue(file.document(jsonEditor.loaded.openJson), context),
};

/** package.json is committed anyway, so what an edit replaced may be committed too, and any clone can put it back. */
function sharing(context: ValueContext<unknown>): ValueContext<unknown> {
  return { ...context, remember: (steps) => context.remember(shareSteps(steps)) };
}

export const NPMScript = defineFileResource({
  type: "NPMScript",
  props: v.object({ name: filled, command: v.string() }),
  ...inManifest,
  id: ({ name }) => name,
  detail: ({ name }) => `scripts.${name}`,
  apply: (file, { name, command }, context: ValueContext<{ name: string; command: string }>) =>
    applyValue(file.document(jsonEditor.loaded.openJson), ["scripts", name], command, {}, sharing(context)),
});

export const NPMPackageJson = defineFileResource({
  type: "NPMPackageJson",
  props: v.object({ name: filled, value: jsonValue, replace: v.optional(v.boolean()) }),
  ...inManifest,
  id: ({ name }) => name,
  apply: (file, { name, value, replace }, context: ValueContext<unknown>) =>
    applyValue(
      file.document(jsonEditor.loaded.openJson),
      [name],
      value,
      { mode: replace ? "replace" : "merge" },
      sharing(context),
    ),
});
