import { posix } from "node:path";
import { RecipeError } from "../../../provider.js";
import { Directory } from "../../files/directory.js";
import { readManifest, specIn } from "../../npm/manifest.js";
import { NPMPackage } from "../../npm/package.js";
import { fromHere, type Site } from "../project/site.js";
import type { Entry } from "../registry/item-tree.js";
import { type Declaration, declare } from "../translation.js";

export interface WantedPackage {
  name: string;
  version?: string | undefined;
  dev?: boolean | undefined;
  /** The item that lists it. */
  item?: string;
}

const SPEC = /^((?:@\w[\w.~-]*\/)?\w[\w.~-]*)(?:@(.+))?$/;
/** A range or a tag, in which no word starts as an option does. */
const RANGE = /^(?!.*(?:^|\s)-\S)[\w.*^~<>=|+ -]+$/;
const FROM_ELSEWHERE = /^(?:npm:|github:|git\+https:\/\/|https:\/\/)[\w@][\w@./#:^~+-]*$/;
/** A package manager takes these for a folder or an archive on this machine. */
const LOCAL_PATH = /^\s*\.|^(?!https:|git\+|github:).*\.(?:tgz|tar|tar\.gz)\s*$/i;

function parseSpec(item: string, spec: string, dev: boolean): WantedPackage {
  const [, name, version] = SPEC.exec(spec) ?? [];
  const isVersion = version === undefined || RANGE.test(version) || FROM_ELSEWHERE.test(version);
  if (name && isVersion && !LOCAL_PATH.test(version ?? name)) return { name, version, dev, item };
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
function merged(all: WantedPackage[]): WantedPackage[] {
  const byName = new Map<string, WantedPackage>();
  for (const wanted of all) {
    const earlier = byName.get(wanted.name) ?? wanted;
    byName.set(wanted.name, {
      ...(wanted.version === undefined ? earlier : wanted),
      dev: wanted.dev && earlier.dev,
    });
  }
  return [...byName.values()];
}

/** `folder` holds the package.json. */
export function declarePackages(site: Site, folder: string, all: WantedPackage[]): Declaration[] {
  const manifest = readManifest(site.context, posix.join(folder, "package.json"));
  const declarations = merged(all).map(({ name, version, dev, item = "an import" }) => {
    // Another item may need it in production, and the two must not take turns to move it.
    const isDev = dev === true && specIn(manifest, "dependencies", name) === undefined;
    return declare(NPMPackage, { name, version, dev: isDev }, item);
  });
  if (folder === site.context.directory || declarations.length === 0) return declarations;
  return [{ ...declare(Directory, { path: fromHere(site, folder) }), children: declarations }];
}
