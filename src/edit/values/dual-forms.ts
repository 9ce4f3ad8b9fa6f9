// Some tools take a list or a map in one place. A recipe may give either, and the file keeps the form that it has.
import { isObject, type Json, type JsonObject, sameJson } from "../../core/json.js";
import { entriesOf, nameOfItem } from "./item-names.js";
import { itemLeaves, type Leaf, mergedLeaves, type WantedLeaf } from "./leaves.js";
import { namedItem, variableItem } from "./path-keys.js";
import { resolvePath } from "./resolve-path.js";
import { type Format, isUnder, type ItemSelector, type KeyPath, pathKey } from "../steps.js";
import { describePath, isCode, type Path, ShapeError, type ValueDocument } from "./document.js";

export interface DualForm {
  /** An item as a key and its value. Undefined if a map cannot say it. */
  asEntry(item: Json, document: ValueDocument): [string, Json] | undefined;
  /** The reverse, for the list at this path. */
  asItem(key: string, value: Json, document: ValueDocument, list: Path): Json | undefined;
  /** The item that stands for a key. */
  select(key: string): ItemSelector;
  /** What an item means that is only a name. Any other value of that key will do for it. */
  usual?: Json;
}

const STARTED = { condition: "service_started" };

const variables: DualForm = {
  asEntry(item) {
    const [, key, value = null] = (typeof item === "string" && /^([^=]+)(?:=([^]*))?$/.exec(item)) || [];
    return key === undefined ? undefined : [key, value];
  },
  asItem(key, value) {
    if (value === null) return key;
    return typeof value === "object" ? undefined : `${key}=${value}`;
  },
  select: variableItem,
};

function names(usual: Json): DualForm {
  return {
    asEntry: (item) => (typeof item === "string" ? [item, usual] : undefined),
    asItem: (key, value) => ([usual, {}, null].some((plain) => sameJson(value, plain)) ? key : undefined),
    select: namedItem,
    usual,
  };
}

function asRequire(key: string, options: Json, document: ValueDocument): Json | undefined {
  if (!/\b(?:module\.exports|require\()/.test(document.toString())) return undefined;
  const code = (value: Json): string => document.printCode?.(value) ?? "";
  return { $code: `require(${code(key)})${sameJson(options, {}) ? "" : `(${code(options)})`}` };
}

const postcssPlugins: DualForm = {
  asEntry(item, document) {
    const { name = "(", form, options = {} } = nameOfItem(document, item) ?? {};
    return name.includes("(") || form === "object" ? undefined : [name, options];
  },
  asItem(key, value, document, list) {
    const options = value === true ? {} : value;
    if (!isObject(options)) return undefined;
    // Only some loaders take names in a list, so a list of loaded plugins gets a loaded one.
    const entries = entriesOf(document, list);
    const isLoaded = entries.some((entry) => entry.index !== undefined && isCode(entry.value));
    const hasNames = entries.some((entry) => !isCode(entry.value));
    if (isLoaded && !hasNames) return asRequire(key, options as Json, document);
    return sameJson(options, {}) ? key : [key, options as Json];
  },
  select: namedItem,
  usual: {},
};

export function dualFormAt(format: Format, file: string, path: KeyPath): DualForm | undefined {
  const [key, parent] = [path.at(-1), path.at(-2)];
  const isPostcss = parent === "postcss" || (path.length === 1 && /(?:^|\/)\.?postcss[^/]*$/.test(file));
  if (key === "plugins" && isPostcss) return postcssPlugins;
  if (format !== "yaml" || typeof key !== "string") return undefined;
  const isInService = path[0] === "services" && path.length > 2;
  if (key === "environment" && path[0] !== "jobs") return variables;
  if (isInService && (/^(?:labels|sysctls|annotations)$/.test(key) || (key === "args" && parent === "build")))
    return variables;
  if (key === "depends_on") return names(STARTED);
  return key === "networks" && isInService ? names({}) : undefined;
}

function withValue(holder: JsonObject, [key, ...rest]: KeyPath, value: Json): void {
  if (typeof key !== "string") return;
  if (rest.length === 0) holder[key] = value;
  else withValue((holder[key] ??= {}) as JsonObject, rest, value);
}

/** Rewrites leaves for the form that the file has. */
export class FileForm {
  constructor(
    private readonly document: ValueDocument,
    private readonly earlier: Leaf[],
  ) {}

  restate(leaves: Leaf[]): WantedLeaf[] {
    const maps = new Map<string, { form: DualForm; list: KeyPath; format: Format; map: JsonObject }>();
    const restated = leaves.flatMap((leaf): WantedLeaf[] => {
      const { format, path } = leaf;
      if (leaf.kind === "item") return this.restateItem(leaf);
      if (Array.isArray(leaf.value) && leaf.value.length > 0 && this.formIn("object", format, path))
        return itemLeaves(format, path, leaf.value).flatMap((item) => this.inMap(item));
      const depth = path.findIndex((_, length) => this.formIn("array", format, path.slice(0, length)));
      const list = path.slice(0, depth);
      const form =
        depth > 0 &&
        typeof path[depth] === "string" &&
        !/^\d+$/.test(path[depth]) &&
        this.formIn("array", format, list);
      if (!form) return [leaf];
      const group = maps.get(pathKey(list)) ?? { form, list, format, map: {} };
      maps.set(pathKey(list), group);
      withValue(group.map, path.slice(depth), leaf.value);
      return [];
    });
    for (const { form, list, format, map } of maps.values())
      for (const [key, value = null] of Object.entries(map))
        restated.push(this.inList(form, format, list, key, value));
    return restated;
  }

  /** An empty list of plugins gives way to a map, which every loader takes. */
  private formIn(kind: "array" | "object", format: Format, path: KeyPath): DualForm | undefined {
    const { document } = this;
    const form = dualFormAt(format, document.file, path);
    const resolved = form && resolvePath(document, path);
    if (!resolved || document.kind(resolved) !== kind) return undefined;
    return kind === "object" || format === "yaml" || document.size(resolved) > 0 ? form : undefined;
  }

  private hasStepIn(path: KeyPath): boolean {
    return this.earlier.some((step) => isUnder(step.path, path));
  }

  private restateItem(leaf: Leaf): WantedLeaf[] {
    const { format, path, value } = leaf;
    const form = this.formIn("array", format, path);
    const entry = isCode(value) ? undefined : form?.asEntry(value, this.document);
    return form && entry ? [this.inList(form, format, path, ...entry)] : this.inMap(leaf);
  }

  private inMap(leaf: Leaf): WantedLeaf[] {
    const { document } = this;
    const form = this.formIn("object", leaf.format, leaf.path);
    if (!form) return [leaf];
    const [key, value] = form.asEntry(leaf.value, document) ?? [];
    if (key === undefined || value === undefined) throw this.cannotSay(leaf.path, "a map", "this item");
    const path = [...leaf.path, key];
    const present = document.read(resolvePath(document, path) ?? []);
    const isSaid = sameJson(value, form.usual)
      ? present !== undefined && present !== false
      : typeof present !== "object" && String(present) === value;
    const isMet = isSaid && !this.hasStepIn(path);
    return mergedLeaves(leaf.format, path, value).map((one) => (isMet ? { ...one, isMet } : one));
  }

  private inList(form: DualForm, format: Format, list: KeyPath, key: string, value: Json): WantedLeaf {
    const { document } = this;
    const resolved = resolvePath(document, list) ?? [];
    const entry = [...list, form.select(key)];
    const present = resolvePath(document, entry);
    const isOwnItem = this.earlier.some(
      (step) => step.kind === "item" && form.asEntry(step.value, document)?.[0] === key,
    );
    const isOthers = present !== undefined && !isOwnItem;
    // Its options are merged as those of any plugin are.
    if (isOthers && form === postcssPlugins && isObject(value)) {
      const loaded = isCode(document.read(present)) ? asRequire(key, value as Json, document) : undefined;
      return {
        kind: "item",
        format,
        path: list,
        value: sameJson(value, {}) ? key : (loaded ?? [key, value as Json]),
      };
    }
    const item = form.asItem(key, value, document, resolved);
    if (item === undefined) throw this.cannotSay(list, "a list", `${key} as it is given`);
    return isOthers
      ? { kind: "value", format, path: entry, value: item }
      : { kind: "item", format, path: list, value: item };
  }

  private cannotSay(path: KeyPath, form: string, what: string): ShapeError {
    return new ShapeError(
      `${describePath(path)} of ${this.document.file} is written as ${form}, which cannot hold ${what}.`,
      {
        hint: "Write it in its other form, then run again.",
      },
    );
  }
}
