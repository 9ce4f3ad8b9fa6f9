import { posix } from "node:path";
import * as v from "valibot";
import { type FileContent, type FileSnapshot, wholeFile } from "../../edit.js";
import { defineFileResource, RecipeError } from "../../provider.js";
import { filled } from "../props.js";

const inside = v.pipe(
  filled,
  v.check((path) => !path.split(/[\\/]/).includes(".."), 'It cannot hold ".."'),
);

type Props = { theme: string; path: string };

export const GatsbyShadowFile = defineFileResource<Props, Props, FileContent, FileSnapshot>({
  type: "GatsbyShadowFile",
  takesOwner: true,
  props: v.object({ theme: inside, path: inside }),
  file: ({ theme, path }) => posix.join("src", theme, posix.normalize(path).replace(/^src\//, "")),
  load(context, { theme, path }): FileContent {
    // A workspace hoists its packages, so the theme may be installed above the site.
    const levels = posix.join(context.root.replaceAll("\\", "/"), context.directory).split("/").length;
    const homes = Array.from({ length: levels }, (_, up) =>
      posix.join(context.directory, "../".repeat(up), "node_modules", theme),
    );
    const home = homes.find((candidate) => context.exists(candidate));
    if (home === undefined) {
      if (
        context
          .declared<{ name: string; absent?: boolean }>("NPMPackage")
          .some(({ name, absent }) => name === theme && !absent)
      )
        context.afterApply(`${theme} is not installed yet`);
      throw new RecipeError(`The theme ${theme} is not installed.`, {
        hint: `Install it, or add <NPMPackage name="${theme}" /> to the recipe.`,
      });
    }
    const content = context.readFile(posix.join(home, path));
    if (!content)
      throw new RecipeError(`The theme ${theme} has no file ${path}.`, {
        hint: "Give a path from the theme's root, such as src/theme.js.",
      });
    return { content };
  },
  ...wholeFile,
});
