/** The attributes of the `xml` namespace, for a schema that uses them and brings no file that declares them. */
export const XML_SCHEMA = `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://www.w3.org/XML/1998/namespace">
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
