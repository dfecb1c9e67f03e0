import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DescriptorManager, inMemory } from "propbind";
import { generate } from "propbind/codegen";
import { directory } from "propbind/node";
import { loadSchema } from "propbind/schema";
import { expect, test } from "vitest";
import { translatePattern } from "../../src/schema/pattern/translate.js";
import { propbind, scratch } from "../support/cli.js";
import { corpusFile, corpusFiles, corpusPath, describeCorpus, ROOT } from "../support/corpus.js";
import { errorOf } from "../support/errors.js";
import { typeErrors } from "../support/typescript.js";
import { codesOf, expectLossless, XSI } from "../support/xml.js";
import { describeXmllint, schemaFaults } from "../support/xmllint.js";

const TEMPORARY = join(ROOT, ".tmp");
const schema = (body, attributes = "") =>
  `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" ${attributes}>\n${body}</schema>`;
const qualified = (body) => schema(body, 'targetNamespace="urn:t" elementFormDefault="qualified"');
const root = (content, attributes = "") =>
  `<element name="r"><complexType ${attributes}>${content}</complexType></element>`;
const el = (name, type = "int", more = "") => `<element name="${name}" type="${type}" ${more}/>`;
const r = (content, attributes = "") => `<r xmlns="urn:t" xmlns:t="urn:t" ${XSI} ${attributes}>${content}</r>`;
const MANY = 'minOccurs="0" maxOccurs="unbounded"';
const BASE =
  '<complexType name="Base"><sequence><element name="a" type="int" minOccurs="0"/></sequence><attribute name="k"/></complexType>';
const derived = (name, how, body, more = "") =>
  `<complexType name="${name}" ${more}><complexContent><${how} base="t:Base">${body}</${how}></complexContent></complexType>`;
const facets = (name, base, body) =>
  `<attribute name="${name}"><simpleType><restriction base="${base}">${body}</restriction></simpleType></attribute>`;
const FILES = {
  "sub/part.xsd":
    '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:simpleType name="N"><xs:restriction base="xs:int"/></xs:simpleType><xs:element name="part" type="N"/></xs:schema>',
  "sub/other.xsd": schema(
    '<import namespace="urn:t" schemaLocation="../s.xsd"/><attribute name="g" type="boolean"/><element name="o" type="int"/>',
    'targetNamespace="urn:o" xmlns:o="urn:o"',
  ),
};

/** For each construct: a schema, a valid document, its value, and invalid documents. */
const CASES = {
  "sequence, groups and occurrence limits": [
    qualified(`<group name="g"><sequence>${el("b-c", "string", 'minOccurs="2" maxOccurs="3"')}</sequence></group>
      <attributeGroup name="ag"><attribute name="ORDER_ID" type="long" use="required"/></attributeGroup>${root(`<sequence>${el("a")}<group ref="t:g"/></sequence><attributeGroup ref="t:ag"/>`)}`),
    r("<a>1</a><b-c>007</b-c><b-c/>", 'ORDER_ID="9007199254740993"'),
    { orderId: 9007199254740993n, a: 1, bC: ["007", ""] },
    [
      r("<a>1</a><b-c/>", 'ORDER_ID="1"'),
      r("<b-c/><b-c/>", 'ORDER_ID="1"'),
      r("<a>1</a><b-c/><b-c/>"),
      r("<b-c/><b-c/><a>1</a>", 'ORDER_ID="1"'),
    ],
  ],
  "choice and all": [
    qualified(
      root(
        `<sequence><choice>${el("a")}<sequence>${el("b")}${el("c")}</sequence></choice><element name="all"><complexType><all>${el("x")}${el("y")}</all></complexType></element></sequence>`,
      ),
    ),
    r("<b>1</b><c>2</c><all><y>1</y><x>2</x></all>"),
    { b: 1, c: 2, all: { x: 2, y: 1 } },
    [r("<a>1</a><b>1</b><c>1</c><all><x>1</x><y>1</y></all>"), r("<all><x>1</x><y>1</y></all>")],
  ],
  "repeated groups, and a name that stands twice": [
    qualified(
      root(
        `<sequence><choice ${MANY}>${el("a")}${el("b", "string")}</choice>${el("c")}${el("d")}${el("c")}</sequence>`,
      ),
    ),
    r("<a>1</a><b>x</b><a>2</a><c>1</c><d>2</d><c>3</c>"),
    {
      items: [
        { $element: "a", value: 1 },
        { $element: "b", value: "x" },
        { $element: "a", value: 2 },
      ],
      itemsElement: [{ value: 1 }, { value: 2 }, { value: 3 }],
    },
    [r("<c>1</c><d>2</d>")],
  ],
  "extension, restriction, abstract types and xsi:type": [
    qualified(
      BASE.replace('"Base"', '"Base" abstract="true"') +
        derived("More", "extension", `<sequence>${el("b")}</sequence>`) +
        derived("Less", "restriction", '<attribute name="k" use="prohibited"/>') +
        root(`<sequence>${el("v", "t:Base", MANY)}</sequence>`),
    ),
    r('<v xsi:type="t:More" k="k"><a>1</a><b>2</b></v><v xsi:type="Less"/>'),
    { v: [{ $type: "More", k: "k", a: 1, b: 2 }, { $type: "Less" }] },
    [r("<v/>"), r('<v xsi:type="Less" k="1"/>')],
  ],
  "substitution groups and recursion": [
    qualified(`<complexType name="Node"><sequence><element ref="t:node" ${MANY}/></sequence></complexType>${el("node", "t:Node", 'abstract="true"')}
      <element name="r" substitutionGroup="t:node"/><element name="leaf" substitutionGroup="t:r"/>`),
    r("<leaf/><r><leaf/></r>"),
    { $element: "r", node: [{ $element: "leaf" }, { $element: "r", node: [{ $element: "leaf" }] }] },
    [r("<node/>")],
  ],
  "mixed and simple content": [
    qualified(`<complexType name="Amount"><simpleContent><extension base="decimal"><attribute name="value"/></extension></simpleContent></complexType>
      <complexType name="Small"><simpleContent><restriction base="t:Amount"><maxInclusive value="10"/></restriction></simpleContent></complexType>${root(`<sequence>${el("b", "t:Small", MANY)}</sequence>`, 'mixed="true"')}`),
    r('one <b value="v">1.50</b> two'),
    { content: ["one ", { $element: "b", value: "v", valueText: "1.50" }, " two"] },
    [r("<b>11</b>"), r("<b/>")],
  ],
  wildcards: [
    qualified(
      root(
        `<sequence><element name="free"/><any namespace="##other" processContents="lax" ${MANY}/></sequence><anyAttribute namespace="##other" processContents="lax"/>`,
      ),
    ),
    r('<free a="1">x</free><o:x xmlns:o="urn:o"/>', 'xmlns:p="urn:p" p:a="1"'),
    { otherAttributes: { "p:a": "1" }, free: { attributes: { a: "1" } }, any: [{ name: "o:x" }] },
    [r("<free/><x/>")],
  ],
  "nillable, default and fixed": [
    qualified(
      root(
        `<sequence>${el("n", "int", 'nillable="true" maxOccurs="2"')}${el("d", "int", 'default="5"')}</sequence><attribute name="a" type="date" default="2020-01-01"/><attribute name="f" type="double" fixed="1.0"/>`,
      ),
    ),
    r('<n xsi:nil="true"/><n>1</n><d>5</d>', 'f="1"'),
    { n: [null, 1], d: 5, a: "2020-01-01", f: 1 },
    [r("<n>1</n><d/>", 'f="2"'), r('<n>1</n><d xsi:nil="true"/>')],
  ],
  "enums, lists, unions and facets": [
    qualified(`<simpleType name="Size"><restriction base="token"><enumeration value="s"/><enumeration value="a &quot;b"/></restriction></simpleType>
      <simpleType name="Either"><union memberTypes="t:Size positiveInteger"/></simpleType><simpleType name="Many"><list itemType="t:Either"/></simpleType>
      ${root(`<attribute name="m" type="t:Many"/>${facets("p", "string", '<pattern value="[A-Z-[X]]\\d{2}\\-$"/>')}${facets("l", "string", '<maxLength value="2"/>')}${facets("d", "decimal", '<totalDigits value="3"/><fractionDigits value="1"/><minExclusive value="0"/>')}`)}`),
    r("", 'm="s 2 9007199254740993" p="A12-$" l="😀😀" d="12.50"'),
    { m: ["s", 2, 9007199254740993n], p: "A12-$", d: "12.50" },
    ['m="0"', 'p="X12-$"', 'l="abc"', 'd="1.25"', 'd="1234"', 'd="0"'].map((attribute) => r("", attribute)),
  ],
  "ID, IDREF and QName": [
    qualified(
      root(
        `<sequence><element name="n" ${MANY}><complexType><attribute name="id" type="ID"/><attribute name="to" type="IDREF"/><attribute name="all" type="IDREFS"/><attribute name="q" type="QName"/></complexType></element></sequence>`,
      ),
    ),
    r('<n id="a" to="b" all="b"/><n id="b" q="t:x"/>'),
    { n: [{ to: { id: "b" }, all: [{ id: "b" }] }, { q: { namespace: "urn:t", local: "x" } }] },
    [r('<n id="a"/><n id="a"/>'), r('<n q="no:x"/>')],
  ],
  "unqualified forms, include and import": [
    schema(
      `<include schemaLocation="sub/part.xsd"/><import namespace="urn:o" schemaLocation="sub/other.xsd"/>
      ${root(`<sequence>${el("a")}${el("b", "t:N", 'form="qualified"')}<element ref="t:part"/><element ref="o:o"/></sequence><attribute ref="o:g"/>`)}`,
      'targetNamespace="urn:t" xmlns:o="urn:o"',
    ),
    '<p:r xmlns:p="urn:t" xmlns:q="urn:o" q:g="true"><a>1</a><p:b>2</p:b><p:part>3</p:part><q:o>4</q:o></p:r>',
    { g: true, a: 1, b: 2, part: 3, o: 4 },
    [r("<a>1</a>")],
  ],
  "alternatives that share a name": [
    qualified(
      root(
        `<choice><sequence>${el("a")}${el("t", "int", 'minOccurs="0"')}</sequence><sequence>${el("b")}${el("t")}</sequence></choice>`,
      ),
    ),
    r("<b>1</b><t>2</t>"),
    { b: 1, t: 2 },
    [r("<t>2</t><b>1</b>")],
  ],
  "alternatives that no order suits": [
    qualified(
      root(
        `<choice><sequence>${el("x")}${el("a")}${el("b")}</sequence><sequence>${el("y")}${el("b")}${el("a")}</sequence></choice>`,
      ),
    ),
    r("<y>0</y><b>1</b><a>2</a>"),
    { y: 0, items: [{ $element: "b" }, { $element: "a" }] },
    [],
  ],
  "patterns on values that are no strings": [
    qualified(
      root(
        facets("n", "int", '<pattern value="\\d{4}"/>') +
          facets("b", "boolean", '<pattern value="[01]"/>') +
          facets("d", "double", '<pattern value="\\d+\\.\\d\\d"/>'),
      ),
    ),
    r("", 'n="0042" b="1" d="1.50"'),
    { n: 42, b: true, d: 1.5 },
    [r("", 'n="42"')],
  ],
  "facets by value": [
    qualified(
      root(
        facets("d", "decimal", '<maxInclusive value="0.3"/>') +
          facets("t", "dateTime", '<minInclusive value="2020-01-01T00:00:00Z"/>') +
          facets("p", "duration", '<maxExclusive value="P1M"/>') +
          facets("h", "hexBinary", '<enumeration value="0A"/>') +
          facets("e", "string", '<enumeration value="a"/>'),
      ),
    ),
    r("", 'd="0.300" t="2019-12-31T23:00:00-05:00" p="P27D" h="0a" e="a"'),
    { d: "0.300", p: "P27D", h: "0a" },
    ['d="0.30000000000000001"', 't="2020-01-01T00:30:00+01:00"', 'p="P32D"', 'e=" a"'].map((attribute) =>
      r("", attribute),
    ),
  ],
  "nil elements with a name and attributes, and a default for simple content": [
    qualified(`<complexType name="Q"><simpleContent><extension base="int"><attribute name="why" use="required"/></extension></simpleContent></complexType>
      ${root(`<choice ${MANY}>${el("a", "t:Q", 'default="5"')}${el("b", "t:Q", 'nillable="true"')}</choice>`)}`),
    r('<a why="x">5</a><b why="lost" xsi:nil="true"/>'),
    {
      items: [
        { $element: "a", value: 5 },
        { $element: "b", $nil: true, why: "lost" },
      ],
    },
    [r('<b xsi:nil="true"/>')],
  ],
  "a wildcard that takes a declared name, and lists of qualified names": [
    qualified(
      root(
        `<sequence>${el("a")}<any processContents="skip" ${MANY}/></sequence><attribute name="q"><simpleType><list itemType="QName"/></simpleType></attribute>`,
      ),
    ),
    r("<a>1</a><a>x</a>", 'xmlns:z="urn:z" q="z:one t:two"'),
    { a: 1, any: [{ name: "a" }], q: [{ namespace: "urn:z" }, { namespace: "urn:t" }] },
    [],
  ],
  "names that clash": [
    qualified(
      `<complexType name="string"/><complexType name="Choice"/><complexType name="r"/>${root(`<sequence>${el("name", "t:string")}${el("Name", "t:Choice")}${el("constructor", "int", 'minOccurs="0"')}${el("__proto__")}</sequence><attribute name="name"/>`)}`,
    ),
    r("<name/><Name/><__proto__>1</__proto__>", 'name="n"'),
    { name: "n", nameElement: {}, nameElement2: {}, proto: 1 },
    [],
  ],
};

const run = (text, options = {}) => generate("s.xsd", { resources: inMemory({ ...FILES, "s.xsd": text }), ...options });
const load = (code) => import(scratch({ "model.ts": code }, TEMPORARY)("model.ts"));

describeXmllint("each construct agrees with xmllint", () => {
  test.each(Object.entries(CASES))("%s", async (_, [text, valid, value, invalid]) => {
    const { code, problems } = run(text);
    expect([problems, run(text).code]).toEqual([[], code]);
    const { default: mapper } = await load(code);
    const file = scratch({ ...FILES, "s.xsd": text })("s.xsd");
    const document = expectLossless(mapper, Buffer.from(valid));
    expect(document).toMatchObject({ problems: [], root: value });
    // A clone has none of what was noted on reading, so it is written from the mapping alone.
    for (const xml of [valid, mapper.write(structuredClone(document.root))]) expect(schemaFaults(file, xml)).toBe("");
    const loaded = loadSchema("s.xsd", { resources: inMemory({ ...FILES, "s.xsd": text }) });
    expect(loaded.validate(valid)).toEqual([]);
    expect(structuredClone(loaded.mapper().read(valid))).toEqual(structuredClone(document.root));
    for (const xml of invalid) expect(loaded.validate(xml), xml).not.toEqual([]);
    for (const xml of invalid)
      expect([schemaFaults(file, xml) !== "", mapper.open(xml).problems.length > 0], xml).toEqual([true, true]);
  });
});

test("the code passes tsc --strict", () => {
  const files = Object.fromEntries(Object.values(CASES).map(([text], index) => [`${index}.ts`, run(text).code]));
  const path = scratch(files, TEMPORARY);
  expect(typeErrors(Object.keys(files).map((name) => path(name)))).toEqual([]);
});

test("the code compiles with hundreds of subtypes, of elements and of types with an id", () => {
  const each = (make) => Array.from({ length: 400 }, (_, index) => make(index)).join("");
  const text = qualified(
    BASE +
      each((i) =>
        derived(`D${i}`, "extension", `<attribute name="id" type="ID"/><attribute name="to${i}" type="IDREF"/>`),
      ) +
      each((i) => el(`e${i}`, "t:Base", i > 0 ? 'substitutionGroup="t:e0"' : "")) +
      root(`<sequence><element ref="t:e0" ${MANY}/></sequence>`),
  );
  expect(typeErrors([scratch({ "large.ts": run(text).code }, TEMPORARY)("large.ts")])).toEqual([]);
});

test("a nil object saves its attributes, and can get a value", async () => {
  const [text, valid] = CASES["nil elements with a name and attributes, and a default for simple content"];
  const mapper = (await load(run(text).code)).default;
  expect(mapper.read(r('<a why="x"/>')).items[0].value).toBe(5);
  const document = mapper.open(valid);
  const [, nil] = document.root.items;
  nil.why = "found";
  expect(document.toString()).toBe(valid.replace("lost", "found"));
  Object.assign(nil, { $nil: undefined, value: 7 });
  expect(document.toString()).toContain('<b why="found">7</b>');
});

test("splitChoices gives a list for each name, and a save keeps the file's order", async () => {
  const text = qualified(root(`<choice ${MANY}>${el("testcase")}${el("property")}</choice>`));
  const xml = r("<testcase>1</testcase><property>2</property><testcase>3</testcase>");
  const document = (await load(run(text, { splitChoices: true }).code)).default.open(xml);
  expect(document).toMatchObject({ problems: [], root: { testcases: [1, 3], properties: [2] } });
  document.root.testcases[1] = 4;
  expect(document.toString()).toBe(xml.replace(">3<", ">4<"));
});

test("the command takes several schemas and a WSDL file, keeps what one root needs, and writes JavaScript", async () => {
  const wsdl = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:w="urn:w"><types>
    <schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:w"><import namespace="urn:t"/>
      <complexType name="Ask"><sequence><element ref="t:r" xmlns:t="urn:t"/></sequence></complexType><complexType name="Unused"/>${el("ask", "w:Ask")}
    </schema></types><message name="m"/></definitions>`;
  const path = scratch(
    {
      "a.wsdl": wsdl,
      "s.xsd": qualified(root('<attribute name="n" type="int"/>')),
      "ask.xml": '<ask xmlns="urn:w"><r xmlns="urn:t" n="7"/></ask>',
      "use.mts": 'import asks from "./out.mjs"; asks.read("").r.n satisfies number | undefined;',
    },
    TEMPORARY,
  );
  for (const output of ["out.mjs", "typed.ts"]) {
    expect(
      (await propbind(["generate", path("a.wsdl"), path("s.xsd"), "--root", "ask", "-o", path(output)])).status,
    ).toBe(0);
    expect(readFileSync(path(output), "utf8")).not.toContain("Unused");
    const args = [join(ROOT, "dist/bin.js"), "get", path("ask.xml"), "r.n", "--mapping", path(output)];
    expect(execFileSync("node", args, { encoding: "utf8" })).toBe("7\n");
  }
  expect(typeErrors([path("use.mts")])).toEqual([]);
});

test("documentation becomes comments and help, and stays text", async () => {
  const text = qualified(
    root(
      '<attribute name="a"><annotation><documentation>Ends */ here\u2028 `"</documentation></annotation></attribute>',
    ),
  );
  const { code } = run(text);
  expect(code).toContain("/** Ends *\\/ here");
  expect(new DescriptorManager().getDescriptor((await load(code)).R).properties[0].description).toBe(
    'Ends */ here\u2028 `"',
  );
  expect(run(text, { documentation: false }).code).not.toContain("Ends");
});

test.each([
  ["<entry><name>Amount</name><use>What is <b>un</b>paid</use></entry>", "Amount What is unpaid"],
  ["<b>Un</b>paid", "Unpaid"],
])("documentation with elements, %s, keeps its words apart", (markup, words) => {
  const attribute = `<attribute name="a"><annotation><documentation>${markup}</documentation></annotation></attribute>`;
  expect(run(qualified(root(attribute))).code).toContain(`/** ${words} */`);
});

test("options rename and mark references", async () => {
  const text = qualified(
    `<complexType name="tItem"><attribute name="id" type="ID"/><attribute name="next"/></complexType>${root(`<sequence>${el("item", "t:tItem", MANY)}</sequence>`)}`,
  );
  const { code, problems } = run(text, {
    rename: { tItem: "Entry", "r.item": "entries", typo: "x" },
    references: { "*.next": "tItem" },
  });
  const { default: mapper, Entry } = await load(code);
  const { entries } = mapper.read(r('<item id="a" next="a"/>'));
  expect([entries[0].next === entries[0], Entry.name, problems[0].message]).toEqual([
    true,
    "Entry",
    expect.stringContaining('"typo"'),
  ]);
});

test("what is not supported is named with its line, and its content is kept", async () => {
  const { code, problems } = run(
    qualified(
      root('\n<openContent><any/></openContent>\n<assert test="a"/>').replace(
        "</element>",
        '\n<unique name="u"><selector xpath="a"/><field xpath="."/></unique></element>',
      ),
    ),
  );
  expect(problems.map(({ code: kind, line }) => `${kind} ${line}`)).toEqual(["unsupported 3", "unsupported 4"]);
  expect(codesOf(expectLossless((await load(code)).default, Buffer.from(r("<extra/>"))).problems)).toEqual([
    "unknown-element",
  ]);
});

test("a missing import is named, with how to supply it", () => {
  const imported = '<import namespace="urn:o" schemaLocation="https://example.org/o.xsd"/>';
  const text = qualified(imported + root('<sequence><element ref="o:o" xmlns:o="urn:o"/></sequence>'));
  const cause = expect.stringMatching(/example.org\/o.xsd.*--location/);
  expect(errorOf(() => run(text))).toMatchObject({ file: "s.xsd", line: 2, reason: cause });
  expect(run(qualified(imported + el("a"))).problems).toMatchObject([{ severity: "warning", line: 2, message: cause }]);
  expect(run(text, { locations: { "urn:o": "sub/other.xsd" } }).code).toContain('"o:o"');
  expect(errorOf(() => run(qualified(el("a", "t:Nope"))))).toMatchObject({ code: "unknown-type", line: 2 });
});

test.each([
  ["\\i\\c*", "a:b-1", "1a"],
  ["[\\w-.]+", "é-.", "a b"],
  ["[^\\S]a^", " a^", "xa^"],
  ["[+\\-]\\p{IsBasicLatin}/", "-a/", "-é/"],
])("the pattern %s", (pattern, good, bad) => {
  const expression = new RegExp(`^(?:${translatePattern(pattern)})$`, "u");
  expect([expression.test(good), expression.test(bad)]).toEqual([true, false]);
});

test("the command writes the module", async () => {
  const path = scratch({ "s.xsd": CASES.wildcards[0], "o.json": '{ "rename": { "r": "Top" } }' });
  expect((await propbind(["generate", path("s.xsd"), "-o", path("out.ts"), "--options", path("o.json")])).status).toBe(
    0,
  );
  expect(readFileSync(path("out.ts"), "utf8")).toContain("export interface Top {");
});

describeCorpus("the schemas of the corpus", () => {
  test("each generates, compiles, and reads the files of its namespace", async () => {
    const path = scratch({}, TEMPORARY);
    const files = ["jpdl3", "jpdl4", "gpd", "esb"].flatMap(corpusFiles);
    const names = readdirSync(corpusPath("schemas"));
    let read = 0;
    for (const name of names) {
      writeFileSync(path(`${name}.ts`), generate(name, { resources: directory(corpusPath("schemas")) }).code);
      const { default: mapper } = await import(path(`${name}.ts`));
      const namespace = /targetNamespace="(.*?)"/.exec(corpusFile("schemas", name))?.[1];
      for (const file of files.filter((each) =>
        namespace ? corpusFile(each).includes(`xmlns="${namespace}"`) : name === "gpd.xsd" && each.startsWith("gpd"),
      )) {
        expectLossless(mapper, corpusFile(file), `${name} ${file}`);
        read++;
      }
    }
    expect(read).toBeGreaterThan(150);
    expect(typeErrors(names.map((name) => path(`${name}.ts`)))).toEqual([]);
  });
});
