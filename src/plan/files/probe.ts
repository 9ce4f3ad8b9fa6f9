import type { FileEntry } from "../../core/disk.js";
import { reveal } from "../../core/secrets.js";
import { Draft } from "../../edit/draft.js";
import type { Step } from "../../edit/steps.js";
import type { ResourceRecord } from "../../state/state.js";
import type { PlanBuilder } from "../plan-builder.js";
import type { Edit } from "./edit.js";
import { idleLog, replayVerdict } from "./idle-log.js";
import { Turn } from "./turn.js";

/** Tries edits on a file, each by itself, and keeps nothing of what they do. */
export class Probe {
  private draft: Draft;

  constructor(
    private readonly builder: PlanBuilder,
    private readonly path: string,
    private readonly entry: FileEntry | undefined,
  ) {
    this.draft = new Draft(path, entry);
  }

  /** Whether the file is as the edit wants it. */
  holds(edit: Edit, record: ResourceRecord | undefined): boolean {
    return this.changesOf(edit, record)?.length === 0;
  }

  /** For each change that the edit would make, the text that it would replace. Undefined if the edit fails. */
  changesOf(edit: Edit, record: ResourceRecord | undefined): string[] | undefined {
    return this.attempt(edit, record)?.replaced;
  }

  /** The file as the edit would leave it. */
  resultOf(edit: Edit, record: ResourceRecord | undefined): FileEntry | undefined {
    return this.attempt(edit, record)?.draft.entry;
  }

  private attempt(
    edit: Edit,
    record: ResourceRecord | undefined,
  ): { replaced: string[]; draft: Draft } | undefined {
    const { draft } = this;
    const replaced: string[] = [];
    const note = (step: Step | undefined): void => {
      if (step && "was" in step && step.was) replaced.push(reveal(step.was) ?? "");
    };
    draft.steps = {
      ...idleLog(draft, record?.steps ?? []),
      claim(claim) {
        if (claim.takesYours && typeof claim.current === "string") replaced.push(claim.current);
        return replayVerdict(claim);
      },
      add: note,
      amend: (_earlier, _amended, change) => note(change),
    };
    const context = new Turn(this.builder, edit, record).context(record?.steps ?? [], () => draft.text);
    const { revision } = draft;
    try {
      edit.definition.apply(draft, edit.wanted?.props ?? {}, { ...context, conflict: () => "overwrite" });
      if (draft.revision === revision) return { replaced: [], draft };
      return { replaced: replaced.length > 0 ? replaced : [""], draft };
    } catch {
      return undefined;
    } finally {
      if (draft.revision !== revision) this.draft = new Draft(this.path, this.entry);
    }
  }
}
