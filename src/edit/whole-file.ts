import { tryDecode } from "../core/encoding.js";
import { sha256 } from "../core/hash.js";
import { EARLIER, privately } from "../core/secrets.js";
import { type Claim, type Finding, isRefused, type Owner, type Verdict, WHOLE_FILE } from "./claim.js";
import type { Draft } from "./draft.js";
import { isAsWritten, traceOfText } from "./file-step.js";
import { differsOnlyInLayout } from "./layout.js";
import { withLineEnding } from "./lines.js";
import { mergeText, YOURS_MARKER } from "./merge.js";
import type { FileStep } from "./steps.js";
import { unsealText } from "./unseal.js";

export interface FileContent {
  content: string | Buffer;
  executable?: boolean | undefined;
  /** A file that is there first counts as the user's edit of this content. */
  adopt?: boolean | undefined;
}

/** The text is the base of later merges, on any clone. Of a binary or large file only the hash is kept. */
export type FileSnapshot = {
  text?: string;
  sha256?: string;
  executable?: boolean | undefined;
  /** The resource wanted no file there. */
  absent?: boolean;
};

/** The part of a definition's context that is needed here. */
interface WholeFileContext {
  previous: { applied: FileSnapshot } | undefined;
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

/** A file that is handed over to the user is never merged, so it needs no base. */
function snapshot({ content, executable }: FileContent, owner?: Owner): FileSnapshot {
  if (owner === "user") return { executable };
  const text = content.length <= LARGEST_BASE ? textOf(content) : undefined;
  return text === undefined ? { sha256: sha256(content), executable } : { text, executable };
}

/** Git may have checked the file out with other line endings. That is no edit. */
function inEndingsOf(current: string, text: string): string {
  const isCrlf = current.includes("\r\n") && !/(?<!\r)\n/.test(current);
  return isCrlf && !text.includes("\r") ? withLineEnding(text, "\r\n") : text;
}

/** What the recipe wanted last time. `text` is set if it can be the base of a merge. */
interface Base {
  text: string | undefined;
  is(content: Buffer | undefined): boolean;
}

function baseOf(file: Draft, yours: string | undefined, context: WholeFileContext): Base {
  const { sha256: hash, text: applied } = context.previous?.applied ?? {};
  if (hash !== undefined)
    return { text: undefined, is: (content) => content !== undefined && sha256(content) === hash };
  if (applied === undefined) return { text: undefined, is: (content) => isAsLastWritten(file, content) };
  const learn = (secret: string): void => context.markSecret(secret, EARLIER);
  const text = yours === undefined ? undefined : inEndingsOf(yours, unsealText(applied, yours, learn));
  const is = (content: Buffer | undefined): boolean => {
    const given = textOf(content);
    if (given === undefined) return false;
    const isBase = given === applied || inEndingsOf(yours ?? "", given) === text;
    return isBase || (text === undefined && file.steps.conceal(given) === applied);
  };
  return { text, is };
}

function isAsLastWritten({ steps }: Draft, content: Buffer | undefined): boolean {
  const step = steps.earlier.find((earlier) => earlier.kind === "file");
  return step !== undefined && content !== undefined && isAsWritten(content, step);
}

function claimContent(file: Draft, bytes: Buffer, claim: Omit<Claim, "target" | "value">): Verdict {
  // A text is sealed before it is hashed for a keep, so it is given as it is.
  const value = claim.found === "same" ? undefined : (textOf(bytes) ?? sha256(bytes));
  return file.steps.claim({ target: WHOLE_FILE, value, usualOwner: "shared", ...claim });
}

/** Compares the recipe's content with the file's, and with what the recipe wrote last time. */
function decide(file: Draft, current: Buffer, bytes: Buffer, context: WholeFileContext): Decision {
  if (current.equals(bytes)) return "unchanged";
  const { steps, path } = file;
  const yours = textOf(current);
  const text = textOf(bytes);
  const wanted = yours === undefined || text === undefined ? undefined : inEndingsOf(yours, text);
  if (wanted !== undefined && wanted === yours) return "unchanged";
  const base = baseOf(file, yours, context);
  const isNewValue = !base.is(bytes);
  const beneath = base.is(current) || !context.previous ? current : steps.withoutParts();
  const isUntouched = base.is(beneath);
  const isOnlyFormatted = (): boolean =>
    steps.owner === "recipe" &&
    wanted !== undefined &&
    differsOnlyInLayout(path, wanted, textOf(beneath) ?? "");
  if ((isUntouched && !isNewValue) || isOnlyFormatted()) return "unchanged";

  const merge = (): Decision | undefined =>
    base.text === undefined || wanted === undefined ? undefined : cleanMerge(file, base.text, wanted);
  const canMerge = base.text !== undefined && wanted !== undefined;
  let found: Finding = isUntouched && context.previous ? "earlier" : "other";
  if (isAsLastWritten(file, beneath) && (isUntouched || !isNewValue)) found = "own";
  let merged: Decision | undefined;
  const mergesCleanly = canMerge ? () => (merged = merge()) !== undefined : undefined;
  const verdict = claimContent(file, bytes, { found, isNewValue, mergesCleanly });
  if (isRefused(verdict)) return verdict === "keep" ? "kept" : "unchanged";
  if (verdict === "markers" && base.text !== undefined && wanted !== undefined)
    return { content: mergeText(base.text, file.text, wanted, path).text, keepsParts: true };
  // The edits of its parts stay where they are, if they can.
  if (isUntouched && beneath !== current) merged = merge();
  return merged ?? { content: wanted ?? bytes };
}

function cleanMerge(file: Draft, base: string, wanted: string): Decision | undefined {
  const merged = mergeText(base, file.text, wanted, file.path);
  if (merged.isClean) return { content: merged.text, keepsParts: true };
  // The overlap may be with edits of the file's parts, which are made again afterwards.
  const beneath = mergeText(base, textOf(file.steps.withoutParts()) ?? "", wanted, file.path);
  return beneath.isClean ? { content: beneath.text } : undefined;
}

function wantedMode(
  { mode, steps }: Draft,
  given: boolean | undefined,
  earlier: boolean | undefined,
): number | undefined {
  const executable = given ?? (earlier ? false : undefined);
  if (mode === undefined || executable === undefined || executable === Boolean(mode & 0o100)) return mode;
  const isNewValue = executable !== earlier;
  const found = isNewValue ? "own" : "other";
  const verdict = steps.claim({ target: "mode", name: "its mode", value: executable, found, isNewValue });
  if (isRefused(verdict)) return mode;
  return executable ? mode | ((mode & 0o444) >> 2) : mode & ~0o111;
}

/** `original` is asked for only if this is the resource's first change to the file. */
function logStep(file: Draft, props: FileContent, original: () => Pick<FileStep, "was" | "mode">): void {
  const { steps } = file;
  const text = textOf(props.content);
  const trace =
    text === undefined ? { sha256: sha256(props.content) } : traceOfText(text, steps.conceal(text) !== text);
  const earlier = steps.earlier.find((step) => step.kind === "file");
  if (earlier)
    steps.amend(earlier, { ...earlier, sha256: undefined, text: undefined, isDeletion: undefined, ...trace });
  else steps.add({ kind: "file", ...trace, ...original() });
}

function apply(file: Draft, props: FileContent, context: WholeFileContext): void {
  const { bytes: current, mode, steps } = file;
  const { previous } = context;
  const bytes = Buffer.from(props.content);
  if (!current) {
    const isDeleted = previous !== undefined;
    const isNewValue = isDeleted && !baseOf(file, undefined, context).is(bytes);
    const found = previous?.applied.absent ? "own" : "nothing";
    if (isDeleted && isRefused(claimContent(file, bytes, { found, isNewValue }))) return;
    steps.forgetParts();
    file.bytes = bytes;
    file.mode = props.executable ? 0o755 : undefined;
    return logStep(file, props, () => ({}));
  }
  const decision = props.adopt && !previous ? "unchanged" : decide(file, current, bytes, context);
  if (decision === "kept") return;
  const isOurs = steps.earlier.some((step) => step.kind === "file");
  const newMode = wantedMode(file, props.executable, previous?.applied.executable);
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
  if (isSteady && !takesOverParts && (!isOurs || isAsLastWritten(file, bytes))) return;
  logStep(file, props, () => (beneath ? { was: privately(beneath.toString("base64")), mode } : {}));
}

/** Spread into the definition of a resource that owns a whole file: conflicts, three-way merges and its step. */
export const wholeFile = { covers: "whole", snapshot, apply } as const;
