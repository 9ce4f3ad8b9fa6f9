// Readers and formatters that are independent of the product's editors.
import { parse } from "@babel/parser";
import YAML from "yaml";

function codeAsData(text) {
  const isLayout = (key) => ["start", "end", "loc", "extra"].includes(key);
  const { body } = parse(text, { sourceType: "unambiguous" }).program;
  return JSON.stringify(body, (key, value) => (isLayout(key) ? undefined : value));
}

const json = { read: JSON.parse, format: (text) => `${JSON.stringify(JSON.parse(text), null, 4)}\n` };
const code = { read: codeAsData, format: (text) => text.replaceAll("'", '"').replace(/^ +/gm, "$&$&") };
const FORMATS = {
  json,
  js: code,
  mjs: code,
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
