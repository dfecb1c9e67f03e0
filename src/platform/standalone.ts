// One file with the core and <propbind-sheet>, for a page that has no bundler.

export * from "../editor/index.js";
export * from "../index.js";
