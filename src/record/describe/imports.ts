// Changes to the imports of a script or a component.
import { groupBy } from "../../core/collections.js";
import type { JsonObject } from "../../core/json.js";
import { isNamed, keyFor, type Present } from "../../edit/script/bindings.js";
import { allImports, openSource } from "../../edit/script/source.js";
import { cutImport } from "../../edit/script/without-import.js";
import { editOf, type Element, type Proposal } from "../element.js";

const HOLDS_IMPORTS = /\.(?:[cm]?[jt]sx?|vue|svelte|astro)$/i;

function namesOf(bindings: Present[]): JsonObject {
  const named = bindings
    .filter(isNamed)
    .map(({ imported, local }) => (imported === local ? `${local}` : `${imported} as ${local}`));
  return {
    default: bindings.find(({ imported }) => imported === "default")?.local,
    namespace: bindings.find(({ imported }) => imported === "*")?.local,
    named: named.length > 1 ? named : named[0],
  };
}

class ImportChange {
  private readonly earlier: Present[];
  private readonly later: Present[];
  private readonly kept: Set<string>;

  constructor(
    private readonly path: string,
    before: string,
    private readonly after: string,
  ) {
    this.earlier = allImports(openSource(before, path));
    this.later = allImports(openSource(after, path));
    const earlierKeys = new Set(this.earlier.map(keyFor));
    this.kept = new Set(this.later.map(keyFor).filter((key) => earlierKeys.has(key)));
  }

  private isKept(binding: Present): boolean {
    return this.kept.has(keyFor(binding));
  }

  /** A removal is refused while the file uses the name, which only the rest of the change may mend. */
  removals(): Proposal[] {
    const { path } = this;
    const gone = this.earlier.filter((binding) => !this.isKept(binding));
    return [...groupBy(gone, ({ from }) => from)].map(([from, bindings]) => ({
      elements: [editOf(path, "JsImport", { from, ...namesOf(bindings), absent: true })],
      preview: (text) => bindings.reduce((rest, binding) => cutImport(rest, path, binding, rest).text, text),
    }));
  }

  additions(): Proposal[] {
    return [...groupBy(this.later, ({ statement }) => statement).values()]
      .filter((bindings) => bindings.some((binding) => !this.isKept(binding)))
      .map((bindings) => ({ elements: this.elementsFor(bindings) }));
  }

  /** `bindings` are all those of one statement. */
  private elementsFor(bindings: Present[]): Element[] {
    const isNewStatement = bindings.every((binding) => !this.isKept(binding));
    const nextKept = (binding: Present): string | undefined =>
      bindings.slice(bindings.indexOf(binding)).find((other) => this.isKept(other))?.local;
    const fresh = bindings.filter((binding) => !this.isKept(binding));
    return [...groupBy(fresh, (binding) => `${binding.isType} ${nextKept(binding)}`).values()].map(
      (group) => {
        const first = group[0] as Present;
        const place = isNewStatement ? this.placeOf(bindings) : { before: nextKept(first) };
        const props = { from: first.from, ...namesOf(group), type: first.isType || undefined, ...place };
        return editOf(this.path, "JsImport", props);
      },
    );
  }

  /** It goes beside the neighbour that no blank line parts it from. As the last it needs no prop. */
  private placeOf(bindings: Present[]): JsonObject {
    const { later } = this;
    const first = bindings[0] as Present;
    const index = later.indexOf(first);
    const previous = later[index - 1];
    const next = later.slice(index).find((binding) => this.isKept(binding));
    if (!next) return {};
    const gap = previous && this.after.slice(previous.statement.end ?? 0, first.statement.start ?? 0);
    return gap === undefined || /\n\s*\n/.test(gap) ? { before: next.from } : { after: previous?.from };
  }
}

export function proposeImports(path: string, before: string, after: string): Proposal[] {
  if (!HOLDS_IMPORTS.test(path)) return [];
  const change = new ImportChange(path, before, after);
  return [...change.removals(), ...change.additions()];
}
