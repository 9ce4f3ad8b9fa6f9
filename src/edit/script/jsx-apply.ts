import { type Json, type JsonObject, sameJson } from "../../core/json.js";
import { lineAndColumn, RecipeError } from "../../core/problem.js";
import { type Finding, isRefused } from "../claim.js";
import type { Draft } from "../draft.js";
import { rangeOf } from "../js/js-syntax.js";
import { indentAt } from "../lines.js";
import { asOriginal, type Step } from "../steps.js";
import { withTags } from "./jsx-layout.js";
import { checkValue, findProp, holds, printProp, valueOfProp, withoutProp, withProp } from "./jsx-props.js";
import {
  type ElementPlace,
  findElements,
  type JsxFile,
  mayBeInside,
  openJsx,
  type Place,
  wrapperAround,
  wrappersOf,
} from "./jsx-tree.js";
import type { JsxPropStep, JsxWrapperStep } from "./step.js";
import { sourceOf } from "../js/nodes.js";

interface Wanted {
  element: string;
  wrapper: string;
  props: JsonObject;
}

function targetFor({ element, wrapper }: Wanted): string {
  return `jsx ${element} in ${wrapper}`;
}

function propsOf({ props }: Wanted): [string, Json][] {
  return Object.entries(props).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]]));
}

function isWrapperStep(step: Step): step is JsxWrapperStep {
  return step.kind === "jsx" && "props" in step;
}

function isPropStep(step: Step): step is JsxPropStep {
  return step.kind === "jsx" && "prop" in step;
}

function openingTag(jsx: JsxFile, wanted: Wanted, indent: string, key: string[] = []): string {
  const props = propsOf(wanted).map(([name, value]) => printProp(jsx, name, value, indent));
  return `<${[wanted.wrapper, ...key, ...props].join(" ")}>`;
}

function refusal(jsx: JsxFile, wanted: Wanted, message: string): RecipeError {
  const content = wanted.element === "children" ? "{children}" : `<${wanted.element} />`;
  const code = `${openingTag(jsx, wanted, "")}\n  ${content}\n</${wanted.wrapper}>`;
  return new RecipeError(message, { hint: `Wrap it by hand, and pass --skip for this resource:\n${code}` });
}

function onlyMatch(jsx: JsxFile, wanted: Wanted, exists: boolean): Place {
  const matches = findElements(jsx, wanted.element);
  const shown = wanted.element === "children" ? "{children}" : `<${wanted.element}>`;
  const [match] = matches;
  if (!match)
    throw refusal(
      jsx,
      wanted,
      `There is no ${shown} in ${jsx.path}${exists ? "" : ", which does not exist"}.`,
    );
  if (matches.length === 1) return match;
  const lines = matches.map(({ node }) => lineAndColumn(jsx.text, rangeOf(node).start).line);
  throw refusal(jsx, wanted, `${shown} is ambiguous: it is on lines ${lines.join(", ")} of ${jsx.path}.`);
}

function wrap(file: Draft, jsx: JsxFile, wanted: Wanted): void {
  const { element, wrapper, props } = wanted;
  const place = onlyMatch(jsx, wanted, file.exists);
  if (mayBeInside(jsx, place, wrapper))
    throw refusal(
      jsx,
      wanted,
      `In ${jsx.path}, ${element} may already be inside <${wrapper}>, in a way that cannot be edited.`,
    );
  // In a list, React looks for the key on the outermost element.
  const key = props["key"] === undefined ? findProp(place.node, "key") : undefined;
  const opening = openingTag(
    jsx,
    wanted,
    indentAt(jsx.text, rangeOf(place.node).start),
    key && [sourceOf(jsx.text, key)],
  );
  file.text = withTags(jsx, place, opening, `</${wrapper}>`);
  const isOnly = findElements(jsx, wrapper).length === 0;
  file.steps.add({ kind: "jsx", target: targetFor(wanted), element, wrapper, props, isOnly });
}

/** The file as it is now, with the wrapper that is known to be in it. */
function reopen(file: Draft, { element, wrapper }: Wanted): [JsxFile, ElementPlace] {
  const jsx = openJsx(file.text, file.path);
  return [jsx, wrappersOf(jsx, element, wrapper)[0] as ElementPlace];
}

function setProp(file: Draft, wanted: Wanted, name: string, value: Json): void {
  const { steps } = file;
  const [jsx, { node }] = reopen(file, wanted);
  const made = steps.earlier.filter(isWrapperStep).find(({ props }) => Object.hasOwn(props, name));
  const set = steps.earlier.filter(isPropStep).find(({ prop }) => prop === name);
  const own = made ? made.props[name] : set?.value;
  const prop = findProp(node, name);
  const { attributes } = node.openingElement;
  if (prop && attributes.slice(attributes.indexOf(prop)).some(({ type }) => type === "JSXSpreadAttribute"))
    throw refusal(
      jsx,
      wanted,
      `In ${jsx.path}, a spread may override the prop ${name} of <${wanted.wrapper}>.`,
    );
  const findingFor = (): Finding => {
    if (!prop) return "nothing";
    if (holds(jsx, prop, value)) return "same";
    return own !== undefined && holds(jsx, prop, own) ? "own" : "other";
  };
  const [found, target] = [findingFor(), `${targetFor(wanted)} prop ${name}`];
  const verdict = steps.claim({ target, name, value, found, current: prop && valueOfProp(prop) });
  if (isRefused(verdict) || (prop && found === "same" && holds(jsx, prop, own ?? value))) return;
  const indent = indentAt(jsx.text, rangeOf(prop ?? node).start);
  if (found !== "same") file.text = withProp(jsx, node, name, printProp(jsx, name, value, indent));
  const { element, wrapper } = wanted;
  const change: JsxPropStep = {
    kind: "jsx",
    target,
    element,
    wrapper,
    prop: name,
    value,
    was: prop && asOriginal(sourceOf(jsx.text, prop)),
  };
  if (made) steps.amend(made, { ...made, props: { ...made.props, [name]: value } }, change);
  else if (set) steps.amend(set, { ...set, value }, change);
  else steps.add(change);
}

/** Takes out the props that the recipe no longer gives, unless the user has changed them. */
function dropProps(file: Draft, wanted: Wanted): void {
  const { steps } = file;
  const isDropped = (name: string): boolean => wanted.props[name] === undefined;
  steps.takeBack(steps.earlier.filter(isPropStep).filter(({ prop }) => isDropped(prop)));
  const made = steps.earlier.find(isWrapperStep);
  if (!made || steps.owner === "user") return;
  for (const [name, value] of propsOf(made).filter(([given]) => isDropped(given))) {
    const [jsx, { node }] = reopen(file, wanted);
    const prop = findProp(node, name);
    if (prop && holds(jsx, prop, value)) file.text = withoutProp(jsx, prop);
  }
  const props = Object.fromEntries(propsOf(made).filter(([name]) => !isDropped(name)));
  if (!sameJson(props, made.props)) steps.amend(made, { ...made, props });
}

export function applyWrapping(
  file: Draft,
  given: Omit<Wanted, "props"> & { props?: JsonObject | undefined },
): void {
  const { path, steps } = file;
  const wanted = { ...given, props: given.props ?? {} };
  const { element, wrapper } = wanted;
  if (!/\.(?:[cm]?js|[jt]sx)$/i.test(path))
    throw new RecipeError(`${path} cannot hold JSX.`, { hint: "Give a .jsx, .tsx or .js file." });
  for (const [, value] of propsOf(wanted)) checkValue(value, path);
  const isOutdated = (step: Step): boolean =>
    step.kind === "jsx" && (step.wrapper !== wrapper || step.element !== element);
  steps.takeBack(steps.earlier.filter(isOutdated));
  const jsx = openJsx(file.text, path);
  const earlier = steps.earlier.filter(({ kind }) => kind === "jsx");
  // Once it has been wrapped, a second element of the name elsewhere leaves no doubt about which is meant.
  const isCertain =
    earlier.length > 0 || findElements(jsx, element).every((place) => wrapperAround(place, wrapper));
  const isThere = isCertain && wrappersOf(jsx, element, wrapper).length === 1;
  const verdict = steps.claim({
    target: targetFor(wanted),
    value: wrapper,
    found: isThere ? "same" : "nothing",
  });
  if (isThere) {
    dropProps(file, wanted);
    for (const [name, value] of propsOf(wanted)) setProp(file, wanted, name, value);
  } else if (!isRefused(verdict)) {
    for (const step of earlier) steps.supersede(step);
    wrap(file, jsx, wanted);
  }
}
