import { sha256 } from "../../core/hash.js";
import { EARLIER, type Private, privately, reveal, SEALED, sealedPattern } from "../../core/secrets.js";
import type { EditContext, FileResourceDefinition } from "../../resource/types.js";
import { withLineEnding } from "../../edit/lines.js";
import { mergeText, YOURS_MARKER } from "../../edit/merge.js";
import type { Draft } from "../../edit/draft.js";
import { tryDecode } from "../../core/encoding.js";

export interface Content {
  content: string | Buffer;
  executable?: boolean | undefined;
}

/** The text is the base of later merges, on any clone. Of a binary or large file only the hash is kept. */
export type Snapshot = { text?: string; sha256?: string; executable?: boolean | undefined };
export type Memo = { content?: Private<string>; mode?: number };
type WholeContext = EditContext<Snapshot, Memo>;

const LARGEST_BASE = 256 * 1024;

/** The text as it reads back once written. */
function textOf(content: string | Buffer | undefined): string | undefined {
  if (content === undefined) return undefined;
  return tryDecode(typeof content === "string" ? Buffer.from(content) : content)?.text;
}

function snapshot({ content, executable }: Content): Snapshot {
  const text = content.length <= LARGEST_BASE ? textOf(content) : undefined;
  return text === undefined ? { sha256: sha256(content), executable } : { text, executable };
}

/** Git may have checked the file out with other line endings. That is no edit. */
function inEndingsOf(current: string, text: string): string {
  const isCrlf = current.includes("\r\n") && !/(?<!\r)\n/.test(current);
  return isCrlf && !text.includes("\r") ? withLineEnding(text, "\r\n") : text;
}

/** The committed base has names in place of secrets. The file itself tells what stood there. */
function unseal(base: string, current: string, context: WholeContext): string {
  const lines = current.split(/\r?\n/);
  return base.replace(/^.*«secret:.*$/gm, (line) => {
    const pattern = sealedPattern(line);
    const anchor = base.slice(0, base.indexOf(line)).split("\n").length - 1;
    const isBare = line.replace(SEALED, "").trim() === "";
    const match =
      pattern.exec(lines[anchor] ?? "") ??
      (isBare ? undefined : lines.map((candidate) => pattern.exec(candidate)).find(Boolean));
    for (const secret of match?.slice(1) ?? []) context.markSecret(secret, EARLIER);
    return match?.[0] ?? line;
  });
}

/** What the recipe last wrote, comparable with `current`. */
function baseText(current: string, context: WholeContext): string | undefined {
  const text = context.previous?.applied.text;
  return text === undefined ? undefined : inEndingsOf(current, unseal(text, current, context));
}

function isAsWritten(file: Draft, context: WholeContext): boolean {
  const current = textOf(file.bytes);
  const hash = context.previous?.applied.sha256;
  if (hash !== undefined) return file.bytes !== undefined && sha256(file.bytes) === hash;
  return (
    current !== undefined &&
    (current === baseText(current, context) || context.withoutEdits() === baseText(current, context))
  );
}

function mergeWithEdits(
  base: string,
  current: string,
  wanted: string,
  context: WholeContext,
): ReturnType<typeof mergeText> {
  const merged = mergeText(base, current, wanted);
  if (merged.isClean) return merged;
  // The overlap may be with the recipe's own edits to the file, which are made again afterwards.
  const retried = mergeText(base, context.withoutEdits(), wanted);
  return retried.isClean ? retried : merged;
}

function replaceContent(file: Draft, props: Content, context: WholeContext): void {
  const { previous } = context;
  const bytes = Buffer.from(props.content);
  const current = textOf(file.bytes);
  const text = textOf(bytes);
  const wanted = current === undefined || text === undefined ? undefined : inEndingsOf(current, text);
  if (file.bytes?.equals(bytes) || (wanted !== undefined && wanted === current)) return;
  const overwrite = (): void => void (wanted === undefined ? (file.bytes = bytes) : (file.text = wanted));
  if (!previous) return context.conflict("it exists with other content") === "keep" ? undefined : overwrite();

  const base = current === undefined ? undefined : baseText(current, context);
  const { sha256: hash, text: applied } = previous.applied;
  if (
    hash === undefined ? applied === text || (base !== undefined && base === wanted) : hash === sha256(bytes)
  ) {
    return isAsWritten(file, context) ? undefined : context.note("you changed it, so it stays as it is");
  }
  if (previous.sharedWith.length > 0) {
    return context.conflict(`${previous.sharedWith.join(" and ")} declares it with other content`) === "keep"
      ? undefined
      : overwrite();
  }
  const merged =
    base === undefined || current === undefined || wanted === undefined
      ? undefined
      : mergeWithEdits(base, current, wanted, context);
  if (merged?.isClean) {
    if (!isAsWritten(file, context)) context.note("merged with your changes");
    file.text = merged.text;
  } else if (isAsWritten(file, context)) overwrite();
  else {
    const resolution = context.conflict(
      merged ? "you and the recipe changed the same lines" : "you and the recipe both changed it",
      { markers: merged !== undefined },
    );
    if (resolution === "markers" && merged) file.text = merged.text;
    else if (resolution !== "keep") overwrite();
  }
}

function apply(file: Draft, props: Content, context: WholeContext): void {
  const { bytes, mode, revision } = file;
  if (!bytes) {
    file.bytes = Buffer.from(props.content);
    if (props.executable) file.mode = 0o755;
    return;
  }
  let isKept = false;
  replaceContent(file, props, {
    ...context,
    conflict: (...reason) => {
      const resolution = context.conflict(...reason);
      isKept = resolution === "keep";
      return resolution;
    },
  });
  if (file.bytes?.includes(YOURS_MARKER) && !props.content.includes(YOURS_MARKER))
    context.warn(`${file.path} has conflict markers.`, "Edit it to keep what you want of each side.");
  const { previous } = context;
  const executable = props.executable ?? (previous?.applied.executable ? false : undefined);
  if (mode !== undefined && executable !== undefined && !isKept && executable !== Boolean(mode & 0o100)) {
    file.mode = executable ? mode | ((mode & 0o444) >> 2) : mode & ~0o111;
  }
  if (file.revision === revision) return;
  context.overwrote();
  const isTheUsers = !previous || previous.adopted;
  if (isTheUsers) context.remember({ content: privately(bytes.toString("base64")), mode });
}

function revert(file: Draft, _applied: Snapshot, context: WholeContext): void {
  const memo = context.previous?.memo;
  const original = memo?.content && reveal(memo.content);
  if (!file.bytes) return;
  if (memo?.content && original === undefined) {
    return context.warn(
      `${file.path} stays as it is, because the file that it replaced was kept only on another machine.`,
      "Git may have the earlier version.",
    );
  }
  const restored = original === undefined ? undefined : Buffer.from(original, "base64");
  const isSafe = isAsWritten(file, context) || restored?.equals(file.bytes);
  if (
    !isSafe &&
    context.conflict(
      `you changed it, and it would be ${restored ? "replaced by its earlier version" : "deleted"}`,
    ) === "keep"
  )
    return;
  if (restored) context.overwrote();
  file.bytes = restored;
  file.mode = restored ? memo?.mode : undefined;
}

/** What every resource that owns a whole file shares: conflicts, three-way merges and putting the original back. */
export const wholeFile = { covers: "whole", snapshot, apply, revert } satisfies Partial<
  FileResourceDefinition<unknown, unknown, Content, Snapshot, Memo>
>;
