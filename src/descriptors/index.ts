export type { CollectionDescriptor, ObjectDescriptor, PropertyDescriptor } from "./descriptor.js";
export type { Editor } from "./editors.js";
export { type JsonSchema, toJsonSchema } from "./json-schema.js";
export { DescriptorManager, type DescriptorOptions, type ManagerOptions } from "./manager.js";
export { type PropFile, propFile } from "./prop-file.js";
export { PropertySheet, type SheetOptions } from "./sheet/property-sheet.js";
export type { Edit, EditResult, Group, Row, SheetSnapshot, Validator } from "./sheet/protocol.js";
