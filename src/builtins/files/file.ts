import * as v from "valibot";
import { defineFileResource } from "../../resource/define.js";
import { filled } from "../props.js";
import { type Content, type Memo, type Snapshot, wholeFile } from "./whole-file.js";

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
  Content,
  Snapshot,
  Memo
>({
  type: "File",
  props,
  childrenProp: "content",
  file: ({ path }) => path,
  load(context, { content = "", src, executable }): Content | Promise<Content> {
    // Gatsby Recipes downloads a URL given as content. One that comes from an answer is only text.
    const source = context.literalUrls.includes("content") ? content : src;
    return source === undefined
      ? { content, executable }
      : context.readSource(source).then((bytes) => ({ content: bytes, executable }));
  },
  ...wholeFile,
});
