import { sameJson } from "../../core/json.js";
import { reveal } from "../../core/secrets.js";
import type { Draft } from "../draft.js";
import { commentsWithin, rangeOf } from "../js/js-syntax.js";
import { ABSENT, CHANGED_SINCE, KEPT_ELSEWHERE, left, type Reversal, REVERTED } from "../steps.js";
import { withoutTags } from "./jsx-layout.js";
import { findProp, holds, nameOfProp, valueOfProp, withoutProp, withProp } from "./jsx-props.js";
import { contentOf, type ElementPlace, findElements, type JsxFile, openJsx, wrappersOf } from "./jsx-tree.js";
import type { JsxPropStep, JsxWrapperStep } from "./step.js";
import { sourceOf } from "../js/nodes.js";

/** Whether its tags hold only what the step wrote. */
function isAsWritten(jsx: JsxFile, { node }: ElementPlace, { props }: JsxWrapperStep): boolean {
  const { openingElement, closingElement } = node;
  const key = findProp(contentOf(node)[0] ?? node, "key");
  const hasOwnProps = openingElement.attributes.every((prop) => {
    if (prop.type !== "JSXAttribute") return false;
    const value = props[nameOfProp(prop)];
    if (value !== undefined) return holds(jsx, prop, value);
    return nameOfProp(prop) === "key" && key !== undefined && sameJson(valueOfProp(prop), valueOfProp(key));
  });
  const written = JSON.stringify(props) + (key ? sourceOf(jsx.text, key) : "");
  const comments = [openingElement, closingElement].flatMap((tag) =>
    tag ? commentsWithin(jsx.text, jsx.path, rangeOf(tag)) : [],
  );
  const hasTypes = Boolean(openingElement.typeArguments ?? openingElement.typeParameters);
  return (
    hasOwnProps &&
    !hasTypes &&
    comments.every((comment) => written.includes(JSON.stringify(comment).slice(1, -1)))
  );
}

function unwrap(file: Draft, jsx: JsxFile, wrapper: ElementPlace, step: JsxWrapperStep): Reversal {
  const what = `<${step.wrapper}>`;
  if (!isAsWritten(jsx, wrapper, step)) return left(what, CHANGED_SINCE);
  const [content, ...others] = contentOf(wrapper.node);
  const text = content && others.length === 0 ? withoutTags(jsx, wrapper, content) : undefined;
  if (text === undefined) return left(what, "it holds other content too");
  file.text = text;
  return REVERTED;
}

function unsetProp(file: Draft, jsx: JsxFile, { node }: ElementPlace, step: JsxPropStep): Reversal {
  const what = `the prop ${step.prop} of <${step.wrapper}>`;
  const prop = findProp(node, step.prop);
  if (!prop) return ABSENT;
  const original = step.was && reveal(step.was);
  if (original === sourceOf(jsx.text, prop) && !holds(jsx, prop, step.value)) return ABSENT;
  if (!holds(jsx, prop, step.value)) return left(what, CHANGED_SINCE);
  if (step.was !== undefined && original === undefined) return left(what, KEPT_ELSEWHERE);
  file.text = original ? withProp(jsx, node, step.prop, original) : withoutProp(jsx, prop);
  return REVERTED;
}

export function revertJsx(file: Draft, step: JsxWrapperStep | JsxPropStep): Reversal {
  const jsx = openJsx(file.text, file.path);
  const named = findElements(jsx, step.wrapper) as ElementPlace[];
  // What it wrapped may have been renamed, or may have been another recipe's wrapper.
  const isElementGone = findElements(jsx, step.element).length === 0;
  const isOnly = "isOnly" in step && step.isOnly;
  const [wrapper, ...others] = isElementGone && isOnly ? named : wrappersOf(jsx, step.element, step.wrapper);
  if (!wrapper && (named.length === 0 || !(isElementGone || isOnly))) return ABSENT;
  if (!wrapper || others.length > 0) return left(`<${step.wrapper}>`, "it is not where it was added");
  return "prop" in step ? unsetProp(file, jsx, wrapper, step) : unwrap(file, jsx, wrapper, step);
}
