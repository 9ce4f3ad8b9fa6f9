import { createElement, Fragment, type ReactNode } from "react";
import * as v from "valibot";
import { defineWrapper, useLoad } from "../../provider.js";
import { oneLine } from "../props.js";
import type { Declaration } from "./translation.js";

const props = v.object({
  item: oneLine,
  owner: v.optional(v.picklist(["recipe", "shared", "user"])),
});

/** An item's Markdown, as paragraphs and blocks of code. It must not move the cursor or change a terminal's colours. */
function prose(texts: (string | undefined)[]): ReactNode[] {
  return texts.flatMap((text = "") => {
    const parts = text
      .replaceAll("\r", "")
      .replace(/[^\P{Cc}\n]/gu, " ")
      .split(/^```.*\n?/m);
    return parts.flatMap((part, index) =>
      index % 2 === 1
        ? createElement("pre", {}, part.trimEnd())
        : part.split("\n").map((line) => createElement("p", {}, line)),
    );
  });
}

export const Shadcn = defineWrapper({
  type: "Shadcn",
  props,
  render({ item, owner }, element) {
    const translation = useLoad(`${item}\n${element.file}`, async (context) => {
      const { translateItem } = await import("./translate.js");
      return translateItem(context, item, element.readSource);
    });
    for (const { message, hint } of translation.warnings) element.warn(message, hint);
    const elementsFor = (declarations: Declaration[]): ReactNode => {
      const elements = declarations.map(({ resource, props: given, upstream, children }) =>
        element.declareExtra(
          resource,
          { ...given, ...(owner && { owner }) },
          { upstream, children: children && elementsFor(children) },
        ),
      );
      return createElement(Fragment, {}, ...elements);
    };
    return createElement(
      Fragment,
      {},
      ...prose([translation.description]),
      elementsFor(translation.declarations),
      ...prose(translation.docs),
    );
  },
});
