import { type DotenvLoaders, dotenvLoaders } from "../../edit.js";
import type { Context } from "../../provider.js";

/** A `$` that an expanding loader would not pass on as it stands. */
const AT_RISK = /\$[\w{$]|\\\$/;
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
  inFile: Record<string, string>;
}

function escaped(context: Context, { name, value, path, expand, inFile }: Variable): string {
  if (expand) return value;
  const declared = context.declaredEdits<{ name: string }>("EnvVar").filter(({ file }) => file === path);
  const others = new Set([...Object.keys(inFile), ...declared.map(({ props }) => props.name)]);
  others.delete(name);
  return value.replace(DOLLAR, (whole, braced?: string, bare?: string) =>
    expand === undefined && others.has(braced ?? bare ?? "") ? whole : whole.replaceAll("$", "\\$"),
  );
}

function loadersOf(context: Context, path: string): DotenvLoaders {
  const declared = context.declaredEdits<{ name: string }>("NPMPackage");
  return dotenvLoaders(context.readFile, path, (manifest) =>
    declared.filter(({ file }) => file === manifest).map(({ props }) => props.name),
  );
}

/** The spelling that the project's loader reads as the value. */
export function spell(context: Context, variable: Variable): Spelling {
  const { name, value, path, expand } = variable;
  const text = AT_RISK.test(value) ? escaped(context, variable) : value;
  if (text === value) return { text };
  const {
    expanding: [expands],
    literal: [doesNot],
  } = loadersOf(context, path);
  const hint = "A value with no $ is read alike by every loader.";
  if (expands === undefined) {
    const message = `${name} holds a $, and it is not known what loads ${path}. dotenv and Node read the value whole, but Next, Vite and Bun do not.`;
    return { text: value, warning: doesNot === undefined ? { message, hint } : undefined };
  }
  if (doesNot !== undefined) {
    const message = `${name} holds a $, which is written as \\$ for ${expands}. If ${doesNot} loads ${path} too, it reads the backslash.`;
    return { text, warning: { message, hint } };
  }
  if (expand !== undefined || !/\\\$\{[A-Z]/.test(text)) return { text };
  const message = `${name} holds what looks like a reference to a variable that ${path} does not have. It is written as text.`;
  return { text, warning: { message, hint: "Say which is meant, with the prop expand or expand={false}." } };
}
