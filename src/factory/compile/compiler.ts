// All that the short ways of reading and writing need, behind one door, so that a small job does not load it.

import { perMapping } from "./generation.js";
import { ReadTables } from "./read-tables.js";

export { ReadRuntime } from "./read-runtime.js";
export { WriteRuntime } from "./write-runtime.js";

export const readTablesOf = perMapping(() => new ReadTables());
