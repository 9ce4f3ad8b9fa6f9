import { isUtf8 } from "node:buffer";
import { lineAndColumn, RecipeError } from "./problem.js";

export type Encoding = "utf8" | "utf8-bom" | "utf16le" | "utf16be";
export interface Decoded {
  text: string;
  encoding: Encoding;
}

const BOM = "\uFEFF";

/** Undefined for bytes that are not text in an encoding that they announce. */
export function tryDecode(bytes: Buffer): Decoded | undefined {
  const mark = bytes.length >= 2 && bytes.length % 2 === 0 ? bytes.readUInt16BE() : 0;
  if (mark === 0xfffe || mark === 0xfeff) {
    const units = mark === 0xfffe ? bytes : Buffer.from(bytes).swap16();
    const text = units.toString("utf16le", 2);
    return text.includes("\0") ? undefined : { text, encoding: mark === 0xfffe ? "utf16le" : "utf16be" };
  }
  if (!isUtf8(bytes) || bytes.includes(0)) return undefined;
  const text = bytes.toString();
  return text.startsWith(BOM) ? { text: text.slice(1), encoding: "utf8-bom" } : { text, encoding: "utf8" };
}

/** For a reader to which a file that is absent, or is not text, holds nothing. */
export function textOrEmpty(bytes: Buffer | undefined): string {
  return (bytes && tryDecode(bytes)?.text) ?? "";
}

export function decode(bytes: Buffer, file: string): Decoded {
  const decoded = tryDecode(bytes);
  if (decoded) return decoded;
  const text = bytes.toString();
  const hasNul = text.includes("\0");
  const cause = hasNul
    ? "it holds NUL bytes, so it is binary, UTF-32, or UTF-16 with no byte-order mark"
    : "it is not valid UTF-8, and may be in a legacy encoding such as Windows-1252";
  throw new RecipeError(`${file} cannot be read as text: ${cause}.`, {
    file,
    ...lineAndColumn(text, text.indexOf(hasNul ? "\0" : "\uFFFD")),
    hint: "Save it as UTF-8.",
  });
}

export function encode(text: string, encoding: Encoding): Buffer {
  if (encoding === "utf8") return Buffer.from(text);
  if (encoding === "utf8-bom") return Buffer.from(BOM + text);
  const bytes = Buffer.from(BOM + text, "utf16le");
  return encoding === "utf16le" ? bytes : bytes.swap16();
}

/** For files that are read and never written back: any line ending becomes LF. */
export function decodeSource(bytes: Buffer, file: string): string {
  return decode(bytes, file).text.replace(/\r\n?/g, "\n");
}
