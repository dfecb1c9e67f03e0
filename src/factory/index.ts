export type { Field } from "./builder/field.js";
export type { ClassType, ObjectType } from "./builder/object-type.js";
export * as x from "./builder/x.js";
export type { QName } from "./codecs/qname.js";
export type { Document } from "./document.js";
export { unknownContent } from "./extras.js";
export type { Mapper, WriteOptions } from "./mapper.js";
export type {
  Choice,
  Codec,
  Extension,
  Infer,
  Manual,
  ManualHandlers,
  MapperOptions,
  Reference,
  Variants,
} from "./model.js";
export type { ReadOptions } from "./read/options.js";
