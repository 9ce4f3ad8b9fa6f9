import { sameJson, toJson } from "../core/json.js";
import { isRecipeError, RecipeError, toProblem } from "../core/problem.js";
import type { Fields } from "../resource/types.js";
import type { ObjectOperation } from "../plan/operations.js";
import { identityOf, originalProps, recordOfFound } from "../plan/objects/plan-objects.js";
import { type ResourceRecord, setResource, type StateChange } from "../state/state.js";
import { type ObjectRef, siblingAddress } from "../project/objects.js";
import type { Project } from "../project/project.js";
import type { Transaction } from "./transaction.js";

const ATTEMPTS = 3;
const RETRY_MILLISECONDS = 500;
/** After Ctrl-C, how long a definition that ignores its signal is waited for. */
const GRACE_MILLISECONDS = 3000;

function interruptible<Value>(signal: AbortSignal, work: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => {
      setTimeout(() => reject(signal.reason), GRACE_MILLISECONDS);
    };
    signal.addEventListener("abort", giveUp);
    Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener("abort", giveUp));
  });
}

class ObjectApplier {
  private readonly ref: ObjectRef;

  constructor(
    private readonly project: Project,
    private readonly transaction: Transaction,
    private readonly operation: ObjectOperation,
  ) {
    this.ref = operation.ref;
  }

  /** False if the object is no longer as the plan saw it. */
  async run(): Promise<boolean> {
    const { ref, operation } = this;
    const { objects, state } = this.project;
    const { record, title } = operation;
    const current = await objects.readAgain(ref);
    if (!this.isAsPlanned(current)) {
      objects.forget(ref);
      return false;
    }
    const known = state.resources.get(ref.address);
    const differences =
      current && operation.kind === "ensure" && !operation.isReference
        ? objects.differences(ref, current)
        : [];
    if (current && (operation.kind === "destroy" || differences.some((difference) => difference.replaces))) {
      const found = record && recordOfFound(ref, record, known, current, true);
      // An object that was the user's is put back later from what it held.
      if (found?.origin === "changed") this.noteReplaced(current);
      this.transaction.noteIntent(
        setResource(ref.address, known && { ...known, deleting: true }),
        `${title} may have been ${ref.definition.local ? "undone" : "deleted"}`,
      );
      await this.persist(
        () => this.call((context) => ref.definition.destroy?.(context, current)),
        async (found) => (found ? undefined : { value: undefined }),
      );
      this.transaction.noteLasting([setResource(ref.address), ...operation.state], `deleted ${title}`);
      if (operation.kind === "ensure") await this.create(found && { ...found, identity: undefined });
    } else if (current) {
      const found = record && recordOfFound(ref, record, known, current, differences.length > 0);
      const rows = [setResource(ref.address, found), ...operation.state];
      if (differences.length > 0) {
        this.noteUpdating(current, known, found);
        this.noteWritten(await this.write(current, "update"), found ?? known, rows, `updated ${title}`);
      } else {
        objects.applied.set(ref.address, current);
        this.transaction.noteLasting(rows);
      }
    } else if (operation.isReference)
      throw new RecipeError(`${title} does not exist.`, { hint: "Check its name." });
    else if (operation.kind === "destroy" || !record) this.transaction.noteLasting(operation.state);
    else await this.create(record);
    return true;
  }

  /** What the object held is written down before it is overwritten. With no `found`, it is being put back. */
  private noteUpdating(
    current: Fields,
    known: ResourceRecord | undefined,
    found: ResourceRecord | undefined,
  ): void {
    const { address, definition } = this.ref;
    if (found) this.noteReplaced(current);
    else if (!definition.finish) return;
    const record = found
      ? { ...found, applied: known?.applied ?? found.applied, unconfirmed: known?.unconfirmed }
      : known;
    const row = setResource(address, this.untilFinished(record));
    this.transaction.noteIntent(row, `${this.operation.title} may have been updated`);
  }

  private untilFinished(record: ResourceRecord | undefined): ResourceRecord | undefined {
    return record && this.ref.definition.finish ? { ...record, unfinished: true } : record;
  }

  /** `rows` take effect once the object is finished. Until then `interim` tells a later run that it is not. */
  private noteWritten(
    outputs: Fields,
    interim: ResourceRecord | undefined,
    rows: StateChange[],
    what: string,
  ): void {
    const { ref, transaction, project, operation } = this;
    const { address, definition, props } = ref;
    project.objects.applied.set(address, outputs);
    if (!definition.finish) return transaction.noteLasting(rows, what);
    transaction.noteLasting([setResource(address, this.untilFinished(interim))], what);
    const finish = async (): Promise<void> => {
      const finished = await this.write(outputs, "finish");
      project.objects.applied.set(address, finished);
      transaction.noteLasting(rows);
    };
    project.objects.unfinished.set(address, {
      after: (definition.finishAfter?.(props, outputs) ?? []).map(({ type, id }) =>
        siblingAddress(ref, type, id),
      ),
      finish: () => placingErrors(project, operation, finish()),
    });
  }

  private noteReplaced(current: Fields): void {
    const { address } = this.ref;
    const props = originalProps(this.ref, current);
    this.transaction.journal.append([{ kind: "replaced", address, props }], { flush: false });
  }

  private isAsPlanned(current: Fields | undefined): boolean {
    const { ref, operation } = this;
    const { objects } = this.project;
    const planned = operation.current;
    if (!current) return !planned || operation.kind === "destroy";
    if (planned && !sameJson(identityOf(ref, planned), identityOf(ref, current))) return false;
    if (operation.kind === "destroy" || operation.isReference) return true;
    const differences = objects.differences(ref, current);
    // A new parent may come with children, as a repository does with its labels.
    const cameWithParent =
      !planned && ref.enclosing !== undefined && objects.applied.has(ref.enclosing.address);
    if (cameWithParent) return !differences.some(({ loses, replaces }) => loses || replaces);
    const shown = planned ? objects.differences(ref, planned) : [];
    return differences.every((difference) =>
      shown.some((other) => sameJson(toJson(other), toJson(difference))),
    );
  }

  private async create(record: ResourceRecord | undefined): Promise<void> {
    const { ref, transaction } = this;
    const { title } = this.operation;
    const { objects, state } = this.project;
    const known = state.resources.get(ref.address);
    // If the process dies now, the next run knows that the object is ours, and does not merely adopt it.
    const doubt = `${title} may have ${ref.definition.local ? "run" : "been created"}`;
    transaction.noteIntent(setResource(ref.address, record && { ...record, unconfirmed: true }), doubt);
    let outputs: Fields;
    try {
      const create = async (): Promise<Fields> =>
        objects.accept(
          ref,
          "create",
          await this.call((context) => ref.definition.create(context, ref.props)),
        );
      outputs = await this.persist(
        create,
        async (found) =>
          found && {
            value: objects.differences(ref, found).length > 0 ? await this.write(found, "update") : found,
          },
      );
    } catch (error) {
      const mayExist =
        !ref.definition.local &&
        (this.project.signal.aborted ||
          (await this.project.objects.readAgain(ref).then(Boolean, () => true)));
      if (!mayExist) transaction.noteLasting([setResource(ref.address, known)]);
      throw error;
    }

    // An object that is put back by being replaced keeps its earlier record, under its new identity.
    const row = this.operation.state.find(({ key }) => key === ref.address);
    const kept = record ?? (row?.table === "resources" ? row.value : undefined);
    const done = kept && { ...kept, identity: identityOf(ref, outputs) };
    const what = ref.definition.local ? title : `created ${title}`;
    this.noteWritten(outputs, done, [setResource(ref.address, done)], what);
  }

  /** A write that seems to fail may have worked, so the object is read before any retry. `conclude` judges that read. */
  private async persist<Value>(
    write: () => Promise<Value>,
    conclude: (found: Fields | undefined) => Promise<{ value: Value } | undefined>,
  ): Promise<Value> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await write();
      } catch (error) {
        if (!isRecipeError(error) || !error.details.transient || this.project.signal.aborted) throw error;
        await this.project.readTimeout.wait(RETRY_MILLISECONDS * attempt);
        const conclusion = await conclude(await this.project.objects.readAgain(this.ref));
        if (conclusion) return conclusion.value;
        if (attempt === ATTEMPTS) throw error;
      }
    }
  }

  private async write(first: Fields, verb: "update" | "finish"): Promise<Fields> {
    const { ref } = this;
    const { objects } = this.project;
    let current = first;
    const outputs = await this.persist(
      () => this.call((context) => ref.definition[verb]?.(context, ref.props, current)),
      async (found) => {
        current = found ?? current;
        return found && objects.differences(ref, found).length === 0 ? { value: found } : undefined;
      },
    );
    return objects.accept(ref, verb, outputs ?? (await objects.readAgain(ref)));
  }

  private async call<Value>(
    work: (context: ReturnType<Project["objects"]["contextFor"]>) => Promise<Value> | undefined,
  ): Promise<Value | undefined> {
    this.transaction.ranPrograms ||= this.ref.definition.local === true;
    return interruptible(
      this.project.signal,
      Promise.resolve(work(this.project.objects.contextFor(this.ref))),
    );
  }
}

async function placingErrors<Value>(
  project: Project,
  operation: ObjectOperation,
  work: Promise<Value>,
): Promise<Value> {
  try {
    return await work;
  } catch (error) {
    if (project.signal.aborted) throw error;
    const { message, ...details } = toProblem(error, operation.at);
    throw new RecipeError(isRecipeError(error) ? message : `${operation.title}: ${message}`, details);
  }
}

/** False if the object is no longer as the plan saw it. */
export function applyObject(
  project: Project,
  transaction: Transaction,
  operation: ObjectOperation,
): Promise<boolean> {
  return placingErrors(project, operation, new ObjectApplier(project, transaction, operation).run());
}

/** Finishes each object that waits for nothing that is still to come. The newest go first, as others wait for them. */
export async function finishObjects(
  { objects, signal }: Project,
  isToCome: (address: string) => boolean,
): Promise<void> {
  for (const [address, { after, finish }] of [...objects.unfinished].reverse()) {
    if (after.some(isToCome)) continue;
    signal.throwIfAborted();
    await finish();
    objects.unfinished.delete(address);
  }
}
