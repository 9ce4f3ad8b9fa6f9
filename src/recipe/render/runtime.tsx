import { Fragment, type Key, type ReactNode } from "react";
import { Blocker } from "../../core/blocker.js";
import { RecipeError } from "../../core/problem.js";
import { closest } from "../../core/suggest.js";
import type { Fields } from "../../resource/types.js";
import { Boundary, host, type Reads } from "./boundary.js";
import { element } from "./element.js";
import { countElement, hasTooManyElements } from "./element-count.js";
import { announceInput, Input } from "./input.js";
import type { Rendering } from "./rendering.js";
import type { Site } from "./tree.js";

type CompiledSite = [line: number, column: number, name?: string, more?: Pick<Site, "label" | "urls">];

interface Extras {
  key?: () => Key;
  reads?: Reads;
}

const HTML_NAMESAKES = new Set(["input", "text"]);

function Deferred({ evaluate }: { evaluate(): ReactNode }): ReactNode {
  return evaluate();
}

export function unknownComponent(name: string, known: Iterable<string>): RecipeError {
  if ([...known].includes(name)) {
    return new RecipeError(`<${name}> is undefined.`, {
      hint: `Check that its file exports ${name}: a default export needs no braces, and a named one does.`,
    });
  }
  const meant = closest(
    name,
    [...known].filter((candidate) => /^[A-Z]/.test(candidate)),
  );
  return new RecipeError(`<${name}> is not a resource or a component.`, {
    hint: meant ? `Did you mean <${meant}>?` : "Import it, or define it with `export function`.",
  });
}

/** The functions that a compiled MDX file calls. `names` are the built-ins and the file's own components. */
export function createRuntime(
  { file, defaultOwner }: Pick<Site, "file" | "defaultOwner">,
  rendering: Rendering,
  names: string[],
): Fields {
  const deferredSites = new Set<string>();
  const miscased = new Set(names.filter((name) => /^[A-Z]/.test(name)).map((name) => name.toLowerCase()));

  // An element is evaluated at once, so that its parent sees a real element. Only if that throws does it move
  // behind a boundary, and from then on it stays there, so that it never remounts.
  function guard(
    [line, column, name, more]: CompiledSite,
    make: (at: Site) => ReactNode,
    extras?: Extras,
  ): ReactNode {
    const at: Site = { file, line, column, name, label: more?.label, urls: more?.urls, defaultOwner };
    if (deferredSites.size === 0 || !deferredSites.has(`${line}:${column}`)) {
      try {
        return make(at);
      } catch (error) {
        if (hasTooManyElements()) throw error;
        rendering.blockers.takeThrown();
        deferredSites.add(`${line}:${column}`);
      }
    }
    countElement();
    let key: Key | undefined;
    try {
      key = extras?.key?.();
    } catch {
      // The key lacks a value too. The element is known by its position instead.
    }
    return (
      <Boundary key={key} at={at} reads={extras?.reads}>
        <Deferred evaluate={() => make(at)} />
      </Boundary>
    );
  }

  function build(at: Site, [type, props]: [unknown, Fields]): ReactNode {
    const isMiscased =
      typeof type === "string" && miscased.has(type.toLowerCase()) && !HTML_NAMESAKES.has(type);
    if (type === undefined || isMiscased) throw unknownComponent(at.name ?? "", names);
    if (type === Input) announceInput(rendering.inputs, props, at);
    return element(type, props, at);
  }

  return {
    Fragment,
    element: (site: CompiledSite, parts: () => [unknown, Fields], extras?: Extras) =>
      guard(site, (at) => build(at, parts()), extras),
    expression: (site: CompiledSite, value: () => ReactNode, extras?: Extras) => guard(site, value, extras),
    prose: (type: string, props: Fields) => element(type, props, undefined),
    fragment: (children: ReactNode[]) =>
      element(Fragment, { children: children.length > 1 ? children : children[0] }, undefined),
    stepBreak: () => host({ kind: "break" }),
  };
}

/** `inputs` or `env`: reading a field reads the value, and suspends while it is missing. */
export function valueReader(
  label: "inputs" | "env",
  read: (name: string) => unknown,
  isLoading: () => boolean,
): Fields {
  return new Proxy(
    {},
    {
      get(_, name): unknown {
        if (typeof name === "symbol" || name === "$$typeof" || name === "toJSON") return undefined;
        try {
          return read(name);
        } catch (thrown) {
          if (!(thrown instanceof Blocker) || !isLoading()) throw thrown;
          throw new RecipeError(`${label}.${name} is read at the top level, where nothing can wait for it.`, {
            hint: `Make the export a function, \`export const value = () => ${label}.${name}\`, and write {value()} where it is used.`,
          });
        }
      },
    },
  );
}
