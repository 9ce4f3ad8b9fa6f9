import { NPMScript, Requires } from "mdx-recipe";
import { Packages } from "../shared/packages.jsx";
import { useFacts, useTakeOver } from "../shared/project.jsx";
import { Script } from "../shared/scripts.jsx";

/** A call of Jest, by its name or through Node, up to the next command. */
const CALL = /(?<=^|&& |\w=\S+ )(?:(?:(?:npx|yarn|pnpm|pnpm exec) )?jest|node ([^&|;]*?)\S*\/jest(?:\.js)?)(?= |$)([^&|;]*?)(?= *(?:[&|;]|$))/g;
const CONFIG = / (?:--config|-c)[ =](\S+)/;
const FLAGS = {
  "--watch": "",
  "--watchAll": "",
  "--ci": "",
  "--colors": "",
  "--forceExit": "",
  "--detectOpenHandles": "",
  "--coverage": "--coverage",
  "--silent": "--silent",
  "--passWithNoTests": "--passWithNoTests",
  "--verbose": "--reporter=verbose",
  "--bail": "--bail=1",
  "--runInBand": "--no-file-parallelism",
  "-i": "--no-file-parallelism",
  "--updateSnapshot": "--update",
  "-u": "--update",
};

const callsIn = (command) => [...command.matchAll(CALL)];

/** The name of the Vitest config that takes the place of one which a script names: `jest-e2e.json` gives `vitest.e2e.config.mjs`. */
export function successorOf(file, { moduleType }) {
  const kind = file.replace(/^.*\//, "").replace(/\.\w+$/, "").replaceAll(/jest|config/g, "").replaceAll(/^\W+|\W+$/g, "");
  return `vitest.${kind && `${kind}.`}config.${moduleType === "module" ? "js" : "mjs"}`;
}

export function configsInScripts({ scripts }) {
  const named = Object.values(scripts).flatMap(callsIn).flatMap(([, , args]) => CONFIG.exec(args)?.[1].replace(/^\.\//, "") ?? []);
  return [...new Set(named)];
}

function translate(command, project) {
  const unknown = [];
  const translated = command.replaceAll(CALL, (call, ofNode = "", args) => {
    const config = CONFIG.exec(args)?.[1];
    const words = args.replace(CONFIG, "").split(" ").filter(Boolean);
    unknown.push(...words.filter((word) => word.startsWith("-") && !(word in FLAGS)));
    const mode = /--watch/.test(args) ? "watch" : "run";
    const flags = [/--inspect\S*/.exec(ofNode)?.[0], ...words.map((word) => FLAGS[word] ?? word)];
    return ["vitest", mode, config && `--config ${successorOf(config, project)}`, ...flags].filter(Boolean).join(" ");
  });
  return { translated, unknown };
}

function Translated({ name, command }) {
  const { translated, unknown } = translate(command, useFacts());
  return (
    <>
      <Requires that={unknown.length === 0 && translated !== command}>
        <p>The script {name} runs Jest in a way that this recipe cannot translate: <code>{command}</code>.</p>
        <p>Simplify or remove it, and run the recipe again.</p>
      </Requires>
      {translated.includes("--coverage") && <Packages names="@vitest/coverage-v8" />}
      <NPMScript name={name} command={translated} owner={useTakeOver()} />
    </>
  );
}

export function Scripts() {
  const ofJest = Object.entries(useFacts().scripts).filter(([, command]) => /(?:^|[ /])jest(?:\.js)?(?: |$)/.test(command));
  if (ofJest.length === 0) return <Script names="test test:vitest" command="vitest run" />;
  return ofJest.map(([name, command]) => <Translated key={name} name={name} command={command} />);
}
