// Draws docs/run.svg from a real run of the README's first recipe, in a pseudo-terminal.
import { readFileSync, writeFileSync } from "node:fs";
import { cleanUp } from "../__tests__/support/environment.js";
import { Project } from "../__tests__/support/project.js";
import { keys, Terminal } from "../__tests__/support/terminal.js";

const [COLUMNS, CELL_WIDTH, LINE_HEIGHT, MARGIN] = [56, 7.8, 18, 16];
const PALETTE = ["#6e7681", "#ff7b72", "#7ee787", "#e3b341", "#79c0ff", "#d2a8ff", "#76e3ea", "#e6edf3"];
const escape = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

function styleOf(cell) {
  const colour = cell.isFgPalette() ? PALETTE[cell.getFgColor() % 8] : PALETTE[7];
  return `fill="${colour}"${cell.isBold() ? ' font-weight="bold"' : ""}${cell.isDim() ? ' fill-opacity=".6"' : ""}`;
}

function spansOf(line) {
  const runs = [];
  for (let column = 0; column < line.translateToString(true).length; column++) {
    const cell = line.getCell(column);
    if (runs.at(-1)?.style !== styleOf(cell)) runs.push({ style: styleOf(cell), column, text: "" });
    runs.at(-1).text += cell.getChars() || " ";
  }
  return runs
    .map(
      ({ style, column, text }) =>
        `<tspan x="${(MARGIN + column * CELL_WIDTH).toFixed(1)}" ${style}>${escape(text)}</tspan>`,
    )
    .join("");
}

const [, recipe] = /^```mdx\n([^]*?)^```$/m.exec(readFileSync("README.md", "utf8"));
const manifest = '{\n  "scripts": {\n    "build": "tsc"\n  }\n}\n';
const terminal = new Terminal(
  new Project({ "status.mdx": recipe, "package.json": manifest }),
  ["run", "status.mdx"],
  { columns: COLUMNS },
);
await terminal.answer("Page title", "Uptime", keys.enter);
await terminal.answer("Apply these changes?", "y");
await terminal.exitCode();

// The outline that comes before the question is left out, for a picture no taller than the recipe.
const rows = terminal.text.split("\n");
const lines = terminal.lines.slice(
  rows.findIndex((row) => row.includes("Page title")),
  rows.length - 1,
);
const texts = [
  `<tspan x="${MARGIN}" fill="${PALETTE[7]}">$ recipe run status.mdx</tspan>`,
  ...lines.map(spansOf),
];
const [width, height] = [
  Math.ceil(COLUMNS * CELL_WIDTH) + 2 * MARGIN,
  texts.length * LINE_HEIGHT + 2 * MARGIN,
];
writeFileSync(
  "docs/run.svg",
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="13">
<rect width="100%" height="100%" rx="8" fill="#0d1117"/>
${texts.map((text, index) => `<text y="${MARGIN + 13 + index * LINE_HEIGHT}" xml:space="preserve">${text}</text>`).join("\n")}
</svg>
`,
);
await cleanUp();
