import { tryDecode } from "../core/encoding.js";
import { sha256 } from "../core/hash.js";
import { EARLIER, privately } from "../core/secrets.js";
import type { Draft } from "./draft.js";
import { traceOfText } from "./file-step.js";
import { withLineEnding } from "./lines.js";
import { mergeText, YOURS_MARKER } from "./merge.js";
import type { FileStep } from "./steps.js";
import { unsealText } from "./unseal.js";

export interface FileContent {
  content: string | Buffer;
  executable?: boolean | undefined;
}

/** The text is the base of later merges, on any clone. Of a binary or large file only the hash is kept. */
export type FileSnapshot = { text?: string; sha256?: string; executable?: boolean | undefined };

/** The part of a definition's context that is needed here. */
interface WholeFileContext {
  previous: { applied: FileSnapshot; sharedWith: string[] } | undefined;
  conflict(reason: string, options?: { markers?: boolean }): "keep" | "overwrite" | "markers" | undefined;
  note(text: string): void;
  warn(message: string, hint?: string): void;
  markSecret(value: string, name: string): void;
}

/** `keepsParts` is set where the edits of the file's parts are still in the new content. */
type Decision = "unchanged" | "kept" | { content: string | Buffer; keepsParts?: boolean };

/** It reads back as it is, with no need to encode it first. */
const PLAIN_ASCII = /^[\t\n\r -~]*$/;
const LARGEST_BASE = 256 * 1024;

/** The text as it reads back once written. */
function textOf(content: string | Buffer | undefined): string | undefined {
  if (content === undefined) return undefined;
  if (typeof content === "string" && PLAIN_ASCII.test(content)) return content;
  return tryDecode(typeof content === "string" ? Buffer.from(content) : content)?.text;
}

function snapshot({ content, executable }: FileContent): FileSnapshot {
  const text = content.length <= LARGEST_BASE ? textOf(content) : undefined;
  return text === undefined ? { sha256: sha256(content), executable } : { text, executable };
}

/** Git may have checked the file out with other line endings. That is no edit. */
function inEndingsOf(current: string, text: string): string {
  const isCrlf = current.includes("\r\n") && !/(?<!\r)\n/.test(current);
  return isCrlf && !text.includes("\r") ? withLineEnding(text, "\r\n") : text;
}

/** Compares the recipe's content with the file's, and with what the recipe wrote last time. */
function decide(file: Draft, current: Buffer, bytes: Buffer, context: WholeFileContext): Decision {
  const { previous } = context;
  const yours = textOf(current);
  const text = textOf(bytes);
  const wanted = yours === undefined || text === undefined ? undefined : inEndingsOf(yours, text);
  if (current.equals(bytes) || (wanted !== undefined && wanted === yours)) return "unchanged";
  const overwrite = { content: wanted ?? bytes };
  const askToOverwrite = (reason: string): Decision =>
    context.conflict(reason) === "keep" ? "kept" : overwrite;
  if (!previous) return askToOverwrite("it exists with other content");

  const { sha256: hash, text: applied } = previous.applied;
  const learn = (secret: string): void => context.markSecret(secret, EARLIER);
  const base =
    yours === undefined || applied === undefined
      ? undefined
      : inEndingsOf(yours, unsealText(applied, yours, learn));
  const isBase = (content: Buffer | undefined): boolean => {
    if (!content) return false;
    return hash === undefined ? base !== undefined && textOf(content) === base : sha256(content) === hash;
  };
  const isUntouched = (): boolean => isBase(current) || isBase(file.steps.withoutParts());
  const isSameText = applied === text || (base !== undefined && base === wanted);
  if (hash === undefined ? isSameText : hash === sha256(bytes)) {
    if (!isUntouched()) context.note("you changed it, so it stays as it is");
    return "unchanged";
  }
  if (previous.sharedWith.length > 0)
    return askToOverwrite(`${previous.sharedWith.join(" and ")} declares it with other content`);
  if (base === undefined || yours === undefined || wanted === undefined)
    return isUntouched() ? overwrite : askToOverwrite("you and the recipe both changed it");
  if (isBase(current)) return overwrite;
  const decision = cleanMerge(file, base, wanted);
  if (decision) {
    if (!isUntouched()) context.note("merged with your changes");
    return decision;
  }
  const resolution = context.conflict("you and the recipe changed the same lines", { markers: true });
  if (resolution === "keep") return "kept";
  return resolution === "markers"
    ? { content: mergeText(base, yours, wanted).text, keepsParts: true }
    : overwrite;
}

function cleanMerge(file: Draft, base: string, wanted: string): Decision | undefined {
  const merged = mergeText(base, file.text, wanted);
  if (merged.isClean) return { content: merged.text, keepsParts: true };
  // The overlap may be with edits of the file's parts, which are made again afterwards.
  const beneath = mergeText(base, textOf(file.steps.withoutParts()) ?? "", wanted);
  return beneath.isClean ? { content: beneath.text } : undefined;
}

function wantedMode(mode: number | undefined, executable: boolean | undefined): number | undefined {
  if (mode === undefined || executable === undefined || executable === Boolean(mode & 0o100)) return mode;
  return executable ? mode | ((mode & 0o444) >> 2) : mode & ~0o111;
}

/** `original` is asked for only if this is the resource's first change to the file. */
function logStep(file: Draft, props: FileContent, original: () => Pick<FileStep, "was" | "mode">): void {
  const { steps } = file;
  const text = textOf(props.content);
  const trace =
    text === undefined ? { sha256: sha256(props.content) } : traceOfText(text, steps.conceal(text) !== text);
  const earlier = steps.earlier.find((step) => step.kind === "file");
  if (earlier) steps.amend(earlier, { ...earlier, sha256: undefined, text: undefined, ...trace });
  else steps.add({ kind: "file", ...trace, ...original() });
}

function apply(file: Draft, props: FileContent, context: WholeFileContext): void {
  const { bytes: current, mode, steps } = file;
  const { previous } = context;
  if (!current) {
    steps.forgetParts();
    file.bytes = Buffer.from(props.content);
    file.mode = props.executable ? 0o755 : undefined;
    return logStep(file, props, () => ({}));
  }
  const decision = decide(file, current, Buffer.from(props.content), context);
  if (decision === "kept") return;
  const isOurs = steps.earlier.some((step) => step.kind === "file");
  const newMode = wantedMode(mode, props.executable ?? (previous?.applied.executable ? false : undefined));
  const isSteady = decision === "unchanged" && newMode === mode;
  // The whole file lies beneath the edits of its parts, so what it replaces is the file without them.
  const beneath = isOurs || (isSteady && previous) ? current : steps.withoutParts();
  // Content that those edits happen to have made is not the user's, and must outlive them.
  const takesOverParts = !previous && decision === "unchanged" && !beneath?.equals(current);
  if (takesOverParts || (decision !== "unchanged" && !decision.keepsParts)) steps.forgetParts();

  if (decision !== "unchanged" && typeof decision.content === "string") file.text = decision.content;
  else if (decision !== "unchanged") file.bytes = Buffer.from(decision.content);
  file.mode = newMode;
  if (file.bytes?.includes(YOURS_MARKER) && !props.content.includes(YOURS_MARKER))
    context.warn(`${file.path} has conflict markers.`, "Edit it to keep what you want of each side.");
  const { text, sha256: hash } = snapshot(props);
  const isNewContent = previous?.applied.text !== text || previous?.applied.sha256 !== hash;
  if (isSteady && !takesOverParts && !(isOurs && isNewContent)) return;
  logStep(file, props, () => (beneath ? { was: privately(beneath.toString("base64")), mode } : {}));
}

/** Spread into the definition of a resource that owns a whole file: conflicts, three-way merges and its step. */
export const wholeFile = { covers: "whole", snapshot, apply } as const;
