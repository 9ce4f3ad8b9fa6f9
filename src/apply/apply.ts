import { hearSignals } from "../core/interruptible.js";
import type { FolderOperation, Operation, WriteOperation } from "../plan/operations.js";
import type { Project } from "../project/project.js";
import { applyPrune, applyTask, applyWrites, changedSincePlan, firstChanged } from "./apply-files.js";
import { applyObject } from "./apply-objects.js";
import type { Transaction } from "./transaction.js";

export interface Progress {
  title: string;
  done: number;
  total: number;
}

type Writing = WriteOperation | FolderOperation;

function isWriting(operation: Operation | undefined): operation is Writing {
  return operation?.kind === "write" || operation?.kind === "folder";
}

function writesAmong(operations: Operation[]): WriteOperation[] {
  return operations.filter((operation) => operation.kind === "write");
}

/**
 * Carries out a plan's operations in order. Returns false if it stopped because the rest is out of date through the
 * run's own doing or a remote change, so that it needs planning, and approving, again.
 */
export async function applyOperations(
  project: Project,
  transaction: Transaction,
  operations: Operation[],
  report: (progress: Progress) => void,
): Promise<boolean> {
  let files = project.files.reopen();
  const stale = firstChanged(files, writesAmong(operations));
  if (stale !== undefined) throw changedSincePlan(stale);
  project.objects.isApplying = true;
  let done = 0;
  const tell = (title: string): void => report({ title, done, total: operations.length });
  for (let operation = operations[0]; operation; operation = operations[done]) {
    project.signal.throwIfAborted();
    if (isWriting(operation) && operation.kind !== "prune") {
      const batch: Writing[] = [];
      for (let next = operations[done]; isWriting(next); next = operations[done + batch.length])
        batch.push(next);
      if (done > 0) files = files.reopen();
      const changed = done > 0 ? firstChanged(files, writesAmong(batch)) : undefined;
      if (changed !== undefined && transaction.ranPrograms) return false;
      if (changed !== undefined) throw changedSincePlan(changed);
      await applyWrites(project, files, transaction, batch, (title) => {
        done++;
        tell(title);
      });
      continue;
    }
    if (operation.kind === "task") {
      tell(operation.task.title);
      await applyTask(project, transaction, operation);
    } else if (operation.kind === "ensure" || operation.kind === "destroy") {
      tell(operation.title);
      project.files = project.files.reopen();
      if (!(await applyObject(project, transaction, operation))) return false;
    } else applyPrune(project, transaction, operation as FolderOperation);
    done++;
  }
  await hearSignals(project.signal);
  return true;
}
