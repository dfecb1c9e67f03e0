// One file with the core, <propbind-sheet>, the process models and their descriptors, for a page that has no bundler.

export * from "../process/index.js";
export * from "./standalone.js";
