// Compares two trees as they are written. With the same anchors and aliases, they then hold the same values.
import type { Path } from "../values/document.js";
import { indexIn } from "./yaml-entries.js";
import { isCollection, type YamlCollection, type YamlItem, type YamlNode } from "./yaml-tree.js";

type Node = YamlNode | undefined;

/** At `index` of the map or list at `holder`, so many members went and so many came. */
export interface Change {
  holder: Path;
  index: number;
  removed: 0 | 1;
  added: 0 | 1;
}

function haveSameLabels(left: YamlNode, right: YamlNode): boolean {
  return left.kind === right.kind && left.anchor === right.anchor && left.tag === right.tag;
}

function isNull(node: Node): boolean {
  return !node || (node.kind === "scalar" && node.value === null);
}

/** `isStrict` tells an open-ended block of text from one that a line break follows. */
export function sameNode(left: Node, right: Node, isStrict = true): boolean {
  if (left === right) return true;
  if (!left || !right) return isNull(left) && isNull(right);
  if (!haveSameLabels(left, right)) return false;
  if (isCollection(left) && isCollection(right)) return sameItems(left.items, right.items, isStrict);
  if (left.kind === "alias" && right.kind === "alias") return left.name === right.name;
  if (left.kind !== "scalar" || right.kind !== "scalar") return false;
  if (isStrict && left.isOpenEnded !== right.isOpenEnded) return false;
  return typeof left.value === "symbol"
    ? typeof right.value === "symbol"
    : Object.is(left.value, right.value);
}

function sameItems(left: YamlItem[], right: YamlItem[], isStrict = true): boolean {
  const isSame = ({ key, value }: YamlItem, index: number): boolean =>
    sameNode(key, right[index]?.key, isStrict) && sameNode(value, right[index]?.value, isStrict);
  return left.length === right.length && left.every(isSame);
}

function sameAround(before: YamlCollection, after: YamlCollection, change: Omit<Change, "holder">): boolean {
  const { index, removed, added } = change;
  return (
    // An emptied holder is written as it was recorded, which may be with an anchor or a tag.
    (haveSameLabels(before, after) || after.items.length === 0) &&
    after.items.length === before.items.length - removed + added &&
    sameItems(before.items.toSpliced(index, removed), after.items.toSpliced(index, added)) &&
    (removed + added < 2 || sameNode(before.items[index]?.key, after.items[index]?.key))
  );
}

/** Whether the change is all that differs. */
export function differsOnlyBy(before: Node, after: Node, change: Change): boolean {
  if (!isCollection(before) || !isCollection(after)) return false;
  const [key, ...holder] = change.holder;
  if (key === undefined) return sameAround(before, after, change);
  const index = indexIn(before, key);
  return (
    sameAround(before, after, { index, removed: 1, added: 1 }) &&
    differsOnlyBy(before.items[index]?.value, after.items[index]?.value, { ...change, holder })
  );
}
