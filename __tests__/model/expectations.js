import assert from "node:assert/strict";
import { formatOf } from "./formats.js";
import { placesOf } from "./found.js";

/** What the project must be like, as far as that can be known without doing the product's work again. */
export class Expectations {
  /** The recipes that are applied, by their names in the state. */
  applied = new Set();
  /** For each run that can be undone: the project, and `applied`, before it. */
  history = [];
  formatted = new Set();
  /** Files in which the user changed what a recipe wrote. */
  overridden = new Set();
  /** Words of the user's that a command has put back. */
  restored = new Set();
  /** Files that a command said it had left something in. */
  saidLeft = new Set();
  /** Files that the user has changed in any way. */
  touched = new Set();
  /** What the files that the user deleted held. A `<File>` that replaced one still puts it back. */
  deleted = {};
  isClone = false;
  hasBranched = false;
  /** Recipes that a merge left with resources and no record. */
  orphans = new Set();
  userEdits = 0;

  /** `pristine` is what the user would have if no recipe had ever run. */
  constructor(pristine, paths) {
    this.paths = paths;
    this.pristine = pristine;
  }

  /** After this, an undo can no longer give back the very bytes from before its run. */
  noteUserEdit(path) {
    this.touched.add(path);
    for (const entry of this.history) entry.snapshot = undefined;
  }

  /** The history is this machine's, and now holds runs that were made on other files than these. */
  noteBranching() {
    this.hasBranched = true;
    this.history = this.history.map(() => ({}));
  }

  recordedIn(project) {
    return new Set(Object.keys(JSON.parse(project.stateText() ?? "{}").recipes ?? {}));
  }

  /** A recipe that one side destroyed keeps what the other side added to it. */
  checkMergedState(project) {
    assert.deepEqual(this.recordedIn(project), this.applied, "The merged state has other recipes.");
    const { resources = {} } = JSON.parse(project.stateText() ?? "{}");
    this.orphans = new Set(
      [...this.orphans, ...Object.values(resources).flatMap(({ recipes }) => recipes)].filter(
        (id) => !this.applied.has(id),
      ),
    );
  }

  noteWhatWasLeft({ warnings, changes }) {
    const kept = changes.filter(({ note }) => note?.startsWith("kept as it is")).map(({ title }) => title);
    const said = [
      ...kept,
      ...warnings.map(({ message }) => message).filter((text) => /stays|is not put back/.test(text)),
    ];
    for (const path of this.isClone ? this.paths : this.touched)
      if (placesOf(path).some((place) => said.some((text) => text.includes(place)))) this.saidLeft.add(path);
    // A secret that was taken out on another branch is no longer known here.
    if (this.hasBranched && said.some((text) => text.includes("API_KEY"))) this.saidLeft.add(".env");
  }

  checkState(project) {
    const { recipes = {}, resources = {} } = JSON.parse(project.stateText() ?? "{}");
    assert.deepEqual(new Set(Object.keys(recipes)), this.applied, "The state has other recipes.");
    for (const [address, record] of Object.entries(resources)) {
      const isOwned =
        record.recipes.length > 0 &&
        record.recipes.every((name) => this.applied.has(name) || this.orphans.has(name));
      assert.ok(isOwned, `${address} belongs to a recipe that is not applied.`);
    }
  }

  /** Once every recipe has been destroyed. */
  checkNothingIsLeft(project) {
    assert.equal(project.stateText(), undefined, "The state is left.");
    const files = project.files();
    const paths = new Set([...Object.keys(files), ...Object.keys(this.pristine)]);
    for (const path of paths) {
      const actual = files[path];
      const expected = this.pristine[path] ?? (actual === undefined ? undefined : this.deleted[path]);
      const holdsUsersWork = [...this.saidLeft, ...this.touched].some((file) => file.startsWith(path));
      if (path.endsWith("/") && holdsUsersWork) continue;
      if (this.saidLeft.has(path)) continue;
      if (this.overridden.has(path)) assertNoRecipeWords(path, actual, expected);
      else if (this.formatted.has(path) && actual && expected)
        assert.deepEqual(formatOf(path).read(actual), formatOf(path).read(expected), `${path} differs.`);
      else assert.equal(actual, expected, `${path} is not as it was.`);
    }
  }
}

function assertNoRecipeWords(path, actual = "", expected = "") {
  const strays = (actual.match(/\br_\w+/g) ?? []).filter((word) => !expected.includes(word));
  assert.deepEqual(strays, [], `${path} still holds an edit, and nothing said so.`);
}
