import type { Command, Option } from "commander";
import { PACKAGE_MANAGERS } from "../core/package-managers.js";
import { RecipeError } from "../core/problem.js";
import { builtInNames } from "../recipe/source/built-in.js";

const TAKES_RECIPE = ["run", "plan", "destroy", "validate"];
const SHELLS = "bash zsh fish";
const CONFLICT_CHOICES = "ask keep overwrite fail";

function flagsOf(command: Command): string {
  return [...command.options.map(({ long }) => long), "--help"].join(" ");
}

function namesOf(commands: readonly Command[]): string {
  return commands.map((command) => command.name()).join(" ");
}

function bash(commands: readonly Command[], recipes: string): string {
  return `_recipe() {
  local word=\${COMP_WORDS[COMP_CWORD]} words=
  if [[ $COMP_CWORD -eq 1 ]]; then words="${namesOf(commands)} --help --version"
  elif [[ \${COMP_WORDS[COMP_CWORD-1]} == --on-conflict ]]; then words="${CONFLICT_CHOICES}"
  elif [[ \${COMP_WORDS[COMP_CWORD-1]} == --package-manager ]]; then words="${PACKAGE_MANAGERS.join(" ")}"
  elif [[ \${COMP_WORDS[COMP_CWORD-1]} == @(--cwd|--inputs) ]]; then words=
  elif [[ $word == -* ]]; then
    case \${COMP_WORDS[1]} in
${commands.map((command) => `      ${command.name()}) words="${flagsOf(command)}" ;;`).join("\n")}
    esac
  else
    case \${COMP_WORDS[1]} in
      ${TAKES_RECIPE.join("|")}) words="${recipes} $(compgen -f -X '!*.mdx' -- "$word")" ;;
      completion) words="${SHELLS}" ;;
    esac
  fi
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _recipe recipe
`;
}

function zsh(commands: readonly Command[], recipes: string): string {
  return `#compdef recipe
_recipe() {
  if (( CURRENT == 2 )); then compadd -- ${namesOf(commands)} --help --version
  elif [[ $words[CURRENT-1] == --on-conflict ]]; then compadd ${CONFLICT_CHOICES}
  elif [[ $words[CURRENT-1] == --package-manager ]]; then compadd ${PACKAGE_MANAGERS.join(" ")}
  elif [[ $words[CURRENT-1] == (--cwd|--inputs) ]]; then _files
  elif [[ $PREFIX == -* ]]; then
    case $words[2] in
${commands.map((command) => `      ${command.name()}) compadd -- ${flagsOf(command)} ;;`).join("\n")}
    esac
  else
    case $words[2] in
      ${TAKES_RECIPE.join("|")}) compadd ${recipes}; _files -g '*.mdx' ;;
      completion) compadd ${SHELLS} ;;
    esac
  fi
}
compdef _recipe recipe
`;
}

function fishOption({ long = "", required, argChoices, description }: Option): string {
  const words = [`-l ${long.slice(2)}`];
  if (argChoices) words.push(`-x -a "${argChoices.join(" ")}"`);
  else if (required) words.push("-r");
  return `${words.join(" ")} -d "${description}"`;
}

function fish(commands: readonly Command[], recipes: string): string {
  const after = (names: string): string => `complete -c recipe -n "__fish_seen_subcommand_from ${names}"`;
  const lines = commands.flatMap((command) => [
    `complete -c recipe -f -n __fish_use_subcommand -a ${command.name()} -d "${command.description()}"`,
    ...command.options.map((option) => `${after(command.name())} ${fishOption(option)}`),
  ]);
  return `${[...lines, `${after(TAKES_RECIPE.join(" "))} -a "${recipes}"`, `${after("completion")} -f -a "${SHELLS}"`].join("\n")}\n`;
}

export function completionScript(shell: string, program: Command): string {
  const write = new Map(Object.entries({ bash, zsh, fish })).get(shell);
  if (!write)
    throw new RecipeError(`There is no completion for "${shell}".`, { hint: "Choose bash, zsh or fish." });
  return write(program.commands, builtInNames().join(" "));
}
