export interface Sides {
  ours: string;
  theirs: string;
  /** Only git's `diff3` styles write it. */
  base?: string | undefined;
}

type Side = keyof Sides;

const MARKER = /^([<|=>])\1{6,}(?=\s|$)/;
/** For each marker: the parts that it may end, and the part that it starts. */
const GRAMMAR: Record<string, { ends: (Side | undefined)[]; starts: Side | undefined }> = {
  "<": { ends: [undefined], starts: "ours" },
  "|": { ends: ["ours"], starts: "base" },
  "=": { ends: ["ours", "base"], starts: "theirs" },
  ">": { ends: ["theirs"], starts: undefined },
};

export function firstMarker(text: string): number {
  return text.search(/^(?:<{7}|={7}|>{7})/m);
}

/** The whole text as each side of a conflict has it. Undefined unless the markers pair up. */
export function splitSides(text: string): Sides | undefined {
  const lines: Record<Side, string[]> = { ours: [], theirs: [], base: [] };
  let side: Side | undefined;
  let hasBase = false;
  for (const line of text.split("\n")) {
    const rule = GRAMMAR[MARKER.exec(line)?.[1] ?? ""];
    if (!rule) {
      for (const list of side ? [lines[side]] : Object.values(lines)) list.push(line);
      continue;
    }
    if (!rule.ends.includes(side)) return undefined;
    side = rule.starts;
    hasBase ||= side === "base";
  }
  if (side) return undefined;
  return {
    ours: lines.ours.join("\n"),
    theirs: lines.theirs.join("\n"),
    base: hasBase ? lines.base.join("\n") : undefined,
  };
}
