export * from "./descriptors/index.js";
export * from "./errors/index.js";
export * from "./factory/index.js";
export * from "./iterators/index.js";
export type { Input, XmlElement, XmlNode } from "./xmlio/index.js";
