// A file may import an export under another name than the one that a recipe's code uses.
import type { Node } from "@babel/types";
import { sameJson } from "../../core/json.js";
import { nodesIn } from "../js/nodes.js";
import { parseCode, valueOf } from "../js/js-syntax.js";
import { splice } from "../lines.js";
import type { Binding } from "../steps.js";
import { bindingsIn, provides } from "./bindings.js";
import { freeReferences, namesDeclaredIn, type Reference } from "./scope.js";
import { allImports, isUnbound, openSource, type Source } from "./source.js";

function codeIn({ scripts }: Source): Node[] {
  return scripts.flatMap(({ program }) =>
    program.body.filter((statement) => bindingsIn(statement).length === 0),
  );
}

/** Whether the file declares the name again inside a function, and nothing shows that the import is in reach. */
function mayBeHidden(source: Source, name: string): boolean {
  const code = codeIn(source);
  const isDeclaredAgain = code.flatMap(nodesIn).some((node) => namesDeclaredIn(node).includes(name));
  return isDeclaredAgain && !freeReferences(code).some((use) => use.name === name);
}

function namesFor(source: Source, wanted: Binding): string[] {
  const names = allImports(source).flatMap((found) => (provides(found, wanted) ? (found.local ?? []) : []));
  return names.filter((name) => name === wanted.local || !mayBeHidden(source, name));
}

/** The names under which the file has the export. There are none if it uses the wanted name without declaring it. */
export function otherNames(text: string, file: string, wanted: Binding): string[] {
  const source = openSource(text, file);
  const names = namesFor(source, wanted);
  return names.length === 0 || isUnbound(source, wanted.local ?? "") ? [] : names;
}

function referencesIn(code: string, file: string): Reference[] {
  // A spread is parsed inside brackets.
  const shift = code.startsWith("...") ? 1 : 0;
  const found = freeReferences([parseCode(code, file)]);
  return found.map((use) => ({ ...use, start: use.start - shift, end: use.end - shift }));
}

function fits(name: string, uses: Reference[]): boolean {
  return uses.every(
    ({ scopes, isTag }) => !scopes.some((scope) => scope.has(name)) && !(isTag && /^[a-z]/.test(name)),
  );
}

function renamed(code: string, uses: Reference[], names: Map<string, string>): string {
  const rename = (text: string, use: Reference): string => {
    const name = names.get(use.name) ?? use.name;
    if (name === use.name) return text;
    return splice(text, use, use.isShorthand ? `${use.name}: ${name}` : name);
  };
  return uses.toSorted((a, b) => b.start - a.start).reduce(rename, code);
}

function holdsCode(source: Source, wanted: Node): boolean {
  const value = valueOf(wanted);
  const code = codeIn(source);
  return code.flatMap(nodesIn).some((node) => node.type === wanted.type && sameJson(valueOf(node), value));
}

export interface Renaming {
  imports: Binding[];
  /** Whether the edit has written this name before. */
  hasWritten(name: string): boolean;
}

/** Where the file has an export under several names, the one in which it has this code already is taken. */
export function inNamesOf(
  text: string,
  file: string,
  code: string,
  { imports, hasWritten }: Renaming,
): string {
  const source = openSource(text, file);
  const references = referencesIn(code, file);
  const names = new Map<string, string>();
  for (const binding of imports) {
    const { local = "" } = binding;
    const uses = references.filter(({ name }) => name === local);
    const choices = namesFor(source, binding).filter((name) => fits(name, uses));
    const isThere = (name: string): boolean =>
      holdsCode(source, parseCode(renamed(code, references, new Map([...names, [local, name]])), file));
    const known = choices.length > 1 ? (choices.find(hasWritten) ?? choices.find(isThere)) : undefined;
    names.set(local, known ?? choices[0] ?? local);
  }
  return renamed(code, references, names);
}
