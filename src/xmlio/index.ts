export type { Input } from "./encoding/decode.js";
export { type FragmentOptions, parseFragment, writeFragment } from "./fragment.js";
export { type Json, type JsonOptions, jsonToXml, xmlToJson } from "./json.js";
export type { Limits } from "./limits.js";
export { parseXml } from "./parse-xml.js";
export type { ParseOptions } from "./read-input.js";
export {
  isElement,
  textOf,
  type XmlComment,
  type XmlDocument,
  type XmlElement,
  type XmlInstruction,
  type XmlNode,
} from "./tree.js";
export type { DocumentOptions } from "./write/document.js";
export type { FormatOptions } from "./write/writer.js";
export { writeXml } from "./write-xml.js";
