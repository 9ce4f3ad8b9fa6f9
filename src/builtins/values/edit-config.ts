import {
  type Binding,
  type Draft,
  type JsDocument,
  loadEditors,
  openDocument,
  ShapeError,
} from "../../edit.js";
import { type Context, RecipeError } from "../../provider.js";
import { isModuleFile } from "../npm/manifest.js";
import { importsMentioned } from "../script/local-names.js";

/** The imports that the props' code relies on. They are recorded, so the edit can be made again without its recipe. */
export type WithImports<Props> = Props & { imports?: Binding[] };

export function withImports<Props>(
  context: Context,
  path: string,
  props: Props,
  code: unknown,
): WithImports<Props> {
  const imports = importsMentioned(context, path, [code]);
  return (imports ? { ...props, imports } : props) as WithImports<Props>;
}

/** What the edits of a JavaScript config have in common. */
export const jsEdit = { prepare: () => loadEditors("js", "imports") };

/** What to do where the edit is refused. */
interface ByHand {
  instruction?: string | undefined;
  snippet(document: JsDocument): string;
}

/** Runs an edit of a JavaScript config. If the file's shape does not allow it, the error carries the code to paste. */
export function editConfig(
  file: Draft,
  context: Context,
  edit: (document: JsDocument) => void,
  { instruction = "Merge this into the config by hand", snippet }: ByHand,
): void {
  const document = openDocument(file, "js");
  document.isModule = isModuleFile(context, file.path);
  try {
    edit(document);
  } catch (error) {
    if (!(error instanceof ShapeError)) throw error;
    throw new RecipeError(error.message, {
      ...error.details,
      hint: `${instruction}, and pass --skip for this resource:\n${snippet(document)}`,
    });
  }
}
