import { type Command, InvalidArgumentError, Option } from "commander";
import { PACKAGE_MANAGERS } from "../core/package-managers.js";
import type { Choices } from "../engine/request.js";

export interface Flags extends Choices {
  cwd?: string;
  yes?: boolean;
  input?: string[];
  inputs?: string;
  json?: boolean;
  plain?: boolean;
  install: boolean;
  verbose?: boolean;
  profile?: boolean;
  watch?: boolean;
  review?: boolean;
}

export interface NewFlags extends Flags {
  from?: string;
  param?: string[];
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function folder(value: string): string {
  if (value === "") throw new InvalidArgumentError("It is empty.");
  return value;
}

export function withOutputFlags(command: Command): Command {
  return command
    .option("--cwd <dir>", "the project's root", folder)
    .option("--json", "print one JSON document, and ask nothing")
    .option("--plain", "line by line, with no colour or redrawing");
}

export function withInstanceFlag(command: Command): Command {
  return command.option("--as <name>", "this instance of the recipe");
}

export function withRecipeFlags(command: Command): Command {
  return withInstanceFlag(command).option("--moved-from <recipe>", "take over the record of its former name");
}

export function withRunFlags(command: Command): Command {
  return withOutputFlags(command)
    .option("-y, --yes", "take the defaults, and apply without asking")
    .option("-i, --input <name=value>", "answer a question (repeatable)", collect)
    .option("--inputs <file>", "answers from a JSON, YAML or dotenv file")
    .option("--no-install", "edit package.json, but install nothing")
    .addOption(new Option("--package-manager <name>", "install with this one").choices(PACKAGE_MANAGERS))
    .addOption(
      new Option("--on-conflict <how>", "when you changed it too").choices([
        "ask",
        "keep",
        "overwrite",
        "fail",
      ]),
    )
    .option("--only <address>", "just this address or glob (repeatable)", collect)
    .option("--skip <address>", "all but this address or glob (repeatable)", collect)
    .option("--forget <address>", "drop a record, leaving the thing itself", collect)
    .option("--allow-remote-delete", "let the run delete remote content")
    .option("--trust", "run the code of a recipe from outside")
    .option("--verbose", "show whole diffs, and what is unchanged")
    .option("--profile", "show where the time went");
}
