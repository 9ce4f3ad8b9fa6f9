const element = (owner = "") => `<Shadcn item="../note.json" ${owner} />`;

function publish(project, content) {
  const files = [{ path: "note", type: "registry:file", target: "~/a.txt", content }];
  project.write("../note.json", JSON.stringify({ name: "note", type: "registry:item", files }));
}

const item = { mdx: element(), arrange: ({ project }) => publish(project, "A\n"), type: "File" };

export const contract = {
  Shadcn: {
    adds: item,
    finds: { ...item, files: { "a.txt": "A\n" } },
    replaces: {
      ...item,
      files: { "a.txt": "mine\n" },
      flags: ["--on-conflict", "overwrite"],
      drift: ({ project }) => project.remove("a.txt"),
    },
  },
};

export const valued = {
  Shadcn: {
    element: (_value, owner) => element(owner),
    arrange: publish,
    path: "a.txt",
    holding: (value) => value,
  },
};

export const valueless = {};
