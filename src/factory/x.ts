export { base64, hex } from "./codecs/binary.js";
export { calendar, date, dateTimeText, duration } from "./codecs/calendar.js";
export { codec } from "./codecs/codec.js";
export { dateTime, javaDate } from "./codecs/dates.js";
export { anyInteger, bigint, byte, decimal, double, float, int, integer, long, short } from "./codecs/numbers.js";
export { qname } from "./codecs/qname.js";
export { restrict } from "./codecs/restrict.js";
export { standard } from "./codecs/standard.js";
export {
  boolean,
  cdata,
  emptyAs,
  enumeration as enum,
  flag,
  id,
  string,
  token,
  tokens,
  union,
  xmlName,
} from "./codecs/text.js";
export { mapper } from "./mapper.js";
export { attributes } from "./mapping/builder/attributes.js";
export { instance } from "./mapping/builder/class-type.js";
export { anyAttributes, attribute, element, list, lookup, map, mixed, set, text } from "./mapping/builder/fields.js";
export { innerXml } from "./mapping/builder/inner-xml.js";
export { extension, object, type } from "./mapping/builder/object-type.js";
export { oneOf } from "./mapping/builder/one-of.js";
export { any, choice, isMember, manual, ref, variants } from "./mapping/builder/types.js";
