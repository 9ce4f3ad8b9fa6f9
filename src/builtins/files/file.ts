import * as v from "valibot";
import { type FileContent, type FileSnapshot, wholeFile } from "../../edit.js";
import { defineFileResource } from "../../provider.js";
import { filled } from "../props.js";

const props = v.pipe(
  v.object({
    path: filled,
    content: v.optional(v.pipe(v.union([v.string(), v.number()], "Expected text"), v.transform(String))),
    src: v.optional(filled),
    executable: v.optional(v.boolean()),
  }),
  v.check(
    ({ content, src }) => content !== undefined || src !== undefined,
    'needs "content", "src" or a fenced code block as its child. For an empty file, write content=""',
  ),
  v.check(
    ({ content, src }) => content === undefined || src === undefined,
    'has both "content" and "src". Keep one of the two',
  ),
);

export const File = defineFileResource<
  v.InferInput<typeof props>,
  v.InferOutput<typeof props>,
  FileContent,
  FileSnapshot
>({
  type: "File",
  takesOwner: true,
  props,
  childrenProp: "content",
  file: ({ path }) => path,
  load(context, { content = "", src, executable }): FileContent | Promise<FileContent> {
    // Gatsby Recipes downloads a URL given as content. One that comes from an answer is only text.
    const source = context.literalUrls.includes("content") ? content : src;
    return source === undefined
      ? { content, executable }
      : context.readSource(source).then((bytes) => ({ content: bytes, executable }));
  },
  ...wholeFile,
});
