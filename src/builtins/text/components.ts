export { Patch } from "./patch.js";
export { Replace } from "./replace.js";
