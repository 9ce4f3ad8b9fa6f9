import * as fs from "node:fs";
import { groupBy } from "../core/collections.js";
import { Secrets } from "../core/secrets.js";
import { describeMerge } from "../engine/mend-merge.js";
import { ProjectFiles } from "../project/project-files.js";
import type { State } from "../state/state.js";
import { Store } from "../state/store.js";
import { say } from "../ui/line.js";
import { type AppliedRecipe, listLines } from "../ui/list-view.js";
import { warningLines } from "../ui/report-view.js";
import { exitCodes, printJson } from "./exit.js";
import { builtInsWithFit } from "./fit.js";
import type { Flags } from "./flags.js";
import { projectAbove, projectRoot, warningsOfProjectAbove } from "./project-root.js";
import { openScreen } from "./screen.js";
import { Session } from "./session.js";

function appliedIn({ recipes, resources }: State): AppliedRecipe[] {
  const owned = groupBy(
    [...resources.values()].flatMap((record) => record.recipes),
    (id) => id,
  );
  return [...recipes].map(([name, { source, resolved, instance }]) => ({
    name,
    source,
    resolved,
    instance: instance && { of: instance.of, name: instance.name },
    resources: owned.get(name)?.length ?? 0,
  }));
}

export async function list(flags: Flags): Promise<number> {
  const store = new Store(new ProjectFiles(fs, projectRoot(flags, false)), new Secrets(), process.env);
  const applied = appliedIn(store.load());
  const session = new Session();
  const builtIn = await builtInsWithFit(session, flags);
  if (session.isInterrupted) return exitCodes.interrupted;
  const warnings = warningsOfProjectAbove(projectAbove(flags));
  const notices = [describeMerge(store, false) ?? []].flat();
  if (flags.json) printJson({ builtIn, applied, warnings, notices });
  else {
    const screen = await openScreen(flags);
    screen.print(listLines(builtIn, applied));
    screen.print([...notices.map((notice) => say(notice, "changed")), ...warningLines(warnings)], "stderr");
  }
  return exitCodes.done;
}
