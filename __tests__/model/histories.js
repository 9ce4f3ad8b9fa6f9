import fc from "fast-check";
import { commandsFor, destroyRecipe } from "./commands.js";
import { FILES } from "./elements.js";
import { Expectations } from "./expectations.js";
import { foundIn, pathsOf } from "./found.js";
import { ModelProject } from "./project.js";
import { elementsIn, RECIPE_FILES, RECIPES } from "./recipes.js";

const history = fc.subarray(FILES, { minLength: 1, maxLength: 2 }).chain((files) =>
  fc.record({
    files: fc.constant(files),
    found: foundIn(files),
    elements: fc.tuple(...RECIPE_FILES.map(() => elementsIn(files))),
    commands: fc.commands(commandsFor(files), { maxCommands: 14, size: "max" }),
    destroyOrder: fc.shuffledSubarray(RECIPES, { minLength: RECIPES.length }),
  }),
);

async function play({ files, found, elements, commands, destroyOrder }) {
  const project = new ModelProject(found, elements);
  const model = new Expectations(project.files(), pathsOf(files));
  try {
    await fc.asyncModelRun(() => ({ model, real: project }), commands);
    for (const name of destroyOrder) await destroyRecipe(model, project, name);
    model.checkNothingIsLeft(project);
  } catch (error) {
    error.message += `\n\n${project.log.join("\n")}`;
    throw error;
  } finally {
    project.remove(".");
  }
}

/** Random histories of two recipes and two instances in one project, each of which ends with every recipe destroyed. */
export const historiesKeepTheGuarantees = fc.asyncProperty(history, play);
