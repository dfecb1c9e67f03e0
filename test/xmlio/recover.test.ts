import { x } from "propbind";
import { jsonToXml, parseXml, xmlToJson } from "propbind/xmlio";
import { describe, expect, test } from "vitest";
import { propbind } from "../support/cli.js";
import { corpusFile, describeCorpus } from "../support/corpus.js";
import { errorOf } from "../support/errors.js";
import { COMPACT } from "../support/xml.js";

const anything = x.mapper("*", x.any);

test.each([
  [
    "<a b='R&D'>\nx & y &amp; &unknown; 1 < 2</a>",
    "<a b='R&amp;D'>\nx &amp; y &amp; &unknown; 1 &lt; 2</a>",
    ["1:8", "2:3", "2:13", "2:25"],
  ],
  ["<a>&nbsp;&eacute;<!-- & --><![CDATA[&]]></a>", "<a>&#160;&#233;<!-- & --><![CDATA[&]]></a>", ["1:4", "1:10"]],
  [
    "<a b=1 c = x&y checked><d e=f/></a>",
    '<a b="1" c = "x&amp;y" checked="checked"><d e="f"/></a>',
    ["1:6", "1:12", "1:13", "1:23", "1:29"],
  ],
  ['\n\n<?xml version="1.0"?>\n<a>&</a>', '<?xml version="1.0"?>\n<a>&amp;</a>', ["1:1", "4:4"]],
  ["<a>\n  <b>\n  <c/>\n  <d>text\n</a>", "<a>\n  <b></b>\n  <c/>\n  <d>text</d>\n</a>", ["2:3", "4:3"]],
  ["<a><b></c></b>", "<a><b></b></a>", ["1:1", "1:7"]],
  [
    '<!DOCTYPE a [<!ENTITY e "&#38;#38;">]><a>&e;&\x01</a>',
    '<!DOCTYPE a [<!ENTITY e "&#38;#38;">]><a>&e;&amp;\uFFFD</a>',
    ["1:45", "1:46"],
  ],
  [Buffer.concat([Buffer.from("<a>ü"), Buffer.from([0xe4, 0x80]), Buffer.from("</a>")]), "<a>üä€</a>", ["1:5", "1:6"]],
  [
    Buffer.from('\uFEFF<?xml version="1.0" encoding="utf-8"?><a/>', "utf16le"),
    '\uFEFF<?xml version="1.0" encoding="UTF-16"?><a/>',
    ["1:31"],
  ],
])("repairs %j, with the place of each repair", (input, repaired, places) => {
  expect(errorOf(() => parseXml(input)).reason).toContain("The option recover");
  const document = anything.open(input, { recover: true });
  expect(document.toString()).toBe(repaired);
  expect(document.problems.map(({ line, column }) => `${line}:${column}`)).toEqual(places);
  expect(parseXml(document.toBytes(), { entities: "keep" })).toEqual(parseXml(input, { recover: true }));
});

test("later problems have their place in the input, not in the repaired text", () => {
  const { problems } = x
    .mapper("a", x.object({ b: x.attribute(), n: x.attribute(x.int) }))
    .open('\n<?xml version="1.0"?><a b=&&& n="x"/>', { recover: true });
  expect(problems.at(-1)).toMatchObject({ code: "invalid-value", line: 2, column: 31 });
});

test.each(["", "{}", "<a/><b/>", "<a b='1' b='2'/>", "<a><b c='"])(
  "%j is refused either way, and recover is not suggested",
  (input) => {
    expect(errorOf(() => parseXml(input)).reason).not.toContain("recover");
    expect(errorOf(() => parseXml(input, { recover: true })).code).toBe("malformed-xml");
  },
);

describeCorpus("a vendor's export that declares UTF-8 and holds Latin-1", () => {
  test("is refused with the line and cause, and recovers with its umlauts", () => {
    const bytes = corpusFile("malformed/latin1-declared-as-utf8.bpmn");
    const text = bytes.toString("latin1");
    const line = text.split("\n").findIndex((each) => /[\x80-\xff]/.test(each)) + 1;
    expect(errorOf(() => parseXml(bytes))).toMatchObject({
      code: "bad-encoding",
      line,
      reason: expect.stringMatching(/not valid UTF-8.*recover/),
    });
    expect(Buffer.from(anything.open(bytes, { recover: true }).toBytes()).toString()).toBe(text);
  });
});

describe("the JSON view", () => {
  const xml =
    '<a xmlns:p="u" p:n="007" t="true" q="\'&quot;&#10;"><b>1.50</b><b> &amp;lt; </b><c k="1">x-y</c><__proto__ constructor="1"/><x-d/></a>';
  const json =
    JSON.parse(`{"a": {"@_xmlns:p": "u", "@_p:n": "007", "@_t": "true", "@_q": "'\\"\\n", "b": ["1.50", " &lt; "],
    "c": {"#text": "x-y", "@_k": "1"}, "__proto__": {"@_constructor": "1"}, "x-d": ""}}`);

  test("goes both ways, and values stay text", () => {
    expect(xmlToJson(xml)).toEqual(json);
    expect(jsonToXml(json, COMPACT)).toBe(xml);
  });

  test("values and arrays on request", () => {
    const input =
      '<!DOCTYPE a [<!ENTITY e "1">]><a>\n <n>&e;</n> <z>007</z> <big>9007199254740993</big> <t>true</t></a>';
    expect(xmlToJson(input, { values: true, arrays: ["n"] })).toEqual({
      a: { n: [1], z: "007", big: "9007199254740993", t: true },
    });
  });

  test("the same checks and limits", () => {
    const nested = (depth) => "<a>".repeat(depth) + "</a>".repeat(depth);
    expect(jsonToXml(xmlToJson(nested(1000)), COMPACT)).toBe(nested(1000).replace("<a></a>", "<a/>"));
    expect(errorOf(() => xmlToJson(nested(1001))).code).toBe("limit-exceeded");
    expect(errorOf(() => xmlToJson("<a><b></a>")).code).toBe("malformed-xml");
    expect(errorOf(() => jsonToXml({ a: { "b c='d'": "" } }))).toMatchObject({ code: "unwritable", path: "a" });
    expect(errorOf(() => jsonToXml({ a: { b: ["\0"] } }))).toMatchObject({ code: "unwritable", path: "a.b[0]" });
  });

  test("convert", async () => {
    expect(JSON.parse((await propbind(["convert", "-"], xml)).stdout)).toEqual(json);
    expect((await propbind(["convert", "-"], '{"n": 9007199254740993, "m": 1.50}')).stdout).toContain(
      "<root>\n  <n>9007199254740993</n>\n  <m>1.50</m>",
    );
    expect(await propbind(["convert", "-"], '{"a":\n}')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("not valid JSON"),
    });
    expect((await propbind(["convert", "-"], "<a>&</a>")).stderr).toContain("--recover");
    expect(await propbind(["convert", "-", "--recover"], "<a>&</a>")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("1:4: warning"),
    });
  });
});
