import { base64 } from "../codecs/binary.js";
import { date } from "../codecs/calendar.js";
import type { Codec } from "../codecs/codec.js";
import { dateTime, javaDate } from "../codecs/dates.js";
import { javaBoolean, javaChar, javaDouble } from "../codecs/java.js";
import { bigint, byte, decimal, int, long, short } from "../codecs/numbers.js";
import { string, token, tokenList } from "../codecs/text.js";

const JAVA: [boxed: string, primitive: string, codec: Codec][] = [
  ["String", "string", string],
  ["Boolean", "boolean", javaBoolean],
  ["Byte", "byte", byte],
  ["Short", "short", short],
  ["Integer", "int", int],
  ["Long", "long", long],
  ["Float", "float", javaDouble],
  ["Double", "double", javaDouble],
  ["Character", "char", javaChar],
];

const OURS = {
  decimal,
  bigint,
  token,
  tokens: tokenList(string),
  base64,
  date,
  "date-time": dateTime(),
  "java-date": javaDate(),
};

/** The attribute handlers that need no code, by their short names. */
export const SHORT_HANDLERS = new Map<string, Codec>([
  ...JAVA.map(([, name, codec]) => [name, codec] as const),
  ...Object.entries(OURS),
]);

/** The same by every name: those of JCommon's handlers, and those of the Java types that they stand for. */
export const SIMPLE_TYPES = new Map<string, Codec>([
  ...SHORT_HANDLERS,
  ...JAVA.flatMap(([boxed, primitive, codec]) =>
    [`org.jfree.xml.attributehandlers.${boxed}AttributeHandler`, `java.lang.${boxed}`, `::${primitive}`].map(
      (name) => [name, codec] as const,
    ),
  ),
  ["java.math.BigDecimal", decimal],
  ["java.math.BigInteger", bigint],
]);
