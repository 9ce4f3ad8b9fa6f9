// Puts each file's elements into the steps of the commits that changed it.
import { groupBy } from "../core/collections.js";
import { type Commit, endsOf, type FileChange, isSameVersion } from "./change.js";
import type { Describer } from "./describe/describe-change.js";
import { isDotenv } from "./describe/dotenv.js";
import type { Element } from "./element.js";
import type { Replayer } from "./replay.js";

type InStep<Thing> = Thing & { step: number };

/** The changes of one file in their order, with those of any file that took or gave it a path. */
type Thread = InStep<FileChange>[];

export interface Arranged {
  elements: InStep<Element>[];
  /** The changes that have no element in their own commit's step. */
  folded: InStep<FileChange>[];
}

function threadsOf(commits: Commit[]): Thread[] {
  const changes = commits.flatMap((commit, step) => commit.changes.map((change) => ({ ...change, step })));
  const links = new Map<string, string>();
  const rootOf = (path: string): string => {
    const next = links.get(path);
    return next === undefined ? path : rootOf(next);
  };
  for (const { path, from = path } of changes)
    if (rootOf(from) !== rootOf(path)) links.set(rootOf(path), rootOf(from));
  return [...groupBy(changes, ({ path }) => rootOf(path)).values()];
}

/** What a thread comes to in the end. A file stays a rename only if its old path ends empty and its new one began so. */
function netChanges(thread: Thread): Thread {
  const { before, after, paths } = endsOf(thread);
  const origins = new Map([...before.keys()].map((path) => [path, path]));
  for (const { path, from = path, after: version } of thread) {
    const origin = origins.get(from);
    origins.delete(from);
    if (origin !== undefined && version) origins.set(path, origin);
  }
  const renames = new Map([...origins].filter(([path, from]) => !before.has(path) && !after.has(from)));
  const renamed = new Set(renames.values());
  return [...paths]
    .filter((path) => !renamed.has(path))
    .map((path) => {
      const from = renames.get(path);
      const steps = thread
        .filter((change) => change.path === path || change.from === path)
        .map(({ step }) => step);
      const change = { path, from, before: before.get(from ?? path), after: after.get(path) };
      return { ...change, step: (change.before ? steps.at(-1) : steps[0]) ?? 0 };
    })
    .filter((change) => change.from !== undefined || !isSameVersion(change.before, change.after));
}

/** The same for two elements that set the same thing, whatever their values. */
function subjectOf({ type, path, props, content }: Element): string {
  const isItem = ["append", "prepend", "after"].some((prop) => prop in props);
  const names = ["name", "path", "from", "to", "default", "named", "namespace"].map((prop) => props[prop]);
  return JSON.stringify([type, path, names, isItem && props["value"], type === "Text" && content]);
}

export class Arranger {
  constructor(
    private readonly replayer: Replayer,
    private readonly describer: Describer,
  ) {}

  async arrange(commits: Commit[]): Promise<Arranged> {
    const arranged: Arranged = { elements: [], folded: [] };
    for (const thread of threadsOf(commits)) {
      const elements = await this.elementsOf(thread);
      arranged.elements.push(...elements);
      arranged.folded.push(
        ...thread.filter(({ step }) => !elements.some((element) => element.step === step)),
      );
    }
    return arranged;
  }

  /** A recipe declares an end state, so a commit's change can stand by itself only if no later one overrules it. */
  private async elementsOf(thread: Thread): Promise<InStep<Element>[]> {
    if (thread.length === 1) return this.describeEach(thread);
    const overall = netChanges(thread);
    if (overall.length === 0 || thread.some(({ path }) => isDotenv(path))) return this.describeEach(overall);
    const stepwise = await this.describeEach(thread);
    if (await this.works(stepwise, thread)) return stepwise;
    const net = await this.describeEach(overall);
    const steps = new Map(stepwise.map((element) => [subjectOf(element), element.step]));
    const spread = net.map((element) => ({
      ...element,
      step: element.type === "Patch" ? element.step : (steps.get(subjectOf(element)) ?? element.step),
    }));
    return (await this.works(spread, thread)) ? spread : net;
  }

  private async works(elements: InStep<Element>[], thread: Thread): Promise<boolean> {
    const inOrder = elements.toSorted((a, b) => a.step - b.step);
    const steps = [...groupBy(inOrder, ({ step }) => step).values()];
    return this.replayer.works(steps, thread, { isStrict: false, mustBeQuiet: true });
  }

  private async describeEach(changes: Thread): Promise<InStep<Element>[]> {
    const elements: InStep<Element>[] = [];
    for (const change of changes) {
      const { path, from, step } = change;
      if (from !== undefined) elements.push({ type: "Move", path, props: { from, to: path }, step });
      for (const element of await this.describer.describe(change)) elements.push({ ...element, step });
    }
    return elements;
  }
}
