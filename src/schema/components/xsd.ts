// A schema's file as it is written: one loose type serves all its elements.

import { type Choice, type Codec, type Mapper, type ObjectType, type QName, x } from "../../factory/index.js";
import type { Namespaces, PrefixScope } from "../../xmlio/namespaces.js";
import { isElement, textOf, type XmlElement } from "../../xmlio/tree.js";
import { collapsed } from "../../xmlio/white-space.js";
import { hasText } from "../../xmlio/write/sink.js";

export const XSD_URI = "http://www.w3.org/2001/XMLSchema";
const WSDL_URIS = { wsdl: "http://schemas.xmlsoap.org/wsdl/", wsdl2: "http://www.w3.org/ns/wsdl" };

const words = (text: string): string[] => text.split(" ");

export const FACETS = words(
  "enumeration pattern length minLength maxLength minInclusive maxInclusive minExclusive maxExclusive totalDigits fractionDigits whiteSpace",
);
export const ELEMENTS_OF_1_1 = words(
  "assert assertion alternative openContent defaultOpenContent override explicitTimezone",
);
export const ATTRIBUTES_OF_1_1 = words(
  "notNamespace notQName defaultAttributes defaultAttributesApply inheritable xpathDefaultNamespace",
);
const ELEMENTS = [
  ...words("include import redefine element attribute group attributeGroup complexType simpleType notation"),
  ...words("key keyref unique selector field"),
  ...words("sequence choice all any anyAttribute simpleContent complexContent extension restriction list union"),
  ...FACETS,
  ...ELEMENTS_OF_1_1,
];
const TOKENS = [
  "name",
  "use",
  "form",
  "minOccurs",
  "maxOccurs",
  "namespace",
  "processContents",
  "block",
  "blockDefault",
  "schemaLocation",
  "targetNamespace",
  "elementFormDefault",
  "attributeFormDefault",
] as const;

/** A text that may hold qualified names, with the meaning of the prefixes where it stands. */
export interface Scoped {
  text: string;
  scope: PrefixScope | undefined;
}

const scoped: Codec<Scoped> = x.codec<Scoped>({
  name: "string",
  parse: (text, scope) => ({ text, scope: (scope as Namespaces).lasting }),
  format: ({ text }) => text,
});

export interface Xsd extends Partial<Record<(typeof TOKENS)[number], string>> {
  $element?: string;
  value?: Scoped;
  default?: Scoped;
  fixed?: Scoped;
  xpath?: Scoped;
  ref?: QName;
  refer?: QName;
  type?: QName;
  base?: QName;
  itemType?: QName;
  substitutionGroup?: QName[];
  memberTypes?: QName[];
  abstract?: boolean;
  nillable?: boolean;
  mixed?: boolean;
  /** The first version of XML Schema that is to read it. */
  minVersion?: string;
  others?: Record<string, string>;
  annotations: { parts: XmlElement[] }[];
  children: Xsd[];
}

const Part: Choice<Xsd> = x.choice(() => Object.fromEntries(ELEMENTS.map((name) => [name, Node])));

const Node: ObjectType<Omit<Xsd, "$element">> = x.type<Omit<Xsd, "$element">>({}, () => ({
  ...(Object.fromEntries(TOKENS.map((name) => [name, x.attribute(x.token)])) as Record<(typeof TOKENS)[number], never>),
  value: x.attribute(scoped),
  default: x.attribute(scoped),
  fixed: x.attribute(scoped),
  xpath: x.attribute(scoped),
  ref: x.attribute(x.qname),
  refer: x.attribute(x.qname),
  type: x.attribute(x.qname),
  base: x.attribute(x.qname),
  itemType: x.attribute(x.qname),
  substitutionGroup: x.attribute(x.tokens(x.qname)),
  memberTypes: x.attribute(x.tokens(x.qname)),
  abstract: x.attribute(x.boolean),
  nillable: x.attribute(x.boolean),
  mixed: x.attribute(x.boolean),
  minVersion: x.attribute("vc:minVersion"),
  others: x.anyAttributes(),
  annotations: x.list("annotation", x.object({ parts: x.list(x.any), others: x.anyAttributes() })),
  children: x.list(Part),
}));

/** A WSDL file, of which only the schemas count, and the other files that it names. */
export interface Service {
  types: { schemas: Xsd[] }[];
  imports: { location?: string; namespace?: string; others?: Record<string, string> }[];
  others?: Record<string, string>;
}

function service(prefix: string): ObjectType<Service> {
  const rest = { others: x.anyAttributes(), rest: x.list(x.any) };
  const link = x.object({ location: x.attribute(x.token), namespace: x.attribute(x.token), ...rest });
  return x.object({
    imports: x.list(x.choice({ [`${prefix}:import`]: link, [`${prefix}:include`]: link })),
    types: x.list(`${prefix}:types`, x.object({ schemas: x.list("schema", Node), ...rest })),
    ...rest,
  });
}

export const xsdFiles: Mapper<Xsd | Service> = x.mapper(
  x.choice(() => ({ schema: Node, "wsdl:definitions": service("wsdl"), "wsdl2:description": service("wsdl2") })),
  { namespace: XSD_URI, namespaces: { ...WSDL_URIS, vc: "http://www.w3.org/2007/XMLSchema-versioning" } },
);

/** The schemas of a file. */
export function schemasIn(root: Xsd | Service): Xsd[] {
  return "types" in root ? root.types.flatMap(({ schemas }) => schemas) : [root];
}

/** Whether a processor of XML Schema 1.0 is to pass over an element. */
export function isForLaterVersion({ minVersion }: Xsd): boolean {
  return Number(minVersion) > 1;
}

export function childrenOf(node: Xsd, ...kinds: string[]): Xsd[] {
  return node.children.filter((child) => kinds.includes(child.$element as string) && !isForLaterVersion(child));
}

/** The text of documentation. Elements with no text beside them are entries, such as a name and a definition, and are set apart. */
function wordsOf(element: XmlElement): string {
  return hasText(element.children) ? textOf(element) : element.children.filter(isElement).map(wordsOf).join(" ");
}

export function documentationOf(node: Xsd): string | undefined {
  const parts = node.annotations.flatMap(({ parts: all }) =>
    all.filter(({ name }) => /(^|:)documentation$/.test(name)),
  );
  return collapsed(parts.map(wordsOf).join(" ")) || undefined;
}
