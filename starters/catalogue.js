import fs from "node:fs";
import { PROOFS } from "./proofs/index.js";
import { REFUSALS } from "./refusals.js";
import { STARTERS } from "./starters.js";

const PAGE = new URL("../docs/catalogue.md", import.meta.url);
const WRITTEN = /(?<=<!-- The matrix writes from here\. -->\n)[^]*(?=<!-- It writes up to here\. -->)/;
const MARKS = { works: "✓", already: "=", refused: "–", broken: "✗" };
const NAMES = Object.keys(STARTERS);

const line = (cells) => `| ${cells.join(" | ")} |`;
const table = (head, rows) => [head, head.map(() => "---"), ...rows].map(line).join("\n");

function listOf(names) {
  const others = NAMES.filter((name) => !names.includes(name));
  return others.length <= 2 ? `All but ${others.join(" and ")}` : names.join(", ");
}

/** Puts these verdicts into the catalogue's table. A pair that was not run keeps its mark. */
export function writeCatalogue(results) {
  const page = fs.readFileSync(PAGE, "utf8");
  const earlier = WRITTEN.exec(page)[0]
    .split("\n")
    .map((text) =>
      text
        .split("|")
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
  const columns = earlier.find(([first]) => first === "Recipe") ?? [];
  const markOf = (row, starter) => {
    const result = results.find((one) => one.row === row && one.starter === starter);
    return (
      MARKS[result?.verdict] ??
      earlier.find(([first]) => first === `\`${row}\``)?.[columns.indexOf(starter)] ??
      ""
    );
  };
  const verdicts = Object.keys(PROOFS).map((row) => [
    `\`${row}\``,
    ...NAMES.map((name) => markOf(row, name)),
  ]);
  const refusals = Object.entries(REFUSALS).flatMap(([row, reasons]) =>
    reasons.map(({ on, because }) => [`\`${row}\``, listOf(on), because]),
  );
  const text = `\n${table(["Recipe", ...NAMES], verdicts)}\n\n${table(["Refusal", "On", "Because"], refusals)}\n\n`;
  fs.writeFileSync(
    PAGE,
    page.replace(WRITTEN, () => text),
  );
}
