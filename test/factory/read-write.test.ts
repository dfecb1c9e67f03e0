import { unknownContent, x } from "propbind";
import { describe, expect, test } from "vitest";
import { errorOf } from "../support/errors.js";
import { COMPACT, codesOf, XSI } from "../support/xml.js";

const mapperOf = (fields, options) => x.mapper("r", x.object(fields), options);
const lenient = { onProblem() {} };

/** Reads `xml` to `value`, and writes that back as `xml`. */
function expectBoth(mapper, xml, value) {
  expect(mapper.read(xml)).toStrictEqual(value);
  expect(mapper.write(value, COMPACT)).toBe(xml);
  expect(mapper.write(mapper.read(xml), COMPACT)).toBe(xml);
  expect(mapper.open(xml).toString()).toBe(xml);
}

/** What gave no value survives `write` and saving. */
function expectKept(mapper, xml, codes) {
  expect(codesOf(mapper.open(xml).problems)).toEqual(codes);
  expect(mapper.write(mapper.read(xml, lenient), COMPACT)).toBe(xml);
  expect(mapper.open(xml).toString()).toBe(xml);
}

describe("right values", () => {
  test.each(["007", "0E68", "+1", "true", " x "])("%j in a string is that very text", (text) => {
    expectBoth(mapperOf({ a: x.attribute(), b: x.element() }), `<r a="${text}"><b>${text}</b></r>`, {
      a: text,
      b: text,
    });
  });

  test("longs and decimals are exact", () => {
    const mapper = mapperOf({ a: x.attribute(x.long), b: x.element(x.decimal) });
    expectBoth(mapper, '<r a="9007199254740993"><b>0.10</b></r>', { a: 9007199254740993n, b: "0.10" });
  });

  test("a list of none or one is an array", () => {
    const mapper = mapperOf({ a: x.list(), b: x.list("i", x.int, { wrapper: "b" }) });
    expectBoth(mapper, "<r/>", { a: [], b: [] });
    expectBoth(mapper, "<r><a>1</a><b><i>2</i></b></r>", { a: ["1"], b: [2] });
    expectKept(mapper, "<r><b/></r>", []);
  });

  test("empty, nil and absent differ", () => {
    const mapper = mapperOf({
      a: x.element().nullable(),
      o: x.element(x.object({ n: x.attribute().required() })).nullable(),
    });
    expectBoth(mapper, "<r><a/></r>", { a: "" });
    expectBoth(mapper, `<r ${XSI}><a xsi:nil="true"/><o xsi:nil="true"/></r>`, { a: null, o: null });
    expectBoth(mapper, "<r/>", {});
    expectKept(mapper, `<r ${XSI}><o n="1" xsi:nil="true"/></r>`, []);
    expectKept(mapperOf({ a: x.element() }), `<r ${XSI}><a xsi:nil="true"/></r>`, ["invalid-value"]);
  });

  test("a repeated choice keeps its order", () => {
    const mapper = mapperOf({ items: x.list(x.choice({ a: x.object({}), b: x.int })) });
    expectBoth(mapper, "<r><a/><b>1</b><a/></r>", {
      items: [{ $element: "a" }, { $element: "b", value: 1 }, { $element: "a" }],
    });
  });

  test("elements are written in the mapping's order", () => {
    expect(mapperOf({ a: x.element(), b: x.list(), c: x.element() }).write({ c: "3", b: ["2"], a: "1" })).toBe(
      '<?xml version="1.0" encoding="UTF-8"?>\n<r>\n  <a>1</a>\n  <b>2</b>\n  <c>3</c>\n</r>\n',
    );
  });

  test("awkward characters read back the same", () => {
    const value = { a: "1\n2\t3\r\"'<&", b: "]]>\r\n<&😀" };
    const mapper = mapperOf({ a: x.attribute(), b: x.element() });
    expect(mapper.read(mapper.write(value))).toEqual(value);
  });

  test.each([
    [{ items: [{ n: "a\0" }] }, "unwritable", "items[0].n"],
    [{ items: [{ n: "" }, { n: "", notes: ["a", "\0"] }] }, "unwritable", "items[1].notes[1]"],
    [{ items: [{ n: 1 }] }, "invalid-value", "items[0].n"],
    [{ items: [{}] }, "missing-value", "items[0].n"],
    [{ items: "x" }, "invalid-value", "items"],
    [{ items: [null] }, "invalid-value", "items[0]"],
  ])("a value that cannot be written is an error that names its path (%#)", (value, code, path) => {
    const mapper = mapperOf({ items: x.list(x.object({ n: x.attribute().required(), notes: x.list() })) });
    expect(errorOf(() => mapper.write(value))).toMatchObject({ code, path });
  });
});

describe("nothing is lost", () => {
  const mapper = mapperOf({
    n: x.attribute(x.int),
    a: x.list(x.int),
    b: x.element(),
    d: x.attribute(x.boolean).default(true),
  });

  test.each([
    [
      '<r u="1"><u/><a>1</a><v k="2"> t<!--c--></v><a>2</a><b>x</b><w/></r>',
      ["unknown-attribute", ...Array(3).fill("unknown-element")],
    ],
    [
      '<r n="x" d="maybe"><a>1</a><a>two</a><a k="1">three</a><a>4</a></r>',
      [...Array(4).fill("invalid-value"), "unknown-attribute"],
    ],
    ['<r><b lang="en">x<i>y</i>z</b></r>', ["unknown-attribute", "unknown-element"]],
    ["<r><b>1</b><b>2</b></r>", ["wrong-count"]],
    ["<r>stray<b>1</b></r>", ["unknown-text"]],
    ["<r><b>1</b><a>1</a></r>", []],
    ['<r d="true"/>', []],
    ['<r __proto__="1"><__proto__ constructor="2"/></r>', ["unknown-attribute", "unknown-element"]],
  ])("%s", (xml, codes) => expectKept(mapper, xml, codes));

  test("a value takes the place of what did not convert", () => {
    const value = Object.assign(mapper.read('<r n="x"/>', lenient), { n: 1 });
    expect(mapper.write(value, COMPACT)).toBe('<r n="1"/>');
  });

  test("unknown content survives a spread, and can be looked at", () => {
    const value = mapper.read('<r u="1"><v/></r>');
    expect(mapper.write({ ...value, b: "x" }, COMPACT)).toBe('<r u="1"><v/><b>x</b></r>');
    expect(unknownContent(value)).toMatchObject({ attributes: { u: "1" }, children: [{ name: "v" }] });
  });

  test("unknown content can be an error, or ignored", () => {
    const xml = "<r>\n <bb/></r>";
    expect(errorOf(() => mapper.read(xml, { unknown: "error" }))).toMatchObject({
      line: 2,
      column: 2,
      reason: expect.stringContaining('"b"'),
    });
    expect(mapper.write(mapper.read(xml, { unknown: "ignore" }), COMPACT)).toBe("<r/>");
    expect(mapper.open(xml, { unknown: "ignore" }).toString()).toBe(xml);
  });

  test("read throws at the first error, with its place", () => {
    const error = errorOf(() => mapper.read("<r><a>1</a>\n<a>x</a></r>", { file: "f.xml" }));
    expect(error).toMatchObject({ code: "invalid-value", file: "f.xml", line: 2, column: 1, path: "a[1]" });
    expect(errorOf(() => mapper.open("<q/>")).code).toBe("wrong-root");
  });
});

describe("kinds of field", () => {
  test("defaults and required values", () => {
    const mapper = mapperOf({
      a: x.attribute(x.int).default(5),
      b: x.element(x.tokens()).default(["x"]),
      c: x.attribute().required(),
    });
    expectBoth(mapper, '<r c=""/>', { c: "", a: 5, b: ["x"] });
    expect(mapper.read('<r c=""/>').b).not.toBe(mapper.read('<r c=""/>').b);
    expectKept(mapper, "<r/>", ["missing-value"]);
    expectKept(mapperOf({ a: x.list(x.int, { min: 2 }) }), "<r><a>1</a></r>", ["wrong-count"]);
  });

  test("properties that every object inherits", () => {
    expectBoth(
      mapperOf({ constructor: x.element(), toString: x.attribute(), valueOf: x.element() }),
      "<r><valueOf>1</valueOf></r>",
      { valueOf: "1" },
    );
  });

  test("maps", () => {
    const Entry = x.object({ key: x.attribute(), value: x.text(x.int) });
    const mapper = mapperOf({
      m: x.map("e", Entry, { key: "key", value: "value", wrapper: "m" }),
      whole: x.map("w", Entry, { key: "key" }),
    });
    const value = {
      m: new Map([
        ["__proto__", 1],
        ["b", 2],
      ]),
      whole: new Map([["k", { key: "k", value: 3 }]]),
    };
    expectBoth(mapper, '<r><m><e key="__proto__">1</e><e key="b">2</e></m><w key="k">3</w></r>', value);
    expectKept(mapper, '<r><m><e key="a" u="">1</e><e key="a">2</e></m></r>', ["duplicate-key", "unknown-attribute"]);
  });

  test("text and mixed content", () => {
    const mapper = mapperOf({ content: x.mixed(x.choice({ b: x.string })) });
    const i = { name: "i", namespace: "", attributes: {}, children: ["it"] };
    expectBoth(mapper, "<r>a <b>bold</b> <i>it</i></r>", { content: ["a ", { $element: "b", value: "bold" }, " ", i] });
    expect(mapper.write({ content: [i, i] }, { declaration: false })).toBe("<r><i>it</i><i>it</i></r>\n");
    expectKept(mapperOf({ text: x.text(), a: x.list() }), "<r>one<a>1</a>two<a>2</a>three</r>", []);
  });

  test("wildcards", () => {
    const mapper = mapperOf({ a: x.element(), rest: x.list(x.any), others: x.anyAttributes() });
    const xml = '<r xmlns:p="u" p:k="1"><a>1</a><p:z>\n <y/>\n</p:z></r>';
    expect(mapper.read(xml)).toMatchObject({
      others: { "p:k": "1" },
      rest: [{ name: "p:z", namespace: "u", children: [{ name: "y" }] }],
    });
    expect(mapper.write(mapper.read(xml), COMPACT)).toBe(xml.replace(/\n */g, ""));
  });

  test("inheritance, and polymorphism by attribute", () => {
    const Shape = x.object({ label: x.attribute() });
    const shapes = x.variants("kind", { circle: Shape.extend({ r: x.attribute(x.int) }), box: Shape }, Shape);
    const mapper = mapperOf({ s: x.list(shapes) });
    expectBoth(mapper, '<r><s kind="circle" label="a" r="1"/><s/></r>', {
      s: [{ $type: "circle", label: "a", r: 1 }, {}],
    });
    expectKept(mapper, '<r><s kind="star"/></r>', ["unknown-type"]);
    expect(errorOf(() => mapper.read('<r><s kind="star"/></r>')).reason).toContain('"circle", "box"');
    expect(errorOf(() => mapper.write({ s: [{ $type: "cirle" }] })).reason).toContain('Did you mean "circle"');
  });

  test("polymorphism by xsi:type, whatever the prefix", () => {
    const mapper = mapperOf(
      { s: x.element(x.variants("xsi:type", { "g:Box": x.object({}) })) },
      { namespaces: { g: "urn:g" } },
    );
    expectBoth(mapper, `<r ${XSI} xmlns:g="urn:g"><s xsi:type="g:Box"/></r>`, { s: { $type: "g:Box" } });
    expectKept(mapper, `<r ${XSI} xmlns:other="urn:g"><s xsi:type="other:Box"/></r>`, []);
    expectKept(mapper, `<r ${XSI} xmlns:g="urn:wrong"><s xsi:type="g:Box"/></r>`, ["unknown-type"]);
  });

  test("namespaces, in several versions or none", () => {
    const mapper = mapperOf({ a: x.element(), lang: x.attribute("xml:lang") }, { namespace: ["urn:2", "urn:1", ""] });
    expectBoth(mapper, '<r xmlns="urn:2" xml:lang="en"><a>1</a></r>', { lang: "en", a: "1" });
    for (const xml of ['<r xmlns="urn:1"><a>1</a></r>', "<r><a>1</a></r>", '<p:r xmlns:p="urn:1"><p:a>1</p:a></p:r>']) {
      expect(Object.entries(mapper.read(xml))).toEqual([["a", "1"]]);
      expectKept(mapper, xml, []);
    }
    expectKept(mapperOf({ a: x.attribute() }, { namespace: ["", "urn:1"] }), '<r xmlns="urn:1" a="1"/>', []);
    expect(errorOf(() => mapper.read('<r xmlns="urn:3"/>')).reason).toContain("urn:3");
  });

  test("qualified names as values", () => {
    const mapper = mapperOf({ t: x.element(x.qname) });
    expectBoth(mapper, '<r xmlns:p="u"><t>p:n</t></r>', { t: { local: "n", prefix: "p", namespace: "u" } });
  });

  test("references point forward and back, and a dangling one keeps its text", () => {
    const Node = x.object({
      id: x.attribute().key(),
      get next() {
        return x.attribute(x.ref(Node));
      },
      get all() {
        return x.attribute(x.tokens(x.ref(Node)));
      },
      get from() {
        return x.list(x.ref(Node));
      },
    });
    const mapper = mapperOf({ n: x.list(Node) });
    const xml = '<r xmlns:t="u"><n id="a" next="t:b" all="a b"/><n id="b"><from>a</from><from>t:a</from></n></r>';
    const root = mapper.read(xml);
    const [a, b] = root.n;
    expect([a.next, ...a.all, ...b.from].map((each) => root.n.indexOf(each))).toEqual([1, 0, 1, 0, 0]);
    a.id = "z";
    expect(mapper.write(root, COMPACT)).toBe(xml.replace(/\ba\b/g, "z"));
    expectKept(mapper, '<r><n id="a" next="q"><from>q</from></n><n id="a"/></r>', [
      "dangling-reference",
      "dangling-reference",
      "duplicate-key",
    ]);
    expect(mapper.open("<r><n><from>q</from></n></r>")).toMatchObject({
      root: { n: [{ from: ["q"] }] },
      problems: [{ path: "n[0].from[0]" }],
    });
  });

  test("an extension adds fields to one mapper only", () => {
    const Base = x.object({ a: x.attribute() });
    const plain = x.mapper("r", Base.extend({}));
    const extra = x.extension(Base, { n: x.attribute("v:n", x.int) });
    const xml = '<r xmlns:v="u" v:n="1"/>';
    expect(extra.of(plain.extend({ namespaces: { v: "u" }, extensions: [extra] }).read(xml)).n).toBe(1);
    expect(plain.read(xml).n).toBeUndefined();
  });

  test("recursion is bounded by the limit alone, and a cycle is named", () => {
    const Tree = x.object({
      get t() {
        return x.element(Tree);
      },
    });
    const mapper = x.mapper("t", Tree);
    const deep = `${"<t>".repeat(30_000)}<t/>${"</t>".repeat(30_000)}`;
    const options = { ...COMPACT, maxDepth: 40_000 };
    expect(mapper.write(mapper.read(deep, options), options)).toBe(deep);
    expect(mapper.open(deep, options).toString()).toBe(deep);
    const loop = { t: {} };
    loop.t.t = loop;
    expect(errorOf(() => mapper.write(loop))).toMatchObject({ code: "cycle", path: "t.t" });
  });

  test.each([
    [{ a: x.string }, /not a field/],
    [{ a: x.attribute("n"), b: x.attribute("n") }, /twice/],
    [{ a: x.element("p:a") }, /prefix/],
    [{ a: x.attribute(x.ref(x.object({}))) }, /without a key/],
  ])("a wrong mapping says what is wrong (%#)", (fields, reason) => {
    expect(errorOf(() => mapperOf(fields).read('<r a="1"/>'))).toMatchObject({
      code: "invalid-mapping",
      reason: expect.stringMatching(reason),
    });
  });
});

describe("classes", () => {
  class Point {
    constructor(x, y) {
      if (x < 0) throw new RangeError("x is negative");
      Object.freeze(Object.assign(this, { x, y }));
    }
  }
  class Shape {
    colour = "black";
    origin = new Point(0, 0);
  }
  class Circle extends Shape {}
  class Drawing {
    constructor(shapes) {
      this.shapes = [...shapes];
    }
  }
  const PointType = x.instance(Point, { x: x.attribute(x.int), y: x.attribute(x.int) }, { args: ["x", "y"] });
  const ShapeType = x.instance(Shape, {
    colour: x.attribute(),
    origin: x.element(PointType),
    owner: x.lookup("drawing"),
  });
  const CircleType = x.instance(Circle, { r: x.attribute(x.int) }, { extends: ShapeType });
  const Ink = x.manual({
    read: ({ attributes }) => Number.parseInt(attributes.hex, 16),
    write: (ink) => ({ attributes: { hex: ink.toString(16) } }),
  });
  const fields = { shapes: x.list(x.choice({ shape: ShapeType, circle: CircleType })), ink: x.element(Ink) };
  const mapper = x.mapper("d", x.instance(Drawing, fields, { register: "drawing", args: ["shapes"] }));
  const xml = '<d><circle r="1"><origin x="1" y="2" z="3"/></circle><shape/><ink hex="00FF" u="1"/></d>';

  test("constructors, lookups and manual handlers", () => {
    const drawing = mapper.read(xml);
    expect(drawing).toBeInstanceOf(Drawing);
    expect(drawing.ink).toBe(255);
    expect(drawing.shapes.map((shape) => [shape.constructor, shape.owner === drawing])).toEqual([
      [Circle, true],
      [Shape, true],
    ]);
    expect(drawing.shapes[0].origin).toEqual(new Point(1, 2));
    expect(mapper.write(drawing, COMPACT)).toBe(
      '<d><circle colour="black" r="1"><origin x="1" y="2" z="3"/></circle><shape colour="black"><origin x="0" y="0"/></shape><ink hex="ff"/></d>',
    );
  });

  test("a class's own defaults are no edits", () => {
    const document = mapper.open(xml);
    expect(document.toString()).toBe(xml);
    document.root.shapes[1].colour = "red";
    document.root.ink = 1;
    expect(document.toString()).toBe(xml.replace("<shape/>", '<shape colour="red"/>').replace('"00FF" u="1"', '"1"'));
  });

  test("what a constructor throws gets a place", () => {
    const error = errorOf(() => mapper.read('<d><shape>\n<origin x="-1"/></shape></d>'));
    expect(error).toMatchObject({
      line: 2,
      path: "shapes[0].origin",
      reason: expect.stringContaining("x is negative"),
    });
  });
});
