import { parse } from "@babel/parser";

/**
 * Turns the `export { … }` that ends a chunk into one CommonJS object. Left to esbuild, every chunk would carry helpers
 * that cost start-up time, and every call from one chunk into another would pass through two getters.
 */
export function withPlainExports(code) {
  const { body } = parse(code, { sourceType: "module" }).program;
  const list = body.at(-1);
  if (list?.type !== "ExportNamedDeclaration" || list.declaration || list.source) return code;
  const functions = new Set(
    body.flatMap((node) => (node.type === "FunctionDeclaration" ? node.id.name : [])),
  );
  // A variable may be given its value later, so it is read when it is used.
  const fields = list.specifiers.map(({ exported, local }) =>
    functions.has(local.name)
      ? `${exported.name}: ${local.name}`
      : `get ${exported.name}() { return ${local.name}; }`,
  );
  const exports = `Object.defineProperty({ ${fields.join(", ")} }, "__esModule", { value: true })`;
  return `${code.slice(0, list.start)}\nmodule.exports = ${exports};\n`;
}
