// The recipes that judge code. Each must pass on the starter, and catch a fault in the framework's own kind of file.
import { demand } from "../trial.js";

const TYPE_ERROR = 'const count: number = "text";';
const LINT_ERROR = "var unused: number = 1;\nif (true) {\n  debugger;\n}";

/** A script as a file of the starter's kind. */
function inComponent(extension, script, isTyped) {
  const lang = isTyped ? ' lang="ts"' : "";
  if (extension === "vue")
    return `<script setup${lang}>\n${script}\n</script>\n\n<template><p>Hi</p></template>\n`;
  if (extension === "svelte") return `<script${lang}>\n${script}\n</script>\n\n<p>Hi</p>\n`;
  return `${script}\n${extension.endsWith("x") ? "export const View = () => <p>Hi</p>;" : ""}\n`;
}

const ANGULAR_TEMPLATE = `import { Component } from "@angular/core";

@Component({ selector: "app-planted", template: "<p>{{ missing == 1 }}</p>" })
export class Planted {}
`;

export const typescript = {
  async prove(trial) {
    const { extension, name } = trial.starter;
    const script = ["typecheck", "type-check", "check"].find((key) => key in trial.scripts);
    await trial.passes(script);
    demand((await trial.status()) === "", `The check writes files:\n${await trial.status()}`);
    const typed = extension.replace("js", "ts");
    const fault = name === "angular" ? ANGULAR_TEMPLATE : inComponent(typed, TYPE_ERROR, true);
    await trial.catches(script, { [trial.planted(typed)]: fault }, "PlantedFault");
  },
};

export function lintFault(trial) {
  const { extension, name } = trial.starter;
  if (name === "angular") return { [trial.planted()]: ANGULAR_TEMPLATE };
  // Next's own rules are about React, and not about plain scripts.
  if (name.startsWith("next"))
    return { [trial.planted()]: "export const List = () => [1].map((one) => <p>{one}</p>);\n" };
  const isTyped = trial.app.has("tsconfig.json");
  const script = `${isTyped ? LINT_ERROR : LINT_ERROR.replace(": number", "")}\n${isTyped && extension !== "tsx" ? "const loose: any = 1;" : ""}`;
  return { [trial.planted()]: inComponent(extension, script, isTyped) };
}

export const eslint = {
  async prove(trial) {
    const script = trial.scriptFor(/\beslint\b|next lint/);
    // The starter has been built by now, so this also shows that the build's output is not linted.
    if (!trial.starter.failing.includes(script)) await trial.passes(script);
    await trial.catches(script, lintFault(trial), "PlantedFault");
  },
};

export const prettier = {
  async prove(trial) {
    await trial.passes("format");
    await trial.passes("format:check");
    demand(!(await trial.status()).includes(".recipe"), "The state file was formatted.");
    const fault = inComponent(trial.starter.extension, "let   a=1", false);
    await trial.catches("format:check", { [trial.planted()]: fault }, "PlantedFault");
  },
};

export const biome = {
  async prove(trial) {
    await trial.passes("format");
    await trial.passes("format:check");
    demand(!(await trial.status()).includes(".recipe"), "The state file was formatted.");
    await trial.catches("format:check", { [trial.planted()]: "let   a=1" }, "PlantedFault");
    // A starter may break Biome's rules as it comes, so the fault is known by its rule.
    await trial.catches(trial.scriptFor(/^biome lint/), { [trial.planted()]: "debugger;\n" }, "noDebugger");
  },
};

export const knip = {
  async prove(trial) {
    const { output } = await trial.run(trial.starter.manager, "run", "knip");
    demand(
      !/\b(?:main|App|app|layout|page)\.\w+ *$/m.test(output),
      `Knip takes the app for unused:\n${output}`,
    );
    const fault = {
      [trial.planted(trial.app.has("tsconfig.json") ? "ts" : "js")]: "export const unused = 1;\n",
    };
    await trial.catches("knip", fault, "PlantedFault");
  },
};
