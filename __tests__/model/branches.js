// Two branches in real git, and their merge.
import assert from "node:assert/strict";
import { formatOf } from "./formats.js";

const STATE = ".recipe/state.json";

async function playOn(model, project, commands, applied) {
  model.applied = new Set(applied);
  for (const command of commands) await command.run(model, project);
  project.commit();
  return model.applied;
}

/** Git merges lines, which can leave a file broken, or with one thing in it twice. A person would mend that. */
function isSound(project, before) {
  const countIn = (text = "", line) => text.split("\n").filter((other) => other.trim() === line).length;
  return Object.entries(project.files()).every(([path, text]) => {
    try {
      if (!path.endsWith("/")) formatOf(path).read(text.replace(/^x /, ""));
    } catch {
      return false;
    }
    const lines = text.split("\n").map((line) => line.trim());
    return lines.every((line) => before.some((files) => countIn(text, line) <= countIn(files[path], line)));
  });
}

/** False if the merge needs a person: git cannot merge the user's files, or the states truly disagree. */
async function merge(project, before) {
  project.git("merge", "--no-commit", "--no-ff", "other");
  const unmerged = project.git("diff", "--name-only", "--diff-filter=U").split("\n").filter(Boolean);
  if (unmerged.some((path) => path !== STATE) || !isSound(project, before)) return false;
  // One side has deleted the state, which git leaves to a person too.
  if (unmerged.length > 0 && !project.stateText().includes("<<<<<<<")) return false;
  const [error] = await project.resolveState();
  if (error) assert.match(error.message, /^The two sides of a git merge disagree.*\n {2}\S+.*: /);
  return !error;
}

export async function branchAndMerge(model, project, theirCommands, ourCommands) {
  const base = model.applied;
  project.commit();
  project.git("checkout", "-B", "other");
  const theirs = await playOn(model, project, theirCommands, base);
  const before = [project.files()];
  project.git("checkout", "main");
  // Git does not know empty folders, so those of the other branch would stay.
  project.git("clean", "--force", "-d");
  model.noteBranching();
  const ours = await playOn(model, project, ourCommands, base);
  before.push(project.files());
  model.noteBranching();
  if (!(await merge(project, before))) {
    project.git("reset", "--hard");
    return;
  }
  project.commit();
  const isKept = (id) => !base.has(id) || (ours.has(id) && theirs.has(id));
  model.applied = new Set([...ours, ...theirs].filter(isKept));
  model.checkMergedState(project);
}
