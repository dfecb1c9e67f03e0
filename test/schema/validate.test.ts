import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { inMemory } from "propbind";
import { directory } from "propbind/node";
import { loadSchema } from "propbind/schema";
import { expect, test } from "vitest";
import { propbind, scratch } from "../support/cli.js";
import { corpusFile, corpusPath, describeCorpus, ROOT } from "../support/corpus.js";
import { errorOf } from "../support/errors.js";
import { XSI } from "../support/xml.js";

const xsd = (body, attributes = "") =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>\n${body}</xs:schema>`;
const load = (body, files = {}) => loadSchema("s.xsd", { resources: inMemory({ "s.xsd": xsd(body), ...files }) });
const root = (content, after = "") =>
  `<xs:element name="r"><xs:complexType>${content}</xs:complexType>${after}</xs:element>`;
const brief = (problems) => problems.map(({ code, line, column, path }) => `${code} ${line}:${column} ${path}`);

const ORDER = root(
  `<xs:sequence>
    <xs:element name="customer" type="xs:string"/>
    <xs:element name="line" maxOccurs="unbounded"><xs:complexType>
      <xs:sequence><xs:element name="quantity" type="xs:positiveInteger" nillable="true"/></xs:sequence>
      <xs:attribute name="sku" use="required"/><xs:attribute name="with"/><xs:attribute name="after" type="xs:IDREF"/>
    </xs:complexType></xs:element>
  </xs:sequence>`,
  `<xs:key name="sku"><xs:selector xpath="line"/><xs:field xpath="@sku"/></xs:key>
   <xs:keyref name="with" refer="sku"><xs:selector xpath=".//line"/><xs:field xpath="@with"/></xs:keyref>`,
);
const FAULTY = `<r ${XSI}>
<line sku="a" with="z"><quantity>0</quantity></line>
<line sku="a" colour="red" after="x"><quantiy/></line>
text<line sku="b"><quantity xsi:nil="true">1</quantity></line>
</r>`;

test("every problem is reported, with its place and what was expected", () => {
  const problems = load(ORDER).validate(FAULTY, { file: "order.xml" });
  expect(brief(problems)).toEqual([
    "wrong-order 2:1 /r/line",
    "dangling-reference 2:1 /r/line",
    "invalid-value 2:24 /r/line/quantity",
    "missing-value 3:1 /r/line[2]",
    "duplicate-key 3:1 /r/line[2]",
    "unknown-attribute 3:15 /r/line[2]/@colour",
    "dangling-reference 3:28 /r/line[2]/@after",
    "unknown-element 3:38 /r/line[2]/quantiy",
    "unknown-text 4:1 /r",
    "unknown-text 4:44 /r/line[3]/quantity",
  ]);
  expect(problems[0]).toMatchObject({
    file: "order.xml",
    severity: "error",
    message: "<line> may not stand here. Expected <customer>.",
  });
  expect(problems[7].message).toContain('Expected <quantity>. Did you mean "quantity"?');
});

test("a stream gives the same problems, however it is cut and encoded", async () => {
  const schema = load(ORDER);
  const bytes = Buffer.from(`\uFEFF${FAULTY.replaceAll("\n", "\r\n")}`, "utf16le");
  for (const size of [1, 7, 1000]) {
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
      bytes.subarray(index * size, (index + 1) * size),
    );
    expect(brief(await schema.validateStream(chunks))).toEqual(brief(schema.validate(FAULTY)));
  }
});

test("XML that is not well-formed is the last problem, and nothing that a document names is opened", () => {
  const opened = [];
  const resources = {
    read: (path) => (opened.push(path) && path === "s.xsd" ? xsd(ORDER) : undefined),
    list: () => undefined,
  };
  const schema = loadSchema("s.xsd", { resources });
  const problems = schema.validate(
    `<!DOCTYPE r SYSTEM "r.dtd"><r ${XSI} xsi:noNamespaceSchemaLocation="other.xsd"><x/></s>`,
  );
  expect([problems.map(({ code }) => code), [...new Set(opened)]]).toEqual([
    ["unknown-element", "malformed-xml"],
    ["s.xsd"],
  ]);
});

const occurs = fc.constantFrom(
  [1, 1],
  [1, 1],
  [0, 1],
  [0, Infinity],
  [1, Infinity],
  [2, 2],
  [1, 2],
  [2, 3],
  [0, 2],
  [2, Infinity],
);
const { particle } = fc.letrec((tie) => ({
  particle: fc.oneof(
    { maxDepth: 3 },
    fc.record({ occurs, name: fc.constantFrom("a", "b", "c") }),
    fc.record({
      occurs,
      kind: fc.constantFrom("sequence", "choice"),
      parts: fc.array(tie("particle"), { minLength: 1, maxLength: 3 }),
    }),
  ),
}));

function particleXml({ occurs: [min, max], name, kind, parts }) {
  const counts = `minOccurs="${min}" maxOccurs="${max === Infinity ? "unbounded" : max}"`;
  return name
    ? `<xs:element name="${name}" ${counts}/>`
    : `<xs:${kind} ${counts}>${parts.map(particleXml).join("")}</xs:${kind}>`;
}

function particlePattern({ occurs: [min, max], name, kind, parts }) {
  return `(?:${name ?? parts.map(particlePattern).join(kind === "choice" ? "|" : "")}){${min},${max === Infinity ? "" : max}}`;
}

test("a content model with nested counts takes what the same regular expression does", () => {
  const words = [""];
  for (const word of words) if (word.length < 4) words.push(...["a", "b", "c"].map((letter) => word + letter));
  fc.assert(
    fc.property(particle, (model) => {
      const schema = load(root(`<xs:sequence>${particleXml(model)}</xs:sequence>`));
      const pattern = new RegExp(`^${particlePattern(model)}$`);
      const isValid = (word) => schema.validate(`<r>${word.replace(/./g, "<$&/>")}</r>`).length === 0;
      expect(words.filter((word) => isValid(word) !== pattern.test(word))).toEqual([]);
    }),
  );
});

test("large counts are exact", () => {
  const schema = load(
    root('<xs:sequence maxOccurs="1000"><xs:element name="a" minOccurs="2" maxOccurs="100"/></xs:sequence>'),
  );
  expect(
    [1, 2, 101, 100_000, 100_001].map((count) => schema.validate(`<r>${"<a/>".repeat(count)}</r>`).length),
  ).toEqual([1, 0, 0, 0, 1]);
});

const patterned = (pattern) =>
  `<xs:element name="r"><xs:simpleType><xs:restriction base="xs:string"><xs:pattern value="${pattern}"/></xs:restriction></xs:simpleType></xs:element>`;

test("a pattern that would make a regular expression hang gives its verdict", () => {
  expect(load(patterned("(a+)+b")).validate(`<r>${"a".repeat(500)}</r>`)).toMatchObject([{ code: "invalid-value" }]);
});

test.each([
  ["an assertion", root('<xs:assert test="a"/>'), "unsupported", /<assert> belongs to XSD 1\.1/],
  ["a type of 1.1", '<xs:element name="r" type="xs:dateTimeStamp"/>', "unsupported", /XSD 1\.1/],
  ["a repetition in all", root('<xs:all><xs:element name="a" maxOccurs="2"/></xs:all>'), "unsupported", /XSD 1\.1/],
  ["a type that is not there", '<xs:element name="r" type="Nope"/>', "unknown-type", /Nope/],
  [
    "a type that derives from itself",
    '<xs:simpleType name="A"><xs:restriction base="A"/></xs:simpleType>',
    "cycle",
    /itself/,
  ],
  [
    "a group that holds itself",
    `<xs:group name="g"><xs:sequence><xs:group ref="g"/></xs:sequence></xs:group>${root('<xs:group ref="g"/>')}`,
    "cycle",
    /itself/,
  ],
  ["a pattern that is none", patterned("(a"), "invalid-value", /pattern/],
  ["a pattern nested too deep", patterned(`${"(".repeat(50_000)}a${")".repeat(50_000)}`), "limit-exceeded", /pattern/],
  ["an include that is missing", '<xs:include schemaLocation="gone.xsd"/>', "file-error", /gone\.xsd/],
])("a schema with %s is refused at its line", (_, body, code, reason) => {
  expect(errorOf(() => load(body))).toMatchObject({
    code,
    file: "s.xsd",
    line: 2,
    reason: expect.stringMatching(reason),
  });
});

test("a redefinition builds on what it replaces", () => {
  const base = xsd('<xs:group name="g"><xs:sequence><xs:element name="a"/></xs:sequence></xs:group>');
  const redefine =
    '<xs:redefine schemaLocation="my%20base.xsd"><xs:group name="g"><xs:sequence><xs:group ref="g"/><xs:element name="b"/></xs:sequence></xs:group></xs:redefine>';
  const schema = load(redefine + root('<xs:group ref="g"/>'), { "my base.xsd": base });
  expect(["<r><a/><b/></r>", "<r><a/></r>"].map((xml) => schema.validate(xml).length)).toEqual([0, 1]);
});

test("the command validates, and edits with a schema as its mapping", async () => {
  const path = scratch({
    "s.xsd": xsd(ORDER),
    "bad.xml": FAULTY,
    "good.xml": '<r><customer/><line sku="a"><quantity>1</quantity></line></r>',
  });
  const check = (file) => propbind(["check", path(file), "--schema", path("s.xsd")]);
  expect(await check("bad.xml")).toMatchObject({ status: 1, stdout: expect.stringContaining("bad.xml:2:24: error") });
  expect((await propbind(["set", path("good.xml"), "line[0].quantity", "0", "--mapping", path("s.xsd")])).status).toBe(
    1,
  );
  expect((await propbind(["set", path("good.xml"), "line[0].quantity", "2", "--mapping", path("s.xsd")])).status).toBe(
    0,
  );
  expect([(await check("good.xml")).status, readFileSync(path("good.xml"), "utf8")]).toEqual([
    0,
    expect.stringContaining(">2<"),
  ]);
});

test("a program that does not validate does not load the validator", { tags: "slow" }, () => {
  const script = `for (const name of ["", "/process", "/plain", "/node", "/cli"]) require("propbind" + name);
    const fs = require("node:fs");
    const loaded = () => Object.keys(require.cache).some((file) => fs.readFileSync(file, "utf8").includes("class Validator"));
    const before = loaded();
    require("propbind/schema");
    console.log(before, loaded());`;
  expect(execFileSync("node", ["--input-type=commonjs", "-e", script], { cwd: ROOT, encoding: "utf8" })).toBe(
    "false true\n",
  );
});

describeCorpus("the W3C's tests", () => {
  /** It calls ---29 invalid under a maximum of ---30. */
  const MISTAKEN = ["NISTXML-SV-II-atomic-gDay-maxInclusive-2-2.xml"];
  const bytesOf = ({ text, base64 }) => (text === undefined ? Buffer.from(base64, "base64") : Buffer.from(text));

  test("each document gets its verdict, and a mapper opens each valid one with no problem", () => {
    const wrong = [];
    for (const { files, schema, instances } of JSON.parse(gunzipSync(corpusFile("w3c-xsd.json.gz")))) {
      const resources = inMemory(
        Object.fromEntries(Object.entries(files).map(([path, file]) => [path, bytesOf(file)])),
      );
      const loaded = loadSchema(schema, { resources });
      for (const { name, valid, ...input } of instances) {
        const isRight = (loaded.validate(bytesOf(input)).length === 0) === valid;
        if (!isRight || (valid && loaded.mapper().open(bytesOf(input)).problems.length > 0))
          wrong.push(name.replace(/.*\//, ""));
      }
    }
    expect(wrong).toEqual(MISTAKEN);
  });

  test.each(["cyclonedx", "musicxml", "ubl"])("the documents of %s are valid, and so are their clones", (name) => {
    const { schema, locations } = JSON.parse(corpusFile("real-schemas", name, "set.json"));
    const loaded = loadSchema(schema, { resources: directory(corpusPath("real-schemas", name)), locations });
    for (const file of readdirSync(corpusPath("real-schemas", name, "documents"))) {
      const bytes = corpusFile("real-schemas", name, "documents", file);
      const clone = loaded.mapper().write(structuredClone(loaded.mapper().read(bytes)));
      expect([...loaded.validate(bytes), ...loaded.validate(clone)], file).toEqual([]);
    }
  });
});
