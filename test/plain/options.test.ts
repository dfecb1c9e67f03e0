import { x } from "propbind";
import { jsonToXml, parseFragment, parseXml, textOf, writeFragment, writeXml } from "propbind/xmlio";
import { expect, test } from "vitest";
import { errorOf } from "../support/errors.js";
import { COMPACT, edited } from "../support/xml.js";

const inList = (fields) => x.mapper("r", x.object({ items: x.list("i", x.object(fields)) }));

test("x.cdata writes a section, also in a save", () => {
  const mapper = inList({ text: x.text(x.cdata), note: x.element(x.cdata) });
  const items = [{ text: "a]]>b" }, { note: "<" }];
  const xml = "<r><i><![CDATA[a]]]]><![CDATA[>b]]></i><i><note><![CDATA[<]]></note></i></r>";
  expect(mapper.write({ items }, COMPACT)).toBe(xml);
  expect(
    edited(mapper, "<r><i/></r>", (root) => root.items.push(items[1]) && Object.assign(root.items[0], items[0])),
  ).toBe(xml);
});

test("x.innerXml is a string, and an edit of it keeps the rest", () => {
  const mapper = inList({ name: x.attribute(), xml: x.innerXml() });
  const text = `<r xmlns:f="urn:f"><i name="a">Hi&#160;<f:g id='n'>%s</f:g> &amp; bye</i></r>`;
  const root = mapper.read(text);
  expect(root.items[0].xml).toBe('Hi\u00a0<f:g id="n">%s</f:g> &amp; bye');
  expect(mapper.read(mapper.write(root))).toEqual(root);
  const change =
    (to) =>
    ({ items: [item] }) =>
      Object.assign(item, { xml: item.xml.replace("bye", to) });
  expect(edited(mapper, text, change("<b>ciao</b>"))).toBe(text.replace("bye", "<b>ciao</b>"));
  expect(errorOf(() => edited(mapper, text, change("<b>")))).toMatchObject({ code: "malformed-xml", path: "items[0]" });
});

test("empty text can be null or absent", () => {
  const mapper = inList({
    a: x.attribute(x.emptyAs(x.int, null)),
    b: x.element(x.emptyAs(x.date, undefined)),
    c: x.element(x.emptyAs(x.int, null)),
  });
  const text = '<r><i a=""><b/><c/></i></r>';
  const document = mapper.open(text);
  expect([Object.entries(document.root.items[0]), document.problems, document.check()]).toEqual([
    [
      ["a", null],
      ["c", null],
    ],
    [],
    [],
  ]);
  expect(mapper.write(document.root, COMPACT)).toBe(text);
  Object.assign(document.root.items[0], { a: 1, b: "2020-01-01" });
  expect(document.toString()).toBe('<r><i a="1"><b>2020-01-01</b><c/></i></r>');
});

test("write takes an encoding, a prolog, a DOCTYPE and end tags", () => {
  const prolog = [{ comment: " hi " }, { target: "xml-stylesheet", data: 'href="s.xsl"' }];
  const options = {
    encoding: "ISO-8859-1",
    prolog,
    doctype: { name: "r", systemId: "r.dtd" },
    selfClosing: false,
    indent: "",
  };
  expect(Buffer.from(inList({ a: x.attribute() }).write({ items: [{ a: "é€" }] }, options)).toString("latin1")).toBe(
    '<?xml version="1.0" encoding="ISO-8859-1"?><!-- hi --><?xml-stylesheet href="s.xsl"?><!DOCTYPE r SYSTEM "r.dtd"><r><i a="é&#8364;"></i></r>',
  );
  const { root } = parseXml("<r>é</r>");
  expect(parseXml(writeXml(root, { encoding: "UTF-16" })).root).toEqual(root);
  expect(errorOf(() => writeXml(root, { doctype: { name: "r><r/" } })).code).toBe("unwritable");
});

test("a parsed tree keeps its DOCTYPE", () => {
  const text = '<!DOCTYPE r PUBLIC "-//P" "r.dtd" [<!ENTITY e "v">]><r/>';
  expect(writeXml(parseXml(text), COMPACT)).toBe(text);
});

test("a fragment has several roots, and the prefixes that the caller gives", () => {
  const prefixes = { "": "urn:d", p: "urn:p" };
  const nodes = parseFragment("<a/> and <p:b/>", { prefixes });
  expect(nodes.map((node) => node.namespace ?? node)).toEqual(["urn:d", " and ", "urn:p"]);
  expect(writeFragment(nodes, { prefixes })).toBe("<a/> and <p:b/>");
  expect(writeFragment(nodes.slice(2), { indent: "" })).toBe('<p:b xmlns:p="urn:p"/>');
  expect(errorOf(() => parseFragment("<a/>\n</b>"))).toMatchObject({
    line: 2,
    column: 1,
    reason: "The end tag </b> closes nothing.",
  });
});

test.each(["<b>Very</b>\n<i>good</i>", "<b>un</b><i>do</i>"])(
  "free-form content keeps the words of %j, in a clone too",
  (content) => {
    const tree = x.mapper("p", x.any).read(`<p>${content}</p>`);
    expect(textOf(parseXml(writeXml(structuredClone(tree))).root)).toBe(content.replace(/<.*?>/g, ""));
  },
);

test("jsonToXml sees data as JSON.stringify does, and refuses what that would lose", () => {
  expect(jsonToXml({ r: { at: new Date(0), no: undefined, f() {}, "@_a": undefined } }, COMPACT)).toBe(
    "<r><at>1970-01-01T00:00:00.000Z</at></r>",
  );
  for (const a of [new Map([[1, 2]]), new Date(Number.NaN), Number.NaN, Uint8Array.of(1)])
    expect(errorOf(() => jsonToXml({ r: { a } }))).toMatchObject({ code: "unwritable", path: "r.a" });
});

test("XML 1.1's control characters are read, saved and written, and XML 1.0 refuses them", () => {
  const mapper = inList({ a: x.attribute(), text: x.text() });
  const text = "<?xml version='1.1'?><r><i a='&#x1b;'>&#27;[32m ok</i></r>";
  expect(edited(mapper, text, ({ items: [item] }) => Object.assign(item, { text: `${item.text}\x07` }))).toBe(
    text.replace("ok", "ok&#x7;"),
  );
  expect(mapper.read(mapper.write(mapper.read(text), { version: "1.1" }))).toEqual({
    items: [{ a: "\x1b", text: "\x1b[32m ok" }],
  });
  expect(parseXml(writeXml(parseXml(text), { indent: "" })).root).toEqual(parseXml(text).root);
  expect(errorOf(() => mapper.write(mapper.read(text))).code).toBe("unwritable");
  expect(errorOf(() => mapper.read(text.replace("1.1", "1.0"))).reason).toContain("XML 1.0");
});

test("NULs after the root are named, and recover removes them", () => {
  expect(errorOf(() => parseXml("<a/>\n\0\0")).reason).toMatch(/NUL.*recover/);
  expect(x.mapper("a", x.any).open("<a/>\n\0\0", { recover: true }).toString()).toBe("<a/>\n");
});
