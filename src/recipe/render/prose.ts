export interface Span {
  text: string;
  style?: "strong" | "emphasis" | "code" | "link" | "pending";
}

/** A paragraph, heading or code block of a recipe's prose. */
export interface ProseBlock {
  kind: "heading" | "paragraph" | "code" | "quote";
  /** How deep it is in lists. */
  indent: number;
  bullet?: string;
  spans: Span[];
}

export const blockKinds: Record<string, ProseBlock["kind"] | undefined> = {
  h1: "heading",
  h2: "heading",
  h3: "heading",
  h4: "heading",
  h5: "heading",
  h6: "heading",
  p: "paragraph",
  li: "paragraph",
  ul: "paragraph",
  ol: "paragraph",
  div: "paragraph",
  summary: "paragraph",
  pre: "code",
  blockquote: "quote",
};

export const spanStyles: Record<string, Span["style"]> = {
  strong: "strong",
  b: "strong",
  em: "emphasis",
  i: "emphasis",
  code: "code",
  kbd: "code",
  a: "link",
};

export function plainText({ spans }: ProseBlock): string {
  return spans.map((span) => span.text).join("");
}

/** For a message, which has no styles and is wrapped anew. */
export function sentenceOf({ spans }: ProseBlock): string {
  const texts = spans.map(({ text, style }) => (style === "code" ? `\0${text}\0` : text));
  // Code that holds an expression comes in several spans.
  return texts.join("").replaceAll("\0\0", "").replaceAll("\0", "`").replaceAll(/\s+/g, " ").trim();
}
