// A small schema in the manner of UBL, whose lines look alike.

export const INVOICE_SCHEMA = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:complexType name="AmountType"><xs:simpleContent><xs:extension base="xs:decimal"><xs:attribute name="currencyID"/></xs:extension></xs:simpleContent></xs:complexType>
  <xs:complexType name="IdentifierType"><xs:simpleContent><xs:extension base="xs:normalizedString"><xs:attribute name="scheme"/></xs:extension></xs:simpleContent></xs:complexType>
  <xs:element name="Invoice">
    <xs:complexType><xs:sequence>
      <xs:element name="ID" type="IdentifierType"/>
      <xs:element name="Code" type="xs:int" minOccurs="0" maxOccurs="9"/>
      <xs:element name="PayableAmount" type="AmountType"/>
      <xs:element name="Line" minOccurs="0" maxOccurs="unbounded"><xs:complexType><xs:sequence>
        <xs:element name="ID" type="IdentifierType"/><xs:element name="Name" type="xs:string"/><xs:element name="Price" type="AmountType"/>
      </xs:sequence></xs:complexType></xs:element>
    </xs:sequence></xs:complexType>
    <xs:unique name="ids"><xs:selector xpath="Line"/><xs:field xpath="ID"/></xs:unique>
  </xs:element>
</xs:schema>`;

/** Each line is `[id, name, price]`. */
export function invoice(lines) {
  const line = ([id, name, price]) =>
    `  <Line>\n    <ID>${id}</ID>\n    <Name>${name}</Name>\n    <Price currencyID="EUR">${price}</Price>\n  </Line>\n`;
  return `<Invoice>\n  <ID>A-1</ID>\n  <Code>1</Code>\n  <Code>2</Code>\n  <!-- With tax. -->\n  <PayableAmount currencyID="EUR">12.50</PayableAmount>\n${lines.map(line).join("")}</Invoice>\n`;
}
