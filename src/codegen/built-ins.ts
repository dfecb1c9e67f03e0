import type { Value } from "./code.js";

/** A simple type, with what restricting it and referring by it need to know. */
export interface Simple extends Value {
  family: "text" | "boolean" | "integer" | "number" | "decimal" | "hex" | "list" | "qname" | "other";
  /** The built-in type that gives it a meaning beyond its text. */
  role?: "ID" | "IDREF" | "IDREFS" | "QName";
}

function simple(code: string, type: string, family: Simple["family"], role?: Simple["role"]): Simple {
  return { code, type, shape: "simple", family, role };
}

export const STRING = simple("x.string", "string", "text");
const TOKEN = simple("x.token", "string", "text");
const matching = (pattern: string, family: Simple["family"] = "text"): Simple =>
  simple(`x.restrict(x.token, { pattern: /^${pattern}$/u })`, "string", family);
const ranged = (min: number, max: number): Simple =>
  simple(`x.integer({ min: ${min}, max: ${max} })`, "number", "integer");
const ZONE = String.raw`(Z|[+-]\d\d:\d\d)?`;
const NAME_REST = String.raw`\p{L}\p{M}\p{N}_.·-`;
const NC_NAME = matching(String.raw`[\p{L}_][${NAME_REST}]*`);

const FIXED: Record<string, Simple> = {
  anySimpleType: STRING,
  string: STRING,
  normalizedString: STRING,
  token: TOKEN,
  anyURI: TOKEN,
  NOTATION: TOKEN,
  ENTITY: NC_NAME,
  NCName: NC_NAME,
  Name: matching(String.raw`[\p{L}_:][:${NAME_REST}]*`),
  NMTOKEN: matching(`[:${NAME_REST}]+`),
  language: matching(String.raw`[a-zA-Z]{1,8}(-[a-zA-Z\d]{1,8})*`),
  ID: simple("x.id", "string", "text", "ID"),
  IDREF: { ...TOKEN, role: "IDREF" },
  IDREFS: simple("x.tokens()", "string[]", "list", "IDREFS"),
  NMTOKENS: simple("x.tokens()", "string[]", "list"),
  ENTITIES: simple("x.tokens()", "string[]", "list"),
  QName: simple("x.qname", "QName", "qname", "QName"),
  boolean: simple("x.boolean", "boolean", "boolean"),
  decimal: simple("x.decimal", "string", "decimal"),
  float: simple("x.double", "number", "number"),
  double: simple("x.double", "number", "number"),
  byte: simple("x.byte", "number", "integer"),
  short: simple("x.short", "number", "integer"),
  int: simple("x.int", "number", "integer"),
  long: simple("x.long", "bigint", "integer"),
  unsignedByte: ranged(0, 255),
  unsignedShort: ranged(0, 65535),
  unsignedInt: ranged(0, 4294967295),
  unsignedLong: simple("x.restrict(x.bigint, { min: 0, max: 18446744073709551615n })", "bigint", "integer"),
  base64Binary: simple("x.base64", "Uint8Array", "other"),
  hexBinary: matching(String.raw`([\da-fA-F]{2})*`, "hex"),
  date: simple("x.date", "string", "other"),
  dateTime: simple("x.dateTimeText", "string", "other"),
  dateTimeStamp: simple("x.dateTimeText", "string", "other"),
  time: matching(String.raw`([01]\d|2[0-4]):[0-5]\d:[0-5]\d(\.\d+)?${ZONE}`, "other"),
  duration: matching(String.raw`-?P(?=.)(\d+Y)?(\d+M)?(\d+D)?(T(?=.)(\d+H)?(\d+M)?(\d+(\.\d+)?S)?)?`, "other"),
  gYear: matching(String.raw`-?\d{4,}${ZONE}`, "other"),
  gYearMonth: matching(String.raw`-?\d{4,}-\d\d${ZONE}`, "other"),
  gMonth: matching(String.raw`--\d\d${ZONE}`, "other"),
  gMonthDay: matching(String.raw`--\d\d-\d\d${ZONE}`, "other"),
  gDay: matching(String.raw`---\d\d${ZONE}`, "other"),
};

const UNBOUNDED: Record<string, string> = {
  integer: "",
  nonNegativeInteger: "min: 0",
  positiveInteger: "min: 1",
  nonPositiveInteger: "max: 0",
  negativeInteger: "max: -1",
};

export function builtIn(name: string, integersAreNumbers: boolean): Simple | undefined {
  if (!Object.hasOwn(UNBOUNDED, name)) return Object.hasOwn(FIXED, name) ? FIXED[name] : undefined;
  const range = UNBOUNDED[name] && `{ ${UNBOUNDED[name]} }`;
  if (integersAreNumbers) return simple(`x.integer(${range})`, "number", "integer");
  return simple(range ? `x.restrict(x.anyInteger, ${range})` : "x.anyInteger", "number | bigint", "integer");
}
