import { remembered } from "../../core/collections.js";
import { type Answer, type InputOptions, Blocker } from "../../core/blocker.js";
import { sameJson } from "../../core/json.js";
import { type Position, positionOf, type Problem } from "../../core/problem.js";
import type { Secrets } from "../../core/secrets.js";
import { closest } from "../../core/suggest.js";
import { checkAnswer } from "./answers.js";

export type InputDeclarations = Map<string, { options: InputOptions; at: Position | undefined }>;

/** An answer that is not the saved one. */
export type ChangedAnswer = { name: string; from: string; to: string };

export interface InputSources {
  given: Map<string, unknown>;
  saved: Record<string, Answer>;
  /** The name of the instance that is being rendered. */
  instance?: string | undefined;
  /** Which instance is meant is for the user to say, whatever was saved. */
  asksForInstance?: boolean;
  /** Tells these inputs from those of the command's other recipes and instances. */
  asker: string;
  /** Whether the user wants to answer anew, whatever was given or saved. */
  isReopened(input: Blocker): boolean;
}

/** One recipe's inputs. A value never changes once it is known, so only suspended readers ever render again. */
export class Inputs {
  readonly problems = new Map<string, Problem>();
  readonly warnings: Problem[] = [];
  /** Every name that the recipe has read. */
  readonly needs = new Map<string, Blocker>();
  /** What the user has answered in this run. */
  readonly replies = new Map<string, unknown>();
  /** The inputs that are marked `instance`, in the order of their declarations. */
  readonly naming = new Map<string, Blocker>();
  private readonly given: Map<string, unknown>;
  private readonly saved: Record<string, Answer>;
  private readonly values = new Map<string, Answer>();
  private readonly fromHooks = new Map<string, InputOptions>();
  private readonly foreseen: InputDeclarations = new Map();

  constructor(
    private readonly sources: InputSources,
    private readonly secrets: Secrets,
  ) {
    ({ given: this.given, saved: this.saved } = sources);
  }

  /** Throws a `Blocker` while the value is missing. */
  read(name: string, options: InputOptions | undefined, takeDefaults: boolean): Answer {
    const value = this.values.get(name);
    if (value !== undefined) return value;
    if (options) this.fromHooks.set(name, options);
    const isFirstRead = !this.needs.has(name);
    const blocker = this.blockerFor(name);
    // Which of several inputs takes the instance's name depends on their order in the tree.
    const isForeseen = this.foreseen.has(name) && !this.mayTakeName(name, this.foreseen.get(name)?.options);
    if (isFirstRead && isForeseen) this.supply(blocker, this.foreseen, takeDefaults);
    const supplied = this.values.get(name);
    if (supplied === undefined) throw blocker;
    return supplied;
  }

  /** Learns a declaration before the tree is committed, so that a value which is at hand suspends no reader. */
  foresee(name: string, options: InputOptions, at: Position | undefined): void {
    if (!this.foreseen.has(name)) this.foreseen.set(name, { options, at });
  }

  /** Meets a declared input's blocker with a given or saved value, or else with its default. */
  supply(blocker: Blocker, declarations: InputDeclarations, takeDefaults: boolean): void {
    this.resolve(blocker, declarations);
    const isOpen = !blocker.isMet && !this.problems.has(blocker.name);
    if (isOpen && takeDefaults && blocker.options.default !== undefined)
      this.take(blocker, blocker.options.default, "The default of");
  }

  /** An instance cannot do without its name, so these are needed whether or not anything reads them. */
  findNaming(declarations: InputDeclarations): Blocker[] {
    const declared = [...declarations].map(([name, { options }]) => [name, options] as const);
    for (const [name, { instance }] of [...declared, ...this.fromHooks])
      if (instance) this.naming.set(name, this.blockerFor(name));
    return [...this.naming.values()];
  }

  isDeclared(name: string, declarations: InputDeclarations): boolean {
    return declarations.has(name) || this.fromHooks.has(name);
  }

  isGiven(name: string): boolean {
    return this.given.has(name) && !this.sources.isReopened(this.blockerFor(name));
  }

  /** The inputs that have a value, in the order of their first reading. */
  answered(): [Blocker, Answer][] {
    return [...this.needs].flatMap(([name, blocker]) => {
      const value = this.values.get(name);
      return value === undefined ? [] : [[blocker, value]];
    });
  }

  /** A secret is masked from the moment that it is declared, whether or not anything reads it. */
  learnSecrets(declarations: InputDeclarations): void {
    for (const [name, { options }] of declarations) {
      if (options.type !== "secret") continue;
      for (const value of [this.given.get(name), options.default])
        if (value !== undefined) this.secrets.addSupplied(String(value), name);
    }
  }

  /** Meets a blocker with a value from the command line or the state, where there is a good one. */
  resolve(blocker: Blocker, declarations: InputDeclarations): void {
    const { name } = blocker;
    const declaration = declarations.get(name);
    blocker.options = { ...this.fromHooks.get(name), ...declaration?.options };
    blocker.at = declaration?.at ?? blocker.at;
    if (this.sources.isReopened(blocker)) return;
    if (this.given.has(name)) return this.take(blocker, this.given.get(name), "The value given for");
    if (this.mayTakeName(name, blocker.options) && name === [...this.naming.keys()][0]) {
      const checked = checkAnswer(this.sources.instance, blocker.options);
      if ("value" in checked) return this.answer(blocker, checked.value);
      blocker.options = { ...blocker.options, default: undefined };
    }
    const { type, instance } = blocker.options;
    if (Object.hasOwn(this.saved, name) && type !== "secret" && !(instance && this.sources.asksForInstance)) {
      const checked = checkAnswer(this.saved[name], blocker.options);
      if ("value" in checked) return this.answer(blocker, checked.value);
      // Falling back on the default could silently undo what the saved answer made.
      blocker.options = { ...blocker.options, default: undefined };
      const message = `The saved answer for "${name}" no longer fits. ${checked.error}`;
      if (!this.warnings.some((warning) => warning.message === message))
        this.warnings.push({ message, ...positionOf(blocker.at) });
    }
    const meant = this.isDeclared(name, declarations) ? undefined : closest(name, declarations.keys());
    if (meant)
      this.problems.set(name, {
        message: `No <Input> is named "${name}".`,
        ...positionOf(blocker.at),
        hint: `Did you mean "${meant}"?`,
      });
  }

  take(blocker: Blocker, raw: unknown, source: string): void {
    const { name, options } = blocker;
    if (options.type === "secret") this.secrets.addSupplied(String(raw), name);
    const checked = checkAnswer(raw, options);
    if ("value" in checked) return this.answer(blocker, checked.value);
    const shown = options.type === "secret" ? "" : `, ${JSON.stringify(raw)},`;
    const message = `${source} "${name}"${shown} is not valid. ${checked.error}`;
    this.problems.set(name, {
      message,
      ...positionOf(blocker.at),
      hint: `Pass another with --input ${name}=VALUE.`,
    });
  }

  reply(blocker: Blocker, raw: unknown): void {
    this.replies.set(blocker.name, raw);
    this.take(blocker, raw, "The answer for");
  }

  changedAnswers(): ChangedAnswer[] {
    return [...this.values]
      .filter(([name, value]) => Object.hasOwn(this.saved, name) && !sameJson(this.saved[name], value))
      .map(([name, value]) => ({ name, from: String(this.saved[name]), to: String(value) }));
  }

  /** What the state keeps. Answers to a branch that is no longer taken stay, in case it is taken again. */
  answersToSave(): Record<string, Answer> {
    const isSecret = ([name, value]: [string, Answer]): boolean => {
      const { type, default: fallback } = this.needs.get(name)?.options ?? {};
      if (type === "secret") return true;
      if (this.secrets.isChanceAnswer(name, String(value))) return false;
      const isUsedAsOne = typeof value === "string" && value !== fallback && this.secrets.isOne(value);
      return isUsedAsOne || this.secrets.plainlyAppearsIn(String(value));
    };
    const answers = new Map([...Object.entries(this.saved), ...this.values]);
    return Object.fromEntries([...answers].filter((entry) => !isSecret(entry)));
  }

  private blockerFor(name: string): Blocker {
    const { instance, asker } = this.sources;
    return remembered(this.needs, name, () => Object.assign(new Blocker("input", name), { instance, asker }));
  }

  /** `--as Card` says what a generator is to make, unless an answer does. */
  private mayTakeName(name: string, options: InputOptions | undefined): boolean {
    const isAnswered = this.given.has(name) || Object.hasOwn(this.saved, name);
    return options?.instance === true && this.sources.instance !== undefined && !isAnswered;
  }

  private answer(blocker: Blocker, value: Answer): void {
    this.values.set(blocker.name, value);
    if (blocker.options.type !== "secret")
      this.secrets.evidence.addReading(`inputs.${blocker.name}`, String(value));
    blocker.meet();
  }
}
