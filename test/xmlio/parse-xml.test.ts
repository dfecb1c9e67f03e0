import { parseXml, textOf, writeXml } from "propbind/xmlio";
import { describe, expect, test } from "vitest";
import { errorOf } from "../support/errors.js";
import { COMPACT } from "../support/xml.js";

const utf16 = (text) => Buffer.from(text, "utf16le");

test("gives a plain tree", () => {
  expect(parseXml('<?p d?><a xmlns:n="u" n:b="1&#10;\t2">x\r\n<![CDATA[<]]><!--c--><n:c/></a>')).toEqual({
    prolog: [{ target: "p", data: "d" }],
    root: {
      name: "a",
      namespace: "",
      attributes: { "xmlns:n": "u", "n:b": "1\n 2" },
      prefixes: { n: "u" },
      children: ["x\n<", { comment: "c" }, { name: "n:c", namespace: "u", attributes: {}, children: [] }],
    },
    epilog: [],
  });
});

test.each([
  ["", /empty/, 1, 1],
  ['{"a": 1}', /JSON/, 1, 1],
  ["<a>\n  <b>", /ends before the element <b>/, 2, 6],
  ['<a>\n<b c="1', /ends inside the value of "c"/, 2, 7],
  ["<a>\r\n<b></a></b>", /<\/a> does not match the open element <b>/, 2, 4],
  ["<a>R&D</a>", /"&" must start a reference/, 1, 5],
  ["<a>&nbsp;</a>", /&nbsp;" is not declared/, 1, 4],
  ["<a p:b='1'/>", /prefix of "p:b"/, 1, 4],
  ["<a>\0</a>", /U\+0000/, 1, 4],
  ["<a>\ud800</a>", /U\+D800/, 1, 4],
])("refuses %j with its cause and place", (input, reason, line, column) => {
  expect(errorOf(() => parseXml(input))).toMatchObject({
    code: "malformed-xml",
    reason: expect.stringMatching(reason),
    line,
    column,
  });
});

describe("encodings", () => {
  const declared = (name, bytes) =>
    Buffer.concat([
      Buffer.from(`<?xml version="1.0" encoding="${name}"?>\n<a>`),
      Buffer.from(bytes),
      Buffer.from("</a>"),
    ]);

  test.each([
    ["UTF-8 with a mark", Buffer.from("\uFEFF<a>é€</a>"), "é€"],
    ["UTF-16LE", utf16("\uFEFF<a>é😀</a>"), "é😀"],
    ["UTF-16BE", utf16("\uFEFF<a>é😀</a>").swap16(), "é😀"],
    ["UTF-16 without a mark", utf16('<?xml version="1.0" encoding="UTF-16"?><a>é</a>'), "é"],
    ["ISO-8859-1", declared("ISO-8859-1", [0xe9, 0x80]), "é\x80"],
    ["windows-1252", declared("windows-1252", [0xe9, 0x80]), "é€"],
    ["Java's Cp1251", declared("Cp1251", [0xc4, 0xe0]), "Да"],
    ["Shift_JIS", declared("Shift_JIS", [0x93, 0xfa, 0x96, 0x7b]), "日本"],
  ])("reads %s", (_, bytes, text) => {
    expect(textOf(parseXml(bytes).root)).toBe(text);
  });

  test.each([
    [declared("UTF-8", [0x61, 0xe9, 0x61]), /not valid UTF-8/, 2, 5],
    [declared("US-ASCII", [0xe9]), /not valid US-ASCII/, 2, 4],
    [declared("klingon", []), /"klingon" is not supported/, 1, 1],
    [declared("UTF-16", []), /not saved so/, 1, 1],
    [utf16('\uFEFF<?xml version="1.0" encoding="UTF-8"?><a/>'), /saved as UTF-16LE/, 1, 1],
  ])("names the cause of bad bytes (%#)", (bytes, reason, line, column) => {
    expect(errorOf(() => parseXml(bytes))).toMatchObject({
      code: "bad-encoding",
      reason: expect.stringMatching(reason),
      line,
      column,
    });
  });
});

describe("limits", () => {
  const nested = (depth) => "<a>".repeat(depth) + "</a>".repeat(depth);
  const bomb = (seed) => {
    const levels = Array.from({ length: 12 }, (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`);
    return `<!DOCTYPE a [<!ENTITY e0 "${seed}">${levels.join("")}]>`;
  };

  test("nesting stops at 1,000, and an option raises that", () => {
    expect(parseXml(nested(1000)).root.name).toBe("a");
    expect(errorOf(() => parseXml(nested(1001))).code).toBe("limit-exceeded");
    expect(writeXml(parseXml(nested(50_000), { maxDepth: 50_000 }), COMPACT)).toBe(
      nested(50_000).replace("<a></a>", "<a/>"),
    );
  });

  test.each([
    `${bomb("lol")}<a>&e12;</a>`,
    `${bomb("")}<a>&e12;</a>`,
    `${bomb("<b/>")}<a>&e12;</a>`,
    `${bomb("lol")}<a b="&e12;"/>`,
  ])("an entity bomb is refused (%#)", (input) => {
    expect(errorOf(() => parseXml(input))).toMatchObject({
      code: "limit-exceeded",
      reason: expect.stringContaining("maxExpansion"),
    });
  });

  test("size", () => {
    expect(errorOf(() => parseXml("<abc/>", { maxSize: 5 })).code).toBe("limit-exceeded");
    expect(errorOf(() => parseXml(new Uint8Array(2 ** 28 + 1))).code).toBe("limit-exceeded");
  });

  test("an external entity is never opened", () => {
    const input = `<!DOCTYPE a [<!ENTITY e SYSTEM "${import.meta.url}">]><a>&e;</a>`;
    expect(errorOf(() => parseXml(input)).code).toBe("unresolved-entity");
    expect(parseXml(input, { onProblem() {} }).root.children).toEqual(["&e;"]);
  });

  test("__proto__ is a name like any other", () => {
    const { root } = parseXml('<__proto__ __proto__="x" xmlns:__proto__="u" __proto__:a="1"/>');
    expect(Object.keys(root.attributes)).toEqual(["__proto__", "xmlns:__proto__", "__proto__:a"]);
    expect(writeXml(root, COMPACT)).toBe('<__proto__ xmlns:__proto__="u" __proto__="x" __proto__:a="1"/>');
  });
});

describe("the writer", () => {
  const element = (fields) => ({ name: "a", attributes: {}, children: [], ...fields });
  const loop = element();
  loop.children.push(loop);

  test.each([
    element({ name: "1a" }),
    element({ name: "p:a" }),
    element({ attributes: { "a b": "" } }),
    element({ attributes: { a: 1 } }),
    element({ attributes: { "xmlns:p": "u", "xmlns:q": "u", "p:a": "", "q:a": "" } }),
    element({ attributes: { "xmlns:p": "" } }),
    element({ children: ["\uffff"] }),
    element({ children: [{ comment: "a--b" }] }),
    element({ children: [{ target: "xml", data: "" }] }),
    element({ children: [{ target: "p", data: "?>" }] }),
    element({ children: [7] }),
    loop,
  ])("refuses what would be malformed (%#)", (tree) => {
    expect(errorOf(() => writeXml(tree)).code).toBe("unwritable");
  });

  test("declares the namespaces that a subtree needs", () => {
    const inner = parseXml('<a xmlns="d" xmlns:p="u" xmlns:q="v"><b p:c="q:name"/></a>').root.children[0];
    expect(writeXml(inner, COMPACT)).toBe('<b xmlns:p="u" xmlns:q="v" xmlns="d" p:c="q:name"/>');
  });
});
