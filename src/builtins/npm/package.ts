import * as v from "valibot";
import { type Draft, loadEditors, openDocument, removeValue, setValue, unsetValue } from "../../edit.js";
import { defineFileResource } from "../../provider.js";
import { keyPlace, oneLine } from "../props.js";
import { jsonEdit } from "../values/json-edit.js";
import { installTask } from "./install.js";
import { loadPackage, type Package } from "./load-package.js";
import { REGISTRY_SPEC, SECTIONS } from "./manifest.js";
import { placeholderFor } from "./unpinned.js";

let ranges: typeof import("./ranges.js") | undefined;

const sectionByType = {
  production: "dependencies",
  development: "devDependencies",
  optional: "optionalDependencies",
  peer: "peerDependencies",
} as const;

const props = v.object({
  name: v.pipe(
    v.string(),
    v.regex(
      /^(?:@[\w~][\w.~-]*\/)?[\w~][\w.~-]*$/,
      'Expected a package name. A version goes in the prop "version"',
    ),
  ),
  version: v.optional(oneLine),
  dev: v.optional(v.boolean()),
  absent: v.optional(v.boolean()),
  dependencyType: v.optional(v.picklist(["production", "development", "optional", "peer"])),
  ...keyPlace,
});

/** What an install may put in a placeholder's place: a range, or the workspace's catalog. */
const CHOSEN_SPEC = `${REGISTRY_SPEC}|^catalog:`;

/** The section in which the resource itself added the package, where none was listed. */
function sectionAddedTo(file: Draft): unknown {
  const step = file.steps.earlier.find((earlier) => earlier.kind === "value");
  return step && !step.was ? step.path[0] : undefined;
}

function removeFromEverySection(file: Draft, name: string): void {
  for (const section of SECTIONS)
    removeValue(file, "json", [section, name], { within: [section], sharesOriginal: true });
}

export const NPMPackage = defineFileResource({
  type: "NPMPackage",
  takesOwner: true,
  props,
  file: () => "package.json",
  id: ({ name }) => name,
  load(
    context,
    { name, version, absent, dev, dependencyType = dev ? "development" : "production", beforeKey, afterKey },
    path,
  ): Package | Promise<Package> {
    const section = sectionByType[dependencyType];
    if (absent) return { name, section, absent };
    return loadPackage(context, { name, version, section, beforeKey, afterKey }, path);
  },
  ...jsonEdit,
  async prepare() {
    await loadEditors("json");
    ranges ??= await import("./ranges.js");
  },
  install: installTask,
  apply(file, { name, version, section, linked, absent, beforeKey, afterKey }, context) {
    if (absent) return removeFromEverySection(file, name);
    // What it had removed comes back first, since that may be a version that will do.
    if (file.steps.earlier.some((step) => step.kind === "removal")) unsetValue(file, []);
    const document = openDocument(file, "json");
    // A package that is only a peer is not installed, so that listing does not count unless a peer is wanted.
    const listed = SECTIONS.find(
      (candidate) =>
        document.kind([candidate, name]) &&
        (candidate === "peerDependencies") === (section === "peerDependencies"),
    );
    const isOwn = listed !== undefined && listed === sectionAddedTo(file);
    const isMoved = isOwn && listed !== section;
    const placeholder = placeholderFor(section, version);
    const asked = linked ?? placeholder ?? String(version);
    const spec = listed && String(document.read([listed, name]));
    const isWritten = file.steps.earlier.some((step) => step.kind === "value" && step.value === spec);
    const isOwnOutdated = isWritten && version !== undefined && asked !== spec;
    const suffices = spec !== undefined && !isOwnOutdated && ranges?.satisfies(spec, version);
    const { owner } = file.steps;
    const mayLower = isWritten || owner === "recipe" || owner === "user";
    const isHigher = spec !== undefined && !suffices && !mayLower && ranges?.wouldLower(spec, asked);
    if (isHigher) {
      context.note(`${spec} is not lowered`);
      context.warn(
        `${name} stays at ${spec}, although the recipe asks for ${version}.`,
        'A version that a recipe did not write is lowered only with owner="recipe".',
      );
    }
    const path = [listed && !isMoved ? listed : section, name];
    if ((suffices || isHigher) && !isMoved) {
      setValue(file, "json", path, asked, { isMet: true });
      return;
    }
    const wanted = suffices || isHigher ? spec : asked;
    const isProvisional = (wanted === placeholder && !linked) || undefined;
    // With no owner or the recipe, the entry is the recipe's even after the user has changed its range.
    const isEntryOwn = (listed === undefined || isOwn) && (owner ?? "recipe") === "recipe";
    const ownSpecs = isEntryOwn ? REGISTRY_SPEC : undefined;
    const accepts = isProvisional ? CHOSEN_SPEC : ownSpecs;
    setValue(file, "json", path, wanted, {
      sorted: true,
      beforeKey,
      afterKey,
      sharesOriginal: true,
      accepts,
      isProvisional,
    });
  },
});
