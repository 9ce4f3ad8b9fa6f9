import * as v from "valibot";
import { setValue } from "../../edit.js";
import { defineFileResource } from "../../provider.js";
import { filled, jsonValue } from "../props.js";
import { jsonEdit } from "../values/json-edit.js";

// package.json is committed anyway, so what an edit replaced may be committed too, and any clone can put it back.
const sharesOriginal = true;

export const NPMScript = defineFileResource({
  type: "NPMScript",
  takesOwner: true,
  props: v.object({ name: filled, command: v.string() }),
  ...jsonEdit,
  file: () => "package.json",
  id: ({ name }) => name,
  detail: ({ name }) => `scripts.${name}`,
  apply: (file, { name, command }) => setValue(file, "json", ["scripts", name], command, { sharesOriginal }),
});

export const NPMPackageJson = defineFileResource({
  type: "NPMPackageJson",
  takesOwner: true,
  props: v.object({ name: filled, value: jsonValue, replace: v.optional(v.boolean()) }),
  ...jsonEdit,
  file: () => "package.json",
  id: ({ name }) => name,
  apply: (file, { name, value, replace }) =>
    setValue(file, "json", [name], value, { mode: replace ? "replace" : "merge", sharesOriginal }),
});
