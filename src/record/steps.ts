// The steps of the recipe: one for each commit or, for the working tree, one for each kind of change.
import { groupBy } from "../core/collections.js";
import type { Arranged } from "./arrange.js";
import type { Commit } from "./change.js";
import { isDotenv } from "./describe/dotenv.js";
import { isGitIgnore } from "./describe/lines.js";
import { isManifest } from "./describe/manifest.js";
import type { Element, Step } from "./element.js";

const TOPICS = {
  paths: "Move and delete files.",
  packages: "Update the packages and scripts.",
  files: "Write the new files.",
  settings: "Change the settings.",
  edits: "Edit the files that are there.",
  variables: "Set the variables. Their values were not recorded, so they are asked for.",
};

type Topic = keyof typeof TOPICS;

/** `all` are the elements of the same file, which stay together. */
function topicOf({ type, path, props }: Element, all: Element[]): Topic {
  if (type === "Move" || (type === "File" && props["absent"])) return "paths";
  if (isManifest(path)) return "packages";
  if (isDotenv(path)) return "variables";
  if (isGitIgnore(path) || all.some((other) => /Value$|^JsConfig$/.test(other.type))) return "settings";
  return type === "File" && !props["owner"] && !props["adopt"] ? "files" : "edits";
}

function byTopic(elements: Element[]): Map<Topic, Element[]> {
  const byFile = groupBy(elements, ({ path }) => path);
  return groupBy(elements, (element) => topicOf(element, byFile.get(element.path) ?? []));
}

export function stepsOf(commits: Commit[], { elements, folded }: Arranged): Step[] {
  const topics = Object.keys(TOPICS) as Topic[];
  const inSteps = groupBy(elements, ({ step }) => step);
  return commits.flatMap(({ message }, index): Step[] => {
    const grouped = byTopic(inSteps.get(index) ?? []);
    const parts = topics.map((topic) => ({ message: TOPICS[topic], elements: grouped.get(topic) ?? [] }));
    if (message === undefined)
      return parts.flatMap((part) =>
        part.elements.length > 0 ? { ...part, isCommit: false, folded: [] } : [],
      );
    const paths = folded.filter(({ step }) => step === index).map(({ path }) => path);
    return [{ message, isCommit: true, elements: parts.flatMap((part) => part.elements), folded: paths }];
  });
}
