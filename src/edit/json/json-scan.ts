import type { MemberSpan } from "../bracket-list.js";

// These functions find their way through JSON that is known to be valid, and build nothing for what they pass over.

const codeOf = (character: string): number => character.charCodeAt(0);
const QUOTE = codeOf('"');
const BACKSLASH = codeOf("\\");
const SLASH = codeOf("/");
const COMMA = codeOf(",");
const COLON = codeOf(":");
const SPACE = codeOf(" ");
const OPEN_BRACE = codeOf("{");
const CLOSE_BRACE = codeOf("}");
const OPEN_BRACKET = codeOf("[");
const CLOSE_BRACKET = codeOf("]");
const LINE_BREAK = /[\r\n]/g;

function opens(code: number): boolean {
  return code === OPEN_BRACE || code === OPEN_BRACKET;
}

function closes(code: number): boolean {
  return code === CLOSE_BRACE || code === CLOSE_BRACKET;
}

function commentEnd(text: string, start: number): number {
  if (text[start + 1] === "*") return Math.max(text.indexOf("*/", start + 2), start) + 2;
  LINE_BREAK.lastIndex = start;
  return LINE_BREAK.exec(text)?.index ?? text.length;
}

function stringEnd(text: string, start: number): number {
  let offset = start + 1;
  while (offset < text.length) {
    const code = text.charCodeAt(offset);
    if (code === QUOTE) break;
    offset += code === BACKSLASH ? 2 : 1;
  }
  return offset + 1;
}

/** Passes over spaces, comments, commas and colons. */
export function nextToken(text: string, start: number): number {
  let offset = start;
  while (offset < text.length) {
    const code = text.charCodeAt(offset);
    if (code === SLASH) offset = commentEnd(text, offset);
    else if (code <= SPACE || code === COMMA || code === COLON) offset++;
    else break;
  }
  return offset;
}

function wordEnd(text: string, start: number): number {
  let offset = start + 1;
  for (; offset < text.length; offset++) {
    const code = text.charCodeAt(offset);
    if (code <= SPACE || code === COMMA || code === SLASH || closes(code)) break;
  }
  return offset;
}

export function valueEnd(text: string, start: number): number {
  const first = text.charCodeAt(start);
  if (first === QUOTE) return stringEnd(text, start);
  if (!opens(first)) return wordEnd(text, start);
  let offset = start + 1;
  for (let depth = 1; depth > 0 && offset < text.length;) {
    const code = text.charCodeAt(offset);
    if (code === QUOTE) offset = stringEnd(text, offset);
    else if (code === SLASH) offset = commentEnd(text, offset);
    else {
      if (opens(code)) depth++;
      else if (closes(code)) depth--;
      offset++;
    }
  }
  return offset;
}

/** Visits each member of the object or array that is the whole text. */
export function scanMembers(text: string, visit: (span: MemberSpan) => void): void {
  const hasKeys = text.startsWith("{");
  let start = nextToken(text, 1);
  while (start < text.length - 1) {
    let key: string | undefined;
    let valueStart = start;
    if (hasKeys) {
      const keyEnd = stringEnd(text, start);
      key = text.slice(start + 1, keyEnd - 1);
      if (key.includes("\\")) key = JSON.parse(`"${key}"`) as string;
      valueStart = nextToken(text, keyEnd);
    }
    const end = valueEnd(text, valueStart);
    visit({ key, start, valueStart, end });
    start = nextToken(text, end);
  }
}
