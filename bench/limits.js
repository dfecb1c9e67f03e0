import { inMemory } from "propbind";
import { loadSchema } from "propbind/schema";
import { repeat } from "./inputs.js";
import { heapHeld, printTable, race, ratioOf } from "./measure.js";

const typed = (type) => `<xs:element name="r" type="${type}"/>`;
const content = (particle) => `<xs:element name="r"><xs:complexType>${particle}</xs:complexType></xs:element>`;
const pattern = (text) =>
  `<xs:element name="r"><xs:simpleType><xs:restriction base="xs:string"><xs:pattern value="${text}"/></xs:restriction></xs:simpleType></xs:element>`;

/** Each gives the body of a schema, the content of a valid document, and perhaps more files, for a size of 1 or 10. */
const SHAPES = {
  "base64 of 5 MB": (size) => [typed("xs:base64Binary"), "QUJD".repeat(size * 1.25e6)],
  "a list of 100,000 names": (size) => [typed("xs:NMTOKENS"), "größe ".repeat(size * 1e5)],
  "the pattern .{0,100000}": (size) => [pattern(`.{0,${size * 1e5}}`), "a".repeat(size * 1e5)],
  "the pattern (a{1,50}){10000,20000}": (size) => [
    pattern(`(a{1,50}){${size * 1e4},${size * 2e4}}`),
    "a".repeat(size * 3e4),
  ],
  "nested counts of 10,000": (size) => [
    content(
      `<xs:sequence minOccurs="${size * 1e4}" maxOccurs="${size * 2e4}"><xs:element name="a" maxOccurs="50"/></xs:sequence>`,
    ),
    "<a/>".repeat(size * 1e4),
  ],
  "a sequence of 2,000 optional elements": (size) => [
    content(`<xs:sequence>${repeat(size * 2000, (i) => `<xs:element name="e${i}" minOccurs="0"/>`)}</xs:sequence>`),
    repeat(size * 2000, (i) => `<e${i}/>`),
  ],
  "50 attribute groups that each name the last twice": (size) => [
    `<xs:attributeGroup name="g0"/>${repeat(size * 50, (i) => `<xs:attributeGroup name="g${i + 1}">${`<xs:attributeGroup ref="g${i}"/>`.repeat(2)}</xs:attributeGroup>`)}${content(`<xs:attributeGroup ref="g${size * 50}"/>`)}`,
    "",
  ],
  "50 unions that each name the last twice": (size) => [
    repeat(
      size * 50,
      (i) =>
        `<xs:simpleType name="u${i + 1}"><xs:union memberTypes="${i ? `u${i} u${i}` : "xs:int"}"/></xs:simpleType>`,
    ) + typed(`u${size * 50}`),
    "1",
  ],
  "a chain of 500 includes": (size) => [
    '<xs:include schemaLocation="0.xsd"/>',
    "1",
    Array.from({ length: size * 500 }, (_, i) => [
      `${i}.xsd`,
      i + 1 < size * 500 ? `<xs:include schemaLocation="${i + 1}.xsd"/>` : typed("xs:int"),
    ]),
  ],
};

function validating([body, text, others = []]) {
  const files = [["a.xsd", body], ...others].map(([name, each]) => [
    name,
    `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${each}</xs:schema>`,
  ]);
  const [resources, document] = [inMemory(Object.fromEntries(files)), Buffer.from(`<r>${text}</r>`)];
  return () => {
    const schema = loadSchema("a.xsd", { resources });
    return { schema, problems: schema.validate(document) };
  };
}

/** Loads a hard schema and validates a document, at one and at ten times the size. */
export async function limits() {
  const rows = [];
  for (const [name, make] of Object.entries(SHAPES)) {
    const runs = [1, 10].map((size) => validating(make(size)));
    const [small, large] = await race(
      runs.map((run) => ({ name, run, check: ({ problems }) => problems.length === 0 })),
      3,
    );
    const held = [await heapHeld(runs[0], 1), await heapHeld(runs[1], 1)].map((bytes) =>
      (Math.max(bytes, 0) / 1e6).toFixed(1),
    );
    rows.push([name, small.ms.toFixed(1), large.ms.toFixed(1), `${ratioOf(large, small).toFixed(1)}×`, ...held]);
  }
  printTable("Validation of hard shapes", [
    ["", "ms", "ms at ten times", "time", "MB held", "MB at ten times"],
    ...rows,
  ]);
  return [];
}
