import { Project } from "./project.js";

/** A project with several recipes, which are run and destroyed by name. */
export class SharedProject extends Project {
  constructor(files, env) {
    super(files, env);
    this.start = this.files();
  }

  /** Expects each to succeed, and gives the last result. */
  async each(command, ...recipes) {
    let result;
    for (const recipe of recipes) {
      result = await this.perform(command, recipe, "--yes", "--no-install");
      expect(result).toExit(0);
    }
    return result;
  }

  expectNoTrace() {
    expect(this.files()).toEqual(this.start);
    expect(this.read(".recipe/state.json")).toBeUndefined();
  }
}

export function warningsOf({ warnings }) {
  return warnings.map(({ message }) => message);
}
