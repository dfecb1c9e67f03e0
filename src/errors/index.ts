export { codeFrames } from "./code-frame.js";
export type { ErrorCode } from "./codes.js";
export type { Place, Problem } from "./problem.js";
export { PropbindError } from "./propbind-error.js";
