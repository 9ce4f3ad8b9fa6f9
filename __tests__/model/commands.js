// What a team does to a project, as fast-check commands. Each checks the invariants that it can break.
import assert from "node:assert/strict";
import fc from "fast-check";
import { branchAndMerge } from "./branches.js";
import { formatOf } from "./formats.js";
import { placesOf } from "./found.js";
import { elementsIn, RECIPES, rivalsAmong } from "./recipes.js";
import { isFairRefusal } from "./refusals.js";

const idOf = (name) => `./${name}`;
const usersWords = (project) =>
  new Set(
    Object.values(project.files())
      .join("\n")
      .match(/\b(?:user|MINE)\d+/g),
  );

function command(label, run) {
  return { check: () => true, run, toString: () => label };
}

function assertNoFault(model, { errors }) {
  for (const { message } of errors) assert.ok(isFairRefusal(message, model), `It is refused: ${message}`);
}

async function plansClean(project, name) {
  return (await project.perform("plan", name)).status === "clean";
}

/** Where two recipes give one address different values, the loser's may be in the file only by chance. */
async function isContent(project, name) {
  const { status, warnings, changes } = await project.perform("plan", name);
  const hasYielded = changes.some(
    ({ note }) => /so it stays|kept as it is/.test(note) && !note.startsWith("you changed"),
  );
  return (
    status === "clean" && !hasYielded && !warnings.some(({ message }) => message.includes("in another way"))
  );
}

/** Applies, and keeps the model's history in step. Only a run may overwrite a word of the user's. */
async function change(model, project, mode, name, options) {
  const entry = { snapshot: project.snapshot(), applied: new Set(model.applied) };
  const [words, runs] = [usersWords(project), project.historyLength()];
  let report = await project.perform(mode, name, options);
  if (report.status === "conflict") {
    for (const { title } of report.changes.filter(({ action }) => action === "conflict"))
      assert.ok(
        model.touched.has(title) || model.isClone || model.hasBranched,
        `${title} is a conflict, and nobody changed it.`,
      );
    report = await project.perform(mode, name, { ...options, onConflict: "keep" });
  }
  assertNoFault(model, report);
  model.noteWhatWasLeft(report);
  if (project.historyLength() > runs) model.history.push(entry);
  const remaining = usersWords(project);
  for (const word of [...words].filter((before) => !remaining.has(before))) {
    // Undoing the command that brought a word back takes it away again.
    const mayOverwrite =
      mode === "apply" || (mode === "undo" && (model.restored.has(word) || word.startsWith("user")));
    assert.ok(mayOverwrite, `${word} is lost.`);
    const isFlagged = report.changes.some(({ replacesYours }) => replacesYours);
    assert.ok(mode !== "apply" || isFlagged, `${word} is replaced, and the plan did not say so.`);
  }
  for (const word of remaining) if (!words.has(word)) model.restored.add(word);
  return report;
}

function run(name, { word, only, onConflict = "overwrite" } = {}) {
  return command(`run ${name} ${word ?? ""} ${only ?? ""} ${onConflict}`, async (model, project) => {
    const options = { inputs: { word }, only: only && [only], onConflict };
    const plan = await project.perform("plan", name, options);
    const report = await change(model, project, "apply", name, options);
    assert.deepEqual(report.changes, plan.changes, "The run differs from its plan.");
    if (report.status === "failed") return;
    model.applied.add(idOf(name));
    model.checkState(project);
    if (!only) assert.ok(await plansClean(project, name), "A second run would change something.");
  });
}

/** The files of a recipe's that the user deleted, and where an edit has since made another file. */
async function deletedByUser(model, project, name) {
  const { changes } = await project.perform("plan", name);
  const isDeleted = ({ type, title, note }) =>
    type === "File" && title in model.deleted && note?.startsWith("you changed it");
  return changes.filter(isDeleted).map(({ address }) => address);
}

export async function destroyRecipe(model, project, name, only) {
  if (!project.stateText()?.includes(`"${idOf(name)}"`)) return;
  const others = RECIPES.filter((other) => other !== name && model.applied.has(idOf(other)));
  const content = [];
  // A recipe's rival edits cancel out in its plan only while their records are of one run, which a merge can end.
  const isSteady = (other) => !model.hasBranched || rivalsAmong(project.elementsOf(other)).length === 0;
  for (const other of others.filter(isSteady)) if (await isContent(project, other)) content.push(other);
  const goneAlready = [];
  for (const other of content) goneAlready.push(...(await deletedByUser(model, project, other)));
  const report = await change(model, project, "destroy", name, { only: only && [only] });
  if (only && report.status === "failed") return;
  assert.equal(report.status, "applied");
  if (!only || !project.stateText()?.includes(idOf(name))) model.applied.delete(idOf(name));
  model.checkState(project);
  for (const other of content) {
    // A resource that the other recipe has dropped may only now be free to go. Such a removal has no step.
    const { changes } = await project.perform("plan", other);
    const { resources } = JSON.parse(project.stateText());
    const owned = changes.filter(({ address }) => resources[address]?.recipes.includes(idOf(other)));
    // With a dropped <File> go the lines in it, which are then made again.
    const isDropped = (path) =>
      changes.some(
        ({ type, title, action, step }) =>
          type === "File" && title === path && action === "delete" && step === 0,
      );
    const lost = owned.filter(
      ({ address, action, step, title }) =>
        action !== "none" && step > 0 && !goneAlready.includes(address) && !isDropped(title),
    );
    assert.deepEqual(lost, [], `${other} has lost something.`);
  }
}

const undo = command("undo", async (model, project) => {
  const last = model.history.pop();
  const report = await change(model, project, "undo");
  assert.equal(report.status, last ? "applied" : "clean");
  if (!last) return;
  model.applied = last.applied ?? model.recordedIn(project);
  if (!last.applied) model.checkMergedState(project);
  model.checkState(project);
  if (last.snapshot) assert.deepEqual(project.snapshot(), last.snapshot, "The undo is not exact.");
});

const clone = command("clone", (model, project) => {
  project.moveToClone();
  Object.assign(model, { history: [], isClone: true });
});

/** The user finds their file wherever it has been moved to. `file` is its first path. */
function byHand(label, file, edit) {
  return command(`${label} ${file}`, async (model, project) => {
    const places = placesOf(file);
    const path = places.find((place) => /user\d/.test(project.read(place))) ?? file;
    const text = project.read(path);
    if (text === undefined) return;
    await edit(text, model, project, path);
    if (project.read(path) === text) return;
    project.log.push(`${label} ${path} = ${JSON.stringify(project.read(path))}`);
    for (const place of places) model.noteUserEdit(place);
  });
}

function editOwnPart(file) {
  return byHand("edit their own part of", file, (text, model, project, path) => {
    if (!/user\d+/.test(text)) return;
    const word = `user${++model.userEdits}`;
    project.write(path, text.replace(/user\d+/, word));
    model.pristine[file] &&= model.pristine[file].replace(/user\d+/, word);
  });
}

function override(file, choice) {
  return byHand(`override value ${choice} in`, file, (text, model, project, path) => {
    const values = [...text.matchAll(/\br_(?:one|two|y|default|given|first)\b/g)];
    const value = values[choice % values.length];
    if (!value) return;
    const word = `MINE${++model.userEdits}`;
    project.write(path, text.slice(0, value.index) + word + text.slice(value.index + value[0].length));
    model.overridden.add(file);
  });
}

function remove(file) {
  return byHand("delete", file, (_text, model, project, path) => {
    project.remove(path);
    model.deleted[file] ??= model.pristine[file];
    delete model.pristine[file];
  });
}

function format(file) {
  return byHand("format", file, async (text, model, project, path) => {
    const content = [];
    for (const name of RECIPES)
      if (model.applied.has(idOf(name)) && (await isContent(project, name))) content.push(name);
    project.write(path, formatOf(path).format(text));
    model.formatted.add(file);
    for (const name of content) assert.ok(await plansClean(project, name), "A formatter's pass is a change.");
  });
}

export function commandsFor(files) {
  const name = fc.constantFrom(...RECIPES);
  const path = fc.constantFrom(...files);
  const only = fc.constantFrom(
    "JsonValue",
    "NPMScript",
    "Text",
    "File",
    "JsImport",
    "JsConfig",
    "YamlValue",
    "Css",
    "Replace",
    "Move",
  );
  const fullRun = fc
    .tuple(
      name,
      fc.constantFrom(undefined, "r_given", "r_y"),
      fc.constantFrom("overwrite", "overwrite", "keep"),
    )
    .map(([recipe, word, onConflict]) => run(recipe, { word, onConflict }));
  const rewrite = fc.tuple(name, elementsIn(files)).map(([recipe, elements]) =>
    command(`rewrite ${recipe} ${JSON.stringify(elements)}`, async (model, project) => {
      project.declare(recipe, elements);
      await run(recipe).run(model, project);
    }),
  );
  const destroy = (narrowing) =>
    fc
      .tuple(name, narrowing)
      .map(([recipe, type]) =>
        command(`destroy ${recipe} ${type ?? ""}`, (model, project) =>
          destroyRecipe(model, project, recipe, type),
        ),
      );
  const whole = fc.constant(undefined);
  const onBranch = fc.array(fc.oneof(fullRun, fullRun, rewrite, destroy(whole)), {
    minLength: 1,
    maxLength: 2,
  });
  const branches = fc
    .tuple(onBranch, onBranch)
    .map(([theirs, ours]) =>
      command(`branch [${theirs}] and merge into [${ours}]`, (model, project) =>
        branchAndMerge(model, project, theirs, ours),
      ),
    );
  // A command that is listed several times comes up more often.
  return [
    ...Array(5).fill(fullRun),
    ...Array(3).fill(rewrite),
    ...Array(2).fill(destroy(whole)),
    ...Array(2).fill(fc.constant(undo)),
    ...Array(2).fill(branches),
    fc.oneof(
      fc.tuple(name, only).map(([recipe, type]) => run(recipe, { only: type })),
      destroy(only),
    ),
    path.map(editOwnPart),
    fc.tuple(path, fc.nat(5)).map(([file, choice]) => override(file, choice)),
    fc.oneof(path.map(remove), path.map(format), fc.constant(clone)),
  ];
}
