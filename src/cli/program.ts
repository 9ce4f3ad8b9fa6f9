import { Command, Help } from "commander";
import { version } from "../core/package-info.js";
import {
  collect,
  type Flags,
  type NewFlags,
  withInstanceFlag,
  withOutputFlags,
  withRecipeFlags,
  withRunFlags,
} from "./flags.js";
import { refuseSplitValues } from "./slips.js";

const EXAMPLES = `
Examples:
  recipe run blog
  recipe run ./setup.mdx -y -i title=Hi
  recipe plan --check
  recipe undo
  recipe destroy blog

Exit codes:
  0    done, or a plan was shown
  1    an error
  2    plan --check found changes
  3    it needs you; nothing changed
  130  interrupted`;

const RECIPE = "a path, a built-in's name, a URL, npm:…, github:… or git+…";

const SEVERAL = "[options] [recipe]…";
const MORE = "further recipes, to be planned with it";

const NO_CHECK = ["--no-check", "leave out the recipe's checks of the result"] as const;

const NARROWEST_TABLE = 60;

/** In a narrow terminal a description goes under its term. */
function formatItem(term: string, termWidth: number, description: string, help: Help): string {
  const width = help.helpWidth ?? 80;
  if (width >= NARROWEST_TABLE)
    return Help.prototype.formatItem.call(help, term, termWidth, description, help);
  return `  ${term}\n${help.boxWrap(description, width - 6).replace(/^/gm, "      ")}`;
}

/** Each command's code is loaded only when it runs, so that help is instant. */
export function createProgram(finish: (exitCode: number) => void, writeOut: (text: string) => void): Command {
  const program = new Command("recipe")
    .description("Set up and maintain a project from MDX recipes.")
    .version(version, "-v, --version", "print the version")
    .helpOption("-h, --help", "show help")
    .helpCommand("help [command]", "show a command's help")
    .addHelpText("after", EXAMPLES)
    .configureHelp({
      minWidthToWrap: 20,
      formatItem,
      subcommandTerm: (command) => `${command.name()} ${command.usage().replace("[options]", "").trim()}`,
    })
    .configureOutput({ writeOut, outputError() {} })
    .exitOverride();

  const perform = async (
    command: "run" | "plan" | "undo" | "destroy",
    recipes: string[],
    flags: Flags,
  ): Promise<void> => {
    refuseSplitValues(process.argv.slice(2), recipes);
    finish(
      flags.watch
        ? await (await import("./watch.js")).watch(recipes, flags)
        : await (await import("./perform.js")).perform(command, recipes, flags),
    );
  };
  const add = (name: string, description: string, ...examples: string[]): Command =>
    program
      .command(name)
      .description(description)
      .addHelpText(
        "after",
        `\nExamples:\n${examples.map((example) => `  recipe ${name} ${example}`.trimEnd()).join("\n")}`,
      );

  withRunFlags(
    withRecipeFlags(
      add(
        "run",
        "plan, ask, confirm and apply",
        "blog",
        "typescript eslint prettier",
        "./setup.mdx -y -i title=Hi",
        "./component.mdx --as Card",
      ),
    )
      .argument("[recipe]", RECIPE)
      .argument("[more...]", MORE)
      .usage(SEVERAL),
  )
    .option(...NO_CHECK)
    .option("--review", "open the review, even with nothing to change")
    .action((first: string | undefined, more: string[], flags: Flags) =>
      perform("run", [first ?? [], more].flat(), flags),
    );
  withRunFlags(
    withRecipeFlags(add("plan", "show what a run would change", "blog", "--check", "./setup.mdx --watch"))
      .argument("[recipe]", RECIPE)
      .argument("[more...]", MORE)
      .usage(SEVERAL),
  )
    .option("--check", "exit 2 if a run would change something")
    .option(...NO_CHECK)
    .option("--watch", "plan again whenever the recipe changes")
    .action((first: string | undefined, more: string[], flags: Flags) =>
      perform("plan", [first ?? [], more].flat(), flags),
    );
  withRunFlags(add("undo", "revert the last run", "", "--yes")).action((flags: Flags) =>
    perform("undo", [], flags),
  );
  withRunFlags(
    withInstanceFlag(
      add("destroy", "take a recipe out of the project", "blog", "./component.mdx --as Card"),
    ).argument("<recipe>", "as `recipe list` names it"),
  ).action((recipe: string, flags: Flags) => perform("destroy", [recipe], flags));
  withOutputFlags(add("list", "show built-in and applied recipes", "", "--json")).action(
    async (flags: Flags) => finish(await (await import("./list.js")).list(flags)),
  );
  withOutputFlags(
    add("validate", "check recipes, with no answers", "recipes/*.mdx").argument("<recipe...>", RECIPE),
  )
    .option("--trust", "run the code of a recipe from outside")
    .action(async (recipes: string[], flags: Flags) =>
      finish(await (await import("./validate.js")).validate(recipes, flags)),
    );
  withOutputFlags(
    add(
      "new",
      "write a starter recipe, or record one",
      "setup",
      "setup --from HEAD",
      "setup --from main..lint",
    ).argument("<name>", "the file to write"),
  )
    .option("--from <rev>", "record the change since this git revision, or in a range A..B")
    .option("--param <name=text>", "make this text a question (repeatable)", collect)
    .option("--only <path>", "record just this path or glob (repeatable)", collect)
    .option("--skip <path>", "record all but this path or glob (repeatable)", collect)
    .action(async (name: string, flags: NewFlags) =>
      finish(await (await import("./new.js")).writeRecipe(name, flags)),
    );
  add("completion", "print a completion script", "bash >> ~/.bashrc")
    .argument("<shell>", "bash, zsh or fish")
    .action(async (shell: string) => {
      writeOut((await import("./completion.js")).completionScript(shell, program));
      finish(0);
    });
  return program;
}
