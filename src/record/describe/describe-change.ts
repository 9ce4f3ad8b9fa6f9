// From one file's change to its elements.
import { encode, tryDecode } from "../../core/encoding.js";
import { lineEnding, withLineEnding } from "../../edit/lines.js";
import { type FileChange, textOf, type Version } from "../change.js";
import type { DotenvValues } from "../dotenv-values.js";
import type { Element } from "../element.js";
import type { Params } from "../params.js";
import type { Replayer } from "../replay.js";
import { describeText } from "./describe-text.js";
import { describeDotenv, isDotenv } from "./dotenv.js";
import { isGitIgnore } from "./lines.js";
import { isManifest, skeletonOf } from "./manifest.js";
import { elementsOf, propose, unlessInvalid } from "./proposals.js";

function fileElement(path: string, { bytes, isExecutable }: Version, props: Element["props"] = {}): Element {
  return {
    type: "File",
    path,
    props: { path, executable: isExecutable || undefined, ...props },
    content: bytes,
  };
}

/** The new text as an edit would leave it, since that keeps a file's encoding and line endings. */
function inFormOf(before: Version, after: Version): Version | undefined {
  const [earlier, text] = [tryDecode(before.bytes), textOf(after)];
  if (!earlier || text === undefined) return undefined;
  const eol = lineEnding(earlier.text);
  const converted =
    earlier.text.includes("\n") && lineEnding(text) !== eol ? withLineEnding(text, eol) : text;
  return { ...after, bytes: encode(converted, earlier.encoding) };
}

export class Describer {
  constructor(
    private readonly replayer: Replayer,
    private readonly params: Params,
    private readonly values: DotenvValues,
  ) {}

  /** It leaves a rename to its caller. */
  async describe({ path, before, after }: FileChange): Promise<Element[]> {
    if (!after) return [{ type: "File", path, props: { path, absent: true } }];
    if (isDotenv(path))
      return describeDotenv({ path, before, after }, (name) => this.values.isInOtherFile(name, path));
    if (!before) return (await this.inParts(path, after)) ?? [fileElement(path, after)];
    if (before.isExecutable === after.isExecutable) return this.describeEdit(path, before, after);
    const how = before.bytes.equals(after.bytes) ? { adopt: true } : { owner: "recipe" };
    return [fileElement(path, after, { executable: after.isExecutable, ...how })];
  }

  private async describeEdit(path: string, before: Version, after: Version): Promise<Element[]> {
    if (before.bytes.equals(after.bytes)) return [];
    const whole = [fileElement(path, after, { owner: "recipe" })];
    const edited = inFormOf(before, after);
    if (!edited) return whole;
    const changesForm = !edited.bytes.equals(after.bytes);
    if (changesForm && (await this.replayer.works([whole], [{ path, before, after }]))) return whole;
    if (edited.bytes.equals(before.bytes)) return [];
    const isRepeated = (text: string): boolean => this.params.namesIn(text).length > 0;
    return (await describeText({ path, before, after: edited }, this.replayer, isRepeated)) ?? whole;
  }

  /** A new .gitignore or package.json is made of its entries, as a changed one is. */
  private async inParts(path: string, after: Version): Promise<Element[] | undefined> {
    const text = textOf(after) ?? "";
    const skeleton = isManifest(path) ? await unlessInvalid(() => skeletonOf(path, text)) : undefined;
    if (skeleton === undefined && !isGitIgnore(path)) return undefined;
    const entries = elementsOf(await propose(path, skeleton ?? "", text));
    const holder =
      skeleton === undefined ? [] : [fileElement(path, { ...after, bytes: Buffer.from(skeleton) })];
    const elements = [...holder, ...entries];
    const works =
      entries.length > 0 && (await this.replayer.works([elements], [{ path, before: undefined, after }]));
    return works ? elements : undefined;
  }
}
