import { killedAfterCommit, killedMidway } from "./crashes.js";
import { everyEdit } from "./every-edit.js";
import { gatsby } from "./gatsby.js";
import { killedCreating, services } from "./services.js";
import { twoRecipes } from "./two-recipes.js";

/**
 * What a release is made to do, by the name of the fixture. A value that changes from one version of a recipe to the
 * next holds "rev1", then "rev2". The test updates it to "rev3", and expects that very change in files and on servers.
 *
 * - `files`, `modes`: the project at the start. `prepare(site, run)` fills the servers.
 * - `steps`: each writes the files of `write`, and runs `command`. The last may be killed: by `killWhen(project)` at
 *   the first write to the disk that leaves the project so, or by `killAfter` once a server has served that request.
 * - `recipes`: those that are applied at the end.
 * - `env`, `secrets`: the variables of every run, and the values that must never be committed.
 * - `npm`: whether a stand-in package manager installs.
 * - `privateOriginals`: what `destroy` leaves without `.recipe/local`. In the starting file at `path`, or else on
 *   the servers, `stays` stands in place of `original`; or the file has the fields of `entry`. A warning holds `warning`.
 */
export const scenarios = {
  "every-edit": everyEdit,
  gatsby,
  "two-recipes": twoRecipes,
  services,
  "killed-midway": killedMidway,
  "killed-after-commit": killedAfterCommit,
  "killed-creating": killedCreating,
};
