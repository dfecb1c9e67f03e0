export { loadSchema, type Schema, type SchemaOptions } from "./load-schema.js";
export type { ValidateOptions } from "./validate/validate.js";
