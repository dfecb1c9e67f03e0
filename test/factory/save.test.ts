import { x } from "propbind";
import { describe, expect, test } from "vitest";
import { errorOf } from "../support/errors.js";
import { edited, XSI } from "../support/xml.js";

const Box = x.object({
  id: x.attribute(),
  x: x.attribute(x.double),
  on: x.attribute(x.boolean).default(false),
  note: x.element().nullable(),
  n: x.element(x.int),
  tags: x.list("tag"),
  get items() {
    return x.list(x.choice({ box: Box, leaf: x.object({ id: x.attribute(), size: x.attribute(x.int) }) }));
  },
  body: x.element(x.object({ content: x.mixed() })),
  free: x.element("free", x.any),
});
const mapper = x.mapper("box", Box, { namespace: ["", "urn:b"] });
const leaf = (id) => ({ $element: "leaf", id });
const set = (values) => (root) => Object.assign(root, values);
const check = (_title, before, edit, after) => expect(edited(mapper, before, edit)).toBe(after);

test.each([
  [
    "a neighbour keeps its spelling",
    `<box x="1.50" id = 'a' on="0"/>`,
    set({ id: "it's" }),
    `<box x="1.50" id = 'it&apos;s' on="0"/>`,
  ],
  ["a new one copies the quotes", "<box id='a' />", set({ x: 2 }), "<box id='a' x='2' />"],
  [
    "a new one copies the layout",
    '<box\r\n\tid="a">\r\n</box>',
    set({ x: 2 }),
    '<box\r\n\tid="a"\r\n\tx="2">\r\n</box>',
  ],
  ["unset", '<box id="a" x="1" u="k"/>', set({ x: undefined }), '<box id="a" u="k"/>'],
  ["back to the default", '<box on="true"/>', set({ on: false }), '<box on="false"/>'],
  ["over a bad value", '<box x="bad"/>', set({ x: 1 }), '<box x="1"/>'],
  [
    "a default of the DTD",
    '<!DOCTYPE box [<!ATTLIST box id CDATA "d" x CDATA "1">]><box/>',
    set({ x: 2 }),
    '<!DOCTYPE box [<!ATTLIST box id CDATA "d" x CDATA "1">]><box x="2"/>',
  ],
])("attributes: %s", check);

test.each([
  [
    "the rest of a value keeps its spelling",
    "<box id='&#xA;a>'><note>&quot;a&quot;\r\n</note></box>",
    set({ id: "\nb>", note: '"<"\n' }),
    "<box id='&#xA;b>'><note>&quot;&lt;&quot;\r\n</note></box>",
  ],
  [
    "comments stay",
    "<box><note>a<!--c-->b</note><n> 07 </n></box>",
    set({ note: "<" }),
    "<box><note>&lt;<!--c--></note><n> 07 </n></box>",
  ],
  [
    "CDATA stays CDATA",
    "<box><note><![CDATA[a]]></note></box>",
    set({ note: "<]]>" }),
    "<box><note><![CDATA[<]]]]><![CDATA[>]]></note></box>",
  ],
  ["line ends are the file's", "<box>\r\n<note /></box>", set({ note: "a\nb" }), "<box>\r\n<note>a\r\nb</note></box>"],
  ["over a bad value", '<box><n u="1">x</n></box>', set({ n: 1 }), '<box><n u="1">1</n></box>'],
  ["to nil", `<box ${XSI}><note>a</note></box>`, set({ note: null }), `<box ${XSI}><note xsi:nil="true"></note></box>`],
  ["from nil", `<box ${XSI}><note xsi:nil="1"/></box>`, set({ note: "a" }), `<box ${XSI}><note>a</note></box>`],
  [
    "one of a list",
    "<box><tag>&#97;</tag><tag>b</tag><tag>&#99;</tag></box>",
    set({ tags: ["a", "c", "d"] }),
    "<box><tag>&#97;</tag><tag>&#99;</tag><tag>d</tag></box>",
  ],
  [
    "mixed content",
    "<box><body>&#97; <i>b</i> c<!--k--></body></box>",
    (root) => root.body.content.splice(2, 1, " d"),
    "<box><body>&#97; <i>b</i> d<!--k--></body></box>",
  ],
])("text: %s", check);

const LIST = `<box>
\t<!-- about a -->
\t<leaf id='a'/>
\t<unknown/>
\t<leaf id='b'/> <!-- about b -->
\t<box id='c'/>
</box>`;

test.each([
  [
    "append",
    LIST,
    (root) => root.items.push({ $element: "box", tags: ["t"] }),
    LIST.replace("\n</box>", "\n\t<box>\n\t\t<tag>t</tag>\n\t</box>\n</box>"),
  ],
  ["prepend", LIST, (root) => root.items.unshift(leaf("z")), LIST.replace("<box>", "<box>\n\t<leaf id='z'/>")],
  ["a new property goes where the mapping says", LIST, set({ n: 1 }), LIST.replace("<box>", "<box>\n\t<n>1</n>")],
  [
    "removal leaves the comments",
    LIST,
    (root) => root.items.splice(0, 2),
    LIST.replace("\n\t<leaf id='a'/>", "").replace("<leaf id='b'/> ", ""),
  ],
  [
    "reorder takes the comments along",
    LIST,
    (root) => root.items.push(root.items.shift()),
    "<box>\n\t<unknown/>\n\t<leaf id='b'/> <!-- about b -->\n\t<box id='c'/>\n\t<!-- about a -->\n\t<leaf id='a'/>\n</box>",
  ],
  [
    "move to another parent",
    LIST,
    (root) => root.items[2].items.push(...root.items.splice(1, 1)),
    "<box>\n\t<!-- about a -->\n\t<leaf id='a'/>\n\t<unknown/>\n\t<box id='c'>\n\t\t<leaf id='b'/> <!-- about b -->\n\t</box>\n</box>",
  ],
  [
    "a copy stands for its original",
    LIST,
    (root) => set({ items: root.items.map((item) => ({ ...item })) })(root),
    LIST,
  ],
  [
    "a copy of the root keeps unknown content",
    LIST,
    (root, document) => set({ root: { ...structuredClone(root), id: "r" } })(document),
    LIST.replace("<box>", '<box id="r">'),
  ],
  [
    "change of type",
    '<box><leaf id="a" size="1" u="k"><!--c--></leaf></box>',
    (root) => Object.assign(root.items[0], { $element: "box", x: 1 }),
    '<box><box id="a" u="k" x="1"><!--c--></box></box>',
  ],
  [
    "the file's prefix and version",
    '<b:box xmlns:b="urn:b"/>',
    set({ n: 1 }),
    '<b:box xmlns:b="urn:b">\n  <b:n>1</b:n>\n</b:box>',
  ],
  [
    "prefixes stay bound",
    '<box xmlns:q="other"><box xmlns:p="u" xmlns:q="v" xmlns:idle="w"><leaf p:k="q:name"/></box></box>',
    (root) => root.items.push(root.items[0].items.pop()),
    '<box xmlns:q="other"><box xmlns:p="u" xmlns:q="v" xmlns:idle="w"></box><leaf p:k="q:name" xmlns:p="u" xmlns:q="v"/></box>',
  ],
  [
    "free-form content",
    "<box>\n  <free>\n    <a k='1'>x</a> <!-- c -->\n  </free>\n</box>",
    ({ free }) => {
      free.children[0].children[0] = "y";
      free.children.push({ name: "b", attributes: { k: "2" }, children: [] });
    },
    "<box>\n  <free>\n    <a k='1'>y</a> <!-- c -->\n    <b k='2'/>\n  </free>\n</box>",
  ],
])("elements: %s", check);

test("entities stay, but for one whose own markup is edited", () => {
  const xml = `<!DOCTYPE box [<!ENTITY t "a"><!ENTITY e "<leaf id='&t;'/>">]><box id="&t;"><note>&t;</note>&e;&e;</box>`;
  expect(edited(mapper, xml, set({ x: 1 }))).toBe(xml.replace('"&t;">', '"&t;" x="1">'));
  expect(edited(mapper, xml, (root) => set({ size: 2 })(root.items[1]))).toBe(
    xml.replace("&e;&e;", "&e;<leaf id='&t;' size='2'/>"),
  );
});

test("what cannot be saved names its path, and the document stays usable", () => {
  const document = mapper.open(LIST);
  document.root.items[1].id = "\0";
  expect(errorOf(() => document.toString())).toMatchObject({ code: "unwritable", path: "items[1].id" });
  document.root.items[1].id = "b";
  expect(document.toString()).toBe(LIST);
  expect(document.locate(document.root.items[1])).toEqual({ line: 5, column: 2 });
});

describe("encodings", () => {
  const xml = (encoding, id) =>
    `<?xml version="1.0" encoding="${encoding}"?>\r\n<box id="${id}"><!-- é --><note><![CDATA[${id}]]></note></box>`;
  const saved = (bytes, id) => {
    const document = mapper.open(bytes);
    Object.assign(document.root, { id, note: id });
    return Buffer.from(document.toBytes());
  };

  test.each([
    ["UTF-8", (text) => Buffer.from(`\uFEFF${text}`)],
    ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ])("%s keeps its mark and byte order", (name, encode) => {
    expect(saved(encode(xml(name, "a")), "€😀")).toEqual(encode(xml(name, "€😀")));
  });

  test("a character that the encoding lacks becomes a reference", () => {
    const expected = xml("ISO-8859-1", "ü&#8364;").replace("[ü&#8364;", "[ü]]>&#8364;<![CDATA[");
    expect(saved(Buffer.from(xml("ISO-8859-1", "a"), "latin1"), "ü€").toString("latin1")).toBe(expected);
    expect(saved(Buffer.from(xml("windows-1252", "a"), "latin1"), "€").toString("latin1")).toBe(
      xml("windows-1252", "\x80"),
    );
  });

  test("Shift_JIS keeps the file's own spelling of a character that has two", () => {
    const file = (id) =>
      Buffer.from(`<?xml version="1.0" encoding="Shift_JIS"?><box u="\x87\x90" id="${id}"/>`, "latin1");
    const document = mapper.open(file("a"));
    document.root.id = "日é";
    expect(Buffer.from(document.toBytes())).toEqual(file("\x93\xfa&#233;"));
  });
});
