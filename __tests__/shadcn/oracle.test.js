// The real shadcn CLI and this one add the same items to the same project.
import { join } from "node:path";
import { parseEnv } from "node:util";
import { transformSync } from "esbuild";
import postcss from "postcss";
import { NOWHERE } from "../support/environment.js";
import { installTools } from "../support/packages.js";
import { appFiles, ItemProject, json, startRegistry } from "../support/shadcn.js";
import { ITEMS } from "../support/shadcn-items.js";

let shadcn;
let registry;

beforeAll(async () => {
  shadcn = join(await installTools(["shadcn@4.24.1"]), "shadcn");
  registry = await startRegistry(ITEMS);
  const colours = { light: {}, dark: {} };
  registry.others["/r/index.json"] = [];
  registry.others["/r/colors/neutral.json"] = {
    inlineColors: colours,
    cssVars: colours,
    inlineColorsTemplate: "",
    cssVarsTemplate: "",
  };
});

/** The packages that the shadcn CLI asked npm for. Nothing but loopback can be reached. */
async function addWithShadcn(project, item) {
  project.addProgram(
    "npm",
    'fs.appendFileSync(__dirname + "/asked", process.argv.slice(3).join("\\n") + "\\n");',
  );
  const proxies = ["http_proxy", "https_proxy", "HTTP_PROXY", "HTTPS_PROXY"].map((name) => [name, NOWHERE]);
  Object.assign(project.env, Object.fromEntries(proxies), { no_proxy: "127.0.0.1", NO_PROXY: "127.0.0.1" });
  expect(await project.exec(shadcn, "add", item, "--yes", "--silent")).toExit(0);
  return (project.read("../bin/asked") ?? "").split("\n").filter((word) => /^[\w@]/.test(word));
}

function cssMeaning(text) {
  const label = (node) =>
    node.type === "decl" ? `${node.prop}: ${node.value}` : (node.selector ?? `@${node.name} ${node.params}`);
  const pathOf = (node) => (node.type === "root" ? "" : `${pathOf(node.parent)} > ${label(node)}`);
  const paths = [];
  postcss.parse(text).walk((node) => void paths.push(pathOf(node)));
  return paths.sort();
}

function codeMeaning(text, path) {
  const tsconfigRaw = { compilerOptions: { verbatimModuleSyntax: true } };
  return transformSync(text, { loader: path.split(".").pop(), minifyWhitespace: true, tsconfigRaw }).code;
}

function configMeaning(text) {
  const module = {};
  new Function("module", "require", text)(module, (name) => `the plugin ${name}`);
  return module.exports;
}

/**
 * Files are compared byte for byte, but for what the shadcn CLI prints in a layout of its own: CSS, dotenv files,
 * Tailwind's config, and the scripts that `reprinted` names.
 */
function filesOf(project, reprinted) {
  const paths = Object.entries(project.files()).flatMap(([path, entry]) =>
    entry.endsWith(" /") || path === "package.json" ? [] : path,
  );
  const meaningOf = (path, text) => {
    if (path.endsWith(".css")) return cssMeaning(text);
    if (path === "tailwind.config.js") return configMeaning(text);
    if (/^\.env(?:\.local)?$/.test(path)) return { ...parseEnv(text) };
    return reprinted?.test(path) ? codeMeaning(text, path) : text;
  };
  return Object.fromEntries(paths.map((path) => [path, meaningOf(path, project.read(path))]));
}

function packagesAdded(project, before) {
  const [earlier, now] = [JSON.parse(before), project.readJson("package.json")];
  return Object.entries({ ...now.dependencies, ...now.devDependencies })
    .filter(([name]) => !earlier.dependencies?.[name])
    .map(([name, version]) => (version === "latest" ? name : `${name}@${version}`));
}

const ICONS = [
  "lucide-react",
  "@tabler/icons-react",
  "@hugeicons/react",
  "@hugeicons/core-free-icons",
  "@phosphor-icons/react",
  "@remixicon/react",
];
const manifest = (dependencies, more) =>
  json({
    name: "app",
    ...more,
    dependencies: {
      ...Object.fromEntries(ICONS.map((name) => [name, "^1.0.0"])),
      react: "^19.0.0",
      tailwindcss: "^4.0.0",
      ...dependencies,
    },
  });
const NEXT = { "package.json": manifest({ next: "^16.0.0" }), "next.config.mjs": "export default {};\n" };
const NEXT_APP = { ...NEXT, "src/app/layout.tsx": "export default () => null\n" };

const cases = {
  "Next's app router": { files: NEXT_APP },
  "Next's pages, and a .env": { files: { ...NEXT, ".env": "PICKER_URL=mine\n" } },
  "React Router": {
    files: {
      "package.json": manifest({ "@react-router/dev": "^7.0.0" }),
      "react-router.config.ts": "export default {};\n",
    },
  },
  "Vite, which has no pages": { files: { "vite.config.ts": "export default {};\n" } },
  "aliases of its own": {
    settings: {
      aliases: {
        components: "~/parts",
        ui: "~/kit",
        lib: "~/shared",
        utils: "~/shared/names",
        hooks: "~/state",
      },
    },
    files: {
      ...NEXT_APP,
      "tsconfig.json": '{ "extends": "./base.json" }\n',
      "base.json": '{ "compilerOptions": { "baseUrl": ".", /* Ours. */ "paths": { "~/*": ["src/*"] } } }\n',
      "src/shared/names.ts": "export const cn = String\n",
    },
  },
  "aliases from package.json": {
    settings: {
      aliases: {
        components: "#components",
        ui: "#components/ui",
        lib: "#lib",
        utils: "#lib/utils",
        hooks: "#hooks",
      },
    },
    files: {
      ...NEXT_APP,
      "tsconfig.json": "{}\n",
      "package.json": manifest(
        { next: "^16.0.0" },
        {
          imports: {
            "#components/*": "./src/components/*.tsx",
            "#lib/*": "./src/lib/*.ts",
            "#hooks/*": "./src/hooks/*",
          },
        },
      ),
    },
  },
  "rsc: false": { item: "tag", settings: { rsc: false } },
  "tsx: false": { settings: { tsx: false }, files: NEXT_APP, reprinted: /\.jsx?$/ },
  "Base UI, and inverted menus": { item: "picker", settings: { style: "base-nova", menuColor: "inverted" } },
  "a heading font": { item: "tag", files: { "src/app.css": "@theme {\n  --font-heading: serif;\n}\n" } },
  ...Object.fromEntries(
    ["tabler", "hugeicons", "phosphor", "remixicon"].map((iconLibrary) => [
      `${iconLibrary} icons`,
      { item: "picker", settings: { iconLibrary } },
    ]),
  ),
  "a theme": { item: "dusk" },
  "settings for Tailwind 3 under Tailwind 4": { item: "wobble" },
  "Tailwind 3": {
    item: "wobble",
    settings: { style: "default", tailwind: { config: "tailwind.config.js" } },
    files: {
      "package.json": manifest({ tailwindcss: "^3.4.0" }),
      "tailwind.config.js":
        'module.exports = {\n  content: ["./src/**"],\n  theme: { extend: {} },\n  plugins: [],\n};\n',
      "src/app.css": "@tailwind base;\n\n@layer base {\n  :root {\n    --radius: 1rem;\n  }\n}\n",
    },
  },
  "no components.json": { item: "house-rules", without: "components.json" },
};

test.each(Object.keys(cases))("the files agree: %s", async (name) => {
  const { item = "inbox", settings, files, reprinted, without } = cases[name];
  const registries = { "@acme": `${registry.url}/acme/{name}.json` };
  const start = { ...appFiles({ registries, ...settings }), "package.json": manifest(), ...files };
  delete start[without];
  const [ours, theirs] = [0, 1].map(() => new ItemProject(start, registry.env));
  const before = ours.files();

  const [asked] = await Promise.all([addWithShadcn(theirs, item), ours.expectAdded(item)]);
  expect(ours.files()).not.toEqual(before);
  expect(filesOf(ours, reprinted)).toEqual(filesOf(theirs, reprinted));
  expect(packagesAdded(ours, start["package.json"]).sort()).toEqual(asked.sort());
  await ours.expectClean();
  await ours.takeOut(item);
  expect(ours.files()).toEqual(before);

  // Only the packages are missing there, since its npm was a stand-in.
  const adoption = await theirs.expectAdded(item);
  const changed = adoption.changes.filter(({ action, type }) => action !== "none" && type !== "NPMPackage");
  expect(changed).toEqual([]);
});
