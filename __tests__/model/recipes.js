// The model's recipes, and how their elements are drawn.
import fc from "fast-check";
import { ANSWER, ELEMENTS, UNDEFINED } from "./elements.js";

export const RECIPE_FILES = ["a.mdx", "b.mdx", "c.mdx"];
/** What can be run. The last file is a generator, with two instances. */
export const RECIPES = ["a.mdx", "b.mdx", "c.mdx --as r_one", "c.mdx --as r_two"];

/** The elements come from a JSON file, so that the recipe is compiled once and not for each history. */
export function recipeText(name) {
  return `import * as builtIns from "mdx-recipe";
import elements from "./${name}.json";

export const Footer = defineFileEdit({
  type: "Footer",
  takesOwner: true,
  file: () => "footer.txt",
  id: ({ word }) => word,
  apply: (text, { word }) => (text.includes(word) ? text : text + word + "\\n"),
  revert: (text, { word }) => text.replace(new RegExp(word + "\\r?\\n"), ""),
});

export const filled = (value) => {
  if (value === "${UNDEFINED}") return undefined;
  if (typeof value === "string") return value.replaceAll("${ANSWER}", () => inputs.word);
  if (value.$pattern) return new RegExp(value.$pattern);
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(filled);
  return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, filled(inner)]));
};

export const Element = ({ type, props }) => {
  const Resource = builtIns[type] ?? Footer;
  return <Resource {...filled(props)} />;
};

<Input name="word" default="r_default" instance={${name === "c.mdx"}} />

{elements.map((element, index) => <Element key={index} {...element} />)}
`;
}

function identity({ type, props }) {
  const { file, path, name, key, from, named, append, prepend, value, content, word: footer } = props;
  return JSON.stringify([
    type,
    file,
    path,
    name,
    key,
    from,
    named,
    footer,
    type !== "Replace" && props.with,
    props.find,
    props.export,
    (append || prepend || props.before || props.after) && value,
    type !== "File" && content,
  ]);
}

/** The elements that write the same value as another, or one inside it. */
export function rivalsAmong(elements) {
  const placeOf = ({ type, props }) =>
    `${type === "NPMScript" ? "scripts." : ""}${props.path ?? props.name}.`;
  const keyed = elements.filter((own) => /^(?:o|scripts)\./.test(placeOf(own)));
  const overlap = (first, second) => placeOf(first).startsWith(placeOf(second));
  const areRivals = (own, other) =>
    other !== own &&
    !(own.props.append && other.props.append) &&
    (overlap(own, other) || overlap(other, own));
  return keyed.filter((own) => keyed.some((other) => areRivals(own, other)));
}

/** A recipe that contradicts itself is settled by its order alone, which an owner would overrule. */
function withoutRivalOwners(elements) {
  const rivals = rivalsAmong(elements);
  return elements.map((own) =>
    rivals.includes(own) ? { ...own, props: { ...own.props, owner: UNDEFINED } } : own,
  );
}

export function elementsIn(files) {
  const anyElement = fc.oneof(...files.flatMap((file) => ELEMENTS[file]));
  const owner = fc.constantFrom(UNDEFINED, UNDEFINED, UNDEFINED, "recipe", "shared", "user");
  const owned = fc
    .tuple(anyElement, owner)
    .map(([{ type, props }, chosen]) => ({ type, props: { ...props, owner: chosen } }));
  return fc.uniqueArray(owned, { selector: identity, maxLength: 5, size: "max" }).map(withoutRivalOwners);
}
