import * as v from "valibot";
import { isCode, loadEditors, wrapJsx } from "../../edit.js";
import { defineFileResource, isObject, type JsonObject } from "../../provider.js";
import { code } from "../code.js";
import { codeValue, filled } from "../props.js";
import { importsMentioned, inLocalNames } from "./local-names.js";

const tag = v.pipe(
  v.string(),
  v.regex(
    /^[\p{L}_$][\p{L}\d_$-]*(?:\.[\p{L}_$][\p{L}\d_$]*)*$/u,
    'Expected the name of an element, such as "App" or "Theme.Provider"',
  ),
);
const wrapperProps = v.pipe(
  codeValue,
  v.check((value) => isObject(value) && !isCode(value), "Expected an object"),
  v.transform((value) => value as JsonObject),
  v.check(
    (given) =>
      Object.keys(given ?? {}).every(
        (name) => name !== "children" && /^[\p{L}_$][\p{L}\d_$-]*(?::[\w-]+)?$/u.test(name),
      ),
    'Expected the names of props, other than "children"',
  ),
);
const props = v.pipe(
  v.object({ file: filled, element: tag, with: tag, props: v.optional(wrapperProps) }),
  v.check(
    (given) => given.with !== given.element && given.with !== "children",
    'has a "with" that names what it wraps. Name another element',
  ),
);

/** A name in lower case is an HTML element, and no variable. */
function asCode(name: string): { $code: string } | null {
  return /^[a-z][^.]*$|-/.test(name) ? null : code(name);
}

export const JsxWrap = defineFileResource({
  type: "JsxWrap",
  takesOwner: true,
  props,
  prepare: () => loadEditors("jsx", "imports"),
  file: ({ file }) => file,
  id: (given) => `${given.with} around ${given.element}`,
  load: (context, given, path) => ({
    ...given,
    imports: importsMentioned(context, path, [asCode(given.with), given.props]),
  }),
  apply(file, { element, with: name, props: given = {}, imports }) {
    const wrapper = inLocalNames(file, asCode(name), imports);
    const localProps = inLocalNames(file, given, imports) as JsonObject;
    // As a tag, a name in lower case would be an HTML element.
    wrapJsx(file, {
      element,
      wrapper: isCode(wrapper) && asCode(wrapper.$code) ? wrapper.$code : name,
      props: localProps,
    });
  },
});
