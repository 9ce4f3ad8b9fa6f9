import fs from "node:fs";

const MOVE = '<Move from="a.txt" to="deep/er/b.txt" />';
const ABSENT = '<File path="a.txt" absent />';
const FILES = '<Files src="../kit" path="out" />';
const OVERWRITE = ["--on-conflict", "overwrite"];
const withKit = ({ project }) => project.write("../kit/a.txt", "A\n");

export const contract = {
  File: {
    "finds nothing to delete": { mdx: ABSENT },
    "replaces a file with none": { mdx: ABSENT, files: { "a.txt": "mine\r\n" }, action: "delete" },
  },
  Move: {
    adds: { mdx: MOVE, files: { "a.txt": "mine\r\n" } },
    finds: { mdx: MOVE, files: { "deep/er/b.txt": "mine\n" } },
    replaces: {
      mdx: MOVE,
      files: { "a.txt": "mine\n", "deep/er/b.txt": "other\n" },
      flags: OVERWRITE,
      drift: ({ project }) => fs.renameSync(project.path("deep/er/b.txt"), project.path("a.txt")),
    },
  },
  Files: {
    adds: { mdx: FILES, arrange: withKit, type: "File" },
    finds: { mdx: FILES, arrange: withKit, type: "File", files: { "out/a.txt": "A\n" } },
    replaces: {
      mdx: FILES,
      arrange: withKit,
      type: "File",
      files: { "out/a.txt": "mine\n" },
      flags: OVERWRITE,
      drift: ({ project }) => project.remove("out/a.txt"),
    },
  },
};

export const valued = {
  Files: {
    element: (_value, owner) => `<Files src="../kit" ${owner} />`,
    arrange: (project, value) => project.write("../kit/a.txt", value),
    path: "a.txt",
    holding: (value) => value,
  },
};

export const valueless = {
  Move: {
    element: (owner) => `<Move from="a.txt" to="b.txt" ${owner} />`,
    files: { "a.txt": "mine\n" },
    isThere: (project) => project.has("b.txt") && !project.has("a.txt"),
    remove: (project) => fs.renameSync(project.path("b.txt"), project.path("a.txt")),
  },
};
