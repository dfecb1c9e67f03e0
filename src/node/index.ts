export { readArchive, unpackArchive } from "./archives.js";
export { directory } from "./directory.js";
export { saveFile } from "./files.js";
export { shippedResources } from "./shipped.js";
export { directoryStore } from "./stores/directory-store.js";
