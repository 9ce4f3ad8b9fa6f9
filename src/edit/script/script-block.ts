// The script that a component is given to hold an import.
import { lineEnding, withLineEnding } from "../lines.js";
import { frameworkOf } from "./markup.js";
import { openSource } from "./source.js";
import { withoutRange } from "./statements.js";

/** Undefined if the file needs none. `opening` is the tag or the fence that was written. */
export function withScript(
  text: string,
  path: string,
  needsTypes: boolean,
): { text: string; opening: string } | undefined {
  const { main, scripts } = openSource(text, path);
  if (main) return undefined;
  const framework = frameworkOf(path);
  const lang = needsTypes || scripts.some(({ language }) => language === "ts") ? ' lang="ts"' : "";
  const tags = [`<script${framework === "vue" ? " setup" : ""}${lang}>`, "</script>"];
  const [opening = "", closing] = framework === "astro" ? ["---", "---"] : tags;
  const block = withLineEnding(`${opening}\n${closing}\n${text === "" ? "" : "\n"}`, lineEnding(text));
  return { text: block + text, opening };
}

/** The same text if the script holds something or its tag has been changed, and undefined if it is gone. */
export function withoutScript(text: string, path: string, opening: string): string | undefined {
  const { main } = openSource(text, path);
  if (!main?.block) return undefined;
  const { outer } = main.block;
  const isAsMade = text.slice(outer.start, main.start).replaceAll("'", '"') === opening;
  if (!isAsMade || text.slice(main.start, main.end).trim() !== "") return text;
  // The blank line below it was made along with it.
  const gap = /^\r?\n(?=\r?\n)/.exec(text.slice(outer.end))?.[0] ?? "";
  const whole = { ...main, start: 0, end: text.length };
  return withoutRange(whole, { start: outer.start, end: outer.end + gap.length });
}
