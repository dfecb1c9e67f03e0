export { type Generated, generate } from "./generate.js";
export { type InferOptions, infer } from "./infer/infer.js";
export type { GenerateOptions } from "./options.js";
