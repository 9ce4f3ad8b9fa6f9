import { joined, type Line, printable } from "./line.js";
import type { Screen } from "./screen.js";

function plainLine({ gutter, parts }: Line): string {
  const start = joined(gutter);
  const text = joined(parts);
  return `${start}${text.includes("\n") ? text.replaceAll("\n", `\n${" ".repeat(start.length)}`) : text}\n`;
}

/** Complete, uncoloured and unwrapped, for pipes, logs and screen readers. */
export const plainScreen: Screen = {
  print(lines, stream = "stdout") {
    if (lines.length > 0) process[stream].write(printable(lines.map(plainLine).join("")));
  },
  clear() {},
};
