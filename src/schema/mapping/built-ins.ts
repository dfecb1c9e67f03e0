import { Pattern } from "../pattern/pattern.js";
import { call, constant, type Expression, type Value } from "./expression.js";

/** A simple type, with what restricting it and referring by it need to know. */
export interface Simple extends Value {
  family: "text" | "boolean" | "integer" | "number" | "decimal" | "hex" | "list" | "qname" | "other";
  /** The built-in type that gives it a meaning beyond its text. */
  role?: "ID" | "IDREF" | "IDREFS" | "QName";
  /** Default: "collapse". */
  whiteSpace?: string;
  /** Whether its values hold qualified names. */
  hasPrefixes?: boolean;
}

export interface BuiltInOptions {
  /** Makes `xs:integer` and its unbounded kin a `number`. */
  integersAreNumbers?: boolean;
  /** Refuses what a mapper reads although XML Schema does not allow it, such as Java's `Infinity`. */
  isStrict?: boolean;
}

function simple(code: Expression, type: string, family: Simple["family"], role?: Simple["role"]): Simple {
  return { code, type, shape: "simple", family, role };
}

export const STRING: Simple = { ...simple(constant("string"), "string", "text"), whiteSpace: "preserve" };
export const TOKEN = simple(constant("token"), "string", "text");
const QNAME = { ...simple(constant("qname"), "QName", "qname", "QName"), hasPrefixes: true };
const named = (kind: string): Simple => simple(call("xmlName", kind), "string", "text");
const ranged = (min: number, max: number): Simple => simple(call("integer", { min, max }), "number", "integer");
const calendar = (form: string): Simple => simple(call("calendar", form), "string", "other");
const names = (kind: string, role?: "IDREFS"): Simple =>
  simple(call("restrict", call("tokens", named(kind).code), { minLength: 1 }), "string[]", "list", role);

const FIXED: Record<string, Simple> = {
  anySimpleType: STRING,
  string: STRING,
  normalizedString: {
    ...STRING,
    code: call("restrict", STRING.code, { whiteSpace: "replace" }),
    whiteSpace: "replace",
  },
  token: TOKEN,
  anyURI: TOKEN,
  NOTATION: TOKEN,
  ENTITY: named("NCName"),
  NCName: named("NCName"),
  Name: named("Name"),
  NMTOKEN: named("NMTOKEN"),
  language: {
    ...TOKEN,
    code: call("restrict", TOKEN.code, { pattern: new Pattern(["[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*"]) }),
  },
  ID: simple(constant("id"), "string", "text", "ID"),
  IDREF: { ...named("NCName"), role: "IDREF" },
  IDREFS: names("NCName", "IDREFS"),
  NMTOKENS: names("NMTOKEN"),
  ENTITIES: names("NCName"),
  QName: QNAME,
  boolean: simple(constant("boolean"), "boolean", "boolean"),
  decimal: simple(constant("decimal"), "string", "decimal"),
  float: simple(constant("float"), "number", "number"),
  double: simple(constant("double"), "number", "number"),
  byte: simple(constant("byte"), "number", "integer"),
  short: simple(constant("short"), "number", "integer"),
  int: simple(constant("int"), "number", "integer"),
  long: simple(constant("long"), "bigint", "integer"),
  unsignedByte: ranged(0, 255),
  unsignedShort: ranged(0, 65535),
  unsignedInt: ranged(0, 4294967295),
  unsignedLong: simple(
    call("restrict", constant("bigint"), { min: 0, max: 18446744073709551615n }),
    "bigint",
    "integer",
  ),
  base64Binary: simple(constant("base64"), "Uint8Array", "other"),
  hexBinary: simple(constant("hex"), "string", "hex"),
  date: simple(constant("date"), "string", "other"),
  dateTime: simple(constant("dateTimeText"), "string", "other"),
  duration: simple(constant("duration"), "string", "other"),
  ...Object.fromEntries(
    ["time", "gYear", "gYearMonth", "gMonth", "gMonthDay", "gDay"].map((form) => [form, calendar(form)]),
  ),
};

const UNBOUNDED: Record<string, Record<string, number> | undefined> = {
  integer: undefined,
  nonNegativeInteger: { min: 0 },
  positiveInteger: { min: 1 },
  nonPositiveInteger: { max: 0 },
  negativeInteger: { max: -1 },
};

const NOT_JAVA = /^(?![+-]?Infinity|\+INF)/;
const NO_YEAR_ZERO = /^(?!-?0000)/;
/** `atob` does without the padding, and ignores the bits that are left over before it. */
class PaddedBase64 extends Pattern {
  constructor() {
    super(["(([^= ] ?){4})*(([^= ] ?){2}[AEIMQUYcgkosw048] ?=|[^= ] ?[AQgw] ?= ?=)?"]);
  }

  /** Attachments are large, and the characters have been checked, so only their number and the end are looked at. */
  override test(text: string): boolean {
    const digits = text.replaceAll(" ", "");
    return digits.length % 4 === 0 && super.test(digits.slice(-4));
  }
}

/** What the text of a type must match too, in a strict reading. */
const STRICT_FORMS: Record<string, RegExp | Pattern> = {
  float: NOT_JAVA,
  double: NOT_JAVA,
  date: NO_YEAR_ZERO,
  dateTime: NO_YEAR_ZERO,
  gYear: NO_YEAR_ZERO,
  gYearMonth: NO_YEAR_ZERO,
  base64Binary: /* @__PURE__ */ new PaddedBase64(),
};

export function builtIn(name: string, { integersAreNumbers, isStrict }: BuiltInOptions): Simple {
  if (name in UNBOUNDED) {
    const range = UNBOUNDED[name];
    if (integersAreNumbers) return simple(call("integer", range), "number", "integer");
    return simple(
      range ? call("restrict", constant("anyInteger"), range) : constant("anyInteger"),
      "number | bigint",
      "integer",
    );
  }
  if (isStrict && name === "NOTATION") return QNAME;
  const type = FIXED[name];
  return isStrict && name in STRICT_FORMS
    ? { ...type, code: call("restrict", type.code, { pattern: STRICT_FORMS[name] }) }
    : type;
}
