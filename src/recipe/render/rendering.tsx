import { setImmediate as nextTurn } from "node:timers/promises";
import type { ReactNode } from "react";
import { remembered } from "../../core/collections.js";
import { type Answer, type EnvOptions, type InputOptions, Blocker } from "../../core/blocker.js";
import { type Position, positionOf, type Problem, RecipeError, toProblem } from "../../core/problem.js";
import type { ReadTimeout } from "../../core/read-timeout.js";
import { DeclareContext } from "../../resource/component.js";
import type { Fields } from "../../resource/types.js";
import type { Project } from "../../project/project.js";
import { Boundary } from "./boundary.js";
import type { Inputs } from "./inputs.js";
import { type Outline, readOutline } from "./outline.js";
import { absentOutput, findByKey, resourcesByKey } from "./outputs.js";
import { type Container, createRoot } from "./reconciler.js";
import { useDeclaration } from "./resource.js";
import { ScopeContext } from "./scope.js";
import { createNode, type Declaration, type SuspendedElement } from "./tree.js";

/** A promise of the recipe's own cannot be watched, so its component is tried again at this pace. */
const POLL_MILLISECONDS = 10;

function neverSettled(readTimeout: ReadTimeout, { waiting }: Outline): RecipeError {
  const error = readTimeout.expired("Waiting for the recipe to settle");
  const stuck = waiting.find(({ needs }) => needs.length === 0);
  const hint =
    "This waits for a promise that never resolves, or for a new one on each render. Make it outside the component.";
  return stuck ? new RecipeError(error.message, { ...positionOf(stuck.at), hint }) : error;
}

/** One recipe, mounted. It renders until nothing more can be known without the user or an apply. */
export class Rendering {
  /** Turns an error into a problem. The loader of a recipe's files knows how to find its line. */
  explain: (error: unknown, at?: Position) => Problem = toProblem;
  /** Whether the recipe's own code is being run by React right now. */
  isRendering = false;
  /** Timers that the recipe's effects have set, and that may yet change the tree. */
  readonly timers = new Set<unknown>();
  /** Whether an apply could change what the recipe declares. */
  hasReadOutputs = false;
  readonly warnings = new Map<string, Problem>();
  private fatal: { error: unknown } | undefined;
  private thrown: Blocker | undefined;
  private commits = 0;
  private takeDefaults = false;
  private content: ReactNode;
  private readonly unclaimed = new Set<Blocker>();
  private readonly claimed = new WeakSet<Blocker>();
  private readonly needs = new Map<string, Blocker>();
  private readonly results = new Map<string, { value: unknown } | { error: unknown }>();
  private readonly container: Container = {
    root: createNode("#root"),
    created: 0,
    onCommit: () => void this.commits++,
    onFatal: (error) => void (this.fatal ??= { error }),
  };
  private readonly root = createRoot(this.container);

  constructor(
    readonly project: Project,
    readonly inputs: Inputs,
  ) {}

  get hasFailed(): boolean {
    return this.fatal !== undefined;
  }

  /** Mounts the recipe. After an apply, renders it again with the outputs that are now known. */
  render(content = this.content): void {
    this.content = content;
    for (const [key, need] of this.needs) if (need.kind === "output" && this.needs.delete(key)) need.meet();
    const scope = { rendering: this, directory: ".", depth: 0, enclosing: undefined, parent: undefined };
    this.root.render(
      <ScopeContext value={scope}>
        <DeclareContext value={useDeclaration}>
          <Boundary>{content}</Boundary>
        </DeclareContext>
      </ScopeContext>,
    );
  }

  unmount(): void {
    for (const timer of this.timers) clearTimeout(timer as NodeJS.Timeout);
    if (this.fatal) return;
    this.root.render(null);
    this.root.flush();
  }

  input(name: string, options?: InputOptions): Answer {
    return this.suspending(() => this.inputs.read(name, options, this.takeDefaults));
  }

  env(name: string, options?: EnvOptions): string {
    return this.suspending(() => this.project.variables.read(name, options));
  }

  resource(key: string): Fields {
    return this.outputsOf(this.result("key", key, () => {}) as Declaration);
  }

  /** Suspends until `load` has ended. It runs once for each key. */
  loaded<Value>(key: string, load: () => Promise<Value>): Value {
    return this.result("task", key, (need) => {
      const finish = (result: { value: unknown } | { error: unknown }): void => this.conclude(need, result);
      Promise.resolve()
        .then(load)
        .then(
          (value) => finish({ value }),
          (error: unknown) => finish({ error }),
        );
    }) as Value;
  }

  /** An output that only an apply can give has no stand-in: reading it suspends. */
  outputsOf(declaration: Declaration): Fields {
    if (declaration.kind === "file") return { ...declaration.props, path: declaration.file };
    const { objects } = this.project;
    const { address } = declaration;
    const known = (field?: string | symbol): Fields =>
      this.suspending(() => {
        this.hasReadOutputs = true;
        const current = objects.peek(declaration);
        const changes = (found: Fields): boolean =>
          !objects.applied.has(address) &&
          objects.differences(declaration, found).some((change) => change.replaces || change.field === field);
        if (current && !changes(current)) return current;
        throw remembered(this.needs, `output ${address}`, () => new Blocker("output", address));
      });
    return new Proxy(
      {},
      {
        get: (_, field) => this.output(declaration, known(field), field),
        has: (_, field) => field in known(field),
        ownKeys: () => Object.keys(known()),
        getOwnPropertyDescriptor: (_, field) =>
          Object.hasOwn(known(), field) ? { enumerable: true, configurable: true } : undefined,
      },
    );
  }

  /** Lets the fallback that follows a throw know what it waits for. */
  suspending<Value>(read: () => Value): Value {
    try {
      return read();
    } catch (thrown) {
      if (thrown instanceof Blocker) {
        this.thrown = thrown;
        if (!this.claimed.has(thrown)) this.unclaimed.add(thrown);
      }
      throw thrown;
    }
  }

  takeThrown(): Blocker | undefined {
    const { thrown } = this;
    this.thrown = undefined;
    return thrown;
  }

  claim(need: Blocker, at: Position | undefined): void {
    need.at ??= at;
    this.claimed.add(need);
    this.unclaimed.delete(need);
  }

  async settle({ takeDefaults }: { takeDefaults: boolean }): Promise<Outline> {
    this.takeDefaults = takeDefaults;
    try {
      for (;;) {
        const outline = await this.quieten();
        // An element that still waits for one value lists the others that it reads, even once they are known.
        const needs = [...new Set(outline.waiting.flatMap((waiting) => waiting.needs))].filter(
          (need) => !need.isMet,
        );
        this.supply(needs, outline);
        if (!needs.some((need) => need.isMet)) return outline;
      }
    } catch (error) {
      this.project.signal.throwIfAborted();
      this.fatal ??= { error };
      return { items: [], inputs: new Map(), waiting: [], problems: [this.explain(error)] };
    }
  }

  private output(declaration: Declaration, outputs: Fields, field: string | symbol): unknown {
    const warning = absentOutput(declaration, outputs, field);
    if (warning) this.warnings.set(warning.message, warning);
    return Reflect.get(outputs, field);
  }

  /** Renders until every read has ended and no effect has more to do. */
  private async quieten(): Promise<Outline> {
    const { readTimeout, signal } = this.project;
    let deadline = Date.now() + readTimeout.milliseconds;
    for (;;) {
      this.flush();
      const { commits } = this;
      await nextTurn();
      signal.throwIfAborted();
      if (Date.now() > deadline) throw neverSettled(readTimeout, this.outline());
      if (commits !== this.commits) continue;
      const outline = this.outline();
      const tasks = outline.waiting.flatMap(({ needs }) => needs.filter((need) => need.kind === "task"));
      const foreign = outline.waiting.filter(({ needs }) => needs.length === 0);
      if (tasks.length > 0) {
        await Promise.all(new Set(tasks));
        deadline = Date.now() + readTimeout.milliseconds;
      } else if (foreign.length > 0 || this.timers.size > 0) {
        await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
        for (const waiting of foreign) waiting.retry();
      } else return outline;
    }
  }

  private flush(): void {
    this.isRendering = true;
    try {
      this.project.readTimeout.limitNow("Rendering the recipe", this.root.flush);
    } finally {
      this.isRendering = false;
    }
    if (this.fatal) throw this.fatal.error;
  }

  private outline(): Outline {
    const outline = readOutline(this.container.root);
    // A Suspense of the recipe's own can swallow a need. It still means that the tree is not whole.
    for (const need of this.unclaimed) {
      if (need.isMet) this.unclaimed.delete(need);
      else if (need.hasListeners)
        outline.waiting.push({ needs: [need], at: undefined, retry: () => {} } satisfies SuspendedElement);
    }
    return outline;
  }

  /** Meets what can be met without the user. Guesses come last, since a suspended branch may hold the declaration. */
  private supply(needs: Blocker[], outline: Outline): void {
    const { inputs, takeDefaults } = this;
    inputs.learnSecrets(outline.inputs);
    const open = (kind: Blocker["kind"]): Blocker[] =>
      needs.filter(
        (need) => need.kind === kind && !need.isMet && !(kind === "input" && inputs.problems.has(need.name)),
      );
    const hasProgressed = (): boolean => needs.some((need) => need.isMet);
    const declared = open("input").filter((need) => inputs.isDeclared(need.name, outline.inputs));
    for (const need of declared) inputs.supply(need, outline.inputs, takeDefaults);
    for (const need of takeDefaults ? open("env") : []) {
      if (need.options.default !== undefined)
        this.project.variables.answer(need, String(need.options.default));
    }
    this.findKeyed(open("key"), outline, false);
    if (hasProgressed() || declared.some((need) => !need.isMet)) return;
    for (const need of open("input")) inputs.resolve(need, outline.inputs);
    if (!hasProgressed() && needs.every((need) => need.kind === "key"))
      this.findKeyed(open("key"), outline, true);
  }

  private findKeyed(needs: Blocker[], outline: Outline, isFinal: boolean): void {
    if (needs.length === 0) return;
    const byKey = resourcesByKey(outline);
    for (const need of needs) {
      const result = findByKey(need, byKey, isFinal);
      if (result) this.conclude(need, result);
    }
  }

  private result(kind: Blocker["kind"], name: string, start: (need: Blocker) => void): unknown {
    return this.suspending(() => {
      const earlier = this.results.get(`${kind} ${name}`);
      // A load that lacked a variable runs again once it has been given.
      if (earlier && "error" in earlier && earlier.error instanceof Blocker && earlier.error.isMet) {
        this.results.delete(`${kind} ${name}`);
        this.needs.delete(`${kind} ${name}`);
      }
      const result = this.results.get(`${kind} ${name}`);
      if (result && "error" in result) throw result.error;
      if (result) return result.value;
      throw remembered(this.needs, `${kind} ${name}`, () => {
        const need = new Blocker(kind, name);
        start(need);
        return need;
      });
    });
  }

  private conclude(need: Blocker, result: { value: unknown } | { error: unknown }): void {
    this.results.set(`${need.kind} ${need.name}`, result);
    need.meet();
  }
}
