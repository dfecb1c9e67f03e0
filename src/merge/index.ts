export type { Conflict, MergeOptions, MergeResult, XmlChange } from "./api.js";
export { diffXml } from "./diff.js";
export { mergeXml } from "./merge.js";
