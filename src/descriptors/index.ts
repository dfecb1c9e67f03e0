export { type DefinedDescriptor, type DescriptorData, defineDescriptor, type PropertyData } from "./define.js";
export type { CollectionDescriptor, ObjectDescriptor, PropertyDescriptor } from "./descriptor.js";
export type { Editor } from "./editors.js";
export { type JsonSchema, toJsonSchema } from "./json-schema.js";
export { DescriptorManager, type DescriptorOptions, type ManagerOptions } from "./manager.js";
export { type PropFile, propFile } from "./prop-file.js";
export type {
  ChoicesFunction,
  EditContext,
  EditListener,
  RowContext,
  SheetOptions,
  Validator,
} from "./sheet/options.js";
export { PropertySheet } from "./sheet/property-sheet.js";
export type {
  Choice as RowChoice,
  Edit,
  EditResult,
  Group,
  ModelChange,
  Row,
  SheetSnapshot,
} from "./sheet/protocol.js";
