import { createHash } from "node:crypto";
import * as v from "valibot";
import { parseDotenv, readVariable, setVariable, tryDecode } from "../../edit.js";
import {
  defineFileResource,
  isSecretName,
  looksSecret,
  type Private,
  privately,
  reveal,
} from "../../provider.js";
import { filled } from "../props.js";
import { spell, warningForPresent } from "./dollar-signs.js";
import { isIgnored } from "./is-ignored.js";

type Loaded = {
  name: string;
  value: Private<string>;
  /** Lets another clone recognise a value that is not secret. */
  sha256?: string | undefined;
  /** The recipe names the value. Otherwise any value that the file has will do. */
  isExplicit: boolean;
};

const props = v.object({
  name: v.pipe(v.string(), v.regex(/^[A-Za-z_][\w.-]*$/, "Use letters, digits and underscores")),
  value: v.optional(
    v.pipe(v.union([v.string(), v.number(), v.boolean()], "Expected text"), v.transform(String)),
  ),
  file: v.optional(filled, ".env"),
  secret: v.optional(v.boolean()),
  expand: v.optional(v.boolean()),
  label: v.optional(v.string()),
  default: v.optional(v.string()),
});

function sha256(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

function isValueOf(applied: Loaded | undefined, value: string): boolean {
  return applied !== undefined && (reveal(applied.value) === value || applied.sha256 === sha256(value));
}

export const EnvVar = defineFileResource({
  type: "EnvVar",
  takesOwner: true,
  props,
  masksValues: true,
  file: ({ file }) => file,
  id: ({ name }) => name,
  secretsIn: ({ name, value, secret }) =>
    value !== undefined && (secret ?? looksSecret(name, value)) ? { [name]: value } : {},
  async load(context, { name, value, secret, expand, label, default: fallback }, path): Promise<Loaded> {
    const bytes = context.readFile(path);
    const inFile = parseDotenv((bytes && tryDecode(bytes)?.text) ?? "");
    const present = inFile[name] || undefined;
    const given = value ?? (context.processEnv[name] || undefined);
    const atHand = given ?? present;
    // Nobody is asked for a value that would not be written.
    if (atHand === undefined && (await context.staysDeleted()))
      return { name, value: privately(""), isExplicit: false };
    const chosen =
      atHand ?? context.requireEnv(name, { label, default: fallback, secret: secret ?? isSecretName(name) });
    if (secret ?? looksSecret(name, chosen))
      for (const known of [chosen, present]) if (known) context.markSecret(known, name);
    const isSecret =
      secret || (secret === undefined && looksSecret(name, chosen)) || context.conceal(chosen) !== chosen;
    const variable = {
      name,
      value: chosen,
      path,
      expand: value === undefined ? false : expand,
      isSecret,
      inFile,
    };
    // What the file has is spelled for its loader already.
    const isFromFile = given === undefined && present !== undefined;
    const { text, warning } = isFromFile
      ? { text: chosen, warning: warningForPresent(context, variable) }
      : spell(context, variable);
    const isWritten = present === undefined || (value !== undefined && present !== text);
    if (warning && (isWritten || isFromFile)) context.warn(warning.message, warning.hint);
    if (isSecret && text !== chosen) context.markSecret(text, name);
    if (isSecret && !(await context.once(`ignored ${path}`, () => isIgnored(context, path)))) {
      context.warn(
        `The secret ${name} goes into ${path}, which git does not ignore.`,
        `Add <GitIgnore name="${path}" /> to the recipe.`,
      );
    }
    return {
      name,
      value: privately(text),
      sha256: isSecret || value === undefined ? undefined : sha256(text),
      isExplicit: value !== undefined,
    };
  },
  apply(file, wanted, context) {
    const { name, isExplicit } = wanted;
    const value = reveal(wanted.value);
    const found = readVariable(file, name);
    if (value === undefined) return;
    const isUsers = found !== undefined && found.value !== "" && found.value !== value && !found.isOwn;
    if (isUsers && !isExplicit) return context.note("it has a value already, which stays");
    const { exists } = file;
    const { applied } = context.previous ?? {};
    const isPublic = wanted.sha256 !== undefined;
    const wasWanted = (text: string): boolean =>
      isValueOf(applied, text) || (!found?.value && !isExplicit && applied?.isExplicit === false);
    setVariable(file, name, value, { isPublic, wasWanted });
    if (!exists && file.exists && !isPublic) file.mode = 0o600;
  },
});
