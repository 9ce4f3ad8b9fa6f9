import { createElement, Fragment } from "react";
import * as v from "valibot";
import { defineWrapper, RecipeError, useLoad } from "../../provider.js";
import { File } from "../files/file.js";
import { filled } from "../props.js";

const glob = v.pipe(
  filled,
  v.regex(/^(?!![^(])/, 'A glob cannot start with "!". Use "include" and "exclude"'),
);
const globs = v.optional(
  v.pipe(
    v.union([v.string(), v.array(v.string())], "Expected a glob or a list of globs"),
    v.transform((given) => [given].flat()),
    v.array(glob),
  ),
);

const props = v.object({
  src: filled,
  path: v.optional(filled, "."),
  include: globs,
  exclude: globs,
  owner: v.optional(v.picklist(["recipe", "shared", "user"])),
});

async function chooser(
  include: string[] | undefined,
  exclude: string[] = [],
): Promise<(path: string) => boolean> {
  if (!include && exclude.length === 0) return () => true;
  const { globTest } = await import("./glob.js");
  const [included, excluded] = [include?.map(globTest), exclude.map(globTest)];
  return (path) => (included?.some((test) => test(path)) ?? true) && !excluded.some((test) => test(path));
}

export const Files = defineWrapper({
  type: "Files",
  props,
  render({ src, path: folder, include, exclude, owner }, element) {
    const listed = element.useFolder(src);
    const isChosen = useLoad(`globs ${JSON.stringify([include, exclude])}`, () => chooser(include, exclude));
    const files = listed.filter(({ path }) => isChosen(path));
    if (files.length === 0)
      throw new RecipeError(`The globs of <Files> leave none of the files in "${src}".`, {
        hint: `A glob starts at that folder, which has ${listed[0]?.path}. Write **/*.ts for a name at any depth.`,
      });
    return files.map(({ path, isExecutable }) => {
      const file = {
        path: `${folder}/${path}`,
        src: `${src}/${path}`,
        executable: isExecutable || undefined,
        owner,
      };
      return createElement(Fragment, { key: path }, element.declareExtra(File, file));
    });
  },
});
