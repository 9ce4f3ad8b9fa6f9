import { renderToString, Text as InkText, type TextProps } from "ink";
import type { ReactNode } from "react";
import { printable, type Text, type Tone, usesColour } from "../line.js";

const styles: Record<Tone, TextProps> = {
  strong: { bold: true },
  emphasis: { italic: true },
  code: { color: "cyan" },
  link: { underline: true },
  dim: { dimColor: true },
  added: { color: "green" },
  removed: { color: "red" },
  changed: { color: "yellow" },
  waiting: { color: "magenta" },
  error: { color: "red", bold: true },
  title: { bold: true, underline: true },
  focus: { color: "cyan", bold: true },
  addedWords: { color: "green", inverse: true },
  removedWords: { color: "red", inverse: true },
};

export function Texts({ texts }: { texts: Text[] }): ReactNode {
  return texts.map(({ text, tone }, index) => (
    <InkText key={index} {...(tone && usesColour() ? styles[tone] : {})}>
      {printable(text).replaceAll("\t", "    ")}
    </InkText>
  ));
}

/** Whether tones show. Ink has reasons of its own to leave them out, such as an unknown terminal. */
export function hasTones(): boolean {
  return renderToString(<Texts texts={[{ text: "x", tone: "addedWords" }]} />) !== "x";
}
