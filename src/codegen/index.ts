export { type Generated, generate } from "./generate.js";
export type { GenerateOptions } from "./options.js";
