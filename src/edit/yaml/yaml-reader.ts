import type { Json } from "../../core/json.js";
import { RecipeError } from "../../core/problem.js";
import type { Range } from "../lines.js";
import type { Path } from "../values/document.js";
import { indexIn } from "./yaml-entries.js";
import {
  isCollection,
  isMerge,
  keyName,
  walk,
  type YamlAlias,
  type YamlCollection,
  type YamlNode,
} from "./yaml-tree.js";

const DEEPEST_NESTING = 1000;
const MOST_REPEATED_VALUES = 1_000_000;

/** Stands for the value of a key that has none written. */
const NULL: YamlNode = {
  kind: "scalar",
  start: 0,
  end: 0,
  anchor: undefined,
  tag: undefined,
  value: null,
  spelling: "",
  style: undefined,
  isOpenEnded: false,
};

/** Reads one tree's values as a program would see them, through aliases and `<<`. It converts only what is asked for. */
export class YamlReader {
  private knownTargets: Map<YamlAlias, YamlNode | undefined> | undefined;

  constructor(
    private readonly root: YamlNode | undefined,
    private readonly file: string,
  ) {}

  resolve(node: YamlNode | undefined): YamlNode | undefined {
    if (node?.kind !== "alias") return node;
    return this.targets.get(node);
  }

  isAliased(node: YamlNode): boolean {
    return node.anchor !== undefined && [...this.targets.values()].includes(node);
  }

  /** The name of an anchor in the range that an alias outside it refers to. */
  anchorUsedOutside({ start, end }: Range): string | undefined {
    const isInside = (node: YamlNode): boolean => node.start >= start && node.start <= end;
    return [...this.targets].find(([alias, target]) => target && isInside(target) && !isInside(alias))?.[0]
      .name;
  }

  /** Whether `<<` brings the key into the map. */
  inherits(map: YamlCollection, key: string): boolean {
    return this.members({ ...map, items: map.items.filter(isMerge) }).has(key);
  }

  size(path: Path): number {
    const node = this.nodeAt(path);
    if (!isCollection(node)) return 0;
    return node.kind === "map" && node.items.some(isMerge) ? this.members(node).size : node.items.length;
  }

  read(path: Path): Json | undefined {
    const seen = new Set<YamlNode>();
    let repeated = 0;
    const valueOf = (written: YamlNode | undefined, depth: number): Json => {
      const node = this.resolve(written);
      if (!isCollection(node)) return node?.kind === "scalar" ? (node.value as Json) : null;
      if (seen.has(node)) repeated += node.items.length;
      seen.add(node);
      if (depth > DEEPEST_NESTING || repeated > MOST_REPEATED_VALUES) throw this.endless();
      if (node.kind === "list") return node.items.map(({ value }) => valueOf(value, depth + 1));
      return Object.fromEntries(
        [...this.members(node)].map(([key, value]) => [key, valueOf(value, depth + 1)]),
      );
    };
    const found = this.nodeAt(path);
    return found && valueOf(found, 0);
  }

  nodeAt(path: Path): YamlNode | undefined {
    let node = this.root;
    for (const key of path) {
      if (!isCollection(node)) return undefined;
      const own = node.items[indexIn(node, key)];
      if (own) node = this.resolve(own.value ?? NULL);
      else if (node.items.some(isMerge)) node = this.resolve(this.members(node).get(key));
      else return undefined;
    }
    return node;
  }

  /** A map's own keys win over those that it inherits, and an earlier source wins over a later one. */
  private members(
    map: YamlCollection,
    members = new Map<string, YamlNode>(),
    seen = new Set<YamlNode>(),
  ): Map<string, YamlNode> {
    seen.add(map);
    for (const item of map.items) {
      const name = keyName(item);
      if (name !== undefined && !members.has(name)) members.set(name, item.value ?? NULL);
    }
    for (const { value } of map.items.filter(isMerge)) {
      const merged = this.resolve(value);
      const sources =
        merged?.kind === "list" ? merged.items.map((item) => this.resolve(item.value)) : [merged];
      for (const source of sources)
        if (source?.kind === "map" && !seen.has(source)) this.members(source, members, seen);
    }
    return members;
  }

  private get targets(): Map<YamlAlias, YamlNode | undefined> {
    return (this.knownTargets ??= this.findTargets());
  }

  private findTargets(): Map<YamlAlias, YamlNode | undefined> {
    const anchors = new Map<string, YamlNode>();
    const targets = new Map<YamlAlias, YamlNode | undefined>();
    walk(this.root, (node) => {
      if (node.anchor !== undefined) anchors.set(node.anchor, node);
      if (node.kind === "alias") targets.set(node, anchors.get(node.name));
    });
    return targets;
  }

  private endless(): RecipeError {
    return new RecipeError(`${this.file} cannot be edited as YAML: its aliases expand too far.`, {
      hint: "Look for an alias inside its own anchor, or use <Text>.",
    });
  }
}
