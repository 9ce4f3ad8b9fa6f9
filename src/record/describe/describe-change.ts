// From one file's change to its elements. Each candidate is tried on the engine, and the most telling one that works is taken.
import { isRecipeError } from "../../core/problem.js";
import { type FileChange, textOf, type Version } from "../change.js";
import type { Element, Proposal } from "../element.js";
import type { Replayer } from "../replay.js";
import { proposeValues } from "./config.js";
import { proposeImports } from "./imports.js";
import { distance } from "./line-changes.js";
import { isGitIgnore, proposeIgnoreRules, proposeRepeatedLines } from "./lines.js";
import { isManifest, proposeManifest, skeletonOf } from "./manifest.js";
import { patchesFor } from "./patch.js";

/** Past this, proposals that do not work together are not tried one by one. */
const MOST_TRIALS = 60;
/** Past this, a patch is easier to read. */
const MOST_ELEMENTS = 300;

/** Some proposals, and the text that they lead to. */
interface Progress {
  taken: Proposal[];
  text: string;
}

function elementsOf(proposals: Proposal[]): Element[] {
  return proposals.flatMap(({ elements }) => elements);
}

/** A file that cannot be parsed is still text. */
async function unlessInvalid(propose: () => Proposal[] | Promise<Proposal[]>): Promise<Proposal[]> {
  try {
    return await propose();
  } catch (error) {
    if (isRecipeError(error)) return [];
    throw error;
  }
}

function fileElement(path: string, { bytes, isExecutable }: Version, props: Element["props"] = {}): Element {
  return {
    type: "File",
    path,
    props: { path, executable: isExecutable || undefined, ...props },
    content: bytes,
  };
}

class TextChange {
  private readonly before: string;
  private readonly after: string;

  constructor(
    private readonly change: FileChange,
    private readonly replayer: Replayer,
  ) {
    this.before = textOf(change.before) ?? "";
    this.after = textOf(change.after) ?? "";
  }

  async proposals(): Promise<Proposal[]> {
    const { before, after } = this;
    const { path } = this.change;
    const proposals = [
      ...proposeIgnoreRules(path, before, after),
      ...(await unlessInvalid(() => proposeImports(path, before, after))),
      ...(await unlessInvalid(() =>
        (isManifest(path) ? proposeManifest : proposeValues)(path, before, after),
      )),
    ];
    return isManifest(path) || elementsOf(proposals).length <= MOST_ELEMENTS ? proposals : [];
  }

  /** Undefined if not even a patch can make the change, as with one of line endings. */
  async describe(isRepeated: (text: string) => boolean): Promise<Element[] | undefined> {
    const { path } = this.change;
    const proposals = await this.proposals();
    if (proposals.length > 0 && (await this.works(elementsOf(proposals)))) return elementsOf(proposals);
    const start = { taken: [], text: this.before };
    const withLines = (progress: Progress): Promise<Progress> =>
      this.advance(progress, proposeRepeatedLines(path, progress.text, this.after, isRepeated));
    const additions = proposals.filter(({ preview }) => !preview);
    const attempts = [proposals, ...(additions.length < proposals.length ? [additions] : [])];
    for (const attempt of attempts) {
      const progress = await withLines(await this.advance(start, attempt));
      const elements = progress.taken.length > 0 ? await this.withPatch(progress) : undefined;
      if (elements) return elements;
    }
    return this.withPatch(start);
  }

  private async works(elements: Element[]): Promise<boolean> {
    return (await this.replayer.faultOf(elements, [this.change])) === undefined;
  }

  private async withPatch({ taken, text }: Progress): Promise<Element[] | undefined> {
    const endings =
      text === this.after ? [[]] : patchesFor(this.change.path, text, this.after).map((patch) => [patch]);
    for (const ending of endings) {
      const elements = [...elementsOf(taken), ...ending];
      if (await this.works(elements)) return elements;
    }
    return undefined;
  }

  /** Takes the proposals that write what the change has, and nothing that a patch would have to correct. */
  private async advance(start: Progress, proposals: Proposal[]): Promise<Progress> {
    if (proposals.length === 0) return start;
    const all = await this.tryNext(start, proposals);
    if (all || proposals.length === 1 || proposals.length > MOST_TRIALS) return all ?? start;
    let progress = start;
    for (const proposal of proposals) progress = (await this.tryNext(progress, [proposal])) ?? progress;
    return progress;
  }

  private async tryNext(progress: Progress, next: Proposal[]): Promise<Progress | undefined> {
    const taken = [...progress.taken, ...next];
    let start = this.before;
    try {
      for (const { preview } of taken) start = preview?.(start) ?? start;
    } catch (error) {
      if (isRecipeError(error)) return undefined;
      throw error;
    }
    const elements = elementsOf(taken.filter(({ preview }) => !preview));
    const text =
      elements.length > 0 ? await this.replayer.textAfter(elements, this.change.path, start) : start;
    if (text === undefined) return undefined;
    const stride = distance(progress.text, text);
    const isOnTheWay =
      stride > 0 && stride + distance(text, this.after) <= distance(progress.text, this.after);
    return isOnTheWay ? { taken, text } : undefined;
  }
}

export class Describer {
  constructor(
    private readonly replayer: Replayer,
    /** Whether a text holds an answer, so that each instance adds its own. */
    private readonly isRepeated: (text: string) => boolean,
  ) {}

  /** It leaves the rename to its caller. */
  async describe({ path, before, after }: FileChange): Promise<Element[]> {
    if (!after) return [{ type: "File", path, props: { path, absent: true } }];
    if (!before) return (await this.inParts(path, after)) ?? [fileElement(path, after)];
    const executable = before.isExecutable === after.isExecutable ? undefined : after.isExecutable;
    if (before.bytes.equals(after.bytes))
      return executable === undefined ? [] : [fileElement(path, after, { executable, adopt: true })];
    const isText = textOf(before) !== undefined && textOf(after) !== undefined;
    const edits =
      isText && executable === undefined
        ? await new TextChange({ path, before, after }, this.replayer).describe(this.isRepeated)
        : undefined;
    return (
      edits ?? [
        fileElement(path, after, {
          executable: executable ?? (after.isExecutable || undefined),
          owner: "recipe",
        }),
      ]
    );
  }

  /** A new .gitignore or package.json is made of its entries, as a changed one is. */
  private async inParts(path: string, after: Version): Promise<Element[] | undefined> {
    const skeleton = isManifest(path) ? skeletonOf(textOf(after) ?? "") : undefined;
    if (skeleton === undefined && !isGitIgnore(path)) return undefined;
    const before = skeleton === undefined ? undefined : { ...after, bytes: Buffer.from(skeleton) };
    const entries = elementsOf(await new TextChange({ path, before, after }, this.replayer).proposals());
    const elements = before ? [fileElement(path, before), ...entries] : entries;
    const fault = await this.replayer.faultOf(elements, [{ path, before: undefined, after }], {
      isStrict: true,
    });
    return entries.length > 0 && fault === undefined ? elements : undefined;
  }
}
