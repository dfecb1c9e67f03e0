import type { ComplexType, Content, SimpleType, Type } from "./model.js";
import { ANYTHING } from "./wildcards.js";
import { XSD_URI } from "./xsd.js";

/** From each built-in type to those that restrict it, bases first. */
const DERIVED = {
  anySimpleType:
    "string boolean decimal float double duration dateTime time date gYearMonth gYear gMonthDay gDay gMonth hexBinary base64Binary anyURI QName NOTATION",
  string: "normalizedString",
  normalizedString: "token",
  token: "language Name NMTOKEN",
  Name: "NCName",
  NCName: "ID IDREF ENTITY",
  decimal: "integer",
  integer: "nonPositiveInteger nonNegativeInteger long",
  nonPositiveInteger: "negativeInteger",
  nonNegativeInteger: "positiveInteger unsignedLong",
  long: "int",
  int: "short",
  short: "byte",
  unsignedLong: "unsignedInt",
  unsignedInt: "unsignedShort",
  unsignedShort: "unsignedByte",
};
const LISTS = { NMTOKENS: "NMTOKEN", IDREFS: "IDREF", ENTITIES: "ENTITY" };

const simpleTypes = new Map<string, SimpleType>();

function define(name: string, base: SimpleType | undefined, item?: SimpleType): SimpleType {
  const type: SimpleType = {
    kind: "simple",
    name,
    namespace: XSD_URI,
    source: undefined,
    base,
    builtIn: name,
    facets: new Map(),
    item,
  };
  simpleTypes.set(name, type);
  return type;
}

export const ANY_SIMPLE_TYPE = define("anySimpleType", undefined);
for (const [base, names] of Object.entries(DERIVED))
  for (const name of names.split(" ")) define(name, simpleTypes.get(base));
for (const [name, item] of Object.entries(LISTS)) define(name, ANY_SIMPLE_TYPE, simpleTypes.get(item));

const ANY_CONTENT: Content = {
  attributes: [],
  anyAttribute: ANYTHING,
  particles: [{ term: ANYTHING, min: 0, max: Number.POSITIVE_INFINITY, source: undefined }],
};

export const ANY_TYPE: ComplexType = {
  kind: "complex",
  name: "anyType",
  namespace: XSD_URI,
  source: undefined,
  base: undefined,
  derivation: "restriction",
  abstract: false,
  block: new Set(),
  mixed: true,
  own: ANY_CONTENT,
  whole: ANY_CONTENT,
};

export function builtInType(name: string): Type | undefined {
  return name === ANY_TYPE.name ? ANY_TYPE : simpleTypes.get(name);
}

/** The types of XSD 1.1, each with the nearest of 1.0. */
export const TYPES_OF_1_1 = new Map([
  ["dateTimeStamp", "dateTime"],
  ["dayTimeDuration", "duration"],
  ["yearMonthDuration", "duration"],
  ["anyAtomicType", "anySimpleType"],
  ["error", "anySimpleType"],
]);
