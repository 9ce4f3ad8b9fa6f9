import { posix } from "node:path";
import { useLoad } from "../../provider.js";
import type { ProjectFacts } from "./facts.js";

/** What is known of the project in the enclosing `<Directory>`, or in a folder of it, less this recipe's own doing. */
export function useProject(folder = "."): ProjectFacts {
  return useLoad(`the facts of ${posix.normalize(folder)}`, async (context) => {
    const { findFacts } = await import("./find-facts.js");
    return findFacts(context, posix.join(context.directory, folder, "."));
  });
}
