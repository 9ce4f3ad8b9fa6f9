import { setImmediate as nextTurn } from "node:timers/promises";
import type { ReactNode } from "react";
import type { Answer, Blocker, EnvOptions, InputOptions } from "../../core/blocker.js";
import { interruptible } from "../../core/interruptible.js";
import { type Position, type Problem, toProblem } from "../../core/problem.js";
import { DeclareContext } from "../../resource/component.js";
import type { Fields } from "../../resource/types.js";
import type { Outlook, Project } from "../../project/project.js";
import { Blockers } from "./blockers.js";
import { Boundary } from "./boundary.js";
import type { Inputs } from "./inputs.js";
import { neverSettled } from "./never-settled.js";
import { emptyOutline, type Outline, readOutline } from "./outline.js";
import { absentOutput, findByKey, resourcesByKey } from "./outputs.js";
import { type Container, createRoot } from "./reconciler.js";
import { useDeclaration } from "./resource.js";
import { type ComponentRendering, type RecipeFiles, ScopeContext } from "./scope.js";
import { createNode, type Declaration, type SuspendedElement } from "./tree.js";

/** A promise of the recipe's own cannot be watched, so its component is tried again at this pace. */
const POLL_MILLISECONDS = 10;

function awaitsOwnPromise({ needs }: SuspendedElement): boolean {
  return needs.length === 0;
}

function blockersIn({ waiting }: Outline): Blocker[] {
  return [...new Set(waiting.flatMap(({ needs }) => needs))];
}

/** One recipe, mounted. It renders until nothing more can be known without the user or an apply. */
export class Rendering implements ComponentRendering {
  /** Turns an error into a problem. The loader of a recipe's files knows how to find its line. */
  explain: (error: unknown, at?: Position) => Problem = toProblem;
  /** Whether the recipe's own code is being run by React right now. */
  isRendering = false;
  /** Timers that the recipe's effects have set, and that may yet change the tree. */
  readonly timers = new Set<unknown>();
  /** Whether an apply could change what the recipe declares. */
  hasReadOutputs = false;
  readonly warnings = new Map<string, Problem>();
  readonly blockers = new Blockers();
  private fatal: { error: unknown } | undefined;
  private commits = 0;
  private takeDefaults = false;
  private content: ReactNode;
  private mounting: Promise<void> | undefined;
  private readonly container: Container = {
    root: createNode("#root"),
    created: 0,
    onCommit: () => {
      this.commits++;
    },
    onFatal: (error) => {
      this.fatal ??= { error };
    },
  };
  private readonly root = createRoot(this.container);

  constructor(
    readonly project: Project,
    readonly recipe: string,
    readonly inputs: Inputs,
    readonly beside: RecipeFiles,
    /** The project as other recipes of the same command would leave it. */
    private readonly foreseen?: Outlook,
  ) {}

  get outlook(): Outlook {
    return this.foreseen ?? this.project.before;
  }

  get hasFailed(): boolean {
    return this.fatal !== undefined;
  }

  /** Mounts the recipe. After an apply, renders it again with the outputs that are now known. */
  render(content = this.content): void {
    this.content = content;
    this.mounting = this.attempt(() => this.mount());
  }

  /** Meets blockers, and renders their readers at once. Left to React, that code could not be stopped or timed. */
  resume(meet: () => void): Promise<void> {
    return this.attempt(() => {
      meet();
      this.flush();
    });
  }

  unmount(): void {
    for (const timer of this.timers) clearTimeout(timer as NodeJS.Timeout);
    // A render that was stopped part-way leaves React unable to do more.
    if (this.fatal || this.isRendering) return;
    this.root.render(null);
    this.root.flush();
  }

  input(name: string, options?: InputOptions): Answer {
    return this.blockers.suspending(() => this.inputs.read(name, options, this.takeDefaults));
  }

  env(name: string, options?: EnvOptions): string {
    return this.blockers.suspending(() => this.project.variables.read(name, options));
  }

  resource(key: string): Fields {
    return this.outputsOf(this.blockers.read("key", key) as Declaration);
  }

  /** Suspends until `load` has ended. It runs once for each key. */
  loaded<Value>(key: string, load: () => Promise<Value>): Value {
    return this.blockers.read("task", key, (blocker) => {
      Promise.resolve()
        .then(load)
        .then(
          (value) => this.blockers.conclude(blocker, { value }),
          (error: unknown) => this.blockers.conclude(blocker, { error }),
        );
    }) as Value;
  }

  /** Reading an output that only an apply can give suspends, so a recipe never sees a placeholder. */
  outputsOf(declaration: Declaration): Fields {
    if (declaration.kind === "file") return { ...declaration.props, path: declaration.file };
    const { objects } = this.project;
    const { address } = declaration;
    const known = (field?: string | symbol): Fields =>
      this.blockers.suspending(() => {
        this.hasReadOutputs = true;
        const current = objects.peek(declaration);
        const willChange = (found: Fields): boolean =>
          !objects.applied.has(address) &&
          objects.differences(declaration, found).some((change) => change.replaces || change.field === field);
        if (current && !willChange(current)) return current;
        throw this.blockers.forOutputsOf(address);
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

  async settle({ takeDefaults }: { takeDefaults: boolean }): Promise<Outline> {
    this.takeDefaults = takeDefaults;
    try {
      await this.mounting;
      if (this.fatal) throw this.fatal.error;
      for (;;) {
        const outline = await this.renderUntilIdle();
        // A suspended element lists every value that it reads, including those that are known by now.
        const needed = new Set([...this.inputs.findNaming(outline.inputs), ...blockersIn(outline)]);
        const unmet = [...needed].filter(({ isMet }) => !isMet);
        this.inputs.learnSecrets(outline.inputs);
        if (unmet.length === 0) return outline;
        const resume = (): void => {
          this.supply(unmet, outline);
          this.flush();
        };
        await interruptible(resume, this.project.signal);
        if (!unmet.some(({ isMet }) => isMet)) return outline;
      }
    } catch (error) {
      this.project.signal.throwIfAborted();
      this.fatal ??= { error };
      return { ...emptyOutline(), problems: [this.explain(error)] };
    }
  }

  private output(declaration: Declaration, outputs: Fields, field: string | symbol): unknown {
    const warning = absentOutput(declaration, outputs, field);
    if (warning) this.warnings.set(warning.message, warning);
    return Reflect.get(outputs, field);
  }

  /** Renders until every read has ended and no effect has more to do. */
  private async renderUntilIdle(): Promise<Outline> {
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
      const tasks = blockersIn(outline).filter(({ kind }) => kind === "task");
      const polled = outline.waiting.filter(awaitsOwnPromise);
      if (tasks.length > 0) {
        await Promise.all(tasks);
        deadline = Date.now() + readTimeout.milliseconds;
      } else if (polled.length > 0 || this.timers.size > 0) {
        await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
        for (const element of polled) element.retry();
      } else return outline;
    }
  }

  /** Ctrl-C can stop the work. Its failure is reported by the next `settle`. */
  private attempt(work: () => void): Promise<void> {
    return interruptible(work, this.project.signal).catch((error: unknown) => {
      this.fatal ??= { error };
    });
  }

  private mount(): void {
    this.blockers.resumeOutputReaders();
    const scope = { rendering: this, directory: ".", depth: 0, enclosing: undefined, parent: undefined };
    this.root.render(
      <ScopeContext value={scope}>
        <DeclareContext value={useDeclaration}>
          <Boundary>{this.content}</Boundary>
        </DeclareContext>
      </ScopeContext>,
    );
    this.flush();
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
    // These have no fallback of ours in the tree, but the tree is incomplete all the same.
    for (const blocker of this.blockers.caughtByRecipe())
      outline.waiting.push({ needs: [blocker], at: undefined, retry: () => {} });
    return outline;
  }

  /** Meets the blockers that can be met without the user. */
  private supply(blockers: Blocker[], outline: Outline): void {
    const { inputs, takeDefaults } = this;
    const unmet = (kind: Blocker["kind"]): Blocker[] =>
      blockers.filter((blocker) => blocker.kind === kind && !blocker.isMet);
    const unmetInputs = (): Blocker[] => unmet("input").filter(({ name }) => !inputs.problems.has(name));
    const hasProgressed = (): boolean => blockers.some(({ isMet }) => isMet);

    const declared = unmetInputs().filter(({ name }) => inputs.isDeclared(name, outline.inputs));
    for (const blocker of declared) inputs.supply(blocker, outline.inputs, takeDefaults);
    if (takeDefaults) this.supplyDefaultVariables(unmet("env"));
    this.supplyKeyedResources(unmet("key"), outline, false);
    if (hasProgressed() || declared.some(({ isMet }) => !isMet)) return;

    // A suspended branch may hold the missing <Input> or key, so they count as undeclared only once nothing can resume.
    for (const blocker of unmetInputs()) inputs.resolve(blocker, outline.inputs);
    if (!hasProgressed() && blockers.every(({ kind }) => kind === "key"))
      this.supplyKeyedResources(unmet("key"), outline, true);
  }

  private supplyDefaultVariables(blockers: Blocker[]): void {
    for (const blocker of blockers) {
      const fallback = blocker.options.default;
      if (fallback !== undefined) this.project.variables.answer(blocker, String(fallback));
    }
  }

  private supplyKeyedResources(blockers: Blocker[], outline: Outline, isFinal: boolean): void {
    if (blockers.length === 0) return;
    const byKey = resourcesByKey(outline);
    for (const blocker of blockers) {
      const outcome = findByKey(blocker, byKey, isFinal);
      if (outcome) this.blockers.conclude(blocker, outcome);
    }
  }
}
