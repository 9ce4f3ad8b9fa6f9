import { remembered } from "../core/collections.js";
import { isObject, mapStrings, sameJson, sortKeys, toJson } from "../core/json.js";
import { Blocker } from "../core/blocker.js";
import { type Problem, RecipeError } from "../core/problem.js";
import type { ReadTimeout } from "../core/read-timeout.js";
import { revived } from "../core/revive.js";
import type { Secrets } from "../core/secrets.js";
import type { AnyResource, Context, Difference, Fields, ResourceContext } from "../resource/types.js";
import type { State } from "../state/state.js";

/** A CRUD resource, from a recipe or from the state. */
export interface ObjectRef {
  definition: AnyResource;
  address: string;
  props: Fields;
  directory: string;
  /** No recipe declares it: its props are the recorded ones. */
  isFromState?: boolean;
  /** The resource that its address is under. */
  parent: ObjectRef | undefined;
  /** The nearest resource around it, which may be a descendant of `parent`. */
  enclosing: ObjectRef | undefined;
}

/** The address of another resource that has the same parent. */
export function siblingAddress({ parent }: ObjectRef, type: string, id: string): string {
  return `${parent ? `${parent.address}/` : ""}${type}:${id}`;
}

/** The parts of the project that reading an object takes. */
interface ProjectAccess {
  readonly state: State;
  readonly secrets: Secrets;
  readonly readTimeout: ReadTimeout;
  context(directory: string, parentAddress?: string): Context;
  warn(warning: Problem): void;
}

interface Read {
  promise: Promise<Fields | undefined>;
  blocker: Blocker;
  outcome?: { current: Fields | undefined } | { error: unknown };
}

/** Reads each remote object once, and keeps what an apply has made of it. */
export class Objects {
  /** What this run has applied, by address. */
  readonly applied = new Map<string, Fields | undefined>();
  /** Those of them whose `finish` waits for the objects at other addresses. */
  readonly unfinished = new Map<string, { after: string[]; finish(): Promise<void> }>();

  /** False while a part of a recipe waits, and so may yet declare more. */
  isAllDeclared = true;
  isApplying = false;
  /** For `validate`: nothing remote is read, and all of it counts as yet to be created. */
  isOffline = false;
  private readonly reads = new Map<string, Read>();
  private readonly keys = new WeakMap<ObjectRef, string>();
  private readonly toResume: Blocker[] = [];

  constructor(private readonly project: ProjectAccess) {}

  /** For a component: throws a `Blocker` until the read has ended. */
  peek(ref: ObjectRef): Fields | undefined {
    if (this.applied.has(ref.address)) return this.applied.get(ref.address);
    const { outcome, blocker } = this.start(ref);
    if (!outcome) throw blocker;
    if ("error" in outcome) throw outcome.error;
    return outcome.current;
  }

  /** Its ancestors are read first even if it is already known, because a ref from the state may give them other props. */
  async read(ref: ObjectRef): Promise<Fields | undefined> {
    if (ref.enclosing) await this.read(ref.enclosing);
    return this.applied.has(ref.address) ? this.applied.get(ref.address) : this.start(ref).promise;
  }

  /** Asks the service, even if the object has been read or applied before. */
  async readAgain(ref: ObjectRef): Promise<Fields | undefined> {
    const reading = Promise.resolve(ref.definition.read(this.contextFor(ref), ref.props));
    const current = await this.project.readTimeout.limit(`Reading ${ref.address}`, reading);
    return current === undefined || current === null ? undefined : this.accept(ref, "read", current);
  }

  /** The next plan reads it afresh. */
  forget(ref: ObjectRef): void {
    this.reads.delete(this.keyOf(ref));
  }

  /** Checks what a definition returned, and learns its secrets. */
  accept(ref: ObjectRef, verb: string, outputs: unknown): Fields {
    if (!isObject(outputs)) {
      throw new RecipeError(`${verb}() of <${ref.definition.type}> did not return an object.`, {
        hint: "Return the object: its fields are the resource's outputs.",
      });
    }
    this.markSecrets(ref.definition, outputs);
    return outputs;
  }

  markSecrets(definition: AnyResource, fields: Fields): void {
    for (const name of definition.secrets ?? []) {
      if (fields[name] === undefined) continue;
      mapStrings(toJson(fields[name]), (text) => {
        this.project.secrets.add(text, name);
        return text;
      });
    }
  }

  contextFor(ref: ObjectRef): ResourceContext {
    const ancestors: Record<string, Fields> = {};
    for (let above = ref.enclosing; above; above = above.enclosing) {
      const outputs = this.peek(above);
      if (outputs) ancestors[above.definition.type] ??= outputs;
    }
    const record = this.project.state.resources.get(ref.address);
    const created = record?.origin === "created" && !record.unconfirmed;
    return {
      ...this.project.context(ref.directory, ref.parent?.address),
      parent: ref.parent && this.peek(ref.parent),
      ancestors,
      recorded: record && {
        props: ref.isFromState ? ref.props : revived(record.applied, record.classes),
        identity: record.identity ?? {},
        created,
        isUnconfirmed: record.unconfirmed === true,
        isBeingDeleted: record.deleting === true,
        isUnfinished: record.unfinished === true,
      },
      warn: (message, hint) => this.project.warn({ message, hint }),
      isApplying: this.isApplying,
      isParentOurs: this.project.state.resources.get(ref.parent?.address ?? "")?.origin === "created",
      isOffline: this.isOffline,
    };
  }

  differences(ref: ObjectRef, current: Fields): Difference[] {
    const { definition, props } = ref;
    const differences =
      definition.diff?.(props, current, this.contextFor(ref)) ??
      Object.entries(props)
        .filter(([field, value]) => value !== undefined && !sameJson(toJson(value), toJson(current[field])))
        .map(([field, value]) => ({ field, from: current[field], to: value }));
    return definition.update
      ? differences
      : differences.map((difference) => ({ ...difference, replaces: true }));
  }

  private keyOf(ref: ObjectRef): string {
    return remembered(this.keys, ref, () => `${ref.address}\n${JSON.stringify(sortKeys(toJson(ref.props)))}`);
  }

  private start(ref: ObjectRef): Read {
    const key = this.keyOf(ref);
    const known = this.reads.get(key)?.outcome;
    // A read that stopped for a missing variable starts again once the variable has been given.
    if (known && "error" in known && known.error instanceof Blocker && known.error.isMet)
      this.reads.delete(key);
    return remembered(this.reads, key, () => {
      const read: Read = { promise: this.readUnlessOrphaned(ref), blocker: new Blocker("task", ref.address) };
      const finish = (outcome: Read["outcome"]): void => {
        read.outcome = outcome;
        this.resumeSoon(read.blocker);
      };
      read.promise.then(
        (current) => finish({ current }),
        (error: unknown) => finish({ error }),
      );
      return read;
    });
  }

  /** Reads that end in the same turn resume their components in one render. */
  private resumeSoon(blocker: Blocker): void {
    this.toResume.push(blocker);
    if (this.toResume.length > 1) return;
    setImmediate(() => {
      for (const finished of this.toResume.splice(0)) finished.meet();
    });
  }

  /** A child of something that does not exist yet does not exist either, so no request is needed. */
  private async readUnlessOrphaned(ref: ObjectRef): Promise<Fields | undefined> {
    // The first await also takes the read out of React's render, which must have no effect on the world.
    const enclosing = await (ref.enclosing && this.read(ref.enclosing));
    return this.isOffline || (ref.enclosing && !enclosing) ? undefined : this.readAgain(ref);
  }
}
