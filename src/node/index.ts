export { readArchive, unpackArchive } from "./archives.js";
export { directory } from "./directory.js";
export type { SaveOptions } from "./replace.js";
export { saveFile, saveFiles } from "./save.js";
export { shippedResources } from "./shipped.js";
export { type PersistenceSession, storeWireParser } from "./store-bindings.js";
export { directoryStore } from "./stores/directory-store.js";
export { postgresStore } from "./stores/postgres-store.js";
