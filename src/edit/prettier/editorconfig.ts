import { matchesGlob } from "./globs.js";
import type { Style } from "./printer.js";

export type Properties = Record<string, string>;

/** What one `.editorconfig` says of the file at `path` from its folder. */
export function readEditorconfig(text: string, path: string): { properties: Properties; isRoot: boolean } {
  const preamble: Properties = {};
  const properties: Properties = {};
  let section = preamble;
  for (const line of text.split(/\r\n?|\n/)) {
    const glob = /^\s*\[(.+)\]\s*(?:[#;].*)?$/.exec(line)?.[1];
    // There, `**.js` crosses folders too.
    if (glob) section = matchesGlob(path, glob.replace(/\*\*(?=\.)/g, "**/*")) ? properties : {};
    const [, key, value] = /^\s*(\w+)\s*=\s*(\w+)/.exec(line.toLowerCase()) ?? [];
    if (key && value) section[key] = value;
  }
  return { properties, isRoot: preamble["root"] === "true" };
}

/** The options that Prettier takes from them. */
export function styleFromEditorconfig(properties: Properties): Style {
  const { indent_style: indent, indent_size: size, tab_width: tab, max_line_length: width } = properties;
  const style: Style = {};
  if (indent === "space" || indent === "tab") style["useTabs"] = indent === "tab";
  if (size === "tab") style["useTabs"] = true;
  const tabWidth = indent === "space" ? Number(size) || Number(tab) : Number(tab) || Number(size);
  if (tabWidth) style["tabWidth"] = tabWidth;
  if (width === "off" || Number(width)) style["printWidth"] = Number(width) || Number.MAX_SAFE_INTEGER;
  return style;
}
