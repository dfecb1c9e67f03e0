export type { ChunkSource } from "../xmlio/chunks.js";
export { inMemory, layered, type Resources } from "../xmlio/resources.js";
export type { Document, DocumentSet, Mapper } from "./api.js";
export type { Codec } from "./codecs/codec.js";
export type { QName } from "./codecs/qname.js";
export type { Takes } from "./codecs/typed.js";
export { setCodeGeneration } from "./fast/generation.js";
export { type FactoryOptions, loadFactory, type ObjectFactory } from "./load-factory.js";
export type { ClassFields, ClassType } from "./mapping/builder/class-type.js";
export type { Field, Implied } from "./mapping/builder/field.js";
export type { Sparse } from "./mapping/builder/infer.js";
export type { InferredType, ObjectType } from "./mapping/builder/object-type.js";
export type { EditRule, RuleEditor } from "./mapping/edit-rules.js";
export type {
  AnyElement,
  Choice,
  Extension,
  Infer,
  InferInput,
  Manual,
  ManualHandlers,
  MapperOptions,
  Reference,
  Variants,
} from "./mapping/model.js";
export { type Adapter, type TypeInfo, TypeRegistry } from "./mapping/registry.js";
export { unknownContent } from "./plan/formatting.js";
export type { ReadOptions } from "./read/context.js";
export { attachSax } from "./stream/attach-sax.js";
export { type RecordOptions, readRecords } from "./stream/read-records.js";
export { writeRecords } from "./stream/write-records.js";
export type { WriteOptions } from "./write/emitter.js";
export * as x from "./x.js";
