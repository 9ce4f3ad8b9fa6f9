import { parserFor, print } from "../edit/prettier/printer.js";
import { settingsFor } from "../edit/prettier/settings.js";
import type { ProjectFiles } from "./project-files.js";
import { surroundingsOf } from "./surroundings.js";

/** The text as the project's Prettier would lay it out. It stays as it is where Prettier would not, or cannot. */
export function formatNewFile(files: ProjectFiles, path: string, text: string): string {
  const parser = parserFor(path);
  const settings = parser && settingsFor(path, parser, surroundingsOf(files));
  return (settings && print(text, path, settings.parser, settings.style)) ?? text;
}
