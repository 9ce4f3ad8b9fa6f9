// From the change of a text file to its edits. Each candidate is tried on the engine, and the most telling one that works is taken.
import { remembered } from "../../core/collections.js";
import { type FileChange, textOf } from "../change.js";
import type { Element, Proposal } from "../element.js";
import type { Replayer } from "../replay.js";
import { distance } from "./line-changes.js";
import { proposeRepeatedLines } from "./lines.js";
import { withoutRewrapping } from "./rewrapping.js";
import { patchesFor } from "./patch.js";
import { elementsOf, meanTheSame, propose, unlessInvalid } from "./proposals.js";

/** Past this, proposals that do not work together are not tried one by one. */
const MOST_TRIALS = 60;

/** Some proposals, and the text that they lead to. */
interface Progress {
  taken: Proposal[];
  text: string;
}

/** It must not stop a run on another project, nor undo a later change to the values. */
function asCosmetic(patch: Element): Element {
  const props = { ...patch.props, ifFits: true };
  return { ...patch, props, remark: "Only comments and layout." };
}

class TextChange {
  private readonly path: string;
  private readonly before: string;
  private readonly after: string;
  /** Several candidates begin with the same proposals, and each trial is a whole run. */
  private readonly tried = new Map<string, Promise<string | undefined>>();

  constructor(
    private readonly change: FileChange,
    private readonly replayer: Replayer,
  ) {
    this.path = change.path;
    this.before = textOf(change.before) ?? "";
    this.after = textOf(change.after) ?? "";
  }

  /** The components alone, with at most a patch that changes no value. */
  async asData(proposals: Proposal[]): Promise<Element[] | undefined> {
    const text = proposals.length > 0 ? await this.textAfter(proposals) : undefined;
    if (text === undefined || (text !== this.after && !(await meanTheSame(this.path, text, this.after))))
      return undefined;
    return this.withPatch({ taken: proposals, text }, true);
  }

  /** Those components that lead toward the new text, and a patch for the rest. */
  async asMixture(
    proposals: Proposal[],
    isRepeated: (text: string) => boolean,
  ): Promise<Element[] | undefined> {
    const { taken, text } = await this.advance({ taken: [], text: this.before }, proposals);
    const lines = proposeRepeatedLines(this.path, text, this.after, isRepeated);
    const progress = await this.advance({ taken, text }, lines);
    return progress.taken.length > 0 ? this.withPatch(progress) : undefined;
  }

  asPatch(): Promise<Element[] | undefined> {
    return this.withPatch({ taken: [], text: this.before });
  }

  private async withPatch({ taken, text }: Progress, isCosmetic = false): Promise<Element[] | undefined> {
    for (const ending of this.endings(text, isCosmetic)) {
      const elements = [...elementsOf(taken), ...ending];
      if (await this.replayer.works([elements], [this.change])) return elements;
    }
    return undefined;
  }

  /** The ways from a text to the new one, the most lenient first. */
  private endings(text: string, isCosmetic: boolean): Element[][] {
    const { path, after } = this;
    if (text === after) return [[]];
    const whole = patchesFor(path, text, after).map((patch) => [isCosmetic ? asCosmetic(patch) : patch]);
    const essential = withoutRewrapping(path, text, after);
    if (isCosmetic || essential === after) return whole;
    const [first, second] = [patchesFor(path, text, essential), patchesFor(path, essential, after)];
    return [[...first.slice(0, 1), ...second.slice(0, 1).map(asCosmetic)], ...whole];
  }

  private async advance(start: Progress, proposals: Proposal[]): Promise<Progress> {
    if (proposals.length === 0) return start;
    const all = await this.tryNext(start, proposals);
    if (all || proposals.length === 1 || proposals.length > MOST_TRIALS) return all ?? start;
    let progress = start;
    for (const proposal of proposals) progress = (await this.tryNext(progress, [proposal])) ?? progress;
    return progress;
  }

  /** Undefined if they write anything that a patch would have to correct. */
  private async tryNext(progress: Progress, next: Proposal[]): Promise<Progress | undefined> {
    const taken = [...progress.taken, ...next];
    const text = await this.textAfter(taken);
    if (text === undefined) return undefined;
    const stride = distance(progress.text, text);
    const isOnTheWay =
      stride > 0 && stride + distance(text, this.after) <= distance(progress.text, this.after);
    return isOnTheWay ? { taken, text } : undefined;
  }

  private textAfter(proposals: Proposal[]): Promise<string | undefined> {
    return remembered(this.tried, JSON.stringify(proposals), () => this.runTrial(proposals));
  }

  private async runTrial(proposals: Proposal[]): Promise<string | undefined> {
    const start = await unlessInvalid(() =>
      proposals.reduce((text, { preview }) => preview?.(text) ?? text, this.before),
    );
    const elements = elementsOf(proposals.filter(({ preview }) => !preview));
    if (start === undefined || elements.length === 0) return start;
    return this.replayer.textAfter(elements, this.path, start);
  }
}

/** Undefined if not even a patch can make the change. `isRepeated` tells the lines that each instance adds anew. */
export async function describeText(
  change: FileChange,
  replayer: Replayer,
  isRepeated: (text: string) => boolean,
): Promise<Element[] | undefined> {
  const text = new TextChange(change, replayer);
  const proposals = await propose(change.path, textOf(change.before) ?? "", textOf(change.after) ?? "");
  const withoutRemovals = proposals.filter(({ preview }) => !preview);
  return (
    (await text.asData(proposals)) ??
    (await text.asMixture(proposals, isRepeated)) ??
    (withoutRemovals.length < proposals.length
      ? await text.asMixture(withoutRemovals, isRepeated)
      : undefined) ??
    text.asPatch()
  );
}
