export { inLocalNames } from "./local-code.js";
