import * as v from "valibot";
import { sha256 } from "../../core/hash.js";
import { isSecretName, looksSecret, type Private, privately, reveal } from "../../core/secrets.js";
import { defineFileResource } from "../../resource/define.js";
import type { EditContext } from "../../resource/types.js";
import { findVariable, quoteValue, removeVariable, setVariable } from "../../edit/dotenv.js";
import { tryDecode } from "../../core/encoding.js";
import { filled } from "../props.js";
import { isIgnored } from "./is-ignored.js";

type Loaded = {
  name: string;
  value: Private<string>;
  /** Lets another clone recognise a value that is not secret. */
  sha256?: string | undefined;
  /** The recipe names the value. Otherwise any value that the file has will do. */
  isExplicit: boolean;
};
type Known = Pick<Loaded, "value" | "sha256">;
type Memo = { wrote: Known; was?: Private<string> | undefined };

const props = v.object({
  name: v.pipe(v.string(), v.regex(/^[A-Za-z_][\w.-]*$/, "Use letters, digits and underscores")),
  value: v.optional(
    v.pipe(v.union([v.string(), v.number(), v.boolean()], "Expected text"), v.transform(String)),
  ),
  file: v.optional(filled, ".env"),
  secret: v.optional(v.boolean()),
  label: v.optional(v.string()),
  default: v.optional(v.string()),
});

function isValueOf(applied: Known | undefined, value: string): boolean {
  return applied !== undefined && (reveal(applied.value) === value || applied.sha256 === sha256(value));
}

export const EnvVar = defineFileResource({
  type: "EnvVar",
  props,
  masksValues: true,
  file: ({ file }) => file,
  id: ({ name }) => name,
  secretsIn: ({ name, value, secret }) =>
    value !== undefined && (secret ?? looksSecret(name, value)) ? { [name]: value } : {},
  async load(context, { name, value, secret, label, default: fallback }, path): Promise<Loaded> {
    const bytes = context.readFile(path);
    const present = findVariable((bytes && tryDecode(bytes)?.text) ?? "", name)?.value || undefined;
    const chosen =
      value ??
      (context.processEnv[name] || present) ??
      context.requireEnv(name, { label, default: fallback, secret: secret ?? isSecretName(name) });
    if (secret ?? looksSecret(name, chosen))
      for (const known of [chosen, present]) if (known) context.markSecret(known, name);
    const isSecret =
      secret || (secret === undefined && looksSecret(name, chosen)) || context.conceal(chosen) !== chosen;
    if (isSecret && !(await context.once(`ignored ${path}`, () => isIgnored(context, path)))) {
      context.warn(
        `The secret ${name} goes into ${path}, which git does not ignore.`,
        `Add <GitIgnore name="${path}" /> to the recipe.`,
      );
    }
    return {
      name,
      value: privately(chosen),
      sha256: isSecret || value === undefined ? undefined : sha256(chosen),
      isExplicit: value !== undefined,
    };
  },
  apply(file, wanted, context: EditContext<Loaded, Memo>) {
    const { name, isExplicit } = wanted;
    const { previous } = context;
    const value = reveal(wanted.value);
    const entry = findVariable(file.text, name);
    if (value === undefined || entry?.value === value) return;
    const isOurs = isValueOf(previous?.memo?.wrote, entry?.value ?? "");
    if (entry && entry.value !== "" && !isOurs) {
      if (!isExplicit) return context.note("it has a value already, which stays");
      if (isValueOf(previous?.applied, value)) return context.note("you changed it, so it stays as it is");
      if (context.conflict("it has another value") === "keep") return;
    }
    if (entry) context.overwrote();
    const was = previous?.memo
      ? previous.memo.was
      : entry && privately(file.text.slice(entry.raw.start, entry.raw.end));
    context.remember({ wrote: { value: wanted.value, sha256: wanted.sha256 }, was });
    if (!file.bytes && !wanted.sha256) file.mode = 0o600;
    file.text = setVariable(file.text, name, entry && value === "" ? '""' : quoteValue(name, value));
  },
  revert(file, applied, context) {
    const { name } = applied;
    const entry = findVariable(file.text, name);
    const was = context.previous?.memo?.was;
    const original = was && reveal(was);
    if (!entry) return;
    if (!isValueOf(context.previous?.memo?.wrote, entry.value))
      context.warn(
        `${name} stays in ${file.path}, because its value is not one that the recipe wrote on this machine.`,
      );
    else if (!was) file.text = removeVariable(file.text, entry);
    else if (original === undefined)
      context.warn(
        `${name} stays in ${file.path}, because its earlier value was kept only on another machine.`,
      );
    else {
      context.overwrote();
      file.text = setVariable(file.text, name, original);
    }
  },
});
