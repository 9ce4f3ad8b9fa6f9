// Readers and formatters that are independent of the product's editors.
import { parse } from "@babel/parser";
import postcss from "postcss";
import YAML from "yaml";

function codeAsData(text) {
  const isLayout = (key) => ["start", "end", "loc", "extra"].includes(key);
  const { body } = parse(text, { sourceType: "unambiguous", plugins: ["jsx"] }).program;
  return JSON.stringify(body, (key, value) => {
    if (isLayout(key)) return undefined;
    return value?.type === "JSXText" ? value.value.trim() : value;
  });
}

function componentAsData(text) {
  const [before, script = "", after = ""] = text.split(/<\/?script.*>/);
  return [codeAsData(script), (before + after).match(/\S+/g)];
}

function cssAsData({ nodes, selector, name, params, prop, value, text }) {
  return [selector, name, params?.replaceAll("'", '"'), prop, value, text, nodes?.map(cssAsData)];
}

const json = { read: JSON.parse, format: (text) => `${JSON.stringify(JSON.parse(text), null, 4)}\n` };
const code = { read: codeAsData, format: (text) => text.replaceAll("'", '"').replace(/^ +/gm, "$&$&") };
const FORMATS = {
  json,
  js: code,
  mjs: code,
  jsx: code,
  vue: { ...code, read: componentAsData },
  svelte: { ...code, read: componentAsData },
  css: { ...code, read: (text) => cssAsData(postcss.parse(text)) },
  yml: { read: YAML.parse, format: (text) => YAML.stringify(YAML.parse(text), { indent: 4 }) },
};
const lines = {
  read: (text) => text.split(/\r?\n/).filter(Boolean),
  format: (text) => text.replace(/\r?\n/g, "\r\n"),
};

/** `read` throws for a file that does not parse. */
export function formatOf(path) {
  return FORMATS[path.split(".").at(-1)] ?? lines;
}
