// A path is made of keys and indices. These are the other things that a key can stand for.
import type { ItemSelector, KeyPath } from "../steps.js";

/** Where a path starts in a JavaScript file: at an export, or at an argument of a function that wraps it. */
export interface Root {
  name: string;
  wrapper?: string;
  /** The config itself is argument 0. With none, the path starts at the list of all the arguments. */
  argument?: number;
}

const ROOT_MARK = "\0";

/** Starts a path at a named export of a JavaScript file. */
export function namedExport(name: string): ItemSelector {
  return { match: { $export: name } };
}

export function wrapperArgument(name: string, wrapper: string, argument?: number): ItemSelector {
  return { match: { $export: name, $wrapper: wrapper, $argument: argument?.toString() ?? null } };
}

/** The item that is known by a name, whether it is a string, an object, a pair or a call. */
export function namedItem(name: string): ItemSelector {
  return { match: { $named: name } };
}

/** The options of the call in a list that is known by a name, such as `react()`. */
export function callOptions(name: string): ItemSelector {
  return { match: { $options: name } };
}

/** The item `NAME=value`, or `NAME`. */
export function variableItem(name: string): ItemSelector {
  return { match: { $variable: name } };
}

/** A selector of a root as a key of a resolved path. Undefined for any other selector. */
export function rootKey({ match }: ItemSelector): string | undefined {
  const { $export: name, $wrapper: wrapper, $argument: argument } = match;
  if (typeof name !== "string") return undefined;
  return (
    ROOT_MARK +
    JSON.stringify(wrapper ? { name, wrapper, argument: argument ? Number(argument) : undefined } : { name })
  );
}

/** The root that a first key names, if it names one. */
export function rootOf(key: KeyPath[number] | undefined): Root | undefined {
  const text = typeof key === "object" ? rootKey(key) : key;
  return text?.startsWith(`${ROOT_MARK}{`) ? (JSON.parse(text.slice(1)) as Root) : undefined;
}

export function splitRoot(path: string[]): { root: Root; keys: string[] } {
  const root = rootOf(path[0]);
  return root ? { root, keys: path.slice(1) } : { root: { name: "default" }, keys: path };
}

export function isRoot(path: KeyPath): boolean {
  return path.length === (rootOf(path[0]) ? 1 : 0);
}

/** The path and each of its holders, from the root inwards. */
export function prefixesOf<Key extends KeyPath[number]>(path: Key[]): Key[][] {
  const prefixes = Array.from({ length: path.length + 1 }, (_, length) => path.slice(0, length));
  return rootOf(path[0]) ? prefixes.slice(1) : prefixes;
}

/** In a resolved path, `2()` is the first argument of the call that is item 2. */
export function optionsKey(index: number): string {
  return `${index}()`;
}

export function isOptionsKey(key: string): boolean {
  return /^\d+\(\)$/.test(key);
}
