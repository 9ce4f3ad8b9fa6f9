import { CliProject, Project, snapshotOf } from "./project.js";

/** A git repository. Its recipe is written outside it, and so is never part of a change. */
export class Repository extends CliProject {
  static async of(files) {
    const repository = new Repository(files);
    await repository.git("init", "--initial-branch", "main");
    await repository.commit();
    repository.earlier = files;
    return repository;
  }

  /** `undefined` deletes a file. */
  change(files) {
    for (const [path, content] of Object.entries(files))
      if (content === undefined) this.remove(path);
      else this.write(path, content);
  }

  async commitAs(message, files = {}) {
    this.change(files);
    await this.git("add", "--all");
    await this.git("commit", "--allow-empty", "--cleanup=verbatim", "--message", message);
  }

  /** Expects it to succeed. `text` is the recipe, and `tags` are its components with each tag on one line. */
  async record(from = "HEAD", ...flags) {
    const result = await this.json("new", "../made", "--from", from, ...flags);
    expect(result).toExit(0);
    const text = this.read("../made.mdx");
    const tags = text.match(/^ *<[A-Z](?:[^`\n]*>|\w+\n[^]*?^ *\/?>)$/gm) ?? [];
    return { ...result, text, tags: tags.map((tag) => tag.trim().replace(/\s+/g, " ")) };
  }

  /** Expects exit 1 with nothing written, and gives the error with its hint. */
  async refusal(...flags) {
    const before = snapshotOf(this.path(".."));
    const result = await this.json("new", "../made", ...flags);
    expect(result).toExit(1);
    expect(snapshotOf(this.path(".."))).toEqual(before);
    return result.errors.map(({ message, hint }) => `${message} ${hint}`).join("\n");
  }

  runIn(project, ...flags) {
    return project.perform("run", this.path("../made.mdx"), "--yes", "--no-install", ...flags);
  }

  /** A project with these files, on which the recipe has run. */
  async appliedTo(files, ...flags) {
    const project = new Project(files);
    expect(await this.runIn(project, ...flags)).toExit(0);
    return project;
  }

  /** On a real disk, the recipe makes this repository's files from its first commit, and takes them back. */
  async expectExactReplay() {
    const project = await this.appliedTo(this.earlier);
    const withoutFolders = (files) => Object.entries(files).filter(([, entry]) => !/^\S+ \/$/.test(entry));
    expect(withoutFolders(project.files())).toEqual(withoutFolders(this.files()));
    await project.expectClean();
    expect(await project.perform("destroy", this.path("../made.mdx"), "--yes", "--no-install")).toExit(0);
    expect(project.files()).toEqual(new Project(this.earlier).files());
  }
}

/** Records a change of the working tree, and checks its replay. */
export async function recorded(earlier, change, ...flags) {
  const repository = await Repository.of(earlier);
  repository.change(change);
  const result = await repository.record("HEAD", ...flags);
  await repository.expectExactReplay();
  return { ...result, repository };
}

export const json = (value) => `${JSON.stringify(value, null, 2)}\n`;

export const numbered = (count, word = "line") =>
  Array.from({ length: count }, (_, index) => `${word} ${index + 1}\n`).join("");
