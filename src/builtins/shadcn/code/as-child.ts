// Radix lends a part's behaviour to its child with `asChild`. Base UI takes that element as `render`.
import type { JSXElement, Node } from "@babel/types";
import { RecipeError } from "../../../provider.js";
import { attributeNamed, descendants, rangeOf, type Script, type Splice } from "./script.js";

/** Base UI's Button must be told when it is not drawn as a `<button>`. */
const NOT_BUTTONS = new Set(["a", "span", "div", "label", "Link", "Label"]);

/** Radix, and the packages that pass its `asChild` on. */
const RADIX = /^(?:radix-ui|@radix-ui|vaul|cmdk)(?:\/|$)/;

/** A file that imports Radix still runs on it, so there only what it imports from elsewhere is the project's Base UI. */
function elementsToConvert(script: Script): JSXElement[] {
  const imports = script.all("ImportDeclaration");
  const others = imports.filter(({ source }) => !RADIX.test(source.value));
  const otherNames = others.flatMap(({ specifiers }) => specifiers.map(({ local }) => local.name));
  return script.all("JSXElement").filter(({ openingElement, children }) => {
    if (children.length === 0 || !attributeNamed(openingElement, "asChild")) return false;
    const [name = ""] = script.source(openingElement.name).split(".");
    return others.length === imports.length || otherNames.includes(name);
  });
}

function asRender(script: Script, parent: JSXElement): Splice {
  const { openingElement: opening, children } = parent;
  const asChild = attributeNamed(opening, "asChild");
  const isBlank = (child: JSXElement["children"][number]): boolean =>
    child.type === "JSXText"
      ? child.value.trim() === ""
      : /^\{\s*\/\*[^]*\*\/\s*\}$/.test(script.source(child));
  const [child, ...others] = children.filter((one) => !isBlank(one));
  const isAlways = !asChild?.value || script.source(asChild.value) === "{true}";
  if (child?.type !== "JSXElement" || others.length > 0 || !isAlways)
    throw new RecipeError(
      `${script.path} uses asChild on line ${opening.loc?.start.line} in a way that cannot be turned into Base UI's render.`,
      {
        hint: 'The item is written for Radix, and "style" in components.json is one of Base UI. Look for a version for that.',
      },
    );
  const [name, childName] = [opening, child.openingElement].map((element) => script.source(element.name));
  const rendered = [childName, ...child.openingElement.attributes.map((one) => script.source(one))];
  const head = [
    name,
    ...opening.attributes.filter((one) => one !== asChild).map((one) => script.source(one)),
    `render={<${rendered.join(" ")} />}`,
    ...(name === "Button" && NOT_BUTTONS.has(childName ?? "") ? ["nativeButton={false}"] : []),
  ];
  const content = child.children.map((one) => script.source(one)).join("");
  return { ...rangeOf(parent), text: `<${head.join(" ")}>${content}</${name}>` };
}

/** The innermost go first, so that an outer one takes over their `render`. */
export function withRenderProps(script: Script): Script {
  const elements = elementsToConvert(script);
  const all = new Set<Node>(elements);
  const innermost = elements.filter(
    (element) => !descendants(element).some((inner) => inner !== element && all.has(inner)),
  );
  if (innermost.length === 0) return script;
  return withRenderProps(script.spliced(innermost.map((element) => asRender(script, element))));
}
