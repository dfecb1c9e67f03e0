// The schemas that are so well known that other schemas use them and bring no file for them.

import { XML_URI } from "../../xmlio/namespaces.js";

export const SOAP_ENCODING_URI = "http://schemas.xmlsoap.org/soap/encoding/";

/** The attributes of the `xml` namespace. */
const XML_SCHEMA = `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://www.w3.org/XML/1998/namespace">
  <attribute name="base" type="anyURI"/>
  <attribute name="id" type="ID"/>
  <attribute name="lang">
    <simpleType><restriction base="token"><pattern value="([a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*)?"/></restriction></simpleType>
  </attribute>
  <attribute name="space">
    <simpleType><restriction base="NCName"><pattern value="default|preserve"/></restriction></simpleType>
  </attribute>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:base"/><attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:id"/>
  </attributeGroup>
</schema>`;

/** SOAP has an element and a type for each of these, which add an `id` and an `href` to XML Schema's own. */
const SOAP_VALUES =
  "string normalizedString token language Name NCName NMTOKEN NMTOKENS ID IDREF IDREFS ENTITY ENTITIES QName NOTATION anyURI boolean " +
  "float double decimal integer nonPositiveInteger negativeInteger nonNegativeInteger positiveInteger long int short byte unsignedLong " +
  "unsignedInt unsignedShort unsignedByte duration dateTime time date gYearMonth gYear gMonthDay gDay gMonth hexBinary base64Binary";

const ANY_CHILDREN = '<sequence><any minOccurs="0" maxOccurs="unbounded" processContents="lax"/></sequence>';

function soapValue(name: string): string {
  return `<element name="${name}" type="enc:${name}"/><complexType name="${name}"><simpleContent>
    <extension base="${name === "NOTATION" ? "QName" : name}"><attributeGroup ref="enc:commonAttributes"/></extension></simpleContent></complexType>`;
}

/** The encoding of SOAP 1.1 (section 5), which WSDL files in the RPC style use for their arrays. */
function soapEncodingSchema(): string {
  return `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:enc="${SOAP_ENCODING_URI}" targetNamespace="${SOAP_ENCODING_URI}">
  <attribute name="root" type="boolean"/><attribute name="arrayType" type="string"/>
  <attribute name="offset" type="enc:arrayCoordinate"/><attribute name="position" type="enc:arrayCoordinate"/>
  <simpleType name="arrayCoordinate"><restriction base="string"/></simpleType>
  <simpleType name="base64"><restriction base="base64Binary"/></simpleType>
  <attributeGroup name="commonAttributes">
    <attribute name="id" type="ID"/><attribute name="href" type="anyURI"/><anyAttribute namespace="##other" processContents="lax"/>
  </attributeGroup>
  <attributeGroup name="arrayAttributes"><attribute ref="enc:arrayType"/><attribute ref="enc:offset"/></attributeGroup>
  <attributeGroup name="arrayMemberAttributes"><attribute ref="enc:position"/></attributeGroup>
  <group name="Array">${ANY_CHILDREN}</group><group name="Struct">${ANY_CHILDREN}</group>
  <element name="Array" type="enc:Array"/><element name="Struct" type="enc:Struct"/><element name="anyType"/>
  <complexType name="Array">${ANY_CHILDREN}<attributeGroup ref="enc:arrayAttributes"/><attributeGroup ref="enc:commonAttributes"/></complexType>
  <complexType name="Struct">${ANY_CHILDREN}<attributeGroup ref="enc:commonAttributes"/></complexType>
  ${SOAP_VALUES.split(" ").map(soapValue).join("")}
</schema>`;
}

/** The name and the text of the schema that we have for a namespace. */
export function knownSchema(namespace: string | undefined): [file: string, text: string] | undefined {
  if (namespace === XML_URI) return ["xml.xsd", XML_SCHEMA];
  return namespace === SOAP_ENCODING_URI ? ["soap-encoding.xsd", soapEncodingSchema()] : undefined;
}
