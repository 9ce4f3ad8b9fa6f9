import { isBuiltin } from "node:module";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { CompileCache } from "../compile/cache.js";
import type { CompiledModule } from "../compile/compiled.js";
import { interruptible } from "../../core/interruptible.js";
import { sha256 } from "../../core/hash.js";
import { limits } from "../../core/limits.js";
import { messageOf, type Position, RecipeError } from "../../core/problem.js";
import { decodeSource } from "../../core/encoding.js";
import type { Source } from "./source.js";

export interface RecipeModule {
  location: string;
  /** Its name in messages. */
  file: string;
  text: string;
  compiled: CompiledModule;
  /** A file of the recipe, or what Node imports: a URL, or one of the host's own modules. */
  dependencies: Map<string, RecipeModule | string>;
}

export interface GraphOptions {
  cache: CompileCache;
  root: string;
  /** The components that need no import. */
  builtIns: readonly string[];
  /** The modules that resolve to the host's own copies. */
  hosted: readonly string[];
  /** Called before each file is read, and again with its text, so that even a broken one can be shown and watched. */
  onRead(file: string, location: string, text: string | undefined): void;
}

const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;
const SUFFIXES = [
  ".ts",
  ".tsx",
  ".js",
  ".jsx",
  ".mjs",
  ".mdx",
  ".json",
  "/index.ts",
  "/index.tsx",
  "/index.js",
];

/** TypeScript writes `./a.js` for `./a.ts`, and bundlers allow `./a`. */
function spellingsOf(specifier: string): string[] {
  if (/\.[cm]?jsx?$/.test(specifier))
    return [specifier, specifier.replace(/js(x?)$/, "ts$1"), specifier.replace(/js$/, "tsx")];
  return SCRIPT.test(specifier) || /\.(?:mdx?|json)$/.test(specifier)
    ? [specifier]
    : SUFFIXES.map((suffix) => specifier + suffix);
}

function compileJson(text: string, file: string): CompiledModule {
  try {
    JSON.parse(text);
  } catch (error) {
    throw new RecipeError(`${file} is not valid JSON: ${messageOf(error)}.`, {
      file,
      hint: "Correct the syntax.",
    });
  }
  return {
    code: `module.exports=JSON.parse(${JSON.stringify(text)});`,
    imports: [],
    elements: [],
    components: [],
  };
}

/** Reads and compiles a recipe and all that it imports. None of its code runs, so it is safe before trust. */
export class ModuleGraph {
  readonly modules = new Map<string, RecipeModule>();

  constructor(
    readonly source: Source,
    private readonly options: GraphOptions,
  ) {}

  get hash(): string {
    return sha256(JSON.stringify([...this.modules.values()].map(({ file, text }) => [file, text])));
  }

  async loadEntry(): Promise<RecipeModule> {
    const module = await this.load(this.source.entry, []);
    if (module) return module;
    throw new RecipeError(`${this.source.display(this.source.entry)} was not found.`, {
      hint: "Check the address.",
    });
  }

  private async load(location: string, importers: string[]): Promise<RecipeModule | undefined> {
    const known = this.modules.get(location);
    if (known) return known;
    const file = this.source.display(location);
    this.options.onRead(file, location, undefined);
    const bytes = await this.source.read(location, limits.recipeBytes);
    if (!bytes) return undefined;
    const text = decodeSource(bytes, file);
    this.options.onRead(file, location, text);
    const module: RecipeModule = {
      location,
      file,
      text,
      compiled: await this.compile(file, text),
      dependencies: new Map(),
    };
    this.modules.set(location, module);
    for (const { specifier, line } of module.compiled.imports) {
      module.dependencies.set(
        specifier,
        await this.resolve(specifier, { file, line, column: 1 }, [...importers, location]),
      );
    }
    return module;
  }

  private async compile(file: string, text: string): Promise<CompiledModule> {
    if (file.endsWith(".json")) return compileJson(text, file);
    const { cache, builtIns } = this.options;
    return cache.get(file, text, async () => {
      if (SCRIPT.test(file)) {
        const { compileScript } = await import("../compile/compile-script.js");
        return interruptible(() => compileScript(text, file));
      }
      const { compileMdx } = await import("../compile/compile-mdx.js");
      return interruptible(() => compileMdx(text, file, builtIns));
    });
  }

  private async resolve(specifier: string, at: Position, chain: string[]): Promise<RecipeModule | string> {
    if (this.options.hosted.includes(specifier) || isBuiltin(specifier)) return specifier;
    const from = chain.at(-1) ?? "";
    const isPath = /^\.{0,2}\//.test(specifier);
    const url = isPath ? undefined : await this.resolvePackage(specifier, from, at);
    const isSourceFile =
      url !== undefined && this.source.isOnDisk && /\.(?:mdx|[cm]?ts|[jt]sx|json)$/.test(url);
    if (url !== undefined && !isSourceFile) return url;
    const locations = url
      ? [fileURLToPath(url)]
      : spellingsOf(specifier).map((spelling) => this.source.join(from, spelling));
    for (const location of locations) {
      if (chain.includes(location)) {
        const cycle = [...chain.slice(chain.indexOf(location)), location].map((step) =>
          this.source.display(step),
        );
        throw new RecipeError(`The imports form a cycle: ${cycle.join(" → ")}.`, {
          ...at,
          hint: "Move what they share into a third file.",
        });
      }
      const module = await this.load(location, chain);
      if (module) return module;
    }
    throw new RecipeError(`Cannot find "${specifier}".`, {
      ...at,
      hint: "A recipe can import .mdx, .js, .ts, .tsx and .json files, by a path from itself.",
    });
  }

  private async resolvePackage(specifier: string, from: string, at: Position): Promise<string> {
    if (/^[a-z]+:/i.test(specifier)) {
      throw new RecipeError(`A recipe cannot import "${specifier}".`, {
        ...at,
        hint: "Import a file beside it, or an installed package.",
      });
    }
    const { resolve } = await import("import-meta-resolve");
    for (const base of [...(this.source.isOnDisk ? [from] : []), join(this.options.root, "recipe.mdx")]) {
      try {
        return resolve(specifier, pathToFileURL(base).href);
      } catch {
        // The project may have it, if the recipe's own folder does not.
      }
    }
    throw new RecipeError(`Cannot find the package "${specifier}".`, {
      ...at,
      hint: "Install it in the project, or beside the recipe.",
    });
  }
}
