import { type Json, sortKeys } from "../core/json.js";
import { type Private, privately, reveal } from "../core/secrets.js";
import { type Claim, type Owner, type Verdict, WHOLE_FILE } from "./claim.js";
import type { CssStep } from "./css/step.js";
import type { PathStep } from "./paths/step.js";
import type { LayoutStep } from "./prettier/step.js";
import type { ScriptStep } from "./script/step.js";
import type { TextStep } from "./text/step.js";

export type Format = "json" | "yaml" | "js";

/** The object in a list whose fields have these texts, or with null lack them. `index` is where it was last seen. */
export type ItemSelector = { match: Record<string, string | null>; index?: number };
export type KeyPath = (string | ItemSelector)[];

/** One name that is imported. `default` and `*` are the usual two; with none, the import is for its side effects. */
export type Binding = { from: string; imported?: string; local?: string; isType?: boolean };

/** A new import goes beside that of this module, if the file has it. Between braces, `before` is a name. */
export type ImportPlace = { before?: string | undefined; after?: string | undefined };

/** What a step replaced, as it was written. It is the user's, so it is usually private. */
export type Original = string | Private<string>;

/** Short hashes of the fields that told an item from the others, and of one of each neighbour. `size` is the list's. */
export type ItemMark = { own: string[]; neighbours: string[]; size: number };
/** For each index in a path, by its depth. */
export type ItemMarks = Record<string, ItemMark>;

type InDocument = { format: Format; path: KeyPath; marks?: ItemMarks };

/** `blank` is the space that was put before a document's first value. */
export type ValueStep = InDocument & {
  kind: "value";
  value: Json;
  was?: Original;
  blank?: string;
  /** A pattern for other texts that still count as this value. */
  accepts?: string;
  /** Another program is to settle the value, so a text that it `accepts` is not the user's. */
  isProvisional?: boolean;
};
/** `place` is a mark of where the recipe asked for it, if not at the end. */
export type ItemStep = InDocument & { kind: "item"; value: Json; index?: number; place?: string };
/** Short hashes of the members that stood around one, nearest first. */
export type Neighbours = { before: string[]; after: string[]; index: number };
/** The key that the path ends in was taken out, or with `item`, an item of the list at the path. */
export type RemovalStep = InDocument & {
  kind: "removal";
  item?: Json;
  /** How many more copies of it were taken out after it. */
  copy?: number;
  was?: Original;
  neighbours: Neighbours;
  /** A mark of what the recipe asked to be removed, by which a change of that is seen. */
  request: string;
};
/** A value became `[value]` or `[...value]`, a call gained its argument, or a function became an expression. */
export type Reshape = `${"list" | "spread"}${"" | " of shorthand"}` | "argument" | "expression";
export type ReshapeStep = InDocument & { kind: "reshape"; how: Reshape };
/** The export that the path names was put inside a call. */
export type CallStep = InDocument & { kind: "call"; callee: string };
/** An object or a list that was made to hold other values. */
export type ContainerStep = InDocument & { kind: "container"; was?: Original; blank?: string };
/** How an object or a list was written while it was empty. */
export type SpacingStep = InDocument & { kind: "spacing"; blank: string };
/** A value was put inside a new object, under `field`. */
export type WrapStep = InDocument & { kind: "wrap"; field: string };
export type DocumentStep =
  ValueStep | ItemStep | ContainerStep | SpacingStep | WrapStep | RemovalStep | ReshapeStep | CallStep;

/** `offset` and the marks of the lines `above` and `below` tell these lines from a copy of them. */
export type LinesStep = { kind: "lines"; text: string; offset?: number; above?: string[]; below?: string[] };
/** `sha256` lets another clone recognise a value that is not secret. */
export type VariableStep = {
  kind: "variable";
  name: string;
  value: Private<string>;
  sha256?: string;
  was?: Original;
};
/** `uses` is how often the file itself used the name before it was imported. */
export type ImportStep = { kind: "import"; binding: Binding; uses?: number };
/** A hash would give a secret away, so content that holds one is kept as `text`. `was` is in base64. */
export type FileStep = {
  kind: "file";
  sha256?: string;
  text?: string;
  was?: Private<string>;
  mode?: number;
  /** It deleted the file, and so wrote nothing. */
  isDeletion?: boolean;
};
/** Only the `revert` of its definition knows what it did. */
export type CustomStep = { kind: "custom" };

/** One change to a file, as plain data, with what it takes to reverse it. `order` counts the file's steps. */
export type Step = { order?: number } & (
  | DocumentStep
  | LinesStep
  | VariableStep
  | ImportStep
  | FileStep
  | CustomStep
  | CssStep
  | TextStep
  | ScriptStep
  | PathStep
  | LayoutStep
);

/** What became of a step that was to be taken back. `reason` completes a sentence that begins "In FILE, ". */
export type Reversal =
  | { outcome: "reverted" | "absent"; takesYours?: boolean }
  | { outcome: "left"; reason: string; canBeForced?: boolean };

export const REVERTED: Reversal = { outcome: "reverted" };
export const ABSENT: Reversal = { outcome: "absent" };

export function left(what: string, why: string): Reversal {
  return { outcome: "left", reason: `${what} stays, because ${why}` };
}

export const CHANGED_SINCE = "it has been changed since";
export const KEPT_ELSEWHERE = "what it replaced was kept only on another machine";

/** Where editors write down what they do for one resource. The engine keeps it. */
export interface StepLog {
  /** The resource's steps so far, without those that another edit has written over. */
  readonly earlier: readonly Step[];
  /** The steps of the file's other resources, oldest first. */
  others(): Step[];
  /** As the recipe gave it. */
  readonly owner: Owner | undefined;
  /** Asked before each value is written, and told of each that is there already. */
  claim(claim: Claim): Verdict;
  /** Whether another resource has a step with the same target. */
  isWrittenByOther(step: Step): boolean;
  /** Whether another resource has added such an item to a list. */
  hasItem(list: KeyPath, isSuch: (item: Json) => boolean): boolean;
  add(step: Step): void;
  /** An earlier step's own value has been changed in place. `change` would reverse that last change alone. */
  amend(earlier: Step, amended: Step, change?: Step): void;
  /** An earlier step is no longer in the file, and a new one takes its place. */
  supersede(earlier: Step): void;
  /** The resource no longer wants these. */
  takeBack(earlier: readonly Step[]): void;
  /** The file with every edit of its parts taken back. Undefined if it was only made to hold them. */
  withoutParts(): Buffer | undefined;
  /** The whole file has been written anew, so the edits of its parts are to be made again. */
  forgetParts(): void;
  conceal(text: string): string;
}

/** It was only needed to make room for other steps, and goes with the last of them. */
export function isScaffolding(step: Step): boolean {
  return ["container", "spacing", "reshape", "layout"].includes(step.kind) || "isScaffolding" in step;
}

/** An empty value tells nothing, so any clone may have it. */
export function asOriginal(source: string): Original {
  return /^\s*(?:null|~|\{\s*\}|\[\s*\]|""|'')?\s*$/.test(source) ? source : privately(source);
}

/** Even a file that is committed may hold a password by mistake, and the state must not keep that after it is gone. */
export function mayBeCommitted(source: string): boolean {
  return !/:\/\/[^/\s]*@|token|secret|password|key\b/i.test(source);
}

export function replacedSomething(step: Step): boolean {
  if ("sites" in step) return step.sites.some(({ was }) => was !== "");
  return step.kind === "wrap" || step.kind === "call" || ("was" in step && step.was !== undefined);
}

/** What it replaced is private, and was kept on another machine. */
export function isOriginalUnknown(step: Step): boolean {
  return "was" in step && step.was !== undefined && reveal(step.was) === undefined;
}

const TOP_LEVEL = "$";

function keyInside(holder: string, key: KeyPath[number]): string {
  return `${holder}/${JSON.stringify(typeof key === "string" ? key : sortKeys(key.match))}`;
}

/** The same text for the same path, wherever its items have moved in their lists. */
export function pathKey(path: KeyPath): string {
  return path.reduce(keyInside, TOP_LEVEL);
}

/** Whether a path is the holder's own, or leads through it. */
export function isUnder(path: KeyPath, holder: KeyPath): boolean {
  return pathKey(path.slice(0, holder.length)) === pathKey(holder);
}

function itemTarget(list: KeyPath, item: Json): string {
  return `${pathKey(list)} item ${JSON.stringify(sortKeys(item))}`;
}

/** Names the part of a file that a step wrote. */
export function targetOf(step: Step): string | undefined {
  switch (step.kind) {
    case "value":
    case "container":
    case "wrap":
      return pathKey(step.path);
    case "item":
      return itemTarget(step.path, step.value);
    case "removal":
      if (step.item === undefined) return pathKey(step.path);
      return itemTarget(step.path, step.item) + (step.copy ? ` ${step.copy}` : "");
    case "reshape":
      return `${pathKey(step.path)} ${step.how}`;
    case "call":
      return `call ${step.callee} ${pathKey(step.path)}`;
    case "lines":
      return `lines ${step.text}`;
    case "variable":
      return `variable ${step.name}`;
    case "import":
      return `import ${step.binding.from} ${step.binding.local}`;
    case "file":
      return WHOLE_FILE;
    default:
      return "target" in step ? step.target : undefined;
  }
}

/** A later step with one of these targets has written over this step. Its own target comes last. */
export function targetsAround(step: Step): (string | undefined)[] {
  if (!("path" in step)) return [targetOf(step)];
  let holder = TOP_LEVEL;
  const targets: (string | undefined)[] = [holder];
  for (const key of step.path) {
    holder = keyInside(holder, key);
    targets.push(holder);
  }
  const own = targetOf(step);
  if (own !== undefined && own !== holder) targets.push(own);
  return targets;
}
