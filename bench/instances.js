import assert from "node:assert/strict";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Recipe, render } from "mdx-recipe";
import { jsx } from "mdx-recipe/jsx-runtime";
import { BIN } from "./contenders.js";

const generator = (version) => `<Input name="name" instance />

<File path={\`src/\${inputs.name}.jsx\`} content={\`export const \${inputs.name} = () => ${version};\\n\`} />
<File path={\`src/\${inputs.name}.css\`} content={\`.\${inputs.name} {}\\n\`} owner="user" />
<Text file="src/index.js" content={\`export * from "./\${inputs.name}.jsx";\`} />
<NPMPackage name="react" version="^19.0.0" />
`;

/** Commands in a project that holds so many instances of one generator. */
export async function instanceContenders(folder, count) {
  const prepared = join(folder, `instances-${count}`);
  const src = join(prepared, "component.mdx");
  mkdirSync(prepared);
  writeFileSync(src, generator(1));
  for (let index = 0; index < count; index++)
    await render(jsx(Recipe, { mode: "apply", src, cwd: prepared, as: `C${index}`, install: false })).result;

  const command = (args, version, expected) => ({
    args: [BIN, ...args, "--yes", "--no-install"],
    env: { XDG_CACHE_HOME: join(folder, "cache") },
    before(project) {
      cpSync(prepared, project, { recursive: true });
      writeFileSync(join(project, "component.mdx"), generator(version));
    },
    check(project) {
      const views = readdirSync(join(project, "src")).filter((name) => name.endsWith(".jsx"));
      const current = views.filter((name) =>
        readFileSync(join(project, "src", name), "utf8").includes(`=> ${version};`),
      );
      assert.equal(current.length, expected);
    },
  });
  return {
    [`${count}: add one`]: command(["run", "component.mdx", "--as", "New"], 1, count + 1),
    [`${count}: destroy one`]: command(["destroy", "component.mdx", "--as", "C7"], 1, count - 1),
    [`${count}: check all`]: command(["plan", "--check"], 1, count),
    [`${count}: update all`]: command(["run"], 2, count),
  };
}
