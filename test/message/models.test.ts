import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { TypeRegistry, unknownContent, x } from "propbind";
import { Message, messageToVariables, readMessage, variablesToMessage, writeMessage } from "propbind/message";
import { directoryStore } from "propbind/node";
import { openXml } from "propbind/plain";
import { bpmn, gpd, jpdl3, openDocument } from "propbind/process";
import { Runner } from "propbind/runner";
import { expect, onTestFinished, test } from "vitest";
import { scratch } from "../support/cli.js";
import { corpusFile, corpusFiles, describeCorpus, ROOT } from "../support/corpus.js";
import { errorOf } from "../support/errors.js";
import { holding, through } from "../support/messages.js";
import { describeStores } from "../support/stores.js";

const PROCESS = `<process-definition xmlns="urn:jbpm.org:jpdl-3.1" xmlns:v="urn:v" name="p" v:owner="sales">
  <start-state name="s"><v:note>keep</v:note><transition to="e"/></start-state> <!-- a comment -->
  <end-state name="e" v:colour="red"/>
</process-definition>`;
const WAITING = '<process-definition name="w"><start-state name="s"/></process-definition>';

function runnerWith(options) {
  const runner = new Runner(options);
  onTestFinished(() => runner.close());
  return runner;
}

test("a model arrives whole in every part of a message, and is carried once", () => {
  const model = jpdl3.read(PROCESS);
  const message = holding([model]);
  message.properties.set("p", model);
  message.attachments.set("a", new Map([["k", model]]));
  const text = writeMessage(message);
  const { body, properties, attachments } = readMessage(text);
  const [arrived] = body.get("v");
  expect(jpdl3.write(arrived)).toBe(jpdl3.write(model));
  expect([properties.get("p") === arrived, attachments.get("a").get("k") === arrived]).toEqual([true, true]);
  expect(text.match(/<model /g)).toHaveLength(1);
});

test("an object stays a part of the model or the document that travels with it, whichever comes first", () => {
  const model = jpdl3.read(PROCESS);
  const [node, root] = through([model.nodes[1], model]);
  expect(node).toBe(root.nodes[1]);
  const document = jpdl3.open(PROCESS);
  const [inner, top, arrived] = through([document.root.nodes[0], document.root, document]);
  expect([inner === arrived.root.nodes[0], top === arrived.root]).toEqual([true, true]);
});

test("a part travels alone with what it refers to, and fits into its model again", () => {
  const model = jpdl3.read(PROCESS);
  const written = jpdl3.write(model);
  const start = through(model.nodes[0]);
  const end = start.transitions[0].to;
  expect([end.name, unknownContent(end).attributes]).toEqual(["e", { "v:colour": "red" }]);
  model.nodes = [start, end];
  expect(jpdl3.write(model)).toBe(written);
});

test("a part with a lookup brings the object that it looks up", () => {
  const Box = x.object({ items: x.list("item", x.object({ owner: x.lookup("box") })) }, { register: "box" });
  const item = through(x.mapper("box", Box).read("<box><item/><item/></box>").items[1]);
  expect(item.owner.items[1]).toBe(item);
});

test("a spread keeps its unknown content, and a property that the mapping lacks is kept too", () => {
  const model = jpdl3.read(PROCESS);
  const spread = { ...model, name: "q" };
  expect(jpdl3.write(through(spread))).toBe(jpdl3.write(spread));
  model.nodes[0].seen = new Date(0);
  expect(through(model).nodes[0].seen).toEqual(new Date(0));
});

test("an object that no longer fits its mapping travels as data, unless that would lose something", () => {
  const counts = x.mapper("count", x.object({ n: x.attribute(x.int) }));
  expect(through(Object.assign(counts.read('<count n="1"/>'), { n: "many" }))).toEqual({ n: "many" });
  const error = errorOf(() => through(Object.assign(counts.read('<count n="1" unit="kg"/>'), { n: "many" })));
  expect([error.code, error.path]).toEqual(["invalid-value", "body.v.n"]);
});

test.each([
  ["CRLF and a byte-order mark", `\uFEFF${PROCESS.replaceAll("\n", "\r\n")}`],
  ["mixed line ends", `${PROCESS}\r\n<!-- ]]> \\u0041 -->\r`],
  ["UTF-16", Buffer.from(`\uFEFF${PROCESS}`, "utf16le")],
  ["Latin-1", Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${PROCESS.replace("keep", "é")}`, "latin1")],
])("a document with %s arrives with its edits, and saves to the same bytes", (_, input) => {
  const document = jpdl3.open(input);
  document.root.name = "edited";
  const arrived = through(document, { mappers: [jpdl3] });
  expect([arrived.mapper, arrived.toString(), arrived.toBytes()]).toEqual([
    jpdl3,
    document.toString(),
    document.toBytes(),
  ]);
});

test("a document with no mapping arrives with its XPath methods", () => {
  expect(through(openXml("<a><b>1</b></a>"), { mappers: [] }).get("b")).toBe("1");
});

test("instances of classes need no registry where a mapper has read them, or is given", () => {
  class Tag {}
  const tags = x.mapper("tag", x.instance(Tag, { name: x.attribute() }));
  expect(through(tags.read('<tag name="a"/>'))).toStrictEqual(Object.assign(new Tag(), { name: "a" }));
  expect(through(new Tag(), { mappers: [tags] })).toBeInstanceOf(Tag);
});

test("a registered class keeps what only the mapper that read it knows", () => {
  class Tag {}
  const TagType = x.instance(Tag, { name: x.element() });
  const tags = x.mapper("tag", TagType, { namespace: ["urn:2", "urn:1"] });
  const tag = tags.read('<tag xmlns="urn:1"><name>a</name><more/></tag>');
  expect(tags.write(through(tag, { types: new TypeRegistry().register("Tag", TagType) }))).toBe(tags.write(tag));
});

test("of several mappers for one root, the one with the sender's mapping reads, and none is guessed", () => {
  const [text, number, flag] = [x.string, x.int, x.boolean].map((type) =>
    x.mapper("n", x.object({ v: x.attribute(type) })),
  );
  const message = writeMessage(holding(number.read('<n v="1"/>')));
  expect(readMessage(message, { mappers: [text, number] }).body.get("v")).toEqual({ v: 1 });
  expect(readMessage(message, { mappers: [bpmn, text] }).body.get("v")).toEqual({ v: "1" });
  expect(errorOf(() => readMessage(message, { mappers: [text, flag] }).body.get("v")).reason).toMatch(/^2 mappers/);
});

test("a receiver that lacks the mapper is told so, and passes the message on unchanged", () => {
  const model = Object.assign(jpdl3.read(PROCESS), { seen: [1] });
  const message = holding(model);
  message.body.add("more", {
    node: model.nodes[0],
    alone: jpdl3.read(PROCESS).nodes[0],
    document: jpdl3.open(PROCESS),
  });
  const text = writeMessage(message);
  const received = readMessage(text, { mappers: [bpmn] });
  expect(errorOf(() => received.body.get("v"))).toMatchObject({
    code: "unknown-type",
    reason: expect.stringMatching(/<process-definition>.*option mappers/),
  });
  expect(errorOf(() => received.body.get("more").node.name).code).toBe("unknown-type");
  expect(writeMessage(received)).toBe(text);

  const [variables, forwarded] = [new Map(), new Message()];
  messageToVariables([{ esb: "v" }], received, { process: variables });
  variablesToMessage([{ bpm: "v" }], { process: variables }, forwarded);
  expect(jpdl3.write(readMessage(writeMessage(forwarded)).body.get("v"))).toBe(jpdl3.write(model));
});

test("another program reads a model with the mappers that it has, but builds no class that it has not named", {
  tags: "slow",
}, () => {
  class Tag {}
  const tag = x.mapper("tag", x.instance(Tag, {})).read("<tag/>");
  const program = `import { readFileSync } from "node:fs"; import { x } from "propbind"; import { jpdl3 } from "propbind/process";
    import { readMessage } from "propbind/message";
    class Tag {} const tags = x.mapper("tag", x.instance(Tag, {}));
    const [model, tag] = readMessage(readFileSync(0)).body.get("v");
    try { tag.name; } catch ({ code }) { console.log(code + jpdl3.write(model), tags.length); }`;
  const input = writeMessage(holding([jpdl3.read(PROCESS), tag]));
  const output = execFileSync("node", ["--input-type=module", "-e", program], { cwd: ROOT, input, encoding: "utf8" });
  expect(output).toContain(`unknown-type${jpdl3.write(jpdl3.read(PROCESS))}`);
});

test("another program opens a document with the very mapper that the sender used, and so with its rules", {
  tags: "slow",
}, () => {
  const program = `import { readFileSync } from "node:fs"; import { bpmn, gpd } from "propbind/process";
    import { readMessage } from "propbind/message";
    bpmn.extend({}).write({ targetNamespace: "urn:a" });
    const [process, layout] = readMessage(readFileSync(0)).body.get("v");
    console.log(process.mapper === bpmn, layout.mapper === gpd);`;
  const definitions = '<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" targetNamespace="urn:a"/>';
  const input = writeMessage(holding([bpmn.open(definitions), gpd.open("<root-container/>")]));
  const output = execFileSync("node", ["--input-type=module", "-e", program], { cwd: ROOT, input, encoding: "utf8" });
  expect(output).toBe("true true\n");
});

test("a model stands in the place of its entry, and the default entry needs no name", () => {
  const message = new Message();
  message.body.add(gpd.open("<root-container/>"));
  const text = writeMessage(message);
  expect(text).toBe(
    '<message version="2"><body><document mapper="gpd"><![CDATA[<root-container/>]]></document></body></message>',
  );
  expect(readMessage(text).body.get().toString()).toBe("<root-container/>");
});

test("a deep model that was on one line takes no more than twice its size either", () => {
  const text = `<root-container>${"<node>".repeat(60)}${"</node>".repeat(60)}</root-container>`;
  expect(writeMessage(holding(gpd.read(text))).length).toBeLessThan(2 * text.length);
});

test("a model that is not well-formed is refused with its place in the message", () => {
  const text = '<message version="2"><body>\n  <model mapper="jpdl3">&lt;process-definition></model></body></message>';
  expect(errorOf(() => readMessage(text))).toMatchObject({ code: "malformed-xml", line: 2, column: 3 });
});

test("entries keep their order and their sharing, wherever their models stand", () => {
  const [first, second] = [jpdl3.open(PROCESS), jpdl3.read(WAITING)];
  const values = [first, first.root, first.root.nodes[1], second, second.nodes[0], [second], "text"];
  const placed = fc.array(fc.tuple(fc.constantFrom("properties", "body", "attachments"), fc.nat(values.length - 1)));
  const entriesOf = ({ properties, body, attachments }) => [...properties, ...body, ...attachments];
  const sharingOf = (entries) =>
    entries.map(([name, value]) => [name, entries.findIndex(([, each]) => each === value)]);
  const property = fc.property(placed, (places) => {
    const message = new Message();
    for (const [index, [part, pick]] of places.entries())
      message[part][part === "body" ? "add" : "set"](`n${index}`, values[pick]);
    const text = writeMessage(message);
    const arrived = readMessage(text);
    expect(sharingOf(entriesOf(arrived))).toEqual(sharingOf(entriesOf(message)));
    expect(writeMessage(arrived)).toBe(text);
    expect(writeMessage(readMessage(text, { mappers: [] }))).toBe(text);
  });
  fc.assert(property, { numRuns: 60 });
});

test.each([
  ['<ref model="1"/>', "", "dangling-reference"],
  ['<ref model="0" path="mapper"/>', "", "path-not-found"],
  ['<ref model="0"/>', '<link path="root" name="name"><string value="x"/></link>', "invalid-value"],
])("a message reaches nothing but the objects of its models: %s %s", (value, link, code) => {
  class Tag {}
  const mappers = [x.mapper("tag", x.instance(Tag, { name: x.attribute() }))];
  const model = `<document>&lt;tag/>${link}</document>`;
  const text = `<message version="2"><body><entry name="v">${value}</entry></body>${model}</message>`;
  expect(errorOf(() => readMessage(text, { mappers })).code).toBe(code);
});

describeStores((newStore) => {
  test("a variable keeps a model and a document, also past a runner that lacks their mapper", async () => {
    const { store } = await newStore();
    const runner = runnerWith({ store, mappers: [jpdl3] });
    await runner.deploy(WAITING.replace("/>", '><transition to="a"/></start-state><state name="a"/>'));
    const variables = { model: jpdl3.read(PROCESS), document: jpdl3.open(PROCESS) };
    const { id } = await runner.start("w", { variables, signal: false });
    const lacking = runnerWith({ store, mappers: [] });
    await lacking.signal(id, { variables: { more: 1 } });
    await lacking.idle();
    const { model, document, more } = (await runner.instance(id)).variables;
    expect([jpdl3.write(model), document.toString(), more]).toEqual([jpdl3.write(variables.model), PROCESS, 1]);
  });
});

describeCorpus("every model of the corpus", () => {
  const FOLDERS = ["bpmn", "jpdl3", "jpdl4", "esb", "gpd", "forms", "wire"];
  const ENVELOPE_BYTES = 100;

  function* documents() {
    for (const path of FOLDERS.flatMap(corpusFiles).filter((each) => /\.(xml|bpmn\d*)$/.test(each)))
      yield [path, openDocument(corpusFile(path), { recover: true })];
  }

  test("comes back as the same XML from a message of at most twice its size, and from a variable", async () => {
    const runner = runnerWith({ store: directoryStore(scratch()()) });
    await runner.deploy(WAITING);
    for (const [path, document] of documents()) {
      const { mapper, root } = document;
      const size = document.toBytes().length;
      // No envelope fits beside a file such as `<jbpm-configuration/>`, which has only the round trip.
      for (const value of size < ENVELOPE_BYTES ? [] : [root, document])
        expect(Buffer.byteLength(writeMessage(holding(value))), path).toBeLessThanOrEqual(2 * size);
      const stored = async (value) => {
        const { id } = await runner.start("w", { variables: { value }, signal: false });
        return (await runner.instance(id)).variables.value;
      };
      for (const model of [through(root), await stored(root)])
        expect(mapper.write(model), path).toBe(mapper.write(root));
      for (const arrived of [through(document), await stored(document)])
        expect(Buffer.compare(arrived.toBytes(), document.toBytes()), path).toBe(0);
    }
  });

  test("has parts that travel alone and write the same again", () => {
    const all = [...documents()].filter(([, { mapper }]) => mapper === bpmn || mapper === jpdl3);
    const property = fc.property(fc.nat(all.length - 1), fc.nat(), (file, pick) => {
      const [path, document] = all[file];
      const objects = document.find(Object).filter((each) => document.pathOf(each));
      fc.pre(objects.length > 0);
      const part = objects[pick % objects.length];
      const arrived = through(part);
      expect(writeMessage(holding(arrived)), `${path} ${document.pathOf(part)}`).toBe(writeMessage(holding(part)));
    });
    fc.assert(property, { numRuns: 150 });
  });
});
