import { File } from "mdx-recipe";
import { useFormatted } from "mdx-recipe/provider";
import { useFacts } from "./project.jsx";

const PLACEHOLDER = /__([a-z]\w*?)__/gi;

/** The lines between `#if name`, `#else` and `#end` that apply. `#if a b` holds if either does. */
function chooseLines(text, values) {
  const branches = [];
  return text.split("\n").filter((line) => {
    const [, directive, names = ""] = /^\s*#(if|else|end)\b ?(.*)$/.exec(line) ?? [];
    if (directive === "if") branches.push(names.split(" ").some((name) => values[name]));
    if (directive === "else") branches.push(!branches.pop());
    if (directive === "end") branches.pop();
    return !directive && branches.every(Boolean);
  });
}

/** Puts each value in place of its `__name__`. A line that names a list is repeated for each of its items. */
function fill(line, values) {
  const list = [...line.matchAll(PLACEHOLDER)].map(([, name]) => name).find((name) => Array.isArray(values[name]));
  if (list) return values[list].flatMap((item) => fill(line, { ...values, [list]: item }));
  return [line.replaceAll(PLACEHOLDER, (whole, name) => values[name] ?? whole)];
}

function usualValues({ language, moduleType, framework, ui, bundler, sourceFolder }) {
  const isTypeScript = language === "typescript";
  const js = moduleType === "module" ? "js" : "mjs";
  return {
    ...Object.fromEntries([language, moduleType, framework, ui].map((fact) => [fact, true])),
    bundled: bundler !== undefined,
    src: sourceFolder,
    // The extensions of a module that Node runs, of a source file, of one with JSX, and of a module of either language.
    js,
    ext: isTypeScript ? "ts" : "js",
    jsx: isTypeScript ? "tsx" : "jsx",
    esm: isTypeScript ? "ts" : js,
  };
}

/** A `<File>` from a fenced block, filled in from the project's facts and `values(project)`, in the project's layout. */
export function Template({ path, values = () => ({}), owner = "shared", children }) {
  const project = useFacts();
  const all = { ...usualValues(project), ...values(project) };
  const [file] = fill(path, all);
  const text = chooseLines(children.props.children, all).flatMap((line) => fill(line, all)).join("\n");
  return <File path={file} content={useFormatted(file, text)} owner={owner} />;
}
