export { JsxWrap } from "./jsx-wrap.js";
