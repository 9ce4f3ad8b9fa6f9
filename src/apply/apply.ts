import { hearSignals } from "../core/interruptible.js";
import { parentsOf } from "../core/paths.js";
import type { FolderOperation, Operation, WriteOperation } from "../plan/operations.js";
import type { Project } from "../project/project.js";
import { applyPrune, applyTask, applyWrites, changedSincePlan, firstChanged } from "./apply-files.js";
import { applyObject, finishObjects } from "./apply-objects.js";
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

/** The writes that follow each other from `start`. Their folders are made first, so none may need a deleted file's path. */
function batchAt(operations: Operation[], start: number): Writing[] {
  const batch: Writing[] = [];
  const deleted = new Set<string>();
  for (let next = operations[start]; isWriting(next); next = operations[start + batch.length]) {
    if (deleted.size > 0 && [next.path, ...parentsOf(next.path)].some((path) => deleted.has(path))) break;
    if (next.kind === "write" && !next.after) deleted.add(next.path);
    batch.push(next);
  }
  return batch;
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
  const stale = firstChanged(
    files,
    writesAmong(operations).filter(({ replacesFolder }) => !replacesFolder),
  );
  if (stale !== undefined) throw changedSincePlan(stale);
  project.objects.isApplying = true;
  const unwritten = new Set(
    operations.flatMap((operation) => (operation.kind === "ensure" ? [operation.ref.address] : [])),
  );
  // A round with nothing to do is the last, even if a part of the recipe still waits.
  const mayDeclareMore = !project.objects.isAllDeclared && operations.length > 0;
  const isToCome = (address: string): boolean =>
    unwritten.has(address) || (mayDeclareMore && !project.state.resources.has(address));
  await finishObjects(project, isToCome);
  let done = 0;
  const tell = (title: string): void => report({ title, done, total: operations.length });
  for (let operation = operations[0]; operation; operation = operations[done]) {
    project.signal.throwIfAborted();
    if (isWriting(operation) && operation.kind !== "prune") {
      const batch = batchAt(operations, done);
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
      unwritten.delete(operation.ref.address);
      await finishObjects(project, isToCome);
    } else applyPrune(project, transaction, operation as FolderOperation);
    done++;
  }
  await hearSignals(project.signal);
  return true;
}
