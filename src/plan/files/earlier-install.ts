import { type FileEntry, sameEntry } from "../../core/disk.js";
import type { Task } from "../../resource/types.js";
import { eventsOf, loadFile, netFileChanges } from "../../state/journal.js";
import { pathChange } from "../plan.js";
import type { PlanBuilder } from "../plan-builder.js";

/** What `made` was when `file` last had these bytes, if only runs for that file have changed it since. */
function versionThatWentWith(
  builder: PlanBuilder,
  file: string,
  bytes: Buffer,
  made: string,
): FileEntry | undefined {
  let version = builder.project.files.read(made);
  for (const { events } of builder.project.pastRuns()) {
    const changes = new Map(netFileChanges(events).map((change) => [change.path, change]));
    const change = changes.get(made);
    if (!change) continue;
    const isForFile = eventsOf(events, "task").every((task) => task.file === file);
    if (!isForFile || !sameEntry(loadFile(change.after), version)) return undefined;
    version = loadFile(change.before);
    if (loadFile(changes.get(file)?.before)?.bytes.equals(bytes)) return version;
  }
  return undefined;
}

/**
 * An install does not take back all that an earlier one did: pnpm keeps an optional peer for good once it has been
 * there. So where a removal leaves the file as it once was, the lockfile of that time is put back. Gives it, by its path.
 */
export function planEarlierInstall(builder: PlanBuilder, file: string, task: Task): Map<string, FileEntry> {
  const writes = builder.writes();
  const bytes = writes.find(({ path }) => path === file)?.after?.bytes;
  const restored = new Map<string, FileEntry>();
  for (const { path } of task.touches) {
    const now = writes.some((write) => write.path === path) ? undefined : builder.project.files.read(path);
    const earlier = bytes && now && versionThatWentWith(builder, file, bytes, path);
    if (!earlier || sameEntry(now, earlier)) continue;
    const change = { ...pathChange("file", path, "update"), note: "as it was before the packages came" };
    builder.changes.set(change.address, change);
    restored.set(path, earlier);
  }
  return restored;
}
