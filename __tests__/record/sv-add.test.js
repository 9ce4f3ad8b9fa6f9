import fs from "node:fs";
import { join } from "node:path";
import { installTools } from "../support/packages.js";
import { Project } from "../support/project.js";
import { Repository } from "../support/recording.js";

test("what `sv add` did to one starter is applied to an edited one, which builds, and is destroyed", async () => {
  const sv = join(await installTools(["sv@0.17.1"]), "sv");
  const create = ["create", ".", "--template", "minimal", "--types", "ts", "--no-add-ons", "--no-install"];
  const [first, second] = [new Repository(), new Project()];
  for (const project of [first, second]) expect(await project.exec(sv, ...create)).toExit(0);
  await first.git("init");
  await first.commit();
  expect(await first.exec(sv, "add", "tailwindcss=plugins:none", "--no-install", "--no-git-check")).toExit(0);
  const { tags, inexact } = await first.record();
  expect(inexact).toEqual([]);
  expect(tags.join("\n")).toMatch(/<NPMPackage name="tailwindcss"[^]*<JsImport file="vite.config.ts"/);

  second.edit("package.json", '"dev": ', '"hello": "echo hello",\n\t\t"dev": ');
  second.edit("package.json", '"devDependencies": {', '"devDependencies": {\n\t\t"@types/node": "^20.0.0",');
  second.edit(
    "vite.config.ts",
    "export default defineConfig({",
    "export default defineConfig({\n\tclearScreen: false,",
  );
  second.edit("src/routes/+layout.svelte", "$props();", "$props();\n\tconst year = 2026;");
  second.write(
    "src/routes/+layout.svelte",
    `${second.read("src/routes/+layout.svelte")}<footer>{year}</footer>\n`,
  );
  second.write("src/routes/+page.svelte", '<h1 class="tracking-widest">Mine</h1>\n');
  // The starter insists on a newer Node than the oldest that the tests run on, and builds there all the same.
  second.remove(".npmrc");
  const before = second.files();

  const recipe = first.path("../made.mdx");
  expect(await second.cli("run", recipe, "--yes")).toExit(0);
  expect(await second.exec("npm", "run", "build")).toExit(0);
  const assets = second.path(".svelte-kit/output/client/_app/immutable/assets");
  const styles = fs.readdirSync(assets).map((name) => fs.readFileSync(join(assets, name), "utf8"));
  expect(styles.join("")).toContain(".tracking-widest");

  expect(await second.cli("destroy", recipe, "--yes")).toExit(0);
  for (const built of [".svelte-kit", "package-lock.json"])
    fs.rmSync(second.path(built), { recursive: true, force: true });
  expect(second.files()).toEqual(before);
});
