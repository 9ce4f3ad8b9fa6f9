import { file } from "../../support/project.js";

const env = { API_TOKEN: "planted-crash-7bN2vRy55" };

const recipe = (revision) => `${file("a.txt", `${revision}\n`)}
${file(`only-${revision}/run.sh`, "echo\n", "executable")}
<EnvVar name="API_TOKEN" />
<EnvVar name="STAGE" value="${revision}" />
<NPMScript name="test" command="vitest ${revision}" />
${file("z.txt", `${revision}\n`)}`;

function killed(killWhen) {
  return {
    env,
    secrets: [env.API_TOKEN],
    files: {
      "package.json": '{\n  "scripts": {\n    "test": "jest"\n  }\n}\n',
      ".gitignore": ".env\n",
      ".env": "KEPT=1\n",
      "a.txt": "mine\n",
    },
    steps: [
      {
        write: { "recipe.mdx": recipe("rev1") },
        command: ["run", "recipe.mdx", "--on-conflict", "overwrite"],
      },
      { write: { "recipe.mdx": recipe("rev2") }, command: ["run", "recipe.mdx"], killWhen },
    ],
    recipes: ["recipe.mdx"],
  };
}

export const killedMidway = killed(
  (project) => project.has("only-rev2/run.sh") && project.read("z.txt") === "rev1\n",
);

export const killedAfterCommit = killed((project) =>
  /"commit".*\n$/.test(project.read(".recipe/local/journal.ndjson") ?? ""),
);
