export type { GenerateOptions } from "../schema/mapping/options.js";
export { type Generated, generate } from "./generate.js";
export { type InferOptions, infer } from "./infer/infer.js";
