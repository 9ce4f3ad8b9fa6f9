// Fails if src/ breaks the rules of structure that docs/architecture.md describes.
import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import ts from "typescript";

/** A layer is a folder of src/, or a file directly in it. It may import only itself and those before it. */
const LAYERS = [
  "core",
  "edit",
  "resource",
  "state",
  "project",
  "recipe",
  "plan",
  "apply",
  "engine",
  "provider.ts",
  "edit.ts",
  "builtins",
  "recipe-globals.ts",
  "jsx-runtime.ts",
  "host.ts",
  "record",
  "library",
  "ui",
  "cli",
  "index.ts",
  "testing.ts",
];

/** Layers that may import fewer than all those before them. */
const ALLOWED_IMPORTS = {
  // The built-ins have no privilege: a third party could write each of them.
  builtins: ["provider.ts", "edit.ts", "builtins"],
  ui: LAYERS.slice(0, LAYERS.indexOf("ui") + 1).filter((layer) => !["builtins", "library"].includes(layer)),
};

const TYPE_BLIND_LAYERS = ["plan", "apply"];
const TERMINAL_LAYERS = ["ui", "cli"];
const TERMINAL_PACKAGES = ["ink", "enquirer", "commander"];
const TERMINAL_ACCESS = /^(?:process\.(?:stdout|stderr|stdin|exit)|console\.\w+)$/;

const layerOf = (path) => path.split("/")[0];

function descendantsOf(node, found = []) {
  found.push(node);
  ts.forEachChild(node, (child) => {
    descendantsOf(child, found);
  });
  return found;
}

/** The module that a node names, if it is an import or a re-export of any form. */
function specifierOf(node) {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier?.text;
  if (ts.isImportTypeNode(node)) return node.argument.literal?.text;
  const isDynamicImport = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
  return isDynamicImport && ts.isStringLiteralLike(node.arguments[0]) ? node.arguments[0].text : undefined;
}

/** Each file by its path from src/, with its syntax nodes and its imports. An import's `target` is such a path. */
function readSources() {
  const paths = readdirSync("src", { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => name.replaceAll(sep, "/"))
    .sort();
  const resolve = (from, specifier) => {
    const stem = posix.join(posix.dirname(from), specifier).replace(/\.js$/, "");
    return paths.find((path) => path === `${stem}.ts` || path === `${stem}.tsx`) ?? stem;
  };
  const read = (path) => {
    const text = readFileSync(`src/${path}`, "utf8");
    const nodes = descendantsOf(ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true));
    const imports = nodes.flatMap((node) => {
      const specifier = specifierOf(node);
      if (specifier === undefined) return [];
      return { node, specifier, target: specifier.startsWith(".") ? resolve(path, specifier) : undefined };
    });
    return { path, layer: layerOf(path), nodes, imports };
  };
  return new Map(paths.map((path) => [path, read(path)]));
}

function faultAt(node, message) {
  const file = node.getSourceFile();
  return `src/${file.fileName}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}: ${message}`;
}

function layerFaults({ path, layer, imports }) {
  if (!LAYERS.includes(layer))
    return [`src/${path}: ${layer} is not a layer. Add it to LAYERS in scripts/check-imports.js.`];
  const allowed = ALLOWED_IMPORTS[layer] ?? LAYERS.slice(0, LAYERS.indexOf(layer) + 1);
  return imports
    .filter(({ target }) => target !== undefined && !allowed.includes(layerOf(target)))
    .map(({ node, target }) => faultAt(node, `${layer} must not import ${target}.`));
}

function terminalFaults({ layer, nodes, imports }) {
  if (TERMINAL_LAYERS.includes(layer)) return [];
  return [
    ...imports.filter(({ specifier }) => TERMINAL_PACKAGES.includes(specifier)).map(({ node }) => node),
    ...nodes.filter((node) => ts.isPropertyAccessExpression(node) && TERMINAL_ACCESS.test(node.getText())),
  ].map((node) => faultAt(node, "only cli and ui may know the terminal."));
}

/** The capitalised names that recipes get from src/builtins. */
function builtInTypes(sources) {
  const namesIn = (path) =>
    sources
      .get(path)
      .imports.filter(({ node, target }) => ts.isExportDeclaration(node) && target?.startsWith("builtins/"))
      .flatMap(
        ({ node, target }) => node.exportClause?.elements.map(({ name }) => name.text) ?? namesIn(target),
      );
  return namesIn("recipe-globals.ts").filter((name) => /^[A-Z]/.test(name));
}

function typeNameFaults({ layer, nodes }, types) {
  if (!TYPE_BLIND_LAYERS.includes(layer)) return [];
  return nodes
    .filter((node) => ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node))
    .flatMap((node) => {
      const type = types.find((name) => node.text === name || node.text.startsWith(`${name}:`));
      return type ? faultAt(node, `${layer} must not know the built-in type ${type}.`) : [];
    });
}

/** A depth-first search meets a circle when an import leads back to a file that it is still inside. */
function circleFaults(sources) {
  const faults = [];
  const finished = new Set();
  const visit = (path, importers) => {
    if (finished.has(path) || !sources.has(path)) return;
    const chain = [...importers, path];
    for (const { node, target } of sources.get(path).imports) {
      if (chain.includes(target)) {
        const circle = [...chain.slice(chain.indexOf(target)), target];
        faults.push(faultAt(node, `the imports form a circle: ${circle.join(" → ")}.`));
      } else {
        visit(target, chain);
      }
    }
    finished.add(path);
  };
  for (const path of sources.keys()) visit(path, []);
  return faults;
}

const sources = readSources();
const types = builtInTypes(sources);
const faults = [
  ...[...sources.values()].flatMap((source) => [
    ...layerFaults(source),
    ...terminalFaults(source),
    ...typeNameFaults(source, types),
  ]),
  ...circleFaults(sources),
];

for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
