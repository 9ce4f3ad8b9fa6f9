import { type Declared, Evidence, SEALED } from "./chance/evidence.js";
import { mapFields, type Mention, mentionAt, type Setting } from "./chance/mentions.js";
import { type Origin, type Uses, Verdicts } from "./chance/uses.js";
import { remembered } from "./collections.js";
import { escapePattern } from "./escape.js";
import { isObject, type Json } from "./json.js";
import { fieldOf } from "./problem.js";
import {
  DISTINCTIVE,
  isCredentialLike,
  isWeak,
  looksSecret,
  MASK,
  SHORTEST_SECRET,
  spellings,
} from "./secret-forms.js";

export { isSecretName, looksSecret, MASK, maskAssignments } from "./secret-forms.js";
export { SEALED };

/** The name of a secret that is known only from where it stood. */
export const EARLIER = "earlier value";

export function isSealed(value: unknown): boolean {
  return JSON.stringify(value ?? null).includes("«secret:");
}

/** Matches the text that a sealed one stands for, with a group for each secret. */
export function sealedPattern(sealed: string): RegExp {
  return new RegExp(`^${sealed.split(SEALED).map(escapePattern).join("(.+?)")}$`, "s");
}

/** What is known of where a text stands. */
export type Whence = Origin & { setting?: Setting };

type ChanceTest = (mention: Mention, word: string) => boolean;

/** The secrets of one run. All output and all committed state pass through here. */
export class Secrets {
  private readonly names = new Map<string, string>();
  /** Each secret, with every name that it was declared under. */
  private readonly declared = new Map<string, Set<string>>();
  /** The secrets that may turn up by chance. */
  private readonly weak = new Set<string>();
  /** The values that variables and secret inputs gave, each after its name. */
  private readonly supplied = new Set<string>();
  readonly evidence = new Evidence();
  private pattern: RegExp | undefined;
  /** What stood in a secret's place, and is about to be replaced. No record holds it, so an undo must be told. */
  readonly earlier = new Map<string, string>();

  get isEmpty(): boolean {
    return this.names.size === 0;
  }

  get hasWeak(): boolean {
    return this.weak.size > 0;
  }

  add(value: string, name: string): void {
    const isKnown = this.declared.has(value);
    remembered(this.declared, value, () => new Set<string>()).add(name);
    if (isKnown) return;
    if (name === EARLIER) this.earlier.set(value, name);
    this.register(value, name);
  }

  /** A secret that a variable or a secret input gave, and so no saved answer. */
  addSupplied(value: string, name: string): void {
    this.supplied.add(`${name}=${value}`);
    this.add(value, name);
  }

  /** `actual` is what a sealed value stands for. Whatever it has in place of a secret's name is a secret. */
  learnFrom(sealed: unknown, actual: unknown): void {
    if (typeof sealed === "string" && typeof actual === "string")
      for (const secret of sealedPattern(sealed).exec(actual)?.slice(1) ?? []) this.add(secret, EARLIER);
    else if (typeof sealed === "object" && sealed !== null)
      for (const [key, inner] of Object.entries(sealed)) this.learnFrom(inner, fieldOf(actual, key));
  }

  /** Variables that the recipe never read may still turn up, in a command's output or a diff's context. */
  addAmbient(variables: Record<string, string | undefined>): void {
    for (const [name, value = ""] of Object.entries(variables)) {
      this.supplied.add(`${name}=${value}`);
      if ((value.length >= DISTINCTIVE || isCredentialLike(value)) && looksSecret(name, value))
        this.register(value, name);
    }
  }

  redact(text: string, whence: Whence = {}): string {
    return this.replace(text, () => MASK, this.chanceIn(whence), whence.setting);
  }

  /** For text that is public but for a real credential, such as a recipe's source or an address. */
  redactStrong(text: string): string {
    return this.replace(
      text,
      () => MASK,
      () => true,
    );
  }

  /** Puts a secret's name in its place, for the state. `found` learns each secret that was there. */
  seal(text: string, found?: Map<string, string>, whence: Whence = {}): string {
    return this.replace(text, (secret) => this.sealOf(secret, found), this.chanceIn(whence), whence.setting);
  }

  /** The same, chance matches included. */
  sealAll(text: string, found?: Map<string, string>): string {
    return this.replace(text, (secret) => this.sealOf(secret, found));
  }

  /** Calls `name` with props in which each real use has a stand-in, and with what turns those into seals. */
  sealRealUses<Name>(
    element: Omit<Declared, "address">,
    props: Record<string, unknown>,
    name: (props: Record<string, unknown>, seal: (text: string) => string) => Name,
  ): Name {
    const verdicts = new Map<string, Verdicts>();
    const isChance = (mention: Mention, word: string): boolean => {
      const uses = this.usesOf(word);
      const own = remembered(verdicts, word, () => Verdicts.of(this.evidence.judge(word, uses, element)));
      return uses.settledBy(own, mention) ?? uses.isChance(mention, {});
    };
    // A stand-in is a plain word, so that `name` quotes it no more than it would the secret.
    const secrets: string[] = [];
    const standIn = (secret: string): string =>
      this.weak.has(secret) ? `__secret${secrets.push(secret)}__` : secret;
    const masked = mapFields(props, (text, setting) => this.replace(text, standIn, isChance, setting));
    return name(masked, (text) =>
      this.replace(
        text,
        (secret) => this.sealOf(secret),
        () => true,
      ).replace(/__secret(\d+)__/g, (_, number: string) => this.sealOf(secrets[Number(number) - 1] ?? "")),
    );
  }

  appearsIn(text: string): boolean {
    return this.sealAll(text) !== text;
  }

  /** The weak secrets whose words are in the text, by chance or not. */
  weakIn(text: string): string[] {
    return [...this.weak].filter((word) => text.includes(word));
  }

  isOne(value: string): boolean {
    return value.length >= SHORTEST_SECRET && this.declared.has(value);
  }

  isNameOf(name: string, value: string): boolean {
    return this.declared.get(value)?.has(name) ?? false;
  }

  /** Whether an answer that equals a secret does so by chance: the secret is weak, and came from elsewhere. */
  isChanceAnswer(name: string, value: string): boolean {
    const names = [...(this.declared.get(value) ?? [])];
    const hasOtherSource = names.some((secret) => this.supplied.has(`${secret}=${value}`));
    return this.weak.has(value) && hasOtherSource && !this.evidence.maySupply(`inputs.${name}`, value);
  }

  /** Whether a secret is there that is too long to be chance, and that no recipe's source has as a plain word. */
  plainlyAppearsIn(text: string): boolean {
    const isWord = (secret: string): boolean =>
      this.weak.has(secret) && this.usesOf(secret).literals.isAnywhere;
    return [...this.declared.keys()].some(
      (secret) => secret.length >= DISTINCTIVE && text.includes(secret) && !isWord(secret),
    );
  }

  private usesOf(word: string): Uses {
    return this.evidence.usesOf(word, this.declared.get(word) ?? new Set());
  }

  private chanceIn(whence: Whence): ChanceTest {
    return (mention, word) => this.usesOf(word).isChance(mention, whence);
  }

  private sealOf(secret: string, found?: Map<string, string>): string {
    const name = this.names.get(secret) ?? "";
    found?.set(secret, name);
    return `«secret:${name}»`;
  }

  private register(value: string, name: string): void {
    for (const form of spellings(value)) if (!this.names.has(form)) this.names.set(form, name);
    if (isWeak(value) && this.names.has(value)) this.weak.add(value);
    this.pattern = undefined;
  }

  private replace(
    text: string,
    replacement: (secret: string) => string,
    isChance?: ChanceTest,
    setting?: Setting,
  ): string {
    if (this.names.size === 0) return text;
    const longestFirst = (): string[] => [...this.names.keys()].sort((a, b) => b.length - a.length);
    this.pattern ??= new RegExp([SEALED.source, ...longestFirst().map(escapePattern)].join("|"), "g");
    return text.replace(this.pattern, (match, at: number) => {
      if (!this.names.has(match)) return match;
      const stays =
        this.weak.has(match) && isChance?.(mentionAt(text, at, at + match.length, setting), match);
      return stays ? match : replacement(match);
    });
  }
}

/** A value that stays on this machine. In the committed state, and on other machines, it is null. */
export type Private<Value extends Json> = { $private: Value | null };

export function privately<Value extends Json>(value: Value): Private<Value> {
  return { $private: value };
}

export function isPrivate(value: unknown): value is Private<Json> {
  return isObject(value) && "$private" in value;
}

/** Undefined where the value was kept on another machine. */
export function reveal<Value extends Json>(value: Value | Private<Value>): Value | undefined {
  return isPrivate(value) ? ((value.$private ?? undefined) as Value | undefined) : (value as Value);
}

export function nameInSeal(seal: string): string {
  return seal.slice("«secret:".length, -1);
}
