import { type Line, printable, type Screen, type Text } from "./line.js";

function join(texts: Text[] = []): string {
  return texts.map(({ text }) => text).join("");
}

function plainLine({ gutter, parts }: Line): string {
  const start = join(gutter);
  const text = join(parts);
  return `${start}${text.includes("\n") ? text.replaceAll("\n", `\n${" ".repeat(start.length)}`) : text}\n`;
}

/** Complete, uncoloured and unwrapped, for pipes and logs. */
export const plainScreen: Screen = {
  print(lines, stream = "stdout") {
    if (lines.length > 0) process[stream].write(printable(lines.map(plainLine).join("")));
  },
  showProgress() {},
  endProgress() {},
};
