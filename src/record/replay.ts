// Runs a recipe on the earlier tree, in memory, with the engine that will run it for real.
import { posix } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { memoryDisk } from "../core/memory-disk.js";
import { listOfNames } from "../core/names.js";
import { parentsOf } from "../core/paths.js";
import { Secrets } from "../core/secrets.js";
import type { Report, Request } from "../engine/request.js";
import { execute } from "../engine/run.js";
import { host } from "../host.js";
import { endsOf, type FileChange, isSameVersion, textOf, type Tree, type Version } from "./change.js";
import { willDo } from "./compare.js";
import type { Element } from "./element.js";
import { type PrintedRecipe, printElements } from "./print/print-recipe.js";

const ROOT = "/project";
const RECIPE = "/recipes/recipe.mdx";

/** The real values are not needed, and so cannot get into a message. */
const STAND_IN = "value-of-the-replay-1";

/** The values of the variables that the recipe reads in place of copying them. */
export type Variables = Record<string, string>;

class Rehearsal {
  private readonly memory = memoryDisk();
  private readonly inputs: Map<string, unknown>;
  private readonly env: Variables;

  constructor(
    { text, beside, elements }: PrintedRecipe,
    tree: Tree,
    variables: Variables,
    private readonly signal: AbortSignal,
  ) {
    const { volume, put } = this.memory;
    volume.mkdirSync(ROOT);
    for (const [path, { bytes, isExecutable }] of tree)
      put(`${ROOT}/${path}`, bytes, isExecutable ? 0o755 : 0o644);
    for (const [path, bytes] of beside) put(posix.join(posix.dirname(RECIPE), path), bytes);
    put(RECIPE, text);
    const asked = elements
      .filter(({ type }) => type === "EnvVar")
      .map(({ props }) => [String(props["name"]), STAND_IN]);
    this.inputs = new Map(elements.flatMap(({ question }) => (question ? [[question.name, STAND_IN]] : [])));
    this.env = { ...(Object.fromEntries(asked) as Variables), ...variables };
  }

  async perform(command: Request["command"], answers = new Map<string, string>()): Promise<Report> {
    const { signal, env } = this;
    // Nothing in memory waits, so Ctrl-C would not be heard.
    await nextTurn(undefined, { signal });
    const { disk } = this.memory;
    const inputs = command === "destroy" ? new Map() : new Map([...this.inputs, ...answers]);
    const where = { root: ROOT, from: posix.dirname(RECIPE), disk, cacheFolder: undefined };
    const how = { yes: true, takeDefaults: true, install: false, host, secrets: new Secrets() };
    return execute({ command, recipes: [RECIPE], inputs, env, signal, ...where, ...how }, {});
  }

  files(): Tree {
    const { volume } = this.memory;
    const paths = Object.entries(volume.toJSON(ROOT, {}, true, true)).flatMap(([path, bytes]) =>
      bytes === null || path.startsWith(".recipe/") ? [] : path,
    );
    const versionAt = (location: string): Version => ({
      bytes: volume.readFileSync(location) as Buffer,
      isExecutable: (Number(volume.statSync(location).mode) & 0o100) !== 0,
    });
    return new Map(paths.map((path) => [path, versionAt(`${ROOT}/${path}`)]));
  }
}

function differing(found: Tree, wanted: Tree, isSame: typeof willDo): string[] {
  const paths = new Set([...found.keys(), ...wanted.keys()]);
  return [...paths].filter((path) => !isSame(path, found.get(path), wanted.get(path)));
}

function isIdentical(_path: string, found: Version | undefined, wanted: Version | undefined): boolean {
  return isSameVersion(found, wanted);
}

function causeOf({ errors, needs, changes }: Report): string {
  const [problem] = [...errors, ...needs];
  const changing = changes.filter(({ action }) => action !== "none").map(({ address }) => address);
  return problem?.message ?? `It would change ${listOfNames(changing)}.`;
}

export interface ReplayOptions {
  /** The bytes must be the same, even where `likeness` allows less. */
  isStrict?: boolean;
  /** A warning is a fault, such as the one for a later step that overrules an earlier one. */
  mustBeQuiet?: boolean;
  variables?: Variables;
}

export type Replay = { fault: string } | { fault?: undefined; files: Tree };

export class Replayer {
  constructor(
    private readonly settings: Tree,
    private readonly signal: AbortSignal,
  ) {}

  /** The recipe must make the changes, have nothing to do on a second run, and be destroyed without a trace. */
  async replay(recipe: PrintedRecipe, changes: FileChange[], options: ReplayOptions = {}): Promise<Replay> {
    const { before, after, paths } = endsOf(changes);
    const settings = this.settingsAround(paths);
    const [start, end] = [new Map([...settings, ...before]), new Map([...settings, ...after])];
    const rehearsal = new Rehearsal(recipe, start, options.variables ?? {}, this.signal);

    const run = await rehearsal.perform("run");
    if (run.status !== "applied" && run.status !== "clean") return { fault: `It fails: ${causeOf(run)}` };
    if (options.mustBeQuiet && run.warnings[0]) return { fault: run.warnings[0].message };
    const files = rehearsal.files();
    const wrong = differing(files, end, options.isStrict ? isIdentical : willDo);
    if (wrong.length > 0) return { fault: `${listOfNames(wrong)} would come out differently.` };
    if (run.status === "clean") return { files };

    const again = await rehearsal.perform("plan");
    if (again.status !== "clean") return { fault: `A second run is not idle: ${causeOf(again)}` };
    const destroy = await rehearsal.perform("destroy");
    if (destroy.status !== "applied") return { fault: `It cannot be destroyed: ${causeOf(destroy)}` };
    const left = differing(rehearsal.files(), start, isIdentical);
    return left.length > 0 ? { fault: `To destroy it would not give back ${listOfNames(left)}.` } : { files };
  }

  /** Why a generator cannot be run with other answers, beside its first instance. */
  async faultOfSecondInstance(
    recipe: PrintedRecipe,
    changes: FileChange[],
    variables: Variables,
    answers: Map<string, string>,
  ): Promise<string | undefined> {
    const { before, paths } = endsOf(changes);
    const rehearsal = new Rehearsal(
      recipe,
      new Map([...this.settingsAround(paths), ...before]),
      variables,
      this.signal,
    );
    await rehearsal.perform("run");
    const second = await rehearsal.perform("run", answers);
    return second.status === "applied" ? undefined : causeOf(second);
  }

  /** Whether these steps make these changes, byte for byte. */
  async works(steps: Element[][], changes: FileChange[], options?: ReplayOptions): Promise<boolean> {
    const { fault } = await this.replay(printElements(steps), changes, { isStrict: true, ...options });
    return fault === undefined;
  }

  /** What some edits make of a file's text. Undefined if they fail. */
  async textAfter(elements: Element[], path: string, text: string): Promise<string | undefined> {
    const tree = this.settingsAround(new Set([path])).set(path, {
      bytes: Buffer.from(text),
      isExecutable: false,
    });
    const rehearsal = new Rehearsal(printElements([elements]), tree, {}, this.signal);
    const { status } = await rehearsal.perform("run");
    return status === "applied" ? textOf(rehearsal.files().get(path)) : undefined;
  }

  private settingsAround(paths: Set<string>): Tree {
    const folders = new Set([".", ...[...paths].flatMap(parentsOf)]);
    return new Map(
      [...this.settings].filter(([path]) => folders.has(posix.dirname(path)) && !paths.has(path)),
    );
  }
}
