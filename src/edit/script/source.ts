// A file as far as its imports go: all of a JavaScript file, or the scripts of a component.
import type { Node, Program } from "@babel/types";
import { RecipeError } from "../../core/problem.js";
import { nodesIn } from "../js/nodes.js";
import { parseProgram } from "../js/js-syntax.js";
import type { Range } from "../lines.js";
import { RecentTexts } from "../recent-texts.js";
import { importsOf, type Present } from "./bindings.js";
import { type Block, type Framework, frameworkOf, mainBlock, readMarkup } from "./markup.js";
import { freeReferences, namesDeclaredIn } from "./scope.js";

/** Its offsets, and those of its nodes, are the file's. */
export interface Script extends Range {
  /** The whole file. */
  text: string;
  program: Program;
  /** The extension that a file in its language has. */
  language: string;
  framework?: Framework;
  block?: Block;
}

export interface Source {
  path: string;
  scripts: Script[];
  /** Where a new import goes. A component may have no such script. */
  main: Script | undefined;
  templateNames: string[];
}

const recentSources = new RecentTexts<Source>();

/** Spaces stand for what comes before the script, so that an offset or an error's line is the file's own. */
export function codeOf({ text, start, end }: Range & { text: string }): string {
  return text.slice(0, start).replace(/[^\r\n]/g, " ") + text.slice(start, end);
}

export function plainScript(text: string, path: string): Script {
  const language = /\.([cm]?[jt]sx?)$/.exec(path)?.[1] ?? "js";
  return { text, start: 0, end: text.length, program: parseProgram(text, path), language };
}

function scriptIn(text: string, path: string, block: Block, framework: Framework): Script {
  const lang = framework === "astro" ? "ts" : (block.attributes.get("lang") ?? "js");
  const language = lang === "typescript" ? "ts" : lang;
  if (!/^[jt]sx?$/.test(language))
    throw new RecipeError(`The script of ${path} is in ${lang}, not in JavaScript or TypeScript.`, {
      hint: "Edit it by hand, and pass --skip for this resource.",
    });
  const { start, end } = block;
  const name = `${path}.${language}`;
  try {
    return {
      text,
      start,
      end,
      program: parseProgram(codeOf({ text, start, end }), name),
      language,
      framework,
      block,
    };
  } catch (error) {
    if (!(error instanceof RecipeError)) throw error;
    throw new RecipeError(
      error.message.replace(name, () => path),
      { ...error.details, file: path },
    );
  }
}

function readSource(text: string, path: string): Source {
  const framework = frameworkOf(path);
  if (!framework) {
    const main = plainScript(text, path);
    return { path, scripts: [main], main, templateNames: [] };
  }
  const { blocks, names, isUnclosed } = readMarkup(text, framework);
  if (isUnclosed)
    throw new RecipeError(`${path} cannot be parsed: its script has no end.`, {
      file: path,
      hint: "Correct the file, then run again.",
    });
  const scripts = blocks.map((block) => scriptIn(text, path, block, framework));
  const main = mainBlock(blocks, framework);
  return { path, scripts, main: scripts.find(({ block }) => block === main), templateNames: names };
}

export function openSource(text: string, path: string): Source {
  return recentSources.get(`${path}\n${text}`, () => readSource(text, path));
}

/** The scripts of a component share their top-level names. */
export function allImports({ scripts }: Source): Present[] {
  return scripts.flatMap(({ program }) => importsOf(program));
}

export function scriptOf({ scripts }: Source, { statement }: Present): Script {
  return scripts.find(({ program }) => program.body.includes(statement)) as Script;
}

export function declares({ scripts }: Source, name: string): boolean {
  return scripts.some(({ program }) => namesDeclaredIn(program).includes(name));
}

/** Svelte reads a store as `$name`. */
function spellings({ path }: Source, name: string): string[] {
  return frameworkOf(path) === "svelte" ? [name, `$${name}`] : [name];
}

/** Whether the file uses a name that it neither declares nor imports. */
export function isUnbound(source: Source, name: string): boolean {
  if (declares(source, name)) return false;
  const inScripts = freeReferences(source.scripts.map(({ program }) => program)).map((use) => use.name);
  const used = new Set([...inScripts, ...source.templateNames]);
  return spellings(source, name).some((spelling) => used.has(spelling));
}

/** The name in `a.name` or `{ name: 1 }`, which is no variable. */
function labelIn(node: Node): Node[] {
  if (!("computed" in node) || node.computed || ("shorthand" in node && node.shorthand)) return [];
  return ["key" in node ? node.key : node.property];
}

/** The state holds counts that were made in this way, so a name counts even where a function declares it again. */
export function countUses(text: string, path: string, name: string): number {
  const source = openSource(text, path);
  const nodes = source.scripts.flatMap(({ program }) => nodesIn(program));
  const labels = new Set(nodes.flatMap(labelIn));
  const inScripts = nodes.flatMap((node) =>
    (node.type === "Identifier" || node.type === "JSXIdentifier") && !labels.has(node) ? node.name : [],
  );
  const wanted = spellings(source, name);
  return [...inScripts, ...source.templateNames].filter((used) => wanted.includes(used)).length;
}
