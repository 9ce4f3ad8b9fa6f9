import { Blocker } from "../core/blocker.js";
import { type Position, type Problem, toProblem } from "../core/problem.js";
import type { Resolution } from "../resource/types.js";
import { changeState, copyState, type ResourceRecord, type State, type StateChange } from "../state/state.js";
import type { ObjectRef } from "../project/objects.js";
import type { Project } from "../project/project.js";
import type { Operation, WriteOperation } from "./operations.js";
import type { Change } from "./plan.js";

export interface PlanOptions {
  install: boolean;
  resolutionFor(address: string): Resolution | undefined;
  /** From `--only` and `--skip`. */
  isSelected(address: string): boolean;
  isSkipped(address: string): boolean;
  isPartial: boolean;
  /** What the user has said of an address in this run's review: true to leave it out, and false to bring it back. */
  leaveOut: ReadonlyMap<string, boolean>;
}

/** Where an operation stands when it has no place in the document. */
export const FIRST = -1;
export const LAST = Number.MAX_SAFE_INTEGER;

/** A plan in the making. */
export class PlanBuilder {
  readonly changes = new Map<string, Change>();
  readonly errors: Problem[] = [];
  readonly warnings: Problem[] = [];
  /** What reads outside the tree turned out to lack. */
  readonly needs = new Set<Blocker>();
  /** Changes to the state that no operation carries, such as an adoption. */
  state: StateChange[] = [];
  /** Those that `--only` and `--skip` leave out too. */
  readonly declaredObjects: ObjectRef[] = [];
  /** The declared resources that the user has left out, each with the address that they chose. */
  readonly leftOut = new Map<string, string>();
  /** The folders whose removal, or return, the user has left out. */
  readonly leftOutFolders = new Set<string>();
  placed: { operation: Operation; position: number }[] = [];
  /** The writes at both ends of each move, by path. What is planned for such a path later goes into that write. */
  readonly moves = new Map<string, WriteOperation>();
  private highestOrder = 0;

  constructor(
    readonly project: Project,
    readonly options: PlanOptions,
  ) {
    for (const { order } of project.state.resources.values())
      this.highestOrder = Math.max(this.highestOrder, order);
  }

  /** A new resource is numbered after all that are recorded, in document order. */
  orderFor(record: ResourceRecord | undefined, position: number): number {
    return record?.order ?? this.highestOrder + 1 + position;
  }

  record(rows: StateChange[]): void {
    for (const row of rows) this.state.push(row);
  }

  /** Records rows in place of those that were planned for the same keys, whichever operation comes first. */
  recordAnew(rows: StateChange[], carrier: { state: StateChange[] } = this): void {
    if (rows.length === 0) return;
    const keys = new Set(rows.map(({ table, key }) => `${table} ${key}`));
    const isOutdated = ({ table, key }: StateChange): boolean => keys.has(`${table} ${key}`);
    for (const holder of [this, ...this.writes()])
      if (holder.state.some(isOutdated)) holder.state = holder.state.filter((row) => !isOutdated(row));
    carrier.state.push(...rows);
  }

  /** The state as it will be, by what has been planned so far. */
  stateSoFar(): State {
    return changeState(copyState(this.project.state), this.stateChanges());
  }

  resourcesSoFar(): Map<string, ResourceRecord> {
    return this.stateSoFar().resources;
  }

  add(operation: Operation, position: number): void {
    this.placed.push({ operation, position });
  }

  remove(isUnwanted: (operation: Operation) => boolean): void {
    this.placed = this.placed.filter(({ operation }) => !isUnwanted(operation));
  }

  writes(): WriteOperation[] {
    return this.placed.flatMap(({ operation }) => (operation.kind === "write" ? [operation] : []));
  }

  /** Every change to the state so far, those that operations carry included. */
  stateChanges(): StateChange[] {
    return [
      ...this.state,
      ...this.placed.flatMap(({ operation }) => ("state" in operation ? operation.state : [])),
    ];
  }

  /** One failure must not hide the others, so it is noted and planning goes on. */
  fail(error: unknown, at?: Partial<Position>): void {
    this.project.signal.throwIfAborted();
    if (!(error instanceof Blocker)) this.errors.push(toProblem(error, at));
    else if (error.kind === "env" || error.kind === "input") this.needs.add(error);
    // Nobody will ask for any other need, and a plan that silently lacks a resource must not pass for complete.
    else this.errors.push(toProblem(`${error.name} was needed before it had been read.`, at));
  }

  /**
   * Document order. Within each stretch between two CRUD resources all files come first and then the installs,
   * so that both are batched.
   */
  operations(): Operation[] {
    const sorted = this.placed.toSorted((a, b) => a.position - b.position).map(({ operation }) => operation);
    const ordered: Operation[] = [];
    const tasks: Operation[] = [];
    for (const operation of sorted) {
      if (operation.kind === "ensure" || operation.kind === "destroy" || operation.kind === "prune")
        ordered.push(...tasks.splice(0));
      (operation.kind === "task" ? tasks : ordered).push(operation);
    }
    return [...ordered, ...tasks];
  }
}

/** The owners of a resource after this run. Whoever changes it moves to the end, as its writer. */
export function ownersAfter(
  record: ResourceRecord | undefined,
  declaring: string[],
  running: ReadonlySet<string>,
  hasChanged: boolean,
): string[] {
  const staying = (record?.recipes ?? []).filter(
    (recipe) => !running.has(recipe) || declaring.includes(recipe),
  );
  if (hasChanged) return [...staying.filter((recipe) => !declaring.includes(recipe)), ...declaring];
  return [...declaring.filter((recipe) => !staying.includes(recipe)), ...staying];
}
