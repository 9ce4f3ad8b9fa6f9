import type { ReactNode } from "react";
import { type Json, sameJson, toJson } from "../core/json.js";
import { fieldOf, RecipeError } from "../core/problem.js";
import { type Private, privately, reveal } from "../core/secrets.js";
import type { Owner } from "../edit/claim.js";
import { componentFor } from "./component.js";
import { announce, codeHash } from "./provenance.js";
import type {
  AnyDefinition,
  Context,
  Fields,
  FileResourceDefinition,
  PropsSchema,
  ResourceDefinition,
} from "./types.js";

export type ResourceComponent<Given> = (
  props: Given & { children?: ReactNode } & ("owner" extends keyof Given ? unknown : { owner?: Owner }),
) => ReactNode;

function define<Given>(
  kind: AnyDefinition["kind"],
  definition: { type: string },
  required: string[],
  /** The definition as its author wrote it. */
  written: object = definition,
): ResourceComponent<Given> {
  if (!/^[A-Z][\w.]*$/.test(definition.type ?? "")) {
    throw new RecipeError(
      `A resource's type must be a capitalised name, not ${JSON.stringify(definition.type)}.`,
      {
        hint: 'For example: type: "Bucket".',
      },
    );
  }
  const lacking = required.filter((name) => typeof (definition as unknown as Fields)[name] !== "function");
  if (lacking.length > 0) {
    throw new RecipeError(
      `The definition of <${definition.type}> lacks ${lacking.map((name) => `${name}()`).join(" and ")}.`,
      {
        hint: `It needs: ${required.join(", ")}.`,
      },
    );
  }
  if (kind === "crud" && fieldOf(definition, "takesOwner") && !fieldOf(definition, "local"))
    throw new RecipeError(`<${definition.type}> has takesOwner, which is only for a local resource.`, {
      hint: "Add local: true if it lives in the project's folder.",
    });
  let code: string | undefined;
  const tagged = {
    ...definition,
    kind,
    // Only a recipe's own types are ever compared, so the built-ins are not hashed at start-up.
    get code() {
      return (code ??= codeHash(written));
    },
  } as AnyDefinition;
  announce(tagged);
  return componentFor(tagged) as ResourceComponent<Given>;
}

/** Makes a component of something that is read, created, updated and destroyed through a client. */
export function defineResource<Props extends object = Fields, Outputs extends object = Fields, Given = Props>(
  definition: ResourceDefinition<Given, Props, Outputs>,
): ResourceComponent<Given> {
  return define("crud", definition, ["id", "read", "create"]);
}

/** Makes a component that works on one file's bytes, text or parsed document. Most need only `defineFileEdit`. */
export function defineFileResource<Given, Props, Loaded = Props, Applied = Loaded, Memo = Json>(
  definition: FileResourceDefinition<Given, Props, Loaded, Applied, Memo>,
): ResourceComponent<Given> {
  return define("file", definition, ["file", "apply"]);
}

export interface FileEditDefinition<Given, Props> {
  type: string;
  /** Any Standard Schema. */
  props?: PropsSchema<Given, Props>;
  /** It takes `owner`, which the engine acts on and keeps out of its props. */
  takesOwner?: boolean;
  /** The file, from the enclosing `<Directory>`. */
  file(props: Props): string;
  /** Tells it from the other edits of its type to that file. */
  id?(props: Props): string;
  /** The text with the edit made; the same text if it is there already. An absent file is empty. */
  apply(text: string, props: Props, context: Context): string;
  /** The text with the edit taken back. `original` is the text before the edit, if it was made on this machine. */
  revert(text: string, props: Props, context: Context & { original: string | undefined }): string;
}

/** Makes a component of a pure function from a file's text to its new text, and back. */
export function defineFileEdit<Props extends object = Fields, Given = Props>(
  edit: FileEditDefinition<Given, Props>,
): ResourceComponent<Given> {
  const checked = (text: unknown, verb: string): string => {
    if (typeof text === "string") return text;
    throw new RecipeError(`${verb}() of <${edit.type}> did not return the file's text.`, {
      hint: "Return a string.",
    });
  };
  const takeBack = (
    text: string,
    props: Props,
    context: Context,
    memo: Private<string> | undefined,
  ): string => checked(edit.revert(text, props, { ...context, original: memo && reveal(memo) }), "revert");
  const definition: FileResourceDefinition<Given, Props, Props, Props, Private<string>> = {
    ...edit,
    apply(file, props, context) {
      const { previous } = context;
      const isOutdated = previous && !previous.adopted && !sameJson(toJson(previous.applied), toJson(props));
      const original = isOutdated ? takeBack(file.text, previous.applied, context, previous.memo) : file.text;
      const text = checked(edit.apply(original, props, context), "apply");
      if (edit.apply(text, props, context) !== text) {
        throw new RecipeError(
          `apply() of <${edit.type}> changes the text again when its edit is already there.`,
          {
            hint: "Return the text unchanged in that case, or every run would repeat the edit.",
          },
        );
      }
      if (text !== file.text && (isOutdated || !previous?.memo)) context.remember(privately(original));
      file.text = text;
    },
    revert(file, props, context) {
      if (file.bytes) file.text = takeBack(file.text, props, context, context.previous?.memo);
    },
  };
  const complete = typeof edit.apply === "function" && typeof edit.revert === "function";
  return define("file", complete ? definition : edit, ["file", "apply", "revert"], edit);
}
