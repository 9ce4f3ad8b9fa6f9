import { isSealed, reveal } from "../../core/secrets.js";
import { type Finding, isRefused } from "../claim.js";
import type { Draft } from "../draft.js";
import { withLineEnding } from "../lines.js";
import { asOriginal } from "../steps.js";
import { addsUp, isMet, rivalsOf, winnerOf } from "./cascade.js";
import type { Entry } from "./content.js";
import { formatNode } from "./format.js";
import { Inserter } from "./insert.js";
import { describeEntry, fingerprintOf, isApply, isImportant, targetOfNode } from "./meaning.js";
import type { CssOptions, CssStep, EntryStep } from "./step.js";
import { indentOf, type Stylesheet } from "./stylesheet.js";
import { comesBefore, type CssNode, descendantsOf, sourceOf } from "./tree.js";
import { areSame, copiesAmong, findWritten, holdsComment } from "./written.js";

/** Makes a stylesheet hold one entry, and logs the steps. */
export class EntryWriter {
  /** The resource's own step for the same target. */
  private readonly earlier: EntryStep | undefined;

  constructor(
    private readonly file: Draft,
    private readonly sheet: Stylesheet,
    private readonly entry: Entry,
    private readonly stepsByTarget: ReadonlyMap<string, CssStep>,
    private readonly options: CssOptions,
  ) {
    const step = stepsByTarget.get(entry.target);
    this.earlier = step?.part === "entry" ? step : undefined;
  }

  /** `comesLater` tells the targets that the content has after this one, and so means to win over it. */
  write(comesLater: (target: string) => boolean): void {
    const { sheet, entry, earlier } = this;
    const { own, changed } = earlier && !isSealed(earlier) ? findWritten(sheet, earlier) : {};
    const isRecipes = own !== undefined || changed !== undefined || this.isWrittenByOther(entry.target);
    const rivals = this.rivals(comesLater);
    // Another resource's declaration hides nothing, or two of them would take turns to get behind each other.
    const rival = rivals.findLast((node) => !this.isWrittenByOther(targetOfNode(node)));
    const isHidden = (peer: CssNode): boolean =>
      rival !== undefined && !isImportant(peer) && comesBefore(peer, rival);
    const peers = this.peers().filter((peer) => isRecipes || !isHidden(peer));
    const winner = isApply(entry.node) ? changed : winnerOf(peers);

    if (earlier && own && (addsUp(entry.node) || own.at(-1) === winner)) return this.update(earlier, own);
    if (isMet(peers, entry.nodes)) {
      if (this.mayWrite("same") && earlier && changed) this.followUser(earlier, changed);
    } else if (!winner) {
      if (this.mayWrite("nothing")) this.add(rivals.at(-1));
    } else if (!this.options.ifAbsent && this.mayWrite("other", winner))
      this.overwrite(winner, own !== undefined, changed === winner);
  }

  private peers(): CssNode[] {
    return this.sheet.peersOf(this.entry.node, this.entry.within);
  }

  private isWrittenByOther(target: string): boolean {
    return this.file.steps.isWrittenByOther({ kind: "css", part: "entry", target, within: [], value: [] });
  }

  private rivals(comesLater: (target: string) => boolean): CssNode[] {
    return rivalsOf(this.sheet.root, this.entry.node)
      .filter((node) => {
        const target = targetOfNode(node);
        return target !== this.entry.target && !comesLater(target);
      })
      .sort((a, b) => (comesBefore(a, b) ? -1 : 1));
  }

  private mayWrite(found: Finding, current?: CssNode): boolean {
    const { target, node, nodes, within } = this.entry;
    const verdict = this.file.steps.claim({
      target,
      value: nodes.map(fingerprintOf),
      name: describeEntry(node, within),
      found,
      current: current && fingerprintOf(current),
      isPrivate: [...nodes, ...nodes.flatMap(descendantsOf)].some(({ holdsSecret }) => holdsSecret),
    });
    return !isRefused(verdict);
  }

  private stepFor(nodes: CssNode[]): EntryStep {
    const { target, within } = this.entry;
    const peers = this.peers();
    const twins = copiesAmong(peers, nodes).findIndex(([first]) => first === nodes[0]);
    return {
      kind: "css",
      part: "entry",
      target,
      within,
      value: nodes.map((node) => withLineEnding(sourceOf(node), "\n")),
      others: peers.length - nodes.length || undefined,
      twins: twins > 0 ? twins : undefined,
    };
  }

  private add(rival: CssNode | undefined): void {
    const { file, earlier } = this;
    const comments = [...(earlier?.above ?? []), ...(earlier?.below ?? [])];
    const { nodes, company } = new Inserter(file, this.sheet, this.stepsByTarget).add(
      this.entry.nodes,
      rival,
      comments,
    );
    const step = { ...this.stepFor(nodes), ...company };
    if (!earlier) return file.steps.add(step);
    // What the user deleted comes back, and must still know what it first replaced and which comments are its own.
    const { above = step.above, below = step.below, was } = earlier;
    file.steps.amend(earlier, { ...earlier, ...step, above, below, was }, step);
  }

  /** The wanted nodes that are to stand in place of `old`, and the fallbacks that stand before it already. */
  private replacementFor(old: CssNode[], isImportantKept: boolean): { present: CssNode[]; nodes: CssNode[] } {
    const { sheet, entry } = this;
    const [first = sheet.root] = old;
    const sources = entry.nodes.map((model) => {
      const source = withLineEnding(formatNode(model, indentOf(first), sheet.style), sheet.style.eol);
      return isImportantKept && !isImportant(model) ? source.replace(/;$/, " !important;") : source;
    });
    const nodes = sheet.nodesOf(sources);
    const before = this.peers().filter((peer) => comesBefore(peer, first));
    const count = nodes.findLastIndex((_, length) =>
      areSame(before.slice(before.length - length), nodes.slice(0, length)),
    );
    return { present: before.slice(before.length - count), nodes: nodes.slice(count) };
  }

  private replace(old: CssNode[], nodes: CssNode[]): EntryStep {
    const was = old.map((node, index) => (index > 0 ? node.before : "") + sourceOf(node)).join("");
    this.sheet.replace(old, nodes);
    return { ...this.stepFor(nodes), was: asOriginal(was) };
  }

  /** The resource's own nodes stand in the file as it wrote them. */
  private update(earlier: EntryStep, own: CssNode[]): void {
    const { file, sheet, entry } = this;
    const { nodes } = this.replacementFor(own, earlier.keepsImportant ?? false);
    const isSame = areSame(own, nodes) || areSame(own, entry.nodes);
    const hasComment = !isSame && holdsComment(sheet, own, earlier);
    if (hasComment ? !this.mayWrite("other", own.at(-1)) : !this.mayWrite(isSame ? "same" : "own")) return;
    if (isSame) return;
    // A step that changes nothing would outlive the edit beneath it, and later put that one's value back.
    const original = earlier.was === undefined ? undefined : reveal(earlier.was);
    if (original !== undefined && !isSealed(original) && areSame(sheet.nodesOf([original]), nodes)) {
      const { revision } = sheet;
      file.steps.takeBack([earlier]);
      if (sheet.revision !== revision) return;
    }
    const change = this.replace(own, nodes);
    file.steps.amend(earlier, { ...earlier, ...change, was: earlier.was });
  }

  /** `isOwnChanged` says that the winner is what the user has made of the resource's own node. */
  private overwrite(winner: CssNode, isOwnThere: boolean, isOwnChanged: boolean): void {
    const { file, sheet, earlier } = this;
    // Without it, a declaration that the winner has hidden so far would count.
    const keepsImportant = (isImportant(winner) && !isImportant(this.entry.node)) || undefined;
    const { present, nodes } = this.replacementFor([winner], keepsImportant ?? false);
    const change = { ...this.replace([winner], nodes), keepsImportant };
    if (earlier && isOwnChanged) {
      const written = sheet.nodesOf(earlier.value);
      const fallbacks = present.filter((node) => copiesAmong(written, [node]).length > 0);
      const step = this.stepFor([...fallbacks, ...nodes]);
      return file.steps.amend(earlier, { ...earlier, ...step, keepsImportant }, change);
    }
    if (earlier && !isOwnThere) file.steps.supersede(earlier);
    file.steps.add(change);
  }

  /** The user has made the very change that the recipe now makes. */
  private followUser(earlier: EntryStep, changed: CssNode): void {
    if (areSame([changed], this.entry.nodes))
      this.file.steps.amend(earlier, { ...earlier, ...this.stepFor([changed]) });
  }
}
