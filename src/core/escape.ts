export function escapePattern(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
}

/** The text as it stands between these quotes in JavaScript. */
export function escapeString(text: string, quote: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\(.)/g, (escape, character) => (character === '"' ? '"' : escape));
  return escaped.replaceAll(quote, `\\${quote}`).replace(/\$\{/g, quote === "`" ? "\\${" : "${");
}
