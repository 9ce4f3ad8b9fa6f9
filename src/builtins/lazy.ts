/** A module that a definition's `prepare` loads, so that its pure functions can use it. */
export function lazy<Module>(importModule: () => Promise<Module>): {
  load(): Promise<Module>;
  readonly loaded: Module;
} {
  let module: Module | undefined;
  return {
    load: async () => (module ??= await importModule()),
    get loaded(): Module {
      if (module === undefined) throw new Error("An editor was used before it was loaded.");
      return module;
    },
  };
}
