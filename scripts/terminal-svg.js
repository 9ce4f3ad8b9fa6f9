// Draws the screens of an xterm emulator as an SVG that plays them in a loop.
const [CELL_WIDTH, LINE_HEIGHT, BASELINE, MARGIN] = [7.8, 18, 13, 16];
const BACKGROUND = "#0d1117";
const PALETTE = ["#6e7681", "#ff7b72", "#7ee787", "#e3b341", "#79c0ff", "#d2a8ff", "#76e3ea", "#e6edf3"];

const escape = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const leftOf = (column) => (MARGIN + column * CELL_WIDTH).toFixed(1);
const topOf = (row) => MARGIN + row * LINE_HEIGHT;

function box(row, column, columns, fill) {
  const size = `width="${(columns * CELL_WIDTH).toFixed(1)}" height="${LINE_HEIGHT}"`;
  return `<rect x="${leftOf(column)}" y="${topOf(row)}" ${size} fill="${fill}"/>`;
}

/** A character that is not ASCII may come from another font, so the text after it is placed anew. */
function runsOf(line) {
  const runs = [];
  for (let column = 0; column < line.length; column++) {
    const cell = line.getCell(column);
    const text = cell.getChars() || " ";
    const colour = PALETTE[cell.isFgPalette() ? cell.getFgColor() % 8 : 7];
    const weight = `${cell.isBold() ? ' font-weight="bold"' : ""}${cell.isDim() ? ' fill-opacity=".6"' : ""}`;
    const underline = cell.isUnderline() ? ' text-decoration="underline"' : "";
    const style = `fill="${cell.isInverse() ? BACKGROUND : colour}"${weight}${underline}`;
    const last = runs.at(-1);
    if (last?.style === style && /[ -~]$/.test(last.text)) last.text += text;
    else runs.push({ style, column, text, behind: cell.isInverse() ? colour : undefined });
  }
  return runs.filter(({ text, behind }) => behind || text.trim() !== "");
}

/** What is on the screen now, as SVG elements. */
export function drawScreen({ buffer: { active }, rows }, hasCursor) {
  const drawn = Array.from({ length: rows }, (_, row) => {
    const runs = runsOf(active.getLine(active.baseY + row));
    const boxes = runs.map(({ behind, column, text }) =>
      behind ? box(row, column, text.length, behind) : "",
    );
    const spans = runs.map(
      ({ style, column, text }) => `<tspan x="${leftOf(column)}" ${style}>${escape(text.trimEnd())}</tspan>`,
    );
    return runs.length > 0
      ? `${boxes.join("")}<text y="${topOf(row) + BASELINE}">${spans.join("")}</text>`
      : "";
  });
  return drawn.join("") + (hasCursor ? box(active.cursorY, active.cursorX, 1, "#e6edf366") : "");
}

/** Each frame is `{ drawing, seconds }`. Where motion is unwanted or unknown, the one at `still` is shown. */
export function animation(frames, { cols, rows }, still) {
  const [width, height] = [Math.ceil(cols * CELL_WIDTH) + 2 * MARGIN, rows * LINE_HEIGHT + 2 * MARGIN];
  const total = frames.reduce((sum, { seconds }) => sum + seconds, 0);
  let elapsed = 0;
  const keyframes = frames.map(({ seconds }, index) => {
    const percent = ((elapsed / total) * 100).toFixed(2);
    elapsed += seconds;
    return `${percent}%{transform:translateX(${-index * width}px)}`;
  });
  const strip = frames.map(
    ({ drawing }, index) => `<g transform="translate(${index * width})">${drawing}</g>`,
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="13">
<style>
text{white-space:pre}
@keyframes play{${keyframes.join("")}100%{transform:translateX(${(1 - frames.length) * width}px)}}
@media (prefers-reduced-motion:no-preference){#strip{animation:play ${total.toFixed(2)}s step-end infinite}}
</style>
<rect width="100%" height="100%" rx="8" fill="${BACKGROUND}"/>
<g id="strip" transform="translate(${-still * width})" xml:space="preserve">
${strip.join("\n")}
</g>
</svg>
`;
}
