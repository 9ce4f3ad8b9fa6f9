import { type DotenvLoaders, dotenvLoaders } from "../../edit.js";
import type { Context } from "../../provider.js";

/** A `$` that an expanding loader would not pass on as it stands. */
const AT_RISK = /\$[\w{($]|\\\$/;
const DOLLAR = /\$(?:\{(\w+)[^}]*\}|(\w+))?/g;

/** How a value stands in a dotenv file. */
export interface Spelling {
  text: string;
  warning?: { message: string; hint: string } | undefined;
}

export interface Variable {
  name: string;
  value: string;
  /** The file, from the root. */
  path: string;
  /** Whether `$NAME` is meant as a reference. If that is not said, it is one to another variable of the file. */
  expand: boolean | undefined;
  isSecret: boolean;
  inFile: Record<string, string>;
}

const NO_DOLLAR = "A value with no $ is read alike by every loader.";
const SAY_WHICH = "Say which is meant, with the prop expand or expand={false}.";

function escaped(context: Context, { name, value, path, expand, isSecret, inFile }: Variable): string {
  const declared = context.declaredEdits<{ name: string }>("EnvVar").filter(({ file }) => file === path);
  const others = new Set([...Object.keys(inFile), ...declared.map(({ props }) => props.name)]);
  others.delete(name);
  return value.replace(DOLLAR, (whole, braced?: string, bare?: string) => {
    // A password can hold a name by chance. An address that is built of variables is a secret too.
    const isDeliberate = !isSecret || braced !== undefined || whole === value || value.includes("://");
    const isReference = expand === undefined && isDeliberate && others.has(braced ?? bare ?? "");
    return isReference ? whole : whole.replaceAll("$", "\\$");
  });
}

function loadersOf(context: Context, path: string): DotenvLoaders {
  const declared = context.declaredEdits<{ name: string; absent?: boolean }>("NPMPackage");
  return dotenvLoaders(context.readFile, path, (manifest) =>
    declared.filter(({ file, props }) => file === manifest && !props.absent).map(({ props }) => props.name),
  );
}

/** What no spelling keeps from a loader. dotenvx leaves alone only what can stand between single quotes. */
function unavoidable({ name, value }: Variable, { expanding, literal }: DotenvLoaders): Spelling["warning"] {
  const runsCommands = expanding.find((loader) => loader.startsWith("dotenv-"));
  if (runsCommands && value.includes("$("))
    return { message: `${name} holds $(…), which ${runsCommands} may run as a command.`, hint: NO_DOLLAR };
  if (literal.includes("@dotenvx/dotenvx") && /['\r\n]/.test(value))
    return {
      message: `${name} holds a $ beside a quote or a line break, so dotenvx expands it.`,
      hint: NO_DOLLAR,
    };
  return undefined;
}

function warningFor(
  variable: Variable,
  text: string,
  { expanding, literal }: DotenvLoaders,
): Spelling["warning"] {
  const { name, value, path, expand, isSecret } = variable;
  const [expands, doesNot] = [expanding[0], literal[0]];
  if (expands === undefined) {
    const message = `${name} holds a $, and it is not known what loads ${path}. dotenv and Node read the value whole, but Next, Vite and Bun do not.`;
    return doesNot === undefined && text !== value ? { message, hint: NO_DOLLAR } : undefined;
  }
  if (doesNot !== undefined && text !== value) {
    const message = `${name} holds a $, which is written as \\$ for ${expands}. If ${doesNot} loads ${path} too, it reads the backslash.`;
    return { message, hint: NO_DOLLAR };
  }
  if (expand !== undefined) return undefined;
  if (isSecret && /(?<!\\)\$[\w{]/.test(text))
    return {
      message: `The secret ${name} names another variable of ${path}, which ${expands} puts in its place.`,
      hint: SAY_WHICH,
    };
  const message = `${name} holds what looks like a reference to a variable that ${path} does not have. It is written as text.`;
  return /\\\$\{[A-Z]/.test(text) ? { message, hint: SAY_WHICH } : undefined;
}

/** The spelling that the project's loader reads as the value. */
export function spell(context: Context, variable: Variable): Spelling {
  const { value, path, expand } = variable;
  if (expand || !AT_RISK.test(value)) return { text: value };
  const loaders = loadersOf(context, path);
  const text = escaped(context, variable);
  const warning = unavoidable(variable, loaders) ?? warningFor(variable, text, loaders);
  return { text: loaders.expanding.length > 0 ? text : value, warning };
}

/** For a value that stays as the file has it, which may be from before the project had its loader. */
export function warningForPresent(context: Context, variable: Variable): Spelling["warning"] {
  const { name, value, path, inFile } = variable;
  const names = [...value.matchAll(/(?<!\\)\$(\w+)/g)].map(([, bare = ""]) => bare);
  // A name in capitals is likely a variable of the environment.
  const isCut = names.some((bare) => !Object.hasOwn(inFile, bare) && !/^[A-Z][A-Z\d_]+$/.test(bare));
  const [expands] = isCut ? loadersOf(context, path).expanding : [];
  if (expands === undefined) return undefined;
  return {
    message: `${name} in ${path} holds a $, which ${expands} takes for a reference.`,
    hint: "If it is a part of the value, write it as \\$.",
  };
}
