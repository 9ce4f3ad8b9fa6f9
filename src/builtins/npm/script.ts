import * as v from "valibot";
import { removeValue, setValue } from "../../edit.js";
import { defineFileResource } from "../../provider.js";
import { filled, jsonValue, keyPlace } from "../props.js";
import { jsonEdit } from "../values/json-edit.js";
import { needsValue } from "../values/value-edit.js";

// package.json is committed anyway, so what an edit replaced may be committed too, and any clone can put it back.
const sharesOriginal = true;

export const NPMScript = defineFileResource({
  type: "NPMScript",
  takesOwner: true,
  props: v.pipe(
    v.object({ name: filled, command: v.optional(v.string()), absent: v.optional(v.boolean()), ...keyPlace }),
    v.check(({ command, absent }) => absent === true || command !== undefined, 'needs the prop "command"'),
  ),
  ...jsonEdit,
  file: () => "package.json",
  id: ({ name }) => name,
  detail: ({ name }) => `scripts.${name}`,
  apply(file, { name, command, absent, beforeKey, afterKey }) {
    if (absent) removeValue(file, "json", ["scripts", name], { value: command, sharesOriginal });
    else setValue(file, "json", ["scripts", name], command ?? "", { sharesOriginal, beforeKey, afterKey });
  },
});

export const NPMPackageJson = defineFileResource({
  type: "NPMPackageJson",
  takesOwner: true,
  props: v.pipe(
    v.object({
      name: filled,
      value: v.optional(jsonValue),
      replace: v.optional(v.boolean()),
      absent: v.optional(v.boolean()),
      ...keyPlace,
    }),
    needsValue(),
  ),
  ...jsonEdit,
  file: () => "package.json",
  id: ({ name }) => name,
  apply(file, { name, value, replace, absent, beforeKey, afterKey }) {
    if (absent) return removeValue(file, "json", [name], { value, sharesOriginal });
    const mode = replace ? "replace" : "merge";
    setValue(file, "json", [name], value ?? null, { mode, sharesOriginal, beforeKey, afterKey });
  },
});
