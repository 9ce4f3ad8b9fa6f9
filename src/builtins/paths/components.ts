export { Files } from "./files.js";
export { Move } from "./move.js";
