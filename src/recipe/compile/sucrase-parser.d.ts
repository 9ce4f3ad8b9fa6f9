// Sucrase keeps its declarations in a folder of their own, where TypeScript does not look for those of a deep import.
declare module "sucrase/dist/esm/parser/index.js" {
  export { parse } from "sucrase/dist/types/parser/index.js";
}
