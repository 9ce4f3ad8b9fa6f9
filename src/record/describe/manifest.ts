// Changes to a package.json.
import { posix } from "node:path";
import { type Section, SECTIONS, specIn } from "../../builtins/npm/manifest.js";
import { satisfies, wouldLower } from "../../builtins/npm/ranges.js";
import { isObject, type Json, type JsonObject, sameJson, sortKeys } from "../../core/json.js";
import { readJson } from "../../edit/editors.js";
import { indentUnit, lineEnding, withLineEnding } from "../../edit/lines.js";
import { type Element, inFolderOf, type Proposal } from "../element.js";
import { valueElement } from "./config.js";
import { isMap, keyEdits, keysOfBoth, placeOfKey, valueAt } from "./values.js";

const SECTION_PROPS: Record<Section, JsonObject> = {
  dependencies: {},
  devDependencies: { dev: true },
  optionalDependencies: { dependencyType: "optional" },
  peerDependencies: { dependencyType: "peer" },
};

/** The keys whose entries are each a component, and whose order means nothing. */
const TABLES: string[] = ["scripts", ...SECTIONS];

export function isManifest(path: string): boolean {
  return posix.basename(path) === "package.json";
}

function tableOf(manifest: JsonObject, key: string): JsonObject {
  const table = valueAt(manifest, key);
  return isMap(table) ? table : {};
}

function isSorted(table: JsonObject): boolean {
  return Object.keys(table).every((key, index, keys) => (keys[index - 1] ?? "").localeCompare(key, "en") < 0);
}

class ManifestChange {
  constructor(
    private readonly path: string,
    private readonly before: JsonObject,
    private readonly after: JsonObject,
  ) {}

  proposals(): Proposal[] {
    const { before, after } = this;
    return keysOfBoth(before, after)
      .filter((key) => !sameJson(valueAt(before, key), valueAt(after, key)))
      .flatMap((key) => (this.isTable(key) ? [this.tableElements(key)] : this.fieldElements(key)))
      .map((elements) => ({ elements }));
  }

  private isTable(key: string): boolean {
    const isOfTexts = (table: Json | undefined): boolean =>
      table === undefined || (isMap(table) && Object.values(table).every((text) => typeof text === "string"));
    const tables = [valueAt(this.before, key), valueAt(this.after, key)];
    return (
      TABLES.includes(key) && tables.every(isOfTexts) && tables.some((table) => table && !sameJson(table, {}))
    );
  }

  private fieldElements(key: string): Element[][] {
    return keyEdits([], key, this.before, this.after).map((edits) =>
      edits.map((edit) => {
        const isOfList = Array.isArray(this.before[key]) && Array.isArray(this.after[key]);
        if (edit.path.length > 1 || isOfList) return valueElement("JsonValue", this.path, edit);
        return inFolderOf(this.path, "NPMPackageJson", { name: key, ...edit.props });
      }),
    );
  }

  private tableElements(key: string): Element[] {
    const [before, after] = [tableOf(this.before, key), tableOf(this.after, key)];
    const elements = keysOfBoth(before, after)
      .filter((name) => valueAt(before, name) !== valueAt(after, name))
      .map((name, index) => {
        // The first entry of a new table also says where the table goes.
        const isFirst = index === 0 && !Object.hasOwn(this.before, key);
        const place = isFirst ? placeOfKey(key, this.before, this.after) : this.placeOfEntry(key, name);
        return key === "scripts"
          ? this.scriptElement(name, place)
          : this.packageElement(key as Section, name, place);
      });
    if (Object.hasOwn(this.after, key)) return elements;
    return [...elements, inFolderOf(this.path, "NPMPackageJson", { name: key, value: {}, absent: true })];
  }

  /** A package goes into its place in the alphabet by itself. */
  private placeOfEntry(key: string, name: string): JsonObject {
    const [before, after] = [tableOf(this.before, key), tableOf(this.after, key)];
    if (Object.hasOwn(before, name) || !Object.hasOwn(after, name)) return {};
    if (key === "scripts") return placeOfKey(name, before, after);
    if (isSorted(after)) return {};
    const previous = Object.keys(after)[Object.keys(after).indexOf(name) - 1];
    return previous === undefined ? placeOfKey(name, before, after) : { afterKey: previous };
  }

  private scriptElement(name: string, place: JsonObject): Element {
    const command = valueAt(this.after["scripts"], name);
    return inFolderOf(this.path, "NPMScript", {
      name,
      command,
      absent: command === undefined || undefined,
      ...place,
    });
  }

  private packageElement(section: Section, name: string, place: JsonObject): Element {
    const [earlier, version] = [specIn(this.before, section, name), specIn(this.after, section, name)];
    if (!this.fitsComponent(section, name))
      return valueElement("JsonValue", this.path, {
        path: [section, name],
        props: version === undefined ? { absent: true } : { value: version, ...place },
      });
    if (version === undefined) return inFolderOf(this.path, "NPMPackage", { name, absent: true });
    const owner = earlier !== undefined && wouldLower(earlier, version) ? "recipe" : undefined;
    return inFolderOf(this.path, "NPMPackage", { name, version, ...SECTION_PROPS[section], owner, ...place });
  }

  /** There is one `<NPMPackage>` for a name. It keeps a range that will do, and it moves nothing between sections. */
  private fitsComponent(section: Section, name: string): boolean {
    const [earlier, version] = [specIn(this.before, section, name), specIn(this.after, section, name)];
    const others = SECTIONS.filter(
      (one) => one !== section && (specIn(this.before, one, name) ?? specIn(this.after, one, name)),
    );
    if (version === undefined) return others.length === 0;
    if (earlier !== undefined && satisfies(earlier, version)) return false;
    return others.every((one) => one === "peerDependencies");
  }
}

export async function proposeManifest(path: string, before: string, after: string): Promise<Proposal[]> {
  const [earlier, later] = [(await readJson(before, path)) as Json, (await readJson(after, path)) as Json];
  return isMap(earlier) && isMap(later) ? new ManifestChange(path, earlier, later).proposals() : [];
}

/** A new package.json with no packages or scripts yet, so that those can be components, and be installed. */
export async function skeletonOf(path: string, text: string): Promise<string | undefined> {
  const manifest = (await readJson(text, path)) as Json;
  if (!isMap(manifest)) return undefined;
  for (const key of TABLES) if (isMap(manifest[key])) manifest[key] = {};
  const ending = text.endsWith("\n") ? "\n" : "";
  return withLineEnding(JSON.stringify(manifest, null, indentUnit(text)) + ending, lineEnding(text));
}

/** With the keys in order where that means nothing. In `exports` it does. */
export function inUsualOrder(manifest: unknown): unknown {
  if (!isObject(manifest)) return manifest;
  return Object.keys(manifest)
    .sort()
    .map((key) => [key, TABLES.includes(key) ? sortKeys(manifest[key]) : manifest[key]]);
}
