// The build fills these in.
declare const BUILD: {
  version: string;
  id: string;
  folder: string;
  importModule(url: string): Promise<unknown>;
};

export const version: string = BUILD.version;
/** Changes with the compiler's code, so that a cached recipe is never run by a newer runtime. */
export const buildId: string = BUILD.id;
/** The folder of the running bundle, two levels below the package. */
export const bundleFolder: string = BUILD.folder;
/** Node's own `import()`. The build turns every other one in the CLI into `require()`. */
export const importModule: (url: string) => Promise<unknown> = BUILD.importModule;
