export { readArchive, unpackArchive } from "./archives.js";
export { directory } from "./directory.js";
export { saveFile, saveFiles } from "./files.js";
export { shippedResources } from "./shipped.js";
export { type PersistenceSession, storeWireParser } from "./store-bindings.js";
export { directoryStore } from "./stores/directory-store.js";
export { postgresStore } from "./stores/postgres-store.js";
