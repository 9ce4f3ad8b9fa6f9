import * as v from "valibot";
import { deleteFile, type FileContent, type FileSnapshot, wholeFile } from "../../edit.js";
import { defineFileResource } from "../../provider.js";
import { filled } from "../props.js";

const props = v.pipe(
  v.object({
    path: filled,
    content: v.optional(v.pipe(v.union([v.string(), v.number()], "Expected text"), v.transform(String))),
    src: v.optional(filled),
    executable: v.optional(v.boolean()),
    adopt: v.optional(v.boolean()),
    absent: v.optional(v.boolean()),
  }),
  v.check(
    ({ content, src, absent }) => absent === true || content !== undefined || src !== undefined,
    'needs "content", "src" or a fenced code block as its child. For an empty file, write content=""',
  ),
  v.check(
    ({ content, src }) => content === undefined || src === undefined,
    'has both "content" and "src". Keep one of the two',
  ),
  v.check(
    ({ content, src, executable, absent }) => !absent || (content ?? src ?? executable) === undefined,
    'is "absent", so it takes no "content", "src", "executable" or child. Remove either',
  ),
);

type Wanted = FileContent | { absent: true };

export const File = defineFileResource<
  v.InferInput<typeof props>,
  v.InferOutput<typeof props>,
  Wanted,
  FileSnapshot
>({
  type: "File",
  takesOwner: true,
  props,
  childrenProp: "content",
  covers: "whole",
  file: ({ path }) => path,
  load(context, { content = "", src, executable, adopt, absent }): Wanted | Promise<Wanted> {
    if (absent) return { absent };
    // Gatsby Recipes downloads a URL given as content. One that comes from an answer is only text.
    const source = context.literalUrls.includes("content") ? content : src;
    return source === undefined
      ? { content, executable, adopt }
      : context.readSource(source).then((bytes) => ({ content: bytes, executable, adopt }));
  },
  snapshot: (wanted, owner) => ("absent" in wanted ? wanted : wholeFile.snapshot(wanted, owner)),
  isAbsent: ({ absent }) => absent === true,
  apply: (file, wanted, context) =>
    "absent" in wanted ? deleteFile(file) : wholeFile.apply(file, wanted, context),
});
