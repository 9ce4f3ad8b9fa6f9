import { escapeString } from "./escape.js";

export const MASK = "********";

export const SHORTEST_SECRET = 4;
/** From this length on, a match is the secret and not a word that happens to equal it. */
export const DISTINCTIVE = 12;

const SECRET_NAME =
  /TOKEN|SECRET|PASSWORD|PASSWD|PASSPHRASE|CREDENTIAL|(?:^|_|API|ACCESS|PRIVATE)KEYS?(?:$|_)|(?:^|_)(?:PASS|DSN|SALT|PAT)(?:$|_)|_(?:PWD|AUTH)$/;

export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name.replace(/([a-z])([A-Z])/g, "$1_$2").toUpperCase());
}

/** Too vague to make a value secret, but enough to settle a doubt about a word that equals one. */
export function suggestsSecret(name: string): boolean {
  return isSecretName(name.replaceAll("-", "_")) || /(?:pwd?|pass|auth)$/i.test(name);
}

/** Secret by its name, or a URL that holds a password. */
export function looksSecret(name: string, value: string): boolean {
  return isSecretName(name) || /^[a-z][\w+.-]*:\/\/[^/\s:]*:[^/\s@]+@/i.test(value);
}

/** Unlikely to be an ordinary word or number. */
export function isCredentialLike(value: string): boolean {
  return value.length >= 8 && /\d/.test(value) && /[a-z]/i.test(value);
}

/** Only such a secret can equal a word that has nothing to do with it. */
export function isWeak(value: string): boolean {
  return value.length < DISTINCTIVE ? !isCredentialLike(value) : /^[a-z]{12,14}$/.test(value);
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
export function spellings(value: string): string[] {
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
