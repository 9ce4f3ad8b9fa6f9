export { deleteFile } from "./delete-file.js";
