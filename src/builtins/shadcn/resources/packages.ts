import { RecipeError } from "../../../provider.js";
import type { Entry } from "../registry/item-tree.js";

export interface WantedPackage {
  name: string;
  version?: string | undefined;
  dev?: boolean;
}

const SPEC = /^((?:@\w[\w.~-]*\/)?\w[\w.~-]*)(?:@(.+))?$/;
/** A range or a tag, in which no word starts as an option does. */
const RANGE = /^(?!.*(?:^|\s)-\S)[\w.*^~<>=|+ -]+$/;
const FROM_ELSEWHERE = /^(?:npm:|github:|git\+https:\/\/|https:\/\/)[\w@][\w@./#:^~+-]*$/;

function parseSpec(item: string, spec: string, dev: boolean): WantedPackage {
  const [, name, version] = SPEC.exec(spec) ?? [];
  if (name && (version === undefined || RANGE.test(version) || FROM_ELSEWHERE.test(version)))
    return { name, version, dev };
  throw new RecipeError(
    `${item} asks for the package ${JSON.stringify(spec)}, which is not a name with a version.`,
    {
      hint: "An item may not pass an option or a path to the package manager. Tell the registry's authors.",
    },
  );
}

export function packagesOf({ name, item }: Entry): WantedPackage[] {
  return [
    ...item.dependencies.map((spec) => parseSpec(name, spec, false)),
    ...item.devDependencies.map((spec) => parseSpec(name, spec, true)),
  ];
}

/** One for each name. The last version that is given counts, and it is a dev package only if all say so. */
export function mergePackages(all: WantedPackage[]): WantedPackage[] {
  const merged = new Map<string, WantedPackage>();
  for (const { name, version, dev = false } of all) {
    const earlier = merged.get(name);
    merged.set(name, { name, version: version ?? earlier?.version, dev: dev && (earlier?.dev ?? true) });
  }
  return [...merged.values()];
}
