import { win32 } from "node:path";
import fc from "fast-check";
import { inMemory, x } from "propbind";
import { generate } from "propbind/codegen";
import { loadSchema } from "propbind/schema";
import { describe, expect, test } from "vitest";
import { errorOf } from "../support/errors.js";
import {
  asChildren,
  asParticle,
  asPattern,
  expressions,
  matches,
  restricted,
  schemaOf,
  withContent,
  withPattern,
} from "../support/generated-schemas.js";

const load = (body, others) => loadSchema("a.xsd", { resources: inMemory({ "a.xsd": schemaOf(body), ...others }) });
const codesOf = (schema, document) => schema.validate(document).map(({ code }) => code);
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("");

test("patterns and content models with any counts match what their definition does", { tags: "slow" }, () => {
  const texts = fc.array(fc.string({ unit: fc.constantFrom("a", "a", "a", "b", "c"), maxLength: 12 }), {
    minLength: 12,
    maxLength: 12,
  });
  const seen = [0, 0];
  const property = fc.property(expressions(fc.nat(3)), texts, (expression, all) => {
    const [pattern, content] = [load(withPattern(asPattern(expression))), load(withContent(asParticle(expression)))];
    for (const text of all) {
      const expected = matches(expression, text);
      seen[Number(expected)]++;
      expect([
        text,
        codesOf(pattern, `<r>${text}</r>`).length === 0,
        codesOf(content, asChildren(text)).length === 0,
      ]).toEqual([text, expected, expected]);
    }
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 400) });
  expect(Math.min(...seen)).toBeGreaterThan(500);
});

test.each([
  [".{0,200000}", "é".repeat(200_000), "é".repeat(200_001)],
  ["(a{1,300}){300,600}", "a".repeat(180_000), "a".repeat(180_001)],
  ["(a?){5000}a{5000}", "a".repeat(7000), "a".repeat(4999)],
  ["(a|aa)*(a*)*b", `${"a".repeat(50_000)}b`, "a".repeat(50_000)],
  [Array.from({ length: 3000 }, (_, i) => `X${i}`).join("|"), "X2999", "X3000"],
])(
  "a pattern with large counts or many ways tells a valid text from an invalid one (%#)",
  (pattern, valid, invalid) => {
    const schema = load(withPattern(pattern));
    expect([valid, invalid].map((text) => codesOf(schema, `<r>${text}</r>`))).toEqual([[], ["invalid-value"]]);
  },
);

test("where a pattern is given up, the problem is a limit, in the validator and in a mapper", () => {
  const schema = load(withPattern(".*a.{3000}"));
  const text = `<r>${"abb".repeat(9000)}a</r>`;
  expect([
    codesOf(schema, text),
    schema
      .mapper()
      .open(text)
      .problems.map(({ code }) => code),
  ]).toEqual([["limit-exceeded"], ["limit-exceeded"]]);
  const own = x.mapper("r", x.restrict(x.string, { pattern: /^(?:(a)|b){3,}$/ }));
  expect(errorOf(() => own.read(`<r>${"ab".repeat(5e6)}</r>`)).code).toBe("limit-exceeded");
});

test.each(["(a", "a)", "a{2,1}", "*a", "a**", "[a", "\\q", "\\p{Nope}"])(
  "the pattern %s is refused with its line",
  (pattern) => {
    expect(errorOf(() => load(withPattern(pattern)))).toMatchObject({ code: "invalid-value", line: 1 });
  },
);

/** Each is past the stack of a regular expression that needs a frame for each character. */
const LONG = 6e6;
test.each([
  ["base64Binary", () => `${"QUJD".repeat(19)}\n`.repeat(LONG / 75)],
  ["language", () => `en${"-a".repeat(LONG / 2)}`],
  ["NCName", () => "é".repeat(LONG)],
  ["long", () => `${"0".repeat(LONG)}1`],
  ["gYear", () => "1".repeat(LONG)],
  ["date", () => `${"1".repeat(400)}2000-02-29`],
])("a very long xs:%s is valid", (type, text) => {
  expect(codesOf(load(restricted(type, "")), `<r>${text()}</r>`)).toEqual([]);
});

test("too many digits are a limit for an integer, and a fault only for a type with a range", () => {
  expect(
    ["integer", "long"].map((type) => codesOf(load(restricted(type, "")), `<r>${"1".repeat(10_001)}</r>`)),
  ).toEqual([["limit-exceeded"], ["invalid-value"]]);
});

describe("large schemas", () => {
  test("wide sequences, choices and alls, and nested counts", { tags: "slow" }, () => {
    const count = 20_000;
    const elements = times(count, (i) => `<xs:element name="e${i}" minOccurs="0"/>`);
    const [forwards, backwards] = [(i) => i, (i) => count - 1 - i].map(
      (at) => `<r>${times(count, (i) => `<e${at(i)}/>`)}</r>`,
    );
    expect(codesOf(load(withContent(`<xs:sequence>${elements}</xs:sequence>`)), forwards)).toEqual([]);
    expect(codesOf(load(withContent(`<xs:choice maxOccurs="unbounded">${elements}</xs:choice>`)), backwards)).toEqual(
      [],
    );
    expect(codesOf(load(withContent(`<xs:all>${elements}</xs:all>`)), backwards)).toEqual([]);
    const nested = load(
      withContent(
        '<xs:sequence minOccurs="20000" maxOccurs="40000"><xs:element name="a" maxOccurs="50"/></xs:sequence>',
      ),
    );
    expect([20_000, 19_999].map((length) => codesOf(nested, asChildren("a".repeat(length))).length)).toEqual([0, 1]);
  });

  const doubled = (first, next, root) => `${first}${times(60, next)}${root}`;
  test("groups and unions that name each other twice are used, or refused as a limit", () => {
    const attributes = doubled(
      '<xs:attributeGroup name="g0"><xs:attribute name="a" use="required"/></xs:attributeGroup>',
      (i) => `<xs:attributeGroup name="g${i + 1}">${`<xs:attributeGroup ref="g${i}"/>`.repeat(2)}</xs:attributeGroup>`,
      withContent('<xs:attributeGroup ref="g60"/>'),
    );
    expect(codesOf(load(attributes), "<r/>")).toEqual(["missing-value"]);
    const unions = (members) =>
      doubled(
        '<xs:simpleType name="u0"><xs:restriction base="xs:int"/></xs:simpleType>',
        (i) => `<xs:simpleType name="u${i + 1}">${members(`u${i}`)}</xs:simpleType>`,
        '<xs:element name="r" type="u60"/>',
      );
    const same = load(unions((name) => `<xs:union memberTypes="${name} ${name}"/>`));
    expect([codesOf(same, "<r>x</r>"), same.mapper().write(7)]).toEqual([
      ["invalid-value"],
      expect.stringContaining("<r>7</r>"),
    ]);
    const narrowed = (name) =>
      `<xs:union>${`<xs:simpleType><xs:restriction base="${name}"/></xs:simpleType>`.repeat(2)}</xs:union>`;
    expect(errorOf(() => load(unions(narrowed)))).toMatchObject({ code: "limit-exceeded", line: 1 });
  });

  test("a chain of 6,000 includes loads", () => {
    const files = Array.from({ length: 6000 }, (_, i) => [
      `${i}.xsd`,
      schemaOf(i < 5999 ? `<xs:include schemaLocation="${i + 1}.xsd"/>` : '<xs:element name="r"/>'),
    ]);
    expect(codesOf(load('<xs:include schemaLocation="0.xsd"/>', Object.fromEntries(files)), "<r/>")).toEqual([]);
  });
});

describe("finding schemas", () => {
  test.each([
    ["/p/a.xsd", 'schemaLocation="file://localhost/q/my%20types.xsd"', "/q/my types.xsd"],
    ["/p/a.xsd", 'schemaLocation="file:///gone/t.xsd"', "/p/t.xsd"],
    ["/p/a.xsd", 'xml:base="../q/other.xsd" schemaLocation="t.xsd#part"', "/q/t.xsd"],
    ["/p/a.xsd", 'xml:base="file:///q/" schemaLocation="r/t.xsd"', "/q/r/t.xsd"],
    ["/p/a.xsd", 'xml:base="https://example.org/q/" schemaLocation="t.xsd"', "/p/t.xsd"],
    ["C:\\p\\a.xsd", 'schemaLocation="file:///D:/q/t.xsd"', "D:\\q\\t.xsd"],
    ["C:\\p\\a.xsd", 'schemaLocation="D:\\q\\t.xsd"', "D:\\q\\t.xsd"],
    ["C:\\p\\a.xsd", 'schemaLocation="file://server/share/t.xsd"', "\\\\server\\share\\t.xsd"],
    ["\\\\server\\share\\p\\a.xsd", 'schemaLocation="..\\t.xsd"', "\\\\server\\share\\t.xsd"],
  ])("from %s, %s is %s", (from, attributes, target) => {
    const absolute = (path) => win32.resolve("C:\\work", path);
    const files = new Map([
      [absolute(from), schemaOf(`<xs:include ${attributes}/>`)],
      [absolute(target), schemaOf('<xs:element name="r"/>')],
    ]);
    const resources = { read: (path) => files.get(absolute(path)), list: () => undefined };
    expect(codesOf(loadSchema(from, { resources }), "<r/>")).toEqual([]);
  });

  const wsdl = (inner) =>
    `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:w="http://schemas.xmlsoap.org/wsdl/" xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/">${inner}</definitions>`;

  test("a WSDL file's imports are followed, also in a circle, and SOAP's arrays need no file", () => {
    const names = `<xs:import namespace="http://schemas.xmlsoap.org/soap/encoding/" schemaLocation="http://schemas.xmlsoap.org/soap/encoding/"/>
      <xs:element name="names"><xs:complexType><xs:complexContent><xs:restriction base="enc:Array">
        <xs:attribute ref="enc:arrayType" w:arrayType="xs:string[]"/></xs:restriction></xs:complexContent></xs:complexType></xs:element>
      <xs:element name="count" type="enc:int"/>`;
    const resources = inMemory({
      "service.wsdl": wsdl('<import location="port/types.wsdl"/><import location="gone.wsdl"/>'),
      "port/types.wsdl": wsdl(`<import location="../service.wsdl"/><types>${schemaOf(names)}</types>`),
    });
    const schema = loadSchema("service.wsdl", { resources });
    expect(
      ["<names><item>a</item></names>", '<count id="c">1</count>', "<count>x</count>"].map((text) =>
        codesOf(schema, text),
      ),
    ).toEqual([[], [], ["invalid-value"]]);
    expect(schema.problems).toMatchObject([{ severity: "warning", message: expect.stringContaining("gone.wsdl") }]);
    const { code } = generate("service.wsdl", { resources });
    expect([code.includes("arrayType"), code.includes("unsignedShort")]).toEqual([true, false]);
  });

  test("a WSDL file whose only import is missing names that", () => {
    expect(
      errorOf(() => loadSchema("s.wsdl", { resources: inMemory({ "s.wsdl": wsdl('<import location="gone.wsdl"/>') }) }))
        .message,
    ).toContain("gone.wsdl");
  });
});

test("a wrong child in a content model that has matched in thousands of ways gets a limit, not all their expectations", {
  tags: "slow",
}, () => {
  const level = (i) =>
    `<xs:group name="g${i}"><xs:choice>${i ? `<xs:group ref="g${i - 1}" minOccurs="0" maxOccurs="3"/>`.repeat(2) : ""}<xs:element name="a"/></xs:choice></xs:group>`;
  const schema = load(times(12, level) + withContent('<xs:group ref="g11"/>'));
  expect(codesOf(schema, "<r><a/></r>")).toEqual([]);
  expect(codesOf(schema, "<r><a/><b/></r>")).toEqual(["limit-exceeded"]);
});

test.each([
  ["{?a}", ["a}", "{a}"], "{{a}"],
  ["a{2}{b", ["aa{b"], "a{b"],
])("a brace that is no count is a character in %s, also in generated code", (pattern, good, bad) => {
  const { code } = generate("a.xsd", { resources: inMemory({ "a.xsd": schemaOf(withPattern(pattern)) }) });
  const generated = new RegExp(/pattern: \/(.+)\/u/.exec(code)[1], "u");
  const schema = load(withPattern(pattern));
  for (const text of [...good, bad])
    expect([generated.test(text), codesOf(schema, `<r>${text}</r>`).length === 0]).toEqual([
      text !== bad,
      text !== bad,
    ]);
});
