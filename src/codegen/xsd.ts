import { type Choice, type Mapper, type ObjectType, type QName, x } from "../factory/index.js";
import { textOf, type XmlElement } from "../xmlio/tree.js";

export const XSD_URI = "http://www.w3.org/2001/XMLSchema";

export const FACETS =
  "enumeration pattern length minLength maxLength minInclusive maxInclusive minExclusive maxExclusive totalDigits fractionDigits whiteSpace".split(
    " ",
  );
const ELEMENTS = [
  ..."include import element attribute group attributeGroup complexType simpleType notation key keyref unique selector field".split(
    " ",
  ),
  ..."sequence choice all any anyAttribute simpleContent complexContent extension restriction list union".split(" "),
  ...FACETS,
];
const TEXTS = [
  "name",
  "value",
  "default",
  "fixed",
  "use",
  "form",
  "minOccurs",
  "maxOccurs",
  "namespace",
  "schemaLocation",
  "targetNamespace",
  "elementFormDefault",
  "attributeFormDefault",
] as const;

/** Any element of a schema. XML Schema's own grammar is checked by validators; we need only to read it. */
export interface Xsd extends Partial<Record<(typeof TEXTS)[number], string>> {
  $element?: string;
  ref?: QName;
  type?: QName;
  base?: QName;
  itemType?: QName;
  substitutionGroup?: QName[];
  memberTypes?: QName[];
  abstract?: boolean;
  nillable?: boolean;
  mixed?: boolean;
  others?: Record<string, string>;
  annotations: { parts: XmlElement[] }[];
  children: Xsd[];
}

const Part: Choice<Xsd> = x.choice(() => Object.fromEntries(ELEMENTS.map((name) => [name, Node])));

const Node: ObjectType<Omit<Xsd, "$element">> = x.type<Omit<Xsd, "$element">>({}, () => ({
  ...(Object.fromEntries(
    TEXTS.map((name) => [name, x.attribute(["value", "default", "fixed"].includes(name) ? x.string : x.token)]),
  ) as never as Record<(typeof TEXTS)[number], never>),
  ref: x.attribute(x.qname),
  type: x.attribute(x.qname),
  base: x.attribute(x.qname),
  itemType: x.attribute(x.qname),
  substitutionGroup: x.attribute(x.tokens(x.qname)),
  memberTypes: x.attribute(x.tokens(x.qname)),
  abstract: x.attribute(x.boolean),
  nillable: x.attribute(x.boolean),
  mixed: x.attribute(x.boolean),
  others: x.anyAttributes(),
  annotations: x.list("annotation", x.object({ parts: x.list(x.any), others: x.anyAttributes() })),
  children: x.list(Part),
}));

export const xsdFiles: Mapper<Xsd> = x.mapper("schema", Node, { namespace: XSD_URI });

export function childrenOf(node: Xsd, ...kinds: string[]): Xsd[] {
  return node.children.filter(({ $element }) => kinds.includes($element as string));
}

export function documentationOf(node: Xsd): string | undefined {
  const parts = node.annotations.flatMap(({ parts: all }) =>
    all.filter(({ name }) => /(^|:)documentation$/.test(name)),
  );
  return x.token.parse(parts.map(textOf).join(" ")) || undefined;
}
