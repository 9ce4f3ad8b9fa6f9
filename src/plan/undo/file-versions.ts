import type { FileEntry } from "../../core/disk.js";
import { sameJson } from "../../core/json.js";
import type { ResourceRecord } from "../../state/state.js";
import { asRecorded, type Edit, hasCustomStep } from "../files/edit.js";
import { Probe } from "../files/probe.js";
import type { PlanBuilder } from "../plan-builder.js";

/** One file before a run, after it, and now. */
export type Versions = Record<"before" | "after" | "current", FileEntry | undefined> & { path: string };

/** Tells what the run did to a value from what the user did, by trying its edit on each version of the file. */
export class VersionProbes {
  private readonly before: Probe;
  private readonly after: Probe;
  private readonly current: Probe;

  constructor(builder: PlanBuilder, { path, before, after, current }: Versions) {
    this.before = new Probe(builder, path, before);
    this.after = new Probe(builder, path, after);
    this.current = new Probe(builder, path, current);
  }

  /** The run dropped the resource, but left its place as the user had made it. */
  wasLeftAlone(edit: Edit): boolean {
    const replaced = this.before.changesOf(edit, undefined);
    return Boolean(replaced?.length) && sameJson(replaced, this.after.changesOf(edit, undefined));
  }

  /** The run wrote `now` over an edit by hand, which only the journal's copy of the file has. */
  overwroteByHand(edit: Edit, earlier: ResourceRecord, now: ResourceRecord): boolean {
    const wasWanted = asRecorded(edit, earlier);
    const isWanted = asRecorded(edit, now);
    if (!wasWanted || !isWanted || !this.after.holds(isWanted, now)) return false;
    const replacesText = (wanted: Edit): boolean =>
      this.before.changesOf(wanted, earlier)?.some((replaced) => replaced !== "") ?? false;
    return replacesText(wasWanted) && replacesText(isWanted);
  }

  /** What the run wrote for this resource is no longer there as it wrote it. */
  hasChangedSince(edit: Edit, now: ResourceRecord): boolean {
    const asLeft = asRecorded(edit, now);
    return asLeft !== undefined && this.after.holds(asLeft, now) && !this.current.holds(asLeft, now);
  }

  /** Writing the earlier value replaces only what the run itself left there, however it is formatted. */
  sparesTheUser(again: Edit, now: ResourceRecord | undefined): boolean {
    if (now && hasCustomStep(now) && this.hasChangedSince(again, now)) return false;
    const replacedIn = (probe: Probe): string[] | undefined =>
      probe.changesOf(again, now)?.map((text) => text.replace(/[\s"'`,]/g, ""));
    const replaced = replacedIn(this.current);
    return replaced !== undefined && (replaced.length === 0 || sameJson(replaced, replacedIn(this.after)));
  }
}
