import { remembered } from "../../core/collections.js";
import { type Answer, type InputOptions, Blocker } from "../../core/blocker.js";
import { type Position, positionOf, type Problem } from "../../core/problem.js";
import type { Secrets } from "../../core/secrets.js";
import { closest } from "../../core/suggest.js";
import { checkAnswer } from "./answers.js";

export type InputDeclarations = Map<string, { options: InputOptions; at: Position | undefined }>;

/** One recipe's inputs. A value never changes once it is known, so only suspended readers ever render again. */
export class Inputs {
  readonly problems = new Map<string, Problem>();
  readonly warnings: Problem[] = [];
  /** Every name that the recipe has read. */
  readonly needs = new Map<string, Blocker>();
  private readonly values = new Map<string, Answer>();
  private readonly fromHooks = new Map<string, InputOptions>();
  private readonly foreseen: InputDeclarations = new Map();

  constructor(
    private readonly given: Map<string, unknown>,
    private readonly saved: Record<string, Answer>,
    private readonly secrets: Secrets,
  ) {}

  /** Throws a `Blocker` while the value is missing. */
  read(name: string, options: InputOptions | undefined, takeDefaults: boolean): Answer {
    const value = this.values.get(name);
    if (value !== undefined) return value;
    if (options) this.fromHooks.set(name, options);
    const isFirstRead = !this.needs.has(name);
    const need = remembered(this.needs, name, () => new Blocker("input", name));
    if (isFirstRead && this.foreseen.has(name)) this.supply(need, this.foreseen, takeDefaults);
    const supplied = this.values.get(name);
    if (supplied === undefined) throw need;
    return supplied;
  }

  /** Learns a declaration before the tree is committed, so that a value which is at hand suspends no reader. */
  foresee(name: string, options: InputOptions, at: Position | undefined): void {
    if (!this.foreseen.has(name)) this.foreseen.set(name, { options, at });
  }

  /** Meets a declared input's need with a given or saved value, or else with its default. */
  supply(need: Blocker, declarations: InputDeclarations, takeDefaults: boolean): void {
    this.resolve(need, declarations);
    const isOpen = !need.isMet && !this.problems.has(need.name);
    if (isOpen && takeDefaults && need.options.default !== undefined)
      this.take(need, need.options.default, "The default of");
  }

  isDeclared(name: string, declarations: InputDeclarations): boolean {
    return declarations.has(name) || this.fromHooks.has(name);
  }

  isGiven(name: string): boolean {
    return this.given.has(name);
  }

  /** A secret is masked from the moment that it is declared, whether or not anything reads it. */
  learnSecrets(declarations: InputDeclarations): void {
    for (const [name, { options }] of declarations) {
      if (options.type !== "secret") continue;
      for (const value of [this.given.get(name), options.default])
        if (value !== undefined) this.secrets.addSupplied(String(value), name);
    }
  }

  /** Meets a need with a value from the command line or the state, where there is a good one. */
  resolve(need: Blocker, declarations: InputDeclarations): void {
    const { name } = need;
    const declaration = declarations.get(name);
    need.options = { ...this.fromHooks.get(name), ...declaration?.options };
    need.at = declaration?.at ?? need.at;
    if (this.given.has(name)) return this.take(need, this.given.get(name), "The value given for");
    if (Object.hasOwn(this.saved, name) && need.options.type !== "secret") {
      const checked = checkAnswer(this.saved[name], need.options);
      if ("value" in checked) return this.answer(need, checked.value);
      // Falling back on the default could silently undo what the saved answer made.
      need.options = { ...need.options, default: undefined };
      const message = `The saved answer for "${name}" no longer fits. ${checked.error}`;
      if (!this.warnings.some((warning) => warning.message === message))
        this.warnings.push({ message, ...positionOf(need.at) });
    }
    const meant = this.isDeclared(name, declarations) ? undefined : closest(name, declarations.keys());
    if (meant)
      this.problems.set(name, {
        message: `No <Input> is named "${name}".`,
        ...positionOf(need.at),
        hint: `Did you mean "${meant}"?`,
      });
  }

  take(need: Blocker, raw: unknown, source: string): void {
    const { name, options } = need;
    if (options.type === "secret") this.secrets.addSupplied(String(raw), name);
    const checked = checkAnswer(raw, options);
    if ("value" in checked) return this.answer(need, checked.value);
    const shown = options.type === "secret" ? "" : `, ${JSON.stringify(raw)},`;
    const message = `${source} "${name}"${shown} is not valid. ${checked.error}`;
    this.problems.set(name, {
      message,
      ...positionOf(need.at),
      hint: `Pass another with --input ${name}=VALUE.`,
    });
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

  private answer(need: Blocker, value: Answer): void {
    this.values.set(need.name, value);
    if (need.options.type !== "secret")
      this.secrets.evidence.addReading(`inputs.${need.name}`, String(value));
    need.meet();
  }
}
