export { Css } from "./css.js";
