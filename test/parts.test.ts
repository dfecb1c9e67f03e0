// The output of one part, handed to another.
import { DescriptorManager, inMemory, PropertySheet, TypeRegistry, x } from "propbind";
import { Message } from "propbind/message";
import { directoryStore } from "propbind/node";
import { esbConfig, jpdl3, openArchive, processDescriptors } from "propbind/process";
import { Runner } from "propbind/runner";
import { parseWire, WireContext } from "propbind/wire";
import { expect, onTestFinished, test } from "vitest";
import { propbind, scratch } from "./support/cli.js";
import { errorOf, rejectionOf } from "./support/errors.js";
import { through } from "./support/messages.js";

const PROCESS = `<process-definition name="p"><start-state name="s"><transition to="a"/></start-state><state name="a"/></process-definition>`;

class Shelf {}
class Book {
  constructor(shelf) {
    this.shelf = shelf;
  }
}
const BookType = x.instance(Book, { title: x.attribute(), shelf: x.lookup("shelf") }, { args: ["shelf"] });
const shelves = x.mapper("shelf", x.instance(Shelf, { books: x.list("book", BookType) }, { register: "shelf" }));
const types = new TypeRegistry().register("Book", Book);
const descriptors = () =>
  new DescriptorManager({
    types,
    resources: inMemory({
      "BookProp.xml": '<object-descriptor display-name="Regular"/>',
      "custom/BookProp.xml": '<object-descriptor display-name="Custom"/>',
    }),
  });

test("an object gives the descriptor of its type, also after a message", () => {
  const [book] = shelves.read("<shelf><book/></shelf>").books;
  for (const each of [new Book(), book, through(book)])
    expect(descriptors().getDescriptor(each).displayName).toBe("Regular");
  const manager = processDescriptors();
  const [transition] = jpdl3.read(PROCESS).nodes[0].transitions;
  for (const each of [transition, through(transition)])
    expect(manager.getDescriptor(each)).toBe(manager.getDescriptor("jpdl3.Transition"));
  expect(manager.getDescriptor(transition).properties.length).toBeGreaterThan(0);
  expect(manager.getDescriptor({ kind: "object" })).toBeNull();
  expect(errorOf(() => manager.getDescriptor({}, { throwError: true })).code).toBe("unknown-type");
  expect(errorOf(() => manager.getDescriptor(null)).code).toBe("invalid-argument");
});

test("OpenBP's flags are obeyed, and any other is refused", () => {
  const { ODM_THROW_ERROR, ODM_EXCLUDE_CUSTOM } = DescriptorManager;
  const manager = descriptors();
  manager.loadCustomDescriptors("custom");
  const names = [0, ODM_EXCLUDE_CUSTOM].map((flags) => manager.getDescriptor(Book, flags).displayName);
  expect(names).toEqual(["Custom", "Regular"]);
  expect(errorOf(() => manager.getDescriptor("None", ODM_THROW_ERROR | ODM_EXCLUDE_CUSTOM)).code).toBe("unknown-type");
  for (const flags of [4, 0.5, true])
    expect(errorOf(() => manager.getDescriptor(Book, flags)).code).toBe("invalid-argument");
});

test("what the sheet adds has its lookup, and is found, walked and sent", () => {
  const document = shelves.open("<shelf/>");
  const sheet = new PropertySheet(document);
  sheet.apply([
    { op: "add", path: "books" },
    { op: "set", path: "books[0].title", text: "Atlas" },
  ]);
  const [book] = document.find(Book);
  expect([book.shelf === document.root, [...shelves.cascade(document.root)]]).toEqual([true, ["Atlas", document.root]]);
  const arrived = through(document);
  expect(new PropertySheet(arrived).apply({ op: "remove", path: "books[0]" }).ok).toBe(true);
  expect([document.root.books.length, arrived.root.books.length]).toEqual([1, 0]);
});

test("the sheet warns of a reference in an element, as of one in an attribute", () => {
  const Room = x.object({ id: x.attribute().key() });
  const tours = x.mapper("tour", x.object({ rooms: x.list("room", Room), stops: x.list("stop", x.ref(Room)) }));
  const sheet = new PropertySheet(tours.open('<tour><room id="a"/><stop>a</stop></tour>'));
  expect(sheet.apply({ op: "remove", path: "rooms[0]" }).problems).toMatchObject([
    { code: "dangling-reference", path: "stops" },
  ]);
});

test("an archive stores text in the encoding that it declares, and refuses what is neither text nor bytes", () => {
  const archive = openArchive([["processdefinition.xml", PROCESS]]);
  const latin = '<?xml version="1.0" encoding="ISO-8859-1"?><shelf><book title="é€"/></shelf>';
  archive.set("shelf.xml", latin);
  archive.set("note.txt", "é");
  const saved = openArchive(archive.toBytes());
  expect(Buffer.from(saved.get("shelf.xml")).toString("latin1")).toContain("é&#");
  expect([saved.document("shelf.xml", shelves).root.books[0].title, [...saved.get("note.txt")]]).toEqual([
    "é€",
    [195, 169],
  ]);
  expect(errorOf(() => archive.set("a", archive.definition)).code).toBe("invalid-argument");
  expect(through(archive.definition).toString()).toBe(PROCESS);
});

test("a wire file holds models and documents, which a message then carries", () => {
  const wire = `<objects><model name="inline"><![CDATA[<shelf><book title="a" isbn="1"/></shelf>]]></model>
    <document name="file" resource="p.xml"/><model name="other">&lt;other/></model></objects>`;
  const definition = parseWire(wire, { resources: inMemory({ "p.xml": PROCESS }) });
  const context = new WireContext(definition, { mappers: [shelves, jpdl3] });
  expect(shelves.write(through(context.get("inline")))).toContain('<book title="a" isbn="1"/>');
  expect(through(context.get("file")).toString()).toBe(PROCESS);
  expect(errorOf(() => context.get("other"))).toMatchObject({ code: "unknown-type", line: 2 });
});

test("the command takes XPath on any <process>, and shows another format's as XML", async () => {
  const path = scratch({
    "openbp.xml": '<process name="p"><initial-node name="Start"/></process>',
    "jpdl.xml": '<process name="p"><start name="a/b"/></process>',
  });
  const get = async (file, where) => (await propbind(["get", path(file), where])).stdout.trim();
  expect(await get("openbp.xml", "count(initial-node)")).toBe("1");
  expect([await get("jpdl.xml", "start/@name"), await get("jpdl.xml", '..[name="a/b"].name')]).toEqual(["a/b", "a/b"]);
});

function processor(properties) {
  const listed = Object.entries(properties).map(([name, value]) => `<property name="${name}" value="${value}"/>`);
  const action = `<action name="a" class="x.BpmProcessor">${listed.join("")}</action>`;
  const config = `<jbossesb><services><service category="C" name="S"><actions>${action}</actions></service></services></jbossesb>`;
  return esbConfig.read(config).services[0].pipeline.actions[0];
}

async function deployedTwice(options) {
  const runner = new Runner({ store: directoryStore(scratch()()), ...options });
  onTestFinished(() => runner.close());
  for (const _ of [1, 2]) await runner.deploy(PROCESS);
  return runner;
}

test.each(["p:1", "42"])("a BpmProcessor starts the version with the id %s", async (id) => {
  const runner = await deployedTwice({ definitionIds: { 42: { name: "p", version: 1 } } });
  const action = processor({ command: "StartProcessInstanceCommand", "process-definition-id": id });
  const { body } = await runner.process(action, new Message());
  expect((await runner.instance(body.get("jbpmProcessInstId"))).version).toBe(1);
});

test("a BpmProcessor that fails sends the fault to the message's faultTo, and throws", async () => {
  const faults = [];
  const runner = await deployedTwice({ services: { "C/Faults": (message) => void faults.push(message) } });
  const action = processor({ command: "StartProcessInstanceCommand", "process-definition-id": "7" });
  const { code, reason } = await rejectionOf(runner.process(action, new Message({ id: "m1", faultTo: "C/Faults" })));
  expect(faults.map(({ header, body }) => [header, body.get("fault")])).toEqual([
    [
      { to: "C/Faults", relatesTo: "m1" },
      { code: "not-found", reason },
    ],
  ]);
  expect(code).toBe("not-found");
});
