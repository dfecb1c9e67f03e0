export { directory } from "./directory.js";
export { saveFile } from "./files.js";
export { shippedResources } from "./shipped.js";
