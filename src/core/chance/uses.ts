import { remembered } from "../collections.js";
import { suggestsSecret } from "../secret-forms.js";
import type { Literals } from "./literals.js";
import { isBare, KEY_TAIL, type Mention, shapeOf } from "./mentions.js";

/** The labels of a record's own enumerations, which no prop need spell out. */
const ENUMERATIONS = new Set(["kind", "format", "mode", "section", "type", "imported", "sha256"]);
const KEY_SHAPE = shapeOf({ head: "", tail: KEY_TAIL });

/** Mentions whose nature is known. Of a real use and a chance match that look alike, the real use counts. */
export class Verdicts {
  private readonly byShape = new Map<string, Map<string, boolean>>();

  hasRealUse = false;

  static of(judged: [Mention, isReal: boolean][]): Verdicts {
    const verdicts = new Verdicts();
    for (const [mention, isReal] of judged) verdicts.add(mention, isReal);
    return verdicts;
  }

  add(mention: Mention, isReal: boolean): void {
    this.hasRealUse ||= isReal;
    const shapes = [shapeOf(mention)];
    // A path is taken apart into keys.
    if (isReal && mention.labels[0] === "path") shapes.push(KEY_SHAPE);
    for (const shape of shapes) {
      const labels = remembered(this.byShape, shape, () => new Map<string, boolean>());
      for (const label of mention.labels) labels.set(label, isReal || labels.get(label) === true);
    }
  }

  /** Undefined if nothing of this shape has been seen under any of these labels. */
  isReal(mention: Mention, labels = mention.labels): boolean | undefined {
    const known = this.byShape.get(shapeOf(mention));
    return labels.map((label) => known?.get(label)).find((verdict) => verdict !== undefined);
  }

  /** Whether something of this shape has this nature, under any label. */
  hasShape(mention: Mention, isReal: boolean): boolean {
    return [...(this.byShape.get(shapeOf(mention))?.values() ?? [])].includes(isReal);
  }
}

/** Where a text is from. With no field it may be anyone's, as a log or a program's output is. */
export interface Origin {
  /** It belongs to this resource. */
  address?: string | undefined;
  /** It is the tool's own listing of names, such as an install command. */
  listsNames?: boolean;
  /** No recipe's code wrote it: it is the tool's own advice, or an unchanged line of a file. */
  isFixed?: boolean;
}

export function standsAsSecret({ labels, head, tail }: Mention): boolean {
  const isInUrl = /\/\/[^/]*:$/.test(head) && tail.startsWith("@");
  const name = head === "" ? labels.find(suggestsSecret) : /([\w-]+):$/.exec(head)?.[1];
  return isInUrl || (tail !== KEY_TAIL && name !== undefined && suggestsSecret(name));
}

/** Part of a longer word or of a file's name, or a noun in a sentence. One letter before it may be a flag or an escape. */
function readsAsLanguage({ head, tail, before }: Mention): boolean {
  if (/[a-z]{2}$/i.test(head) || /^[a-z]/.test(tail) || /^\.(?:json|[cm]?[jt]sx?|mdx?|ya?ml)\b/.test(tail))
    return true;
  return /\b(?:the|an?|its|this|that|no|your|another|each|every|earlier) $/i.test(before);
}

/** All that is known of one weak secret: where it is really used, and where the same word stands by chance. */
export class Uses {
  readonly anywhere = new Verdicts();
  readonly inAddresses = new Verdicts();
  /** By address: what the recipe declares in this run, and what the state has committed. */
  readonly declared = new Map<string, Verdicts>();
  readonly committed = new Map<string, Verdicts>();

  constructor(readonly literals: Literals) {}

  /** Where nothing tells, it is not chance. */
  isChance(mention: Mention, { address = "", listsNames, isFixed }: Origin): boolean {
    const own = this.declared.get(address) ?? this.committed.get(address);
    const isOnlyAName = own && !own.hasRealUse && address.includes(this.literals.word);
    if (isOnlyAName && (listsNames || mention.tail === KEY_TAIL)) return true;
    const settled = this.settledBy(own, mention);
    if (settled !== undefined) return settled;
    const labels = mention.labels.filter((label) => label !== "" || !isBare(mention));
    const isReal = this.anywhere.isReal(mention, labels);
    if (isReal) return false;
    if (this.literals.explains(mention)) return true;
    if (standsAsSecret(mention)) return false;
    const mayBeFilled = labels.some((label) => this.literals.mayBeFilled(label, mention));
    if (isReal === false && !mayBeFilled) return true;
    const isNamed = this.inAddresses.hasShape(mention, false);
    if (isNamed && listsNames) return true;
    // Code can put a secret into any sentence, so the look of a log, of prose or of an error proves nothing.
    if (mayBeFilled || !(own || listsNames || isFixed)) return false;
    if (isNamed && !isBare(mention)) return true;
    return shapeOf(mention) === KEY_SHAPE || readsAsLanguage(mention);
  }

  /** What one resource's own mentions say about another of the same resource. */
  settledBy(own: Verdicts | undefined, mention: Mention): boolean | undefined {
    if (!own) return undefined;
    const [first = ""] = mention.labels;
    const isReal = own.isReal(mention, [first]);
    if (isReal !== undefined) return !isReal;
    if (standsAsSecret(mention)) return undefined;
    const isRealByAnother = own.isReal(mention);
    if (isRealByAnother !== undefined) return !isRealByAnother;
    if (own.hasShape(mention, true)) return false;
    if (shapeOf(mention) === KEY_SHAPE && mention.before === "") return true;
    if (mention.labels.includes("") && ENUMERATIONS.has(first)) return true;
    if (own.hasShape(mention, false) && !this.anywhere.isReal(mention, [first])) return true;
    return undefined;
  }
}
