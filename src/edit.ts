export { tryDecode } from "./core/encoding.js";
