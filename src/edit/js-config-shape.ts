import type { Node } from "@babel/types";

export { exportedConfig } from "./js/exports.js";

export function nodesIn(node: unknown, enterFunctions: boolean): Node[] {
  if (Array.isArray(node)) return node.flatMap((item) => nodesIn(item, enterFunctions));
  if (typeof node !== "object" || node === null || !("type" in node)) return [];
  const isFunction = /Function|Method/.test(String(node.type));
  return [
    node as Node,
    ...(isFunction && !enterFunctions ? [] : nodesIn(Object.values(node), enterFunctions)),
  ];
}
