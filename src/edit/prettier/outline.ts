import type { Node } from "@babel/types";
import { groupBy } from "../../core/collections.js";
import { sha256 } from "../../core/hash.js";
import { isObject } from "../../core/json.js";
import { WORD } from "../layout.js";
import { type Range, splice } from "../lines.js";
import { nameOf } from "./printer.js";
import type { ObjectMark } from "./step.js";

interface WrittenObject {
  place: string;
  /** A hash of the words of each member. */
  members: string[];
  /** The space after its brace. A line break there makes Prettier keep the object open. */
  gap: Range;
  isOpen: boolean;
}

const MOST_OWN_MEMBERS = 4;

function shortHash(text: string): string {
  return sha256(text).slice(0, 5);
}

function membersOf(node: Node): Node[] {
  if (node.type === "ObjectExpression") return node.properties;
  return node.type === "TSTypeLiteral" ? node.members : [];
}

function keyOf(node: Node): string | undefined {
  if (node.type === "VariableDeclarator") return nameOf(node.id);
  return node.type === "ObjectProperty" ? nameOf(node.key) : undefined;
}

function objectsIn(text: string, value: unknown, keys: string, found: WrittenObject[] = []): WrittenObject[] {
  if (Array.isArray(value)) for (const item of value) objectsIn(text, item, keys, found);
  if (!isObject(value) || typeof value["type"] !== "string") return found;
  const node = value as unknown as Node;
  const members = membersOf(node).map(({ start, end }) => text.slice(start ?? 0, end ?? 0));
  if (members.length > 0) {
    const start = text.indexOf("{", node.start ?? 0) + 1;
    const end = start + text.slice(start).search(/\S/);
    found.push({
      place: shortHash(keys),
      members: members.map((member) => shortHash(member.match(WORD)?.join(" ") ?? "")),
      gap: { start, end },
      isOpen: text.slice(start, end).includes("\n"),
    });
  }
  const key = keyOf(node);
  return objectsIn(text, Object.values(value), key === undefined ? keys : `${keys}/${key}`, found);
}

/** The objects of a script or a JSON file, and whether each is open or on one line. */
export class Outline {
  private readonly objects: WrittenObject[];
  private readonly byPlace: Map<string, WrittenObject[]>;
  private readonly byMember: Map<string, { object: WrittenObject }[]>;

  constructor(
    private readonly text: string,
    tree: Node | undefined,
  ) {
    this.objects = objectsIn(text, tree, "");
    this.byPlace = groupBy(this.objects, ({ place }) => place);
    const members = this.objects.flatMap((object) => object.members.map((member) => ({ object, member })));
    this.byMember = groupBy(members, ({ object, member }) => object.place + member);
  }

  /** Undefined if there is no such object. */
  isOpen(mark: ObjectMark): boolean | undefined {
    return this.find(mark)?.isOpen;
  }

  /** The objects that are on one line here, and open in a later version. */
  openedIn(later: Outline): ObjectMark[] {
    const marks = [...this.byPlace.values()].flatMap((siblings) =>
      siblings.flatMap((object, index) => (object.isOpen ? [] : this.markOf(object, index, siblings.length))),
    );
    return marks.filter((mark) => later.isOpen(mark));
  }

  /** The text in which Prettier is free to put these objects on one line. */
  withClosed(marks: ObjectMark[]): string {
    const chosen = new Set(marks.map((mark) => this.find(mark)));
    // A comment on a line of its own keeps that line.
    const closing = this.objects.filter(
      (object) => chosen.has(object) && object.isOpen && this.text[object.gap.end] !== "/",
    );
    return closing
      .toSorted((a, b) => b.gap.start - a.gap.start)
      .reduce((text, { gap }) => splice(text, gap, " "), this.text);
  }

  private onlyHolderOf(place: string, member: string): WrittenObject | undefined {
    const holders = this.byMember.get(place + member);
    return holders?.length === 1 ? holders[0]?.object : undefined;
  }

  private markOf({ place, members }: WrittenObject, index: number, count: number): ObjectMark {
    const own = members.filter((member) => this.onlyHolderOf(place, member));
    return { place, own: own.slice(0, MOST_OWN_MEMBERS), index, count };
  }

  private find({ place, own, index, count }: ObjectMark): WrittenObject | undefined {
    const siblings = this.byPlace.get(place) ?? [];
    const atIndex = siblings.length === count ? siblings[index] : undefined;
    const holders = own.flatMap((member) => this.onlyHolderOf(place, member) ?? []);
    return holders.find((holder) => holder === atIndex) ?? holders[0] ?? atIndex;
  }
}
