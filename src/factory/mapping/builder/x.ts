export { base64, hex } from "../../codecs/binary.js";
export { calendar, date, dateTimeText, duration } from "../../codecs/calendar.js";
export { codec } from "../../codecs/codec.js";
export { dateTime, javaDate } from "../../codecs/dates.js";
export { anyInteger, bigint, byte, decimal, double, float, int, integer, long, short } from "../../codecs/numbers.js";
export { qname } from "../../codecs/qname.js";
export { restrict } from "../../codecs/restrict.js";
export { standard } from "../../codecs/standard.js";
export {
  boolean,
  cdata,
  emptyAs,
  enumeration as enum,
  flag,
  id,
  string,
  token,
  union,
  xmlName,
} from "../../codecs/text.js";
export { attributes } from "./attributes.js";
export { instance } from "./class-type.js";
export { anyAttributes, attribute, element, list, lookup, map, mixed, set, text } from "./fields.js";
export { innerXml } from "./inner-xml.js";
export { extension, object, type } from "./object-type.js";
export { oneOf } from "./one-of.js";
export { any, choice, isMember, manual, ref, tokens, variants } from "./types.js";
