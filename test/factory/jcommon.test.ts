import { inMemory, loadFactory, PropertySheet, TypeRegistry } from "propbind";
import { directory } from "propbind/node";
import { parseXml } from "propbind/xmlio";
import { expect, test } from "vitest";
import { corpusFile, corpusPath, describeCorpus } from "../support/corpus.js";
import { errorOf } from "../support/errors.js";
import { through } from "../support/messages.js";

const COMPACT = { indent: "", declaration: false };

/** A mapper for `<r>`, whose element properties have the declared classes in `properties`. */
function mapperWith(properties, more = "", options = {}) {
  const elements = Object.keys(properties).map((name) => `<element-property name="${name}" element="${name}"/>`);
  const resources = inMemory({ "m.xml": `<objects><object class="R">${elements.join("")}</object>${more}</objects>` });
  const types = new TypeRegistry().declare("R", { properties });
  return loadFactory("m.xml", { resources, types, ...options }).mapper("r", "R");
}
const ITEMS = `<object class="Dot"><attribute-property name="r" handler="int"/></object>
  <mapping base-class="java.lang.Object"><type name="dot" class="Dot"/><type name="odd" class="Odd"/></mapping>`;

test("built-in values are plain objects", () => {
  const mapper = mapperWith({ fill: "java.awt.Paint", edge: "java.awt.BasicStroke", at: "java.awt.geom.Point2D" });
  const xml = `<r><fill type="color" value="#ff8000"/><edge lineWidth="0.5" dashArray="2.0,1.5" type="basic"/><at type="float" x="1.0" y="-2.0E7"/></r>`;
  const model = mapper.read(xml);
  expect(model).toEqual({
    fill: { $type: "color", value: "#ff8000", alpha: 255 },
    edge: { type: "basic", lineWidth: 0.5, dashArray: [2, 1.5] },
    at: { $type: "float", x: 1, y: -2e7 },
  });
  expect(mapper.write(model, COMPACT)).toBe(xml);
});

test.each([
  ["0xFF8000", "#ff8000"],
  ["255", "#0000ff"],
  ["010", "#000008"],
  ["-1", "#ffffff"],
])("the colour %s is %s, as Color.decode reads it", (text, value) => {
  expect(mapperWith({ ink: "java.awt.Color" }).read(`<r><ink value="${text}"/></r>`).ink.value).toBe(value);
});

test("the sheet edits a colour with a colour control", () => {
  const document = mapperWith({ ink: "java.awt.Color" }).open("<r><ink value='#000000'/></r>");
  const sheet = new PropertySheet(document);
  sheet.select("ink");
  expect(sheet.getSnapshot().groups[0].rows.map(({ editor }) => editor)).toEqual(["color", "integer"]);
  expect(["red", "#00FF7f"].map((text) => sheet.apply({ op: "set", path: "ink.value", text }).ok)).toEqual([
    false,
    true,
  ]);
  expect(document.toString()).toBe("<r><ink value='#00ff7f'/></r>");
});

test("a file's multiplex replaces the built-in one", () => {
  const own =
    '<mapping base-class="java.awt.Paint" type-attribute="kind"><type name="c" class="java.awt.Color"/></mapping>';
  const mapper = mapperWith({ fill: "java.awt.Paint" }, own);
  expect(mapper.read('<r><fill kind="c" value="#010203"/></r>').fill.value).toBe("#010203");
  expect(errorOf(() => mapper.read('<r><fill kind="color" value="#010203"/></r>')).code).toBe("unknown-type");
});

test("an item may have any tag, and a list may hold lists", () => {
  const mapper = mapperWith({ items: "java.util.List" }, ITEMS);
  const inner = '<object type="vector"><object type="dot" r="2"/><null/></object>';
  const document = mapper.open(`<r><items type="stack"><first type="dot" r="1"/>${inner}</items></r>`);
  expect([document.problems, document.root.items]).toEqual([
    [],
    [{ $type: "dot", r: 1 }, [{ $type: "dot", r: 2 }, null]],
  ]);
  document.root.items[0].r = 3;
  document.root.items.push([]);
  expect(document.toString()).toBe(
    `<r><items type="stack"><first type="dot" r="3"/>${inner}<object type="array-list"/></items></r>`,
  );
});

test("an element of a class with no definition is a problem, and is kept", () => {
  const mapper = mapperWith({ key: "java.lang.Comparable", items: "java.util.List" }, ITEMS);
  const xml = '<r><key>1</key><items><object type="odd" a="1"/></items></r>';
  const { problems, root } = mapper.open(xml);
  expect(problems.map(({ code, message }) => [code, message])).toEqual([
    ["unknown-type", 'The class "java.lang.Comparable" has no definition.'],
    ["unknown-type", 'The class "Odd" has no definition.'],
  ]);
  expect(mapper.write(root, COMPACT)).toBe(xml);
  expect(errorOf(() => mapper.write({ key: 1 }))).toMatchObject({ code: "unknown-type", path: "key" });
});

test("objectRef names an object that the program supplies, and no other", () => {
  const heading = { family: "Serif" };
  const mapper = mapperWith({ font: "java.awt.Font" }, "", { objects: { heading } });
  const xml = '<r><objectRef source="heading" property="font"/></r>';
  const document = mapper.open(xml);
  expect([document.root.font === heading, document.toString(), document.check()]).toEqual([true, xml, []]);
  expect([mapper.write({ font: heading }, COMPACT), through(document.root).font === heading]).toEqual([xml, true]);
  document.root.font = { family: "Dialog" };
  expect(document.toString()).toBe('<r><font family="Dialog"/></r>');

  const unsupplied = mapper.open(xml.replace("heading", "constructor"));
  expect([unsupplied.problems[0].code, unsupplied.root]).toMatchObject(["dangling-reference", {}]);
  expect(mapper.write(unsupplied.root, COMPACT)).toBe(unsupplied.toString());
});

test.each([
  ["", ["a"]],
  ['<constructor><parameter property="note"/></constructor>', ["a", "b"]],
  ['<constructor><parameter property="note"/><parameter property="id"/></constructor>', ["b", "a"]],
])("a constructor gets the superclass's parameters first, and each once: %s", (own, args) => {
  class Part {
    constructor(...given) {
      this.args = given;
    }
  }
  class Sub extends Part {}
  const base =
    '<object class="Part"><constructor><parameter property="id"/></constructor><attribute-property name="id"/></object>';
  const resources = inMemory({
    m: `<objects>${base}<object class="Sub">${own}<attribute-property name="note"/></object></objects>`,
  });
  const types = new TypeRegistry().register("Part", Part).register("Sub", Sub);
  expect(loadFactory("m", { resources, types }).mapper("s", Sub).read('<s id="a" note="b"/>').args).toEqual(args);
});

describeCorpus("what JCommon wrote", () => {
  const json = (path) => JSON.parse(corpusFile("jcommon", path));
  const meaningOf = ({ name, attributes, children }) => [
    name,
    attributes,
    children.flatMap((child) => (typeof child === "string" ? child.trim() || [] : [meaningOf(child)])),
  ];

  test("reads with no problem, is written with the same values, shows in a sheet and travels in a message", () => {
    const types = new TypeRegistry();
    for (const [name, info] of Object.entries(json("types.json"))) types.declare(name, info);
    const factories = {};
    for (const [file, { mapping, root, class: type }] of Object.entries(json("documents/index.json"))) {
      factories[mapping] ??= loadFactory(mapping, { resources: directory(corpusPath("jcommon")), types });
      const mapper = factories[mapping].mapper(root, type);
      const input = corpusFile("jcommon/documents", file);
      const document = mapper.open(input, { unknown: "error" });
      expect(document.problems, file).toEqual([]);
      expect(meaningOf(parseXml(mapper.write(through(document.root))).root), file).toEqual(
        meaningOf(parseXml(input).root),
      );
      expect(new PropertySheet(document).getSnapshot().groups, file).not.toEqual([]);
    }
  });
});
