// The JSX editor, which loads only when an element is wrapped.
export { applyWrapping } from "./jsx-apply.js";
export { revertJsx } from "./jsx-revert.js";
