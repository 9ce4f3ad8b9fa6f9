// Fails if an import in src/ runs against the layers that docs/architecture.md describes.
import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";

/** A layer may import only those before it. */
const LAYERS =
  "core edit resource state project recipe plan apply engine builtins recipe-globals jsx-runtime host library ui cli index testing".split(
    " ",
  );
/** Earlier layers that a layer still must not know. */
const UNKNOWN_TO = {
  builtins: ["state", "plan", "apply", "engine"],
  ui: ["builtins", "library"],
};
const TERMINAL = /from "(?:ink|enquirer|commander)"|\bprocess\.(?:stdout|stderr|stdin|exit)\b|\bconsole\./;

const layerOf = (path) => path.replace(/[/.].*/, "");
const faults = [];

for (const path of readdirSync("src", { recursive: true }).filter((name) => /\.tsx?$/.test(name))) {
  const file = path.replaceAll(sep, "/");
  const [text, layer] = [readFileSync(`src/${file}`, "utf8"), layerOf(file)];
  for (const [, specifier] of text.matchAll(/(?:from |import\()"(\.[^"]+)"/g)) {
    const target = layerOf(posix.join(posix.dirname(file), specifier));
    const isAllowed =
      LAYERS.slice(0, LAYERS.indexOf(layer) + 1).includes(target) && !UNKNOWN_TO[layer]?.includes(target);
    if (!isAllowed) faults.push(`src/${file}: ${layer} must not import ${target}.`);
  }
  if (layer !== "cli" && layer !== "ui" && TERMINAL.test(text))
    faults.push(`src/${file}: only cli and ui may know the terminal.`);
}

for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
