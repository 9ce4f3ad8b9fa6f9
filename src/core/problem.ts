export interface Position {
  file: string;
  line?: number;
  column?: number;
}

/** An error or a warning, as plain data. */
export interface Problem extends Partial<Position> {
  message: string;
  /** The way out. */
  hint?: string;
  /** The source lines around the position. */
  frame?: string;
}

export interface ErrorDetails extends Omit<Problem, "message"> {
  /** The request may succeed if it is made again. The engine reads the object before it retries. */
  transient?: boolean;
}

/** An error that is the user's to mend, shown with its position and hint and no stack trace. */
export class RecipeError extends Error {
  override name = "RecipeError";
  readonly details: ErrorDetails;

  constructor(message: string, details: ErrorDetails = {}) {
    super(message);
    this.details = details;
  }
}

/** It goes by the name, because a package of resources may bring its own copy of the class. */
export function isRecipeError(error: unknown): error is RecipeError {
  return fieldOf(error, "name") === "RecipeError";
}

export function fieldOf(value: unknown, name: string): unknown {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>)[name] : undefined;
}

export function messageOf(error: unknown): string {
  const message = fieldOf(error, "message");
  return typeof message === "string" ? message : String(error);
}

export function positionOf({ file, line, column }: Partial<Position> = {}): Partial<Position> {
  return file === undefined ? {} : { file, line, column };
}

export function describePosition({ file, line, column }: Partial<Position> = {}): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

const systemHints: Record<string, string> = {
  ENOSPC: "The disk is full. Free some space and run again.",
  EDQUOT: "Your disk quota is used up. Free some space and run again.",
  EACCES: "Check the permissions of that file and its folder.",
  EPERM: "Check the permissions of that file and its folder, and close any program that has it open.",
  EBUSY: "Close the program that has it open, and run again.",
  EROFS: "The file system is read-only.",
};

/** An error's own position wins over `at`, the place of the element that led to it. */
export function toProblem(error: unknown, at?: Partial<Position>): Problem {
  if (isRecipeError(error)) {
    const { transient, ...details } = error.details;
    return { message: error.message, ...(details.file ? {} : positionOf(at)), ...details };
  }
  return { message: messageOf(error), ...positionOf(at), hint: systemHints[String(fieldOf(error, "code"))] };
}

export function lineAndColumn(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split("\n");
  return { line: lines.length, column: (lines.at(-1) ?? "").length + 1 };
}
