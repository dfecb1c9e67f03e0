import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv/dist/2020.js";
import { DescriptorManager, inMemory, propFile, TypeRegistry, toJsonSchema, x } from "propbind";
import { directory, shippedResources } from "propbind/node";
import { Jpdl3, jpdl3 } from "propbind/process";
import { expect, test } from "vitest";
import { propbind, scratch } from "../support/cli.js";
import { corpusFile, corpusFiles, corpusPath, describeCorpus, ROOT } from "../support/corpus.js";
import { errorOf } from "../support/errors.js";
import { expectLossless } from "../support/xml.js";
import { describeXmllint, schemaFaults } from "../support/xmllint.js";

const file = (body, attributes = "") => `<object-descriptor ${attributes}>\n${body}</object-descriptor>`;
const full = (name, label, more = "") =>
  `<property name="${name}" display-name="${label}" editor="StringEditor" ${more}><description>d</description></property>`;
const labels = (descriptor) => descriptor.properties.map(({ displayName }) => displayName);
const SHIPPED = readdirSync(join(ROOT, "resources"), { recursive: true })
  .filter((name) => name.endsWith("Prop.xml"))
  .map((name) => join(ROOT, "resources", name));
const compile = (schema) => new Ajv({ strict: true }).compile(JSON.parse(JSON.stringify(schema)));

class Shape {}
class Circle extends Shape {}
class Dot extends Circle {}
const FILES = {
  "demo/NamedProp.xml": file(full("Name", "Named", 'required="true"'), 'validator="v"'),
  "demo/CircleProp.xml": file('<property name="Name" read-only="true"/><property name="Odd"/>'),
  "custom/demo.ShapeProp.xml": file(full("Name", "Common")),
  "custom/a/demo.CircleProp.xml": file('<property name="Name" group="A"/>'),
  "custom/b/readme.txt": "",
  "custom/broken/demo.CircleProp.xml": file('<property name="Name" required="maybe"/>'),
};

function setUp() {
  const reads = [];
  const files = inMemory(FILES);
  const resources = { list: files.list, read: (path) => reads.push(path) && files.read(path) };
  const types = new TypeRegistry()
    .register("demo.Circle", Circle)
    .register("demo.Shape", Shape, { implements: ["demo.Named"] })
    .declare("demo.Named");
  const manager = new DescriptorManager({ resources, types });
  manager.setCustomDescriptorResourcePath("custom");
  return { manager, types, reads };
}

test("fills in through the prototype chain and interfaces, and tells where each field came from", () => {
  const descriptor = setUp().manager.getDescriptor(Dot);
  expect(descriptor).toMatchObject({
    objectClass: "demo.Circle",
    validator: "v",
    problems: [{ file: "demo/CircleProp.xml", line: 2 }],
  });
  expect(descriptor.properties).toMatchObject([
    {
      displayName: "Named",
      required: true,
      readOnly: true,
      sources: { displayName: "demo/NamedProp.xml", readOnly: "demo/CircleProp.xml" },
    },
    { name: "Odd" },
  ]);
});

test("caches hits and misses until it is cleared", () => {
  const { manager, reads } = setUp();
  expect([manager.getDescriptor("demo.None"), manager.getDescriptor(Date)]).toEqual([null, null]);
  expect(errorOf(() => manager.getDescriptor("demo.None", { throwError: true })).reason).toContain("demo/NoneProp.xml");
  expect(manager.getDescriptor(Circle)).toBe(manager.getDescriptor("demo.Circle"));
  expect(reads).toEqual([...new Set(reads)]);
  manager.clearCache();
  manager.getDescriptor("demo.None");
  expect(reads.at(-1)).toBe("demo/NoneProp.xml");
  expect(DescriptorManager.getInstance()).toBe(DescriptorManager.getInstance());
});

test("switching sets leaves nothing stale, and a bad set leaves the one before", () => {
  const { manager } = setUp();
  const shown = (options) =>
    manager.getDescriptor(Circle, options).properties.map(({ displayName, group }) => `${displayName} ${group}`);
  manager.loadCustomDescriptorSet("a");
  expect([shown(), shown({ excludeCustom: true })]).toEqual([["Common A"], ["Named null", "null null"]]);
  expect(errorOf(() => manager.loadCustomDescriptorSet("c")).reason).toContain('"a", "b", "broken"');
  expect(errorOf(() => manager.loadCustomDescriptorSet("broken"))).toMatchObject({
    file: "custom/broken/demo.CircleProp.xml",
    line: 2,
  });
  expect(shown()).toEqual(["Common A"]);
  manager.loadCustomDescriptorSet("b");
  expect(shown()[0]).toBe("Common null");
  manager.loadCustomDescriptorSet(null);
  manager.loadCustomDescriptors("custom/a");
  expect([shown(), labels(setUp().manager.getDescriptor(Circle))]).toEqual([["Named A"], ["Named", null]]);
});

test("a cycle among types is an error", () => {
  const { manager, types } = setUp();
  manager.getDescriptor(Circle);
  types.declare("demo.Named", { implements: ["demo.Circle"] });
  expect(errorOf(() => manager.getDescriptor(Circle)).reason).toContain(
    "demo.Circle → demo.Shape → demo.Named → demo.Circle",
  );
});

test("a mapped type is described by its mapping, and a file refines that", () => {
  const Base = x.object({ actorId: x.attribute().required(), secret: x.attribute() }, { name: "m.Base" });
  const Sub = Base.extend(
    { mode: x.attribute(x.enum(["a", "b"])).help("How."), sizes: x.list(x.int, { wrapper: "all" }) },
    { name: "m.Sub" },
  );
  expect(new DescriptorManager().getDescriptor(Sub).properties).toMatchObject([
    { name: "ActorId", displayName: "Actor id", required: true, editor: "StringEditor" },
    { name: "Secret" },
    { editor: "SelectionEditor", editorParam: 'selection="a" selection="b"', description: "How." },
    { editor: "IntegerEditor", collection: { addEnabled: true } },
  ]);
  const refined = new DescriptorManager({
    resources: inMemory({ "m/BaseProp.xml": file('<property name="ActorId" display-name="Who"/>') }),
  });
  expect(labels(refined.getDescriptor(Sub))).toEqual(["Who", "Mode", "Sizes"]);
});

test("the analyst set hides the technical properties of every jPDL node", () => {
  const manager = new DescriptorManager({ resources: shippedResources() });
  const groups = () =>
    Object.values(Jpdl3.Node.members()).flatMap((type) =>
      manager.getDescriptor(type).properties.map(({ group }) => group),
    );
  expect(groups()).toContain("Technical");
  manager.setCustomDescriptorResourcePath("custom");
  manager.loadCustomDescriptorSet("analyst");
  expect(groups()).not.toContain("Technical");
  expect(manager.getDescriptor(Jpdl3.TaskNode).properties[0]).toMatchObject({
    required: true,
    sources: { description: "jpdl3/NodeBaseProp.xml" },
  });
});

test("Ajv compiles the schema of a process, accepts a good one and refuses bad ones", async () => {
  const validate = compile(
    toJsonSchema(new DescriptorManager({ resources: shippedResources(), mappers: [jpdl3] }), "jpdl3.ProcessDefinition"),
  );
  const good = (await propbind(["show", "--json", join(ROOT, "examples/order-process.xml")])).stdout;
  expect(validate(JSON.parse(good))).toBe(true);
  for (const [from, to] of [
    ['"signal": "last"', '"signal": "soon"'],
    ['"blocking": false', '"blocking": "no"'],
    ['"name": "Shipped"', '"name": ""'],
    ['"to": "Price Order",', ""],
  ]) {
    expect(validate(JSON.parse(good.replace(from, to))), to).toBe(false);
  }
});

test("describe prints each field with its file, or JSON", async () => {
  expect((await propbind(["describe", "jpdl3.TaskNode"])).stdout).toMatch(
    /\nName\n {2}displayName +Name {2}\(jpdl3\/NodeBaseProp.xml\)/,
  );
  expect(labels(JSON.parse((await propbind(["describe", "jpdl3.Fork", "--json", "--set", "analyst"])).stdout))).toEqual(
    ["Name", "Description", "Transitions"],
  );
  expect(await propbind(["describe", "jpdl3.Frok"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"jpdl3.Fork"'),
  });
});

test("check reports unknown types, editors and properties, and none in the shipped files", async () => {
  const body =
    '<property name="Nmae"/>\n<property name="Name" editor="StrngEditor"/>\n<property name="Timers"><collection type-class="no.Such"/></property>';
  const { status, stdout } = await propbind([
    "check",
    scratch({ "jpdl3/StateProp.xml": file(body, 'object-class="jpdl3.State"') })("jpdl3/StateProp.xml"),
  ]);
  expect([status, stdout.match(/\[unknown-\w+\]/g)]).toEqual([
    1,
    ["[unknown-property]", "[unknown-editor]", "[unknown-type]"],
  ]);
  expect(await propbind(["check", "--strict", ...SHIPPED])).toMatchObject({ status: 0, stdout: "" });
});

describeXmllint("the schema of Prop.xml", () => {
  test("accepts the shipped files", () => {
    for (const path of SHIPPED)
      expect(schemaFaults(join(ROOT, "resources/schemas/prop.xsd"), readFileSync(path)), path).toBe("");
  });
});

describeCorpus("OpenBP's descriptors", () => {
  const types = new TypeRegistry();
  for (const [name, info] of Object.entries(JSON.parse(corpusFile("descriptors/hierarchy.json"))))
    types.declare(name, info);
  const manager = new DescriptorManager({ resources: directory(corpusPath("descriptors/resources")), types });

  test("all 102 types resolve as they do in OpenBP, and give schemas that compile", () => {
    const resolved = Object.entries(JSON.parse(corpusFile("descriptors/resolved.json")));
    expect(resolved).toHaveLength(102);
    for (const [name, expected] of resolved) {
      expect({ found: manager.getDescriptor(name) }, name).toMatchObject({ found: expected });
      if (expected) expect(compile(toJsonSchema(manager, name))([]), name).toBe(false);
    }
    const { properties } = manager.getDescriptor("org.openbp.core.model.item.process.JoinNode");
    expect(properties.find(({ name }) => name === "JoinType").description).toMatch(
      /^Type of the join: And: .* this workflow\.$/,
    );
  });

  test("each of the 49 files saves identical", () => {
    const files = corpusFiles("descriptors/resources");
    expect(files).toHaveLength(49);
    for (const path of files) expect(expectLossless(propFile, corpusFile(path), path).problems, path).toEqual([]);
  });
});
