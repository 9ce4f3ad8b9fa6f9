// `<IconPlaceholder lucide="X" tabler="IconX" />` becomes the icon of the project's library.
import type { JSXOpeningElement } from "@babel/types";
import { RecipeError } from "../../../provider.js";
import { type Settings, unsupported } from "../project/settings.js";
import { attributeNamed, rangeOf, type Script, type Splice, withoutMembers } from "./script.js";

interface Library {
  from: string;
  /** Where the icons are data: the component that draws one. */
  drawnBy?: { name: string; from: string };
}

const LIBRARIES = new Map<string, Library>([
  ["lucide", { from: "lucide-react" }],
  ["tabler", { from: "@tabler/icons-react" }],
  ["phosphor", { from: "@phosphor-icons/react" }],
  ["remixicon", { from: "@remixicon/react" }],
  [
    "hugeicons",
    { from: "@hugeicons/core-free-icons", drawnBy: { name: "HugeiconsIcon", from: "@hugeicons/react" } },
  ],
]);

const PLACEHOLDER = "IconPlaceholder";

function iconOf(script: Script, element: JSXOpeningElement, library: string): string {
  const value = attributeNamed(element, library)?.value;
  if (value?.type === "StringLiteral" && /^[\w$]+$/.test(value.value) && element.selfClosing)
    return value.value;
  throw new RecipeError(`${script.path} has an icon with no name for "iconLibrary": "${library}".`, {
    hint: "Tell the registry's authors, or choose another library.",
  });
}

function drawn(script: Script, element: JSXOpeningElement, icon: string, { drawnBy }: Library): Splice {
  const others = element.attributes
    .filter((one) => one.type !== "JSXAttribute" || !LIBRARIES.has(script.source(one.name)))
    .map((one) => script.source(one));
  const stroke = attributeNamed(element, "strokeWidth") ? [] : ["strokeWidth={2}"];
  const head = drawnBy ? [drawnBy.name, `icon={${icon}}`, ...stroke] : [icon];
  return { ...rangeOf(element), text: `<${[...head, ...others].join(" ")} />` };
}

function withoutPlaceholderImport(script: Script): Script {
  const splices = script.all("ImportDeclaration").flatMap((statement) => {
    const { specifiers } = statement;
    const placeholder = specifiers.find(({ local }) => local.name === PLACEHOLDER);
    if (!placeholder) return [];
    if (specifiers.length > 1) return withoutMembers(specifiers, (one) => one === placeholder);
    return script.withLines(rangeOf(statement));
  });
  return script.spliced(splices);
}

function withImports(script: Script, wanted: { from: string; names: string[] }[]): Script {
  const imports = script.all("ImportDeclaration");
  const present = new Set(imports.flatMap(({ specifiers }) => specifiers.map(({ local }) => local.name)));
  const semicolon = imports[0] && script.source(imports[0]).endsWith(";") ? ";" : "";
  const lines = wanted.flatMap(({ from, names }) => {
    const missing = names.filter((name) => !present.has(name));
    return missing.length > 0 ? `import { ${missing.join(", ")} } from "${from}"${semicolon}` : [];
  });
  const at = (imports.at(-1) ?? script.program.directives.at(-1))?.end ?? 0;
  const text = at === 0 ? `${lines.join("\n")}\n\n` : lines.map((line) => `\n${line}`).join("");
  return script.spliced([{ start: at, end: at, text }]);
}

/** `packages` are those that the new imports need. */
export function withIcons(script: Script, settings: Settings): { script: Script; packages: string[] } {
  const elements = script.all("JSXOpeningElement").filter(({ name }) => script.source(name) === PLACEHOLDER);
  if (elements.length === 0) return { script, packages: [] };
  const { iconLibrary: name = settings.style === "new-york" ? "radix" : "lucide" } = settings;
  const library = LIBRARIES.get(name);
  if (!library) throw unsupported(settings, "iconLibrary", name);
  const icons = elements.map((element) => iconOf(script, element, name));
  const replaced = script.spliced(
    elements.map((element, index) => drawn(script, element, icons[index] ?? "", library)),
  );
  const { drawnBy, from } = library;
  const wanted = [
    ...(drawnBy ? [{ from: drawnBy.from, names: [drawnBy.name] }] : []),
    { from, names: [...new Set(icons)] },
  ];
  return {
    script: withoutPlaceholderImport(withImports(replaced, wanted)),
    packages: wanted.map((one) => one.from),
  };
}
