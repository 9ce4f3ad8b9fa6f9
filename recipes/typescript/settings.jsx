import { JsonValue, Move, Requires, useInput } from "mdx-recipe";
import { Ignored } from "../shared/packages.jsx";
import { useFacts } from "../shared/project.jsx";
import { Template } from "../shared/template.jsx";

const STRICT = { target: "es2022", strict: true, allowJs: true, skipLibCheck: true };
const BUNDLED = { ...STRICT, module: "esnext", moduleResolution: "bundler", isolatedModules: true, noEmit: true };
const JSX = {
  react: { jsx: "react-jsx" },
  preact: { jsx: "react-jsx", jsxImportSource: "preact" },
  solid: { jsx: "preserve", jsxImportSource: "solid-js" },
  vue: { jsx: "preserve" },
  svelte: { verbatimModuleSyntax: true },
};

/** Next writes whatever of this is missing into the file when it next starts. */
function forNext({ uses }) {
  const compilerOptions = {
    ...BUNDLED,
    lib: ["dom", "dom.iterable", "esnext"],
    esModuleInterop: true,
    resolveJsonModule: true,
    incremental: true,
    jsx: uses("next", ">=16") ? "react-jsx" : "preserve",
    plugins: [{ name: "next" }],
  };
  const generated = ["next-env.d.ts", ".next/types/**/*.ts", ".next/dev/types/**/*.ts"];
  return { compilerOptions, include: [...generated, "**/*.ts", "**/*.tsx", "**/*.mts"], exclude: ["node_modules"] };
}

function forNode({ moduleType, sourceFolder, ui }) {
  const modules = { module: "nodenext", verbatimModuleSyntax: moduleType === "module" || undefined, ...JSX[ui] };
  const compilerOptions = { ...STRICT, ...modules, types: ["node"] };
  // Sources that stand in the root are run as they are, so there is nothing to build.
  if (sourceFolder !== "src") return { compilerOptions: { ...compilerOptions, noEmit: true } };
  const build = { declaration: true, rootDir: "src", outDir: "dist" };
  return { compilerOptions: { ...compilerOptions, ...build }, include: ["src"], exclude: ["**/*.test.*"] };
}

function settingsFor(project) {
  const { framework, bundler, ui, sourceFolder } = project;
  if (framework === "next") return forNext(project);
  if (framework === "sveltekit") return { extends: "./.svelte-kit/tsconfig.json", compilerOptions: STRICT };
  if (framework === "astro") return { extends: "astro/tsconfigs/strict" };
  if (!bundler) return forNode(project);
  const types = [bundler === "vite" ? "vite/client" : "node"];
  return { compilerOptions: { ...BUNDLED, ...JSX[ui], types }, include: [sourceFolder] };
}

export function Settings() {
  const project = useFacts();
  const isThere = project.has("tsconfig.json");
  const isWanted = useInput("tsconfig", { type: "confirm", label: "Write tsconfig.json?", default: !isThere });
  // A tsconfig.json would hide a jsconfig.json, with its aliases.
  const isConverted = !isThere && project.has("jsconfig.json");
  const settings = settingsFor(project);
  return (
    <>
      <Requires that={isWanted || isThere}>
        <p>The compiler cannot check a project that has no tsconfig.json.</p>
        <p>Pass --input tsconfig=true, or write one first.</p>
      </Requires>
      <Requires that={isThere || !["nuxt", "react-native", "angular"].includes(project.framework)}>
        <p>A project of {project.framework} needs the tsconfig.json that its framework writes.</p>
        <p>Add that first, and run the recipe again.</p>
      </Requires>
      <Requires that={isThere || !project.uses("react-scripts")}>
        <p>Create React App writes a tsconfig.json of its own, for a TypeScript that is years old.</p>
        <p>Follow its guide to adding TypeScript, or move the project to Vite first.</p>
      </Requires>
      {isWanted && isConverted && <Move from="jsconfig.json" to="tsconfig.json" owner="shared" />}
      {isWanted && <JsonValue file="tsconfig.json" value={settings} owner={isConverted ? "user" : "shared"} />}
      {isWanted && settings.compilerOptions?.outDir && <Ignored name="dist/" />}
      {isWanted && project.framework === "next" && <Ignored name="*.tsbuildinfo" />}
    </>
  );
}

const GREETING = "export function greet(name: string): string {\n  return `Hello, ${name}!`;\n}\n";

export function Starter() {
  const { entry, framework, has } = useFacts();
  const isEmpty = !entry && !framework && !has("src") && !has("tsconfig.json");
  const isWanted = useInput("starter", { type: "confirm", label: "Write a first src/index.ts?", default: isEmpty });
  return isWanted && <Template path="src/index.ts" owner="user"><pre>{GREETING}</pre></Template>;
}
