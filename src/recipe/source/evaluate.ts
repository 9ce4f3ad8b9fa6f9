import { createRequire } from "node:module";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import { interruptible } from "../../core/interruptible.js";
import { isObject } from "../../core/json.js";
import { importModule } from "../../core/package-info.js";
import {
  fieldOf,
  isRecipeError,
  type Position,
  type Problem,
  RecipeError,
  toProblem,
} from "../../core/problem.js";
import { escapePattern } from "../../core/escape.js";
import { didYouMean } from "../../core/suggest.js";
import type { AnyDefinition, Fields } from "../../resource/types.js";
import { inWords } from "../render/react-errors.js";
import type { Rendering } from "../render/rendering.js";
import { createRuntime, valueReader } from "../render/runtime.js";
import type { ModuleGraph, RecipeModule } from "./module-graph.js";
import { OwnDefinitions } from "./own-definitions.js";

/** What a recipe's code finds without installing anything. */
export interface Host {
  /** The names that need no import. */
  globals: Fields;
  modules: Record<string, object>;
  /** The built-in resource types. */
  definitions: readonly AnyDefinition[];
}

function asNamespace(exports: unknown): Fields {
  return fieldOf(exports, "__esModule")
    ? (exports as Fields)
    : { ...(isObject(exports) ? exports : {}), default: exports };
}

/** Timers that are set while rendering may yet change the tree, so the rendering waits for them. */
function watchedTimers(rendering: Rendering): Fields {
  return {
    setTimeout(
      callback: (...values: unknown[]) => void,
      delay?: number,
      ...values: unknown[]
    ): NodeJS.Timeout {
      if (!rendering.isRendering) return setTimeout(callback, delay, ...values);
      const timer = setTimeout(() => {
        rendering.timers.delete(timer);
        callback(...values);
      }, delay);
      rendering.timers.add(timer);
      return timer;
    },
    clearTimeout(timer: NodeJS.Timeout): void {
      rendering.timers.delete(timer);
      clearTimeout(timer);
    },
  };
}

/** Runs a recipe's files. Each rendering has its own, so that `inputs` and `env` are its own. */
export class Evaluator {
  private readonly exports = new Map<RecipeModule | string, unknown>();
  private readonly globals: Fields;
  private readonly own: OwnDefinitions;
  private isLoading = true;

  constructor(
    private readonly graph: ModuleGraph,
    private readonly host: Host,
    private readonly rendering: Rendering,
  ) {
    this.own = new OwnDefinitions(rendering.project.definitions, rendering.recipe);
    this.globals = {
      ...host.globals,
      ...watchedTimers(rendering),
      inputs: valueReader(
        "inputs",
        (name) => rendering.input(name),
        () => this.isLoading,
      ),
      env: valueReader(
        "env",
        (name) => rendering.env(name),
        () => this.isLoading,
      ),
    };
    rendering.explain = (error, at) => this.explain(inWords(error), at);
  }

  async run(entry: RecipeModule): Promise<Fields> {
    try {
      return asNamespace(
        await this.rendering.project.readTimeout.limit(`Loading ${entry.file}`, this.evaluate(entry)),
      );
    } catch (error) {
      const { message, ...details } = this.explain(error, { file: entry.file });
      throw new RecipeError(message, details);
    } finally {
      this.isLoading = false;
    }
  }

  /** Points an error at the innermost line of the recipe's own files. */
  private explain(error: unknown, at?: Position): Problem {
    const files = [...this.graph.modules.values()].map(({ file }) => escapePattern(file)).join("|");
    const [, file, line] =
      new RegExp(`(?:^|[ (])(${files}):(\\d+)`, "m").exec(String(fieldOf(error, "stack"))) ?? [];
    const isSameLine = file === at?.file && Number(line) === at?.line;
    const isElementsOwn = isRecipeError(error) && at?.line !== undefined;
    const problem = toProblem(
      error,
      file === undefined || isSameLine || isElementsOwn ? at : { file, line: Number(line), column: 1 },
    );
    // A ReferenceError gives the missing name nowhere but in its message.
    const [, name] = /^(\w+) is not defined$/.exec(problem.message) ?? [];
    if (name && name in (this.host.modules["react"] ?? {}))
      return { ...problem, hint: `Import it: import { ${name} } from "react"` };
    if (name)
      return {
        ...problem,
        hint:
          didYouMean(name, Object.keys(this.globals)) ??
          `Define it with \`export const ${name} = …\`. In prose, write \\{ for a brace.`,
      };
    return {
      ...problem,
      hint:
        problem.hint ??
        (isRecipeError(error) || !file ? undefined : "The recipe's own code threw this error."),
    };
  }

  private async evaluate(module: RecipeModule | string): Promise<unknown> {
    if (!this.exports.has(module)) {
      this.exports.set(
        module,
        typeof module === "string" ? await this.importNative(module) : await this.runFile(module),
      );
    }
    return this.exports.get(module);
  }

  private async importNative(specifier: string): Promise<Fields> {
    const namespace = (this.host.modules[specifier] ??
      (specifier.startsWith("file:")
        ? await importModule(specifier)
        : createRequire(process.execPath)(specifier))) as Fields;
    const whole = namespace["default"] ?? namespace;
    return { ...(isObject(whole) ? whole : {}), ...namespace, default: whole, __esModule: true };
  }

  private hostedFor(file: string, exports: Fields): Fields {
    const names = this.own.definersFor(file, exports);
    return { ...names, default: names };
  }

  private async runFile(module: RecipeModule): Promise<unknown> {
    const { file, location, compiled, dependencies } = module;
    const imported = new Map<string, unknown>();
    for (const [specifier, dependency] of dependencies) {
      const exports = await this.evaluate(dependency);
      const isHosted = specifier.startsWith("mdx-recipe") && specifier in this.host.modules;
      if (typeof dependency === "string" && dependency.startsWith("file:"))
        this.own.takeExports(specifier, exports);
      imported.set(specifier, isHosted ? this.hostedFor(file, exports as Fields) : exports);
    }
    const require = (specifier: string): unknown => {
      if (imported.has(specifier)) return imported.get(specifier);
      throw new RecipeError(`"${specifier}" cannot be imported by a computed name.`, {
        hint: "Import it by a literal path.",
      });
    };
    const holder = {
      exports: (file.endsWith(".json") || /\.[cm]?[jt]sx?$/.test(file)
        ? {}
        : { __esModule: true }) as unknown,
    };
    const { isOnDisk } = this.graph.source;
    const scope: Fields = {
      // An unknown component is undefined, not a ReferenceError, so that its error can suggest a name.
      ...Object.fromEntries(compiled.elements.map(({ name }) => [name, undefined])),
      ...this.own.definersFor(file, this.globals),
      module: holder,
      exports: holder.exports,
      require,
      _importNow: (specifier: string) => asNamespace(require(specifier)),
      _import: async (specifier: string) => asNamespace(require(specifier)),
      _meta: isOnDisk
        ? { url: pathToFileURL(location).href, filename: location, dirname: dirname(location) }
        : { url: file },
      _r: createRuntime({ file, defaultOwner: compiled.defaultOwner }, this.rendering, [
        ...Object.keys(this.host.globals),
        ...compiled.components,
      ]),
    };
    const body = compileFunction(
      `"use strict";return (async()=>{${compiled.code}\n})()`,
      Object.keys(scope),
      { filename: file },
    );
    const { readTimeout, signal } = this.rendering.project;
    const load = (): Promise<void> => body(...Object.values(scope)) as Promise<void>;
    await interruptible(() => readTimeout.limitNow(`Loading ${file}`, load), signal);
    this.own.takeExports(file, holder.exports);
    return holder.exports;
  }
}
