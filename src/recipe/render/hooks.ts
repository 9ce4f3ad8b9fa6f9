import { posix } from "node:path";
import type { Answer, EnvOptions, InputOptions } from "../../core/blocker.js";
import { withoutQuery } from "../../core/urls.js";
import type { ProjectView } from "../../project/without-recipe.js";
import type { Context, Fields } from "../../resource/types.js";
import { useScope } from "./scope.js";

/** An input's value. Suspends while it is missing. */
export function useInput<Value extends Answer = string>(name: string, options?: InputOptions): Value {
  return useScope().rendering.input(name, options) as Value;
}

/** A variable's value. Suspends while it is missing. */
export function useEnv(name: string, options?: EnvOptions): string {
  return useScope().rendering.env(name, options);
}

/** The outputs of the enclosing resource. Reading one that only an apply can give suspends. */
export function useParent<Outputs extends object = Fields>(): Outputs | undefined {
  return useScope().parent as Outputs | undefined;
}

/** The outputs of the resource with this `key`. Reading one that only an apply can give suspends. */
export function useResource<Outputs extends object = Fields>(key: string): Outputs {
  return useScope().rendering.resource(key) as Outputs;
}

/** A file's text as it was before this run, by its path from the enclosing `<Directory>`. Undefined if it is absent. */
export function useFile(path: string): string | undefined {
  const { rendering, directory } = useScope();
  const { files } = rendering.outlook;
  return rendering.loaded(`file ${directory} ${path}`, async () =>
    files.readText(files.spelled(files.source(posix.isAbsolute(path) ? path : posix.join(directory, path)))),
  );
}

/** The text for a new file, by its path from the enclosing `<Directory>`, in the layout of the project's Prettier. */
export function useFormatted(path: string, text: string): string {
  const { rendering, directory } = useScope();
  return rendering.loaded(`formatted ${directory} ${path}\n${text}`, async () => {
    const { formatNewFile } = await import("../../project/format-new-file.js");
    return formatNewFile(rendering.outlook.files, posix.join(directory, path), text);
  });
}

/** The props of the nearest enclosing resource of a type that `defineResource` made. It never suspends. */
export function useEnclosingProps<Props extends object = Fields>(type: string): Props | undefined {
  let { enclosing } = useScope();
  while (enclosing && enclosing.definition.type !== type) enclosing = enclosing.enclosing;
  return enclosing?.props as Props | undefined;
}

export interface HookContext extends Context {
  /** Under `validate`, where no request may be made. */
  isOffline: boolean;
  /** A file's text as it was before this run, by its path from the root. Undefined if it is absent. */
  readOriginalText(path: string): string | undefined;
  /** The project before this run, less what this recipe has brought about in earlier ones. */
  withoutRecipe(): Promise<ProjectView>;
}

/**
 * What `load` gives. Suspends until it has ended. In one `<Directory>`, it runs once for each key.
 * The first line of the key names it in messages.
 */
export function useLoad<Value>(key: string, load: (context: HookContext) => Value | Promise<Value>): Value {
  const { rendering, directory } = useScope();
  const { project } = rendering;
  const { files } = rendering.outlook;
  return rendering.loaded(`load ${directory}\n${key}`, async () => {
    const context: HookContext = {
      ...project.context(directory),
      isOffline: project.objects.isOffline,
      readOriginalText: (path) => files.readText(files.spelled(path)),
      async withoutRecipe() {
        const { withoutRecipe } = await import("../../project/without-recipe.js");
        return withoutRecipe(files, rendering.outlook.state, rendering.recipe);
      },
    };
    return project.readTimeout.limit(
      `Loading ${withoutQuery(key.split("\n", 1).join())}`,
      Promise.resolve(load(context)),
    );
  });
}
