import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { toolFolder } from "./support/package-managers.js";
import { installTools } from "./support/packages.js";
import { Project } from "./support/project.js";

const VALUES = [
  "pa$word9",
  "$2a$10$abc",
  "a${b}c",
  "a$$b",
  "end$",
  "a\\$b",
  "a $b #c",
  "it's $5",
  "one$x\ntwo",
];
const NAMES = VALUES.map((_, index) => `V${index}`);
const variable = (name, value, props = "") =>
  `<EnvVar name="${name}" value={${JSON.stringify(value)}} ${props} />\n`;
const ALL = VALUES.map((value, index) => variable(NAMES[index], value)).join("");
const using = (...names) => ({
  "package.json": JSON.stringify({ dependencies: Object.fromEntries(names.map((name) => [name, "*"])) }),
});
const print = (env) => `console.log(JSON.stringify(${JSON.stringify(NAMES)}.map((name) => ${env}[name])))`;
let modules;

beforeAll(async () => {
  modules = join(await installTools(["@next/env@16", "vite@7", "dotenv@17"]), "..");
});

const load = (path) => `(await import("${pathToFileURL(join(modules, path))}"))`;
const withNode = (env) => (project) =>
  project.node("--input-type=module", "-e", `const env = ${env()}; ${print("env")}`);

test.each([
  [
    "Next",
    using("next"),
    withNode(() => `${load("@next/env/dist/index.js")}.default.loadEnvConfig(".").combinedEnv`),
  ],
  [
    "Vite",
    using("vite"),
    withNode(() => `${load("vite/dist/node/index.js")}.loadEnv("development", ".", "")`),
  ],
  [
    "dotenv",
    using("dotenv"),
    withNode(() => `${load("dotenv/lib/main.js")}.default.config({ quiet: true }).parsed`),
  ],
  [
    "Bun",
    { "bun.lock": "" },
    async (project) => project.exec(join(await toolFolder("Bun"), "bun"), "-e", print("process.env")),
  ],
  [
    "Node",
    { "package.json": '{ "scripts": { "start": "node --env-file=.env app.js" } }' },
    (project) => project.node("--env-file=.env", "-e", print("process.env")),
  ],
])("%s reads each value with a $ whole", async (_, files, read) => {
  const project = new Project(files);
  expect((await project.apply(ALL)).warnings).toEqual([]);
  const result = await read(project);
  expect(result).toExit(0);
  expect(JSON.parse(result.stdout)).toEqual(VALUES);
  await project.expectClean();
  expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
  expect(project.has(".env")).toBe(false);
});

test.each([
  ["none", {}, "A='pa$word9'\n", "not known what loads .env"],
  ["two that disagree", using("next", "dotenv"), "A='pa\\$word9'\n", "If dotenv loads .env too"],
])("with %s for a loader, it warns once", async (_, files, text, warning) => {
  const project = new Project(files);
  const { warnings } = await project.apply(variable("A", "pa$word9"));
  expect([project.read(".env"), warnings]).toMatchObject([
    text,
    [{ message: expect.stringContaining(warning) }],
  ]);
  expect((await project.plan()).warnings).toEqual([]);
});

test("the loader is that of the nearest package, or one that the recipe adds", async () => {
  const project = new Project({ ...using("dotenv"), "web/package.json": "{}" });
  await project.apply(
    `<Directory path="web">\n${variable("A", "a$b")}<NPMPackage name="vite" />\n</Directory>`,
  );
  expect(project.read("web/.env")).toBe("A='a\\$b'\n");
  await project.expectClean("--no-install");
});

test("a reference to another variable of the file stays one, and `expand` settles any other", async () => {
  const project = new Project({ ...using("next"), ".env": "HOST=a\n" });
  const { warnings } = await project.apply(
    variable("A", "${HOST}/$B") +
      variable("B", "${ELSEWHERE}", "expand") +
      variable("C", "$HOST", "expand={false}") +
      variable("D", "${ELSEWHERE}"),
  );
  expect(project.read(".env")).toBe(
    "HOST=a\nA='${HOST}/$B'\nB='${ELSEWHERE}'\nC='\\$HOST'\nD='\\${ELSEWHERE}'\n",
  );
  expect(warnings).toMatchObject([
    { message: expect.stringMatching(/^D holds what looks like a reference/) },
  ]);
});

test.each(['<EnvVar name="DB_PASSWORD" />', '<EnvVar name="DB_PASSWORD" value={env.DB_PASSWORD} />'])(
  "%s is read back as it was given, and neither spelling is shown or committed",
  async (recipe) => {
    const project = new Project(
      { ...using("next"), ".gitignore": ".env\n" },
      { DB_PASSWORD: "pa$word9tulip" },
    );
    const { output } = await project.apply(recipe);
    expect(project.read(".env")).toBe("DB_PASSWORD='pa\\$word9tulip'\n");
    await project.expectClean();
    delete project.env.DB_PASSWORD;
    await project.expectClean();
    expect(output + project.read(".recipe/state.json")).not.toContain("word9tulip");
  },
);

test("a secret that holds a variable's name by chance is text, and one that is built of variables is warned of", async () => {
  const project = new Project({ ...using("vite"), ".env": "HOST=h\n", ".gitignore": ".env\n" });
  const { warnings } = await project.apply(
    variable("A_PASSWORD", "tulip9$HOST") + variable("B", "db://me:tulip8@$HOST"),
  );
  expect(project.read(".env")).toBe("HOST=h\nA_PASSWORD='tulip9\\$HOST'\nB='db://me:tulip8@$HOST'\n");
  expect(warnings).toMatchObject([
    { message: expect.stringContaining("The secret B names another variable") },
  ]);
});

test.each([
  ["dotenv-expand", "$(date)", "may run as a command"],
  ["@dotenvx/dotenvx", "it's $word", "dotenvx expands it"],
])("what no spelling keeps from %s is warned of", async (loader, value, warning) => {
  expect((await new Project(using(loader)).apply(variable("A", value))).warnings).toMatchObject([
    { message: expect.stringContaining(warning) },
  ]);
});

test("a value from before the project had its loader is warned of", async () => {
  const project = new Project({ ...using("vite"), ".env": "A='pa$word9'\nB=$HOME/a\n" });
  expect((await project.apply('<EnvVar name="A" />\n<EnvVar name="B" />')).warnings).toMatchObject([
    { message: "A in .env holds a $, which vite takes for a reference." },
  ]);
});
