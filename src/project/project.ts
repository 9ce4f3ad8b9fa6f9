import { groupBy, remembered } from "../core/collections.js";
import type { PackageManager } from "../core/package-managers.js";
import type { Problem } from "../core/problem.js";
import { ReadTimeout } from "../core/read-timeout.js";
import type { Secrets } from "../core/secrets.js";
import type { Environment } from "../core/user-folders.js";
import type { AnyDefinition, Context, Fields } from "../resource/types.js";
import type { PastRun } from "../state/journal.js";
import { copyState, isLeftover, type State } from "../state/state.js";
import type { ProjectFiles } from "./project-files.js";
import { Definitions } from "./definitions.js";
import { Objects } from "./objects.js";
import { Variables } from "./variables.js";

export interface ProjectOptions {
  files: ProjectFiles;
  state: State;
  builtIns: readonly AnyDefinition[];
  isRecipeGone(recipe: string): boolean;
  hasRunHere(): boolean;
  pastRuns(): Iterable<PastRun>;
  secrets: Secrets;
  env: Environment;
  signal: AbortSignal;
  readMilliseconds: number;
  packageManager: PackageManager | undefined;
  onWarning(warning: Problem): void;
  onWait(milliseconds: number, reason: string): void;
  onOutput(line: string): void;
}

/** The project as a recipe finds it. It must not change half-way, or the recipe would change its mind. */
export interface Outlook {
  files: ProjectFiles;
  state: State;
}

interface Declared {
  props: Fields;
  file?: string;
  address?: string;
  definition?: AnyDefinition;
}

type FileEdit = ReturnType<Context["editsOf"]>[number] & { file: string };

/** All that one run can see: the project, the state, variables and remote objects. */
export class Project {
  files: ProjectFiles;
  private readonly untouched: ProjectFiles;
  readonly state: State;
  private stateAtApply: State | undefined;
  readonly secrets: Secrets;
  readonly signal: AbortSignal;
  readonly variables: Variables;
  readonly definitions: Definitions;
  readonly readTimeout: ReadTimeout;
  readonly objects = new Objects(this);

  /** The declared resources, by `siblingKey`. */
  declared = new Map<string, Declared[]>();
  private editsByFile: { declared: unknown; groups: Map<string, FileEdit[]> } | undefined;
  private readonly shared = new Map<string, unknown>();
  private readonly contexts = new Map<string, Context>();

  constructor(private readonly options: ProjectOptions) {
    ({
      files: this.files,
      files: this.untouched,
      state: this.state,
      secrets: this.secrets,
      signal: this.signal,
    } = options);
    this.variables = new Variables(options.env, options.files, options.secrets);
    this.definitions = new Definitions(options.builtIns, options.state, options.isRecipeGone);
    this.readTimeout = new ReadTimeout(options.readMilliseconds, options.signal);
  }

  /** The project as it was before this run. */
  get before(): Outlook {
    return { files: this.untouched, state: this.stateAtApply ?? this.state };
  }

  beginApply(): void {
    this.stateAtApply ??= copyState(this.state);
  }

  /** Whether any run has been made in this copy of the project. */
  get hasRunHere(): boolean {
    return remembered(this.shared, "has run here", this.options.hasRunHere) === true;
  }

  pastRuns(): Iterable<PastRun> {
    return this.options.pastRuns();
  }

  /** For a warning that comes up during the apply, when the plan has been shown. */
  warn(warning: Problem): void {
    this.options.onWarning(warning);
  }

  context(directory: string, parentAddress?: string): Context {
    return remembered(this.contexts, `${directory}\n${parentAddress}`, () => ({
      root: this.files.root,
      directory,
      signal: this.signal,
      isSimulated: this.files.disk.isInMemory === true,
      processEnv: this.options.env,
      packageManager: this.options.packageManager,
      env: (name) => this.variables.find(name),
      requireEnv: (name, options) => this.variables.read(name, options),
      markSecret: (value, name) => this.secrets.add(value, name),
      conceal: (text) => this.secrets.seal(text),
      readFile: (path) => this.files.read(this.files.spelled(path))?.bytes,
      exists: (path) => this.files.has(path),
      existsNow: (path) => this.files.reopen().has(path),
      once: <Value>(key: string, make: () => Value) => remembered(this.shared, key, make) as Value,
      wait: (milliseconds, reason) => {
        this.options.onWait(milliseconds, reason);
        return this.readTimeout.wait(milliseconds);
      },
      showOutput: this.options.onOutput,
      declared: <Props>(type: string) =>
        (this.declared.get(siblingKey(type, parentAddress)) ?? []).map(({ props }) => props as Props),
      declaredEdits: <Props>(type: string) =>
        (this.declared.get(siblingKey(type)) ?? []) as { file: string; props: Props }[],
      editsOf: (path) => this.editsOf(path),
    }));
  }

  private editsOf(path: string): FileEdit[] {
    if (this.editsByFile?.declared !== this.declared)
      this.editsByFile = {
        declared: this.declared,
        groups: groupBy(this.fileEdits(), ({ file }) => this.realPath(file)),
      };
    return this.editsByFile.groups.get(this.realPath(path)) ?? [];
  }

  private realPath(path: string): string {
    try {
      return this.untouched.spelled(this.untouched.source(path));
    } catch {
      // A broken link is reported when its own edit is planned.
      return path;
    }
  }

  private fileEdits(): FileEdit[] {
    const declarations = [...this.declared.values()].flat();
    const declared = declarations.flatMap(({ definition, props, file }) => {
      if (file === undefined || definition?.kind !== "file" || (definition.covers ?? "part") !== "part")
        return [];
      return {
        file,
        type: definition.type,
        props,
        isBuiltIn: definition.isBuiltIn === true,
        isDeclared: true,
      };
    });
    const addresses = new Set(declarations.map(({ address }) => address));
    const recorded = [...this.state.resources].flatMap(([address, record]) => {
      const { file, type, applied, definedBy, steps } = record;
      const isWhole = steps?.some(({ kind }) => kind === "file");
      if (file === undefined || isWhole || addresses.has(address) || isLeftover(record)) return [];
      return { file, type, props: applied, isBuiltIn: !definedBy, isDeclared: false };
    });
    return [...declared, ...recorded];
  }
}

export function siblingKey(type: string, parentAddress = ""): string {
  return `${parentAddress}\n${type}`;
}
