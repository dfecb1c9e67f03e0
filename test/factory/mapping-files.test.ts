import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inMemory, loadFactory, TypeRegistry, x } from "propbind";
import { directory } from "propbind/node";
import { expect, test } from "vitest";
import { propbind } from "../support/cli.js";
import { corpusFile, corpusPath, describeCorpus, ROOT } from "../support/corpus.js";
import { errorOf } from "../support/errors.js";
import { COMPACT, inventory, XSI } from "../support/xml.js";
import { describeXmllint, schemaFaults } from "../support/xmllint.js";

const objects = (body) => `<objects>\n${body}</objects>`;
const load = (body, files = {}, options = {}) =>
  loadFactory("m/main.xml", { resources: inMemory({ "m/main.xml": objects(body), ...files }), ...options });

const EXTENDED = `<root element="r" class="R"/><namespace uri="urn:2" versions="urn:1" optional="true"/><namespace prefix="p" uri="urn:p"/>
<object class="Base"><attribute-property name="id" key="true"/><attribute-property name="old"/></object>
<object class="Item" extends="Base"><ignore name="old"/><text-property name="size" handler="int"/>
  <attribute-property name="next" reference="Base"/><attribute-property name="mode" attribute="p:mode" values="a b" default="a"/></object>
<object class="R"><element-property name="items" element="item" class="Item" repeated="true"/>
  <element-property name="note" class="java.lang.String" nullable="true"/><element-property name="any" class="java.util.Vector"/></object>
<object class="Nothing" ignored="true"><attribute-property name="x" handler="no.such"/></object>
<mapping base-class="java.lang.Object"><type name="s" class="java.lang.String"/><type name="i" class="java.lang.Integer"/></mapping>`;

test("the extended grammar reads to plain objects with no code", () => {
  const mapper = load(EXTENDED).mapper();
  const list = '<any><object type="s">1</object><null/><object type="i">1</object></any>';
  const xml = `<r xmlns="urn:1" xmlns:p="urn:p" ${XSI}><item id="1" next="2">5</item><item id="2" p:mode="b"/><note xsi:nil="true"/>${list}</r>`;
  const second = { id: "2", mode: "b" };
  expect(structuredClone(mapper.read(xml))).toEqual({
    items: [{ id: "1", next: second, size: 5, mode: "a" }, second],
    note: null,
    any: ["1", null, 1],
  });
  expect(mapper.write(mapper.read(xml), COMPACT)).toBe(xml);
  expect(mapper.write({ any: ["1", null, 1] }, COMPACT)).toBe(`<r xmlns="urn:2">${list}</r>`);
  expect(mapper.open('<r><item old="1"/></r>').problems[0].code).toBe("unknown-attribute");
});

test("includes are found beside the file that names them, once each; the user's handlers are used", () => {
  const upper = { parse: (text) => text.toUpperCase(), format: (value) => value.toLowerCase() };
  const files = {
    "m/sub/a.xml": objects('<include src="../b.xml"/>'),
    "m/b.xml": objects('<object class="demo.B"><attribute-property name="n" handler="upper"/></object>'),
  };
  const factory = load('<include src="sub/a.xml"/><include src="b.xml"/>', files, { handlers: { upper } });
  expect(factory.mapper("b").read('<b n="x"/>')).toEqual({ n: "X" });
});

test.each([
  ['<include src="a.xml"/>', "cycle", "m/a.xml", /m\/main.xml → m\/a.xml → m\/main.xml/],
  ['<include src="none.xml"/>', "file-error", "m/main.xml", /m\/none.xml/],
  ['<object class="A"><element-property name="b" class="B"/></object>', "unknown-type", "m/main.xml", /"B"/],
  [
    '<object class="A"><attribute-property name="n" handler="itn"/></object>',
    "invalid-mapping",
    "m/main.xml",
    /Did you mean "int"/,
  ],
  [
    '<manual class="A" read-handler="toString" write-handler="W"/>',
    "invalid-mapping",
    "m/main.xml",
    /"toString" is unknown/,
  ],
  ['<object class="A"><constructor/><constructor/></object>', "invalid-mapping", "m/main.xml", /second constructor/],
  [
    '<object class="A"><constructor><parameter property="p"/></constructor></object>',
    "invalid-mapping",
    "m/main.xml",
    /"p" is no property/,
  ],
  ['<object class="A" extends="A"/>', "cycle", "m/main.xml", /A → A/],
  ['<object class="A"><attribute-property name="__proto__"/></object>', "invalid-mapping", "m/main.xml", /__proto__/],
  ['<objetc class="A"/>', "unknown-element", "m/main.xml", /Did you mean "object"/],
])("a fault has its file and line: %s", (body, code, file, reason) => {
  const error = errorOf(() => load(body, { "m/a.xml": objects('<include src="main.xml"/>') }));
  expect(error).toMatchObject({ code, file, line: 2, reason: expect.stringMatching(reason) });
});

test("no path leads out of a directory", () => {
  const resources = directory(join(ROOT, "examples"));
  expect([
    resources.read("../package.json"),
    resources.list(".."),
    resources.read("x/../order.xml")?.length > 0,
  ]).toEqual([undefined, undefined, true]);
});

test("the command takes a mapping file", async () => {
  const { stdout } = await propbind([
    "get",
    join(ROOT, "examples/order.xml"),
    "lines[0].product.id",
    "--mapping",
    join(ROOT, "examples/order-mapping.xml"),
  ]);
  expect(stdout).toBe("007\n");
});

describeXmllint("the schema of mapping files", () => {
  test("accepts good files and refuses a bad one", () => {
    const schema = join(ROOT, "resources/schemas/mapping.xsd");
    for (const text of [objects(EXTENDED), readFileSync(join(ROOT, "examples/order-mapping.xml"))])
      expect(schemaFaults(schema, text)).toBe("");
    expect(schemaFaults(schema, objects("<object/>"))).toContain("class");
  });
});

describeCorpus("JCommon's files", () => {
  class Drawing {}
  class Shape {}
  class Circle extends Shape {}
  class Box extends Shape {}
  class Point {
    constructor(...args) {
      this.args = args;
      [this.x, this.y] = args;
    }
  }
  const types = new TypeRegistry()
    .register("demo.Circle", Circle, { properties: { centre: "demo.Point" } })
    .register("demo.Box", Box)
    .register("demo.Shape", Shape)
    .register("demo.Point", Point)
    .register("demo.Drawing", Drawing, {
      properties: { origin: "demo.Point", background: "demo.Shape", layers: "java.util.List", ink: "demo.Ink" },
    });
  const handlers = {
    "demo.InkReader": ({ attributes }) => Number.parseInt(attributes.hex.slice(1), 16),
    "demo.InkWriter": (ink) => ({ attributes: { hex: `#${ink.toString(16).padStart(6, "0")}` } }),
  };
  const factory = loadFactory("model.xml", { resources: directory(corpusPath("mapping")), types, handlers });
  const mapper = factory.mapper("drawing", Drawing);
  const text = corpusFile("mapping/drawing.xml").toString();

  test("the drawing reads to its values, and is written as Java wrote it", () => {
    const drawing = mapper.read(text);
    const shape = (Class, values) => Object.assign(new Class(), { ...values, owner: drawing });
    expect({ ...drawing }).toStrictEqual({
      title: 'Café <plan> & "notes"',
      revision: 9007199254740993n,
      locked: true,
      origin: new Point(1.5, -2e10),
      background: shape(Circle, { label: "007", radius: 2.5, centre: new Point(Number.POSITIVE_INFINITY, 1e-7) }),
      layers: [
        shape(Box, { label: "", width: -480, depth: 127 }),
        new Point(0, 3),
        shape(Circle, { radius: Number.NaN }),
      ],
      ink: 0x00ff7f,
    });
    const written = mapper.write(Object.assign(new Drawing(), drawing));
    expect(inventory(written)).toEqual(inventory(text));
    expect(written.match(/ \w+="[^"]*"/g)).toEqual(text.match(/ \w+="[^"]*"/g));
    expect(mapper.open(text).toString()).toBe(text);
  });

  test("isGenericHandler, and an unknown multiplex value", () => {
    expect([Circle, "demo.Point", "demo.Ink", Date].map((type) => factory.isGenericHandler(type))).toEqual([
      true,
      true,
      false,
      false,
    ]);
    expect(errorOf(() => mapper.read(text.replace('kind="circle"', 'kind="star"')))).toMatchObject({
      line: 5,
      reason: expect.stringContaining('"circle", "box"'),
    });
  });

  test("the sample order reads the same through a mapping file and through the builder", () => {
    const Product = x.object({ id: x.attribute("productId"), title: x.attribute(), price: x.attribute(x.decimal) });
    const Line = x.object({
      position: x.attribute(x.int),
      quantity: x.attribute(x.int),
      product: x.element("Product", Product),
    });
    const Order = x.object({
      id: x.attribute("orderId", x.long),
      date: x.attribute("orderDate", x.javaDate()),
      status: x.attribute("statusCode", x.int),
      net: x.attribute("netAmount", x.decimal),
      total: x.attribute("totalAmount", x.decimal),
      tax: x.attribute(x.decimal),
      customer: x.element(
        "Customer",
        x.object({ userName: x.attribute(), firstName: x.attribute(), lastName: x.attribute(), state: x.attribute() }),
      ),
      lines: x.list("OrderLine", Line, { wrapper: "OrderLines" }),
    });
    const input = corpusFile("orders/SampleOrder.xml");
    const order = loadFactory("order-mapping.xml", { resources: directory(join(ROOT, "examples")) })
      .mapper()
      .read(input);
    expect(order).toStrictEqual(x.mapper("Order", Order).read(input));
    expect(order).toMatchObject({
      date: new Date("2006-11-15T18:45:28Z"),
      net: "59.97",
      total: "64.92",
      lines: [{ product: { price: "29.98" } }, {}],
    });
  });
});
