// What a node is about (its key), and what it says about that (its fingerprint).
import { plainCondition, plainSelectors, plainValue } from "./spelling.js";
import { isSpace, splitAt, valueTokens } from "./tokens.js";
import { type CssNode, isCode, lineageOf } from "./tree.js";
import { remembered } from "../../core/collections.js";

const CONDITIONS = new Set(["media", "supports", "container"]);
/** The at-rules whose blocks add up when they are repeated. Any other block is one whole. */
const GROUPS = new Set([
  ...CONDITIONS,
  "layer",
  "scope",
  "starting-style",
  "page",
  "view-transition",
  "theme",
  "utility",
  "variant",
]);
/** At-rules that define a name, so that a second one for that name takes the place of the first. */
const DEFINITIONS =
  /^(?:(?:-\w+-)?keyframes|property|counter-style|font-palette-values|position-try|custom-(?:variant|media|selector)|mixin|function)$/;
/** What an import may have besides its address and still load the file under the same conditions. */
const IMPORT_OPTION = /^(?:layer|source|prefix|theme|important|reference)\b/i;
/** The descriptors that tell one face from another, each with its default. */
const FACE = {
  "font-family": "",
  "font-style": "normal",
  "font-weight": "400",
  "font-stretch": "normal",
  "unicode-range": "",
};

/** In lower case, and empty if the node is no at-rule. */
export function atNameOf({ code }: CssNode): string {
  return /^@([\w-]+)/.exec(code)?.[1]?.toLowerCase() ?? "";
}

function paramsOf({ code }: CssNode): string {
  return code.replace(/^@[\w-]+/, "").trim();
}

export function isCondition(node: CssNode): boolean {
  return CONDITIONS.has(atNameOf(node));
}

/** Whether content is merged into such a block, entry by entry. Each layer with no name is a layer by itself. */
export function isGroup(node: CssNode): boolean {
  if (node.kind !== "block") return false;
  const name = atNameOf(node);
  return name === "layer" ? paramsOf(node) !== "" : name === "" || GROUPS.has(name);
}

function valueOf({ code }: CssNode): string {
  return plainValue(code.slice(code.indexOf(":") + 1));
}

export function isImportant(node: CssNode): boolean {
  return node.kind === "declaration" && /!\s*important\s*$/i.test(node.code);
}

export function isApply(node: CssNode): boolean {
  return atNameOf(node) === "apply";
}

/** Sorted, as Tailwind's plugin for Prettier reorders them. */
export function classesOf(node: CssNode): string[] {
  return paramsOf(node).replaceAll("'", '"').split(/\s+/).sort();
}

/** Whether it loads another file, which one of its kind does for all. */
export function isLoader(node: CssNode): boolean {
  return ["import", "use", "plugin"].includes(atNameOf(node));
}

/** What a loader loads, and the options that it does so with. */
function loadedBy(node: CssNode): { subject: string; options: string[] } {
  const tokens = valueTokens(paramsOf(node));
  if (atNameOf(node) !== "import") {
    const [subject = "", ...options] = splitAt(tokens, (token) => token === "with").map((part) =>
      plainValue(part.join("")),
    );
    return { subject, options };
  }
  const [address = "", ...rest] = splitAt(tokens, isSpace).map((part) => part.join(""));
  const file = plainValue(address).replace(/^url\( ([^]*) \)$/, "$1");
  const conditions = plainCondition(rest.filter((part) => !IMPORT_OPTION.test(part)).join(" "));
  const options = rest.filter((part) => IMPORT_OPTION.test(part)).map(plainValue);
  return { subject: `${file} ${conditions}`.trim(), options: options.sort() };
}

function plainHead(node: CssNode): string {
  const name = atNameOf(node);
  if (name === "") return node.kind === "block" ? selectorsOf(node).join(", ") : plainValue(node.code);
  if (isApply(node)) return `@apply ${classesOf(node).join(" ")}`;
  if (isLoader(node)) {
    const { subject, options } = loadedBy(node);
    return [`@${name}`, subject, ...options].join(" ");
  }
  const params = paramsOf(node);
  if (name === "scope") return `@scope ${plainSelectors(params).join(", ")}`;
  const areWords = name === "theme" && /^[a-z\s]*$/.test(params);
  if (areWords) return `@theme ${params.split(/\s+/).sort().join(" ")}`.trim();
  return `@${name} ${isCondition(node) ? plainCondition(params) : plainValue(params)}`.trim();
}

/** The same text for nodes that differ only in what a formatter changes. */
export function fingerprintOf(node: CssNode): string {
  if (node.kind === "declaration") return `${keyOf(node)}: ${valueOf(node)}`;
  if (node.kind !== "block") return plainHead(node);
  const children = node.children.filter(isCode);
  // The order of descriptors means nothing, unlike that of properties.
  if (["font-face", "property"].includes(atNameOf(node)))
    children.sort((a, b) => keyOf(a).localeCompare(keyOf(b), "en"));
  return `${plainHead(node)} { ${children.map(fingerprintOf).join("; ")} }`;
}

function descriptorOf(block: CssNode, name: string): string | undefined {
  const declaration = block.children.findLast((child) => keyOf(child) === name);
  return declaration && valueOf(declaration).replaceAll('"', "");
}

function faceOf(block: CssNode): string {
  const values = Object.entries(FACE).map(([name, usual]) => {
    const value = descriptorOf(block, name) ?? usual;
    return name === "font-weight" ? value.replace("normal", "400").replace("bold", "700") : value;
  });
  return values.join(" ").trim();
}

function findKey(node: CssNode): string {
  if (!isCode(node)) return "";
  if (node.kind === "declaration") {
    const property = node.code.slice(0, node.code.indexOf(":")).trim();
    return /^(?:--|\$)/.test(property) ? property : property.toLowerCase();
  }
  if (isGroup(node)) return `${plainHead(node)} {}`;
  const name = atNameOf(node);
  if (name === "charset") return "@charset";
  if (name === "font-face") return `@font-face ${faceOf(node)}`;
  // A plugin such as daisyUI's theme is loaded once for each name.
  if (isLoader(node)) return `@${name} ${loadedBy(node).subject} ${descriptorOf(node, "name") ?? ""}`.trim();
  if (DEFINITIONS.test(name)) return `@${name} ${/^[^\s(]*/.exec(paramsOf(node))?.[0].replace(/["']/g, "")}`;
  return fingerprintOf(node);
}

const keys = new WeakMap<CssNode, string>();
const selectors = new WeakMap<CssNode, string[]>();

/** Two nodes of one block that have the same key are about the same thing. A comment's is empty. */
export function keyOf(node: CssNode): string {
  return remembered(keys, node, () => findKey(node));
}

/** None, if the node is no rule. */
export function selectorsOf(node: CssNode): string[] {
  if (node.kind !== "block" || node.code.startsWith("@")) return [];
  return remembered(selectors, node, () => plainSelectors(node.code));
}

/** The keys of the blocks around a node. */
export function keysAround(node: CssNode): string[] {
  return lineageOf(node).slice(0, -1).map(keyOf);
}

/** The same text for the same key in the same blocks. */
export function targetFor(keysToNode: string[]): string {
  return keysToNode.join(" › ");
}

export function targetOfNode(node: CssNode): string {
  return targetFor(lineageOf(node).map(keyOf));
}

/** Whether `found` does all that `wanted` does. It may have more options, or be `!important` too. */
export function covers(found: CssNode, wanted: CssNode): boolean {
  const fingerprint = fingerprintOf(wanted);
  if (isGroup(wanted) || [fingerprint, `${fingerprint} ! important`].includes(fingerprintOf(found)))
    return true;
  if (!isLoader(wanted)) return false;
  const settings = found.children.filter(isCode).map(fingerprintOf);
  if (!wanted.children.filter(isCode).every((child) => settings.includes(fingerprintOf(child)))) return false;
  const { options } = loadedBy(found);
  return loadedBy(wanted).options.every((option) => options.includes(option));
}

function shortened(code: string): string {
  const line = code.trim().replace(/\s+/g, " ");
  return line.length > 60 ? `${line.slice(0, line.lastIndexOf(" ", 60) + 1)}…` : line;
}

/** For a message: `--radius in :root`. */
export function describeEntry(node: CssNode, within: string[]): string {
  const isNamedByKey = node.kind === "declaration" || DEFINITIONS.test(atNameOf(node));
  const name = isNamedByKey || atNameOf(node) === "font-face" ? keyOf(node) : node.code;
  const blocks = within.map((key) => key.replace(/ \{\}$/, "").replace(/(?<=\() | (?=[:)])/g, ""));
  return [name, ...blocks.toReversed()].map(shortened).join(" in ");
}
