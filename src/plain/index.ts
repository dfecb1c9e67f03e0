export type { AddOptions, MatchOptions, PlainDocument, QueryOptions, SetOptions } from "./api.js";
export { type Migration, migrating } from "./migrations/migrating.js";
export { openXml } from "./open-xml.js";
