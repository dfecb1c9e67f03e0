export type { Io } from "./io.js";
export { runCommand } from "./program.js";
