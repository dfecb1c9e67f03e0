export { type AddOptions, type MatchOptions, openXml, type PlainDocument } from "./open-xml.js";
