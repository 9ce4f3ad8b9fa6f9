import * as v from "valibot";
import { reveal } from "../../core/secrets.js";
import { defineFileResource } from "../../resource/define.js";
import { revertSteps, shareSteps } from "../../edit/values.js";
import { lazy } from "../lazy.js";
import { oneLine } from "../props.js";
import { applyValue, isHollowJson, jsonEditor, type ValueContext } from "../values/value-edits.js";
import { installTask, UNPINNED } from "./install.js";
import { SECTIONS } from "./manifest.js";

const ranges = lazy(() => import("./ranges.js"));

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
  dependencyType: v.optional(v.picklist(["production", "development", "optional", "peer"])),
});

type Loaded = { name: string; version?: string | undefined; section: (typeof SECTIONS)[number] };

export const NPMPackage = defineFileResource({
  type: "NPMPackage",
  props,
  file: () => "package.json",
  id: ({ name }) => name,
  load: (_context, { name, version, dev, dependencyType = dev ? "development" : "production" }): Loaded => ({
    name,
    version,
    section: sectionByType[dependencyType],
  }),
  prepare: () => Promise.all([jsonEditor.load(), ranges.load()]),
  isBlank: isHollowJson,
  install: installTask,
  apply(file, { name, version, section }, context: ValueContext<Loaded>) {
    const document = file.document(jsonEditor.loaded.openJson);
    const { previous } = context;
    // A package that is only a peer is not installed, so that listing does not count unless a peer is wanted.
    const listed = SECTIONS.find(
      (candidate) =>
        document.kind([candidate, name]) &&
        (candidate === "peerDependencies") === (section === "peerDependencies"),
    );
    const isMoved =
      listed !== undefined &&
      listed !== section &&
      previous?.applied.section === listed &&
      previous.memo?.some((step) => step.value !== undefined && !step.was);
    const spec = listed && String(document.read([listed, name]));
    const isOwnOutdated =
      previous?.adopted === false &&
      spec === previous.applied.version &&
      version !== undefined &&
      version !== spec;
    const suffices = spec !== undefined && !isOwnOutdated && ranges.loaded.satisfies(spec, version);
    if (suffices && !isMoved) return;
    // The installer or the user may have changed the range since. It is still the entry that the recipe made.
    const memo = previous?.memo?.map((step) =>
      step.value === undefined ? step : { ...step, value: document.read(step.path) ?? step.value },
    );
    const wanted = suffices ? spec : (version ?? UNPINNED);
    const remember: typeof context.remember = (steps) => context.remember(shareSteps(steps));
    applyValue(
      document,
      [listed && !isMoved ? listed : section, name],
      wanted,
      { sorted: true },
      { ...context, remember, previous: previous && { ...previous, memo } },
    );
  },
  revert(file, { name }, context) {
    const document = file.document(jsonEditor.loaded.openJson);
    const steps = (context.previous?.memo ?? []).map((step) => {
      const spec = document.read(step.path);
      const isStillOurs =
        step.value !== undefined &&
        !step.was &&
        typeof spec === "string" &&
        ranges.loaded.isFromRegistry(spec);
      return isStillOurs || (step.was && step.value === UNPINNED && spec) ? { ...step, value: spec } : step;
    });
    if (steps.some(({ was }) => was && reveal(was) !== undefined)) context.overwrote();
    if (revertSteps(document, steps).length > 0)
      context.warn(`${name} stays in ${file.path}, because its entry has been changed since.`);
  },
});
