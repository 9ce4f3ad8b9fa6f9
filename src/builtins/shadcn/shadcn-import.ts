import * as v from "valibot";
import { defineFileResource } from "../../provider.js";

function withoutExtension(path: string): string {
  return path.replace(/(?:\/index)?\.[jt]sx?$/, "");
}

/** An item imports a file that it does not list. This edit changes nothing, and keeps the file from being destroyed. */
export const ShadcnImport = defineFileResource({
  type: "ShadcnImport",
  takesOwner: true,
  props: v.object({ file: v.string() }),
  file: ({ file }) => file,
  detail: () => "imported",
  onlyHolds: true,
  load(context, props, path) {
    const name = withoutExtension(path);
    const isThere =
      context.exists(path) ||
      context.declaredEdits("File").some(({ file }) => withoutExtension(file) === name);
    if (!isThere)
      context.warn(
        `The item imports ${name}, which it does not list and the project does not have.`,
        `Add the item that has it, which may be shadcn:${name.split("/").at(-1)}, and then run this one again.`,
      );
    return props;
  },
  apply() {},
});
