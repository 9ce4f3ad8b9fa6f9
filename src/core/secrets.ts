import { escapePattern, escapeString } from "./escape.js";
import { isObject, type Json } from "./json.js";
import { fieldOf } from "./problem.js";

export const MASK = "********";
export const SEALED = /«secret:[^»]*»/g;

/** The name of a secret that is known only from where it stood. */
export const EARLIER = "earlier value";

const SHORTEST_SECRET = 4;
/** From this length on, a match is the secret and not a word that happens to equal it. */
const DISTINCTIVE = 12;

const SECRET_NAME =
  /TOKEN|SECRET|PASSWORD|PASSWD|PASSPHRASE|CREDENTIAL|(?:^|_|API|ACCESS|PRIVATE)KEYS?(?:$|_)|(?:^|_)(?:PASS|DSN|SALT|PAT)(?:$|_)|_(?:PWD|AUTH)$/;

export function isSealed(value: unknown): boolean {
  return JSON.stringify(value ?? null).includes("«secret:");
}

/** Matches the text that a sealed one stands for, with a group for each secret. */
export function sealedPattern(sealed: string): RegExp {
  return new RegExp(`^${sealed.split(SEALED).map(escapePattern).join("(.+?)")}$`, "s");
}

export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name.replace(/([a-z])([A-Z])/g, "$1_$2").toUpperCase());
}

/** Secret by its name, or a URL that holds a password. */
export function looksSecret(name: string, value: string): boolean {
  return isSecretName(name) || /^[a-z][\w+.-]*:\/\/[^/\s:]*:[^/\s@]+@/i.test(value);
}

/** Unlikely to be an ordinary word or number. */
function isCredentialLike(value: string): boolean {
  return value.length >= 8 && /\d/.test(value) && /[a-z]/i.test(value);
}

/** Masks what looks like a credential beside a secret's name, in text of the user's whose secrets were never declared. */
export function maskAssignments(text: string): string {
  return text.replace(
    /(?<![\w-])([\w-]+)(["']?[ \t]*[=:][ \t]*["']?)([\w+/.~=-]+)/g,
    (whole, name: string, sign: string, value: string) =>
      isSecretName(name.replaceAll("-", "_")) && isCredentialLike(value) ? name + sign + MASK : whole,
  );
}

/** The ways in which a recipe is likely to write a secret down. */
function spellings(value: string): string[] {
  const bytes = Buffer.from(value);
  const forms = [
    value,
    value.trim(),
    JSON.stringify(value).slice(1, -1),
    encodeURIComponent(bytes.toString()),
  ];
  forms.push(value.replaceAll("'", "\\'"), value.replaceAll("'", "''"), value.replaceAll("\n", "\\n"));
  forms.push(...["'", "`"].map((quote) => escapeString(value, quote)));
  const fragments = [...value.split(/\r?\n/), bytes.toString("base64"), bytes.toString("hex")];
  // Inside a longer base64 text, such as Basic authentication, the secret has one of three alignments.
  for (const skip of [0, 1, 2]) {
    const rest = bytes.subarray(skip);
    fragments.push(rest.subarray(0, rest.length - (rest.length % 3)).toString("base64"));
  }
  return [
    ...forms.filter((form) => form.length >= SHORTEST_SECRET),
    ...fragments.filter((part) => part.length >= 8),
  ];
}

/** The secrets of one run. All output and all committed state pass through here. */
export class Secrets {
  private readonly names = new Map<string, string>();
  private readonly declared = new Set<string>();
  private pattern: RegExp | undefined;
  /** What stood in a secret's place, and is about to be replaced. No record holds it, so an undo must be told. */
  readonly earlier = new Map<string, string>();

  get isEmpty(): boolean {
    return this.names.size === 0;
  }

  add(value: string, name: string): void {
    if (this.declared.has(value)) return;
    this.declared.add(value);
    if (name === EARLIER) this.earlier.set(value, name);
    this.register(value, name);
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
      if ((value.length >= DISTINCTIVE || isCredentialLike(value)) && looksSecret(name, value))
        this.register(value, name);
    }
  }

  redact(text: string): string {
    return this.replace(text, () => MASK);
  }

  /** Puts a secret's name in its place, for the state. `found` learns each secret that was there. */
  seal(text: string, found?: Map<string, string>): string {
    return this.replace(text, (secret) => {
      const name = this.names.get(secret) ?? "";
      found?.set(secret, name);
      return `«secret:${name}»`;
    });
  }

  appearsIn(text: string): boolean {
    return this.redact(text) !== text;
  }

  isOne(value: string): boolean {
    return value.length >= SHORTEST_SECRET && this.declared.has(value);
  }

  plainlyAppearsIn(text: string): boolean {
    return [...this.declared].some((secret) => secret.length >= DISTINCTIVE && text.includes(secret));
  }

  private register(value: string, name: string): void {
    for (const form of spellings(value)) if (!this.names.has(form)) this.names.set(form, name);
    this.pattern = undefined;
  }

  private replace(text: string, replacement: (secret: string) => string): string {
    if (this.names.size === 0) return text;
    const longestFirst = (): string[] => [...this.names.keys()].sort((a, b) => b.length - a.length);
    this.pattern ??= new RegExp([SEALED.source, ...longestFirst().map(escapePattern)].join("|"), "g");
    return text.replace(this.pattern, (match) => (this.names.has(match) ? replacement(match) : match));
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
