export type { AddOptions, MatchOptions, PlainDocument, QueryOptions, SetOptions } from "./api.js";
export { openXml } from "./open-xml.js";
