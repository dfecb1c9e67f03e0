export { saveFile } from "./files.js";
