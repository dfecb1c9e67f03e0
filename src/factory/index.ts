export type { ChunkSource } from "../xmlio/chunks.js";
export type { Document, Mapper, WriteOptions } from "./api.js";
export type { ClassFields, ClassType } from "./builder/class-type.js";
export type { Field, Implied } from "./builder/field.js";
export type { InferredType, ObjectType } from "./builder/object-type.js";
export * as x from "./builder/x.js";
export type { QName } from "./codecs/qname.js";
export { setCodeGeneration } from "./compile/generation.js";
export type { EditRule, RuleEditor } from "./edit-rules.js";
export { unknownContent } from "./extras.js";
export { type FactoryOptions, loadFactory, type ObjectFactory } from "./files/load-factory.js";
export type {
  AnyElement,
  Choice,
  Codec,
  Extension,
  Infer,
  InferInput,
  Manual,
  ManualHandlers,
  MapperOptions,
  Reference,
  Takes,
  Variants,
} from "./model.js";
export type { ReadOptions } from "./read/options.js";
export { type Adapter, type TypeInfo, TypeRegistry } from "./registry.js";
export { inMemory, layered, type Resources } from "./resources.js";
export { attachSax } from "./stream/attach-sax.js";
export { type RecordOptions, readRecords } from "./stream/read-records.js";
export { writeRecords } from "./stream/write-records.js";
