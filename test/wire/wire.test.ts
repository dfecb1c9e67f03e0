import { EventEmitter } from "node:events";
import { inMemory, TypeRegistry, x } from "propbind";
import { openDocument } from "propbind/process";
import { parseWire, WireContext, WireParser } from "propbind/wire";
import { expect, test } from "vitest";
import { corpusFile, corpusFiles, describeCorpus } from "../support/corpus.js";
import { errorOf } from "../support/errors.js";
import { codesOf, expectLossless } from "../support/xml.js";

class Thing {
  constructor(...args) {
    if (args[0] === "boom") throw new Error("no luck");
    Object.assign(this, { args, log: [] });
  }
  static make(...args) {
    return new Thing("static", ...args);
  }
  spawn(...args) {
    return new Thing(this, ...args);
  }
  setSize(size) {
    this.log.push(`size ${size}`);
  }
  event(heard) {
    this.log.push(heard?.event ?? heard);
  }
}
class Special extends Thing {}
class Needy {
  clock = null;
  other;
}
const types = new TypeRegistry()
  .register("Thing", Thing)
  .register("Special", Special, { implements: ["Marked"] })
  .declare("Marked")
  .register("Needy", Needy, { properties: { helper: "Marked" } })
  .register("Emitter", EventEmitter);
const wired = (body, options) => new WireContext(parseWire(`<objects>\n${body}</objects>`), { types, ...options });
const thing = (name, body = "", attributes = "") =>
  `<object name="${name}" class="Thing" ${attributes}>${body}</object>`;
const field = (name, target, attributes = "") =>
  `<field name="${name}"><ref object="${target}" ${attributes}/></field>`;
const takes = (value) => `<constructor><arg>${value}</arg></constructor>`;

test.each([
  ['<boolean value="true"/>', true],
  ["<false/>", false],
  ["<null/>", null],
  ['<byte value="-1"/>', -1],
  ["<short>7</short>", 7],
  ['<long value="9007199254740993"/>', 9007199254740993n],
  ['<float value="1.5f"/>', 1.5],
  ['<char value="c"/>', "c"],
  ['<string value="007"/>', "007"],
  ['<class class-name="Thing"/>', Thing],
  ['<list><int value="1"/><set><true/><true/></set></list>', [1, new Set([true])]],
  ['<map><entry><key><double value="1"/></key><value><null/></value></entry></map>', new Map([[1, null]])],
  ['<properties><property name="a" value="b"/></properties>', new Map([["a", "b"]])],
])("the value of %s", (xml, value) => {
  expect(wired(xml.replace(/^<\w+/, '$& name="v"')).get("v")).toEqual(value);
});

test("constructors, factories, typed arguments, fields, properties and calls", () => {
  const operations =
    '<field name="f"><true/></field><property name="size"><int value="2"/></property><invoke method="event"><arg><string value="go"/></arg></invoke>';
  const context =
    wired(`${thing("a", `<constructor><arg type="int"><string value="5"/></arg></constructor>${operations}`)}
    ${thing("b", '<arg type="Thing"><ref object="a"/></arg>', 'method="make"')}<object name="c" factory="a" method="spawn"/>
    <object name="d" method="spawn"><factory><ref object="a"/></factory></object><object name="e" expr="#{a.args[0]}"/>`);
  const a = context.get("a");
  expect({ ...a }).toEqual({ args: [5], f: true, log: ["size 2", "go"] });
  expect(["b", "c", "d"].map((name) => context.get(name).args).concat(context.get("e"))).toEqual([
    ["static", a],
    [a],
    [a],
    5,
  ]);
});

test("auto-wiring, lookup by type, prototypes, and the parent second", () => {
  const parent = new Map([
    ["clock", "parent's"],
    ["s", "hidden"],
  ]);
  const context = wired(
    `<object name="s" class="Special"/><object name="n" class="Needy" auto-wire="enabled" scope="prototype"/>${thing("t")}`,
    { parent },
  );
  expect({ ...context.get("n") }).toEqual({ clock: "parent's", other: undefined, helper: context.get("s") });
  expect([context.get(Special), context.getByType("Marked")].map((each) => each === context.get("s"))).toEqual([
    true,
    true,
  ]);
  expect(context.get("n")).not.toBe(context.get("n"));
  expect(errorOf(() => context.get(Thing)).reason).toContain('"s", "t"');
});

const DELAYED = [
  "constructing a",
  "constructing b",
  "initializing b",
  "constructed b",
  "initializing a",
  "constructed a",
];

test.each([
  ["lazy", ["open", "get", "constructing a", "constructing b", "built with b.f=undefined", ...DELAYED.slice(2)]],
  ["required", ["open", "get", ...DELAYED.slice(0, 4), "built with b.f=true", ...DELAYED.slice(4)]],
  ["eager", [...DELAYED.slice(1, 4), "open", "get", "constructing a", "built with b.f=true", ...DELAYED.slice(4)]],
  ["immediate", [...DELAYED.slice(1, 4), "open", "get", "constructing a", "built with b.f=true", ...DELAYED.slice(4)]],
])("the order of events with init=%s", async (mode, expected) => {
  const log = [];
  class Watcher {
    constructor(b) {
      log.push(`built with b.f=${b.f}`);
    }
  }
  const options = {
    types: new TypeRegistry().register("Thing", Thing).register("W", Watcher),
    onEvent: ({ event, name }) => log.push(name ? `${event} ${name}` : event),
  };
  const context = wired(
    `<object name="a" class="W">${takes('<ref object="b"/>')}</object>${thing("b", '<field name="f"><true/></field>', `init="${mode}"`)}`,
    options,
  );
  log.push("get");
  context.get("a");
  context.set("x", 1);
  context.remove("x");
  await context.close();
  expect(log).toEqual([...expected, "set x", "remove x", "close"]);
});

test.each([
  ["eager", 2],
  ["immediate", 1],
])("as another eager object's argument, init=%s is initialized after %i constructions", (mode, count) => {
  const log = [];
  class Counted {
    constructor() {
      log.push("new");
    }
    start() {
      log.push("start");
    }
  }
  const body = `<object name="a" class="C" init="eager">${takes('<ref object="b"/>')}</object><object name="b" class="C" init="${mode}"><invoke method="start"/></object>`;
  wired(body, { types: new TypeRegistry().register("C", Counted) });
  expect(log.indexOf("start")).toBe(count);
});

test("a cycle through fields resolves, and one through constructors is printed", () => {
  const context = wired(
    thing("a", takes('<ref object="b"/>')) +
      thing("b", field("a", "a")) +
      thing("c", takes('<ref object="d"/>')) +
      thing("d", takes('<ref object="c"/>')),
  );
  expect(context.get("a").args[0].a).toBe(context.get("a"));
  expect(errorOf(() => context.get("c"))).toMatchObject({
    code: "cycle",
    line: 2,
    reason: expect.stringContaining("c → d → c"),
  });
});

test("a failed construction leaves nothing half built", () => {
  const context = wired(
    thing("a", field("b", "b")) +
      thing("b", field("a", "a") + field("bad", "bad")) +
      thing("bad", takes('<string value="boom"/>')),
  );
  for (const name of ["a", "b", "a"])
    expect(errorOf(() => context.get(name))).toMatchObject({ code: "user-code-failed", cause: { message: "no luck" } });
  context.set("bad", "mended");
  expect([context.get("a").b.bad, context.get("b").a]).toEqual(["mended", context.get("a")]);
});

test.each([
  ['<object name="a" class="Function"/>', "unknown-type"],
  ['<object name="a" class="Thing" method="constructor"/>', "unknown-property"],
  ['<object name="a" class="Thing" method="call"/>', "unknown-property"],
  [thing("a", '<invoke method="__lookupGetter__"/>'), "unknown-property"],
  [thing("a", '<field name="__proto__"><null/></field>'), "read-only"],
  [thing("a", '<constructor><arg type="Special"><object class="Thing"/></arg></constructor>'), "invalid-value"],
  ['<list name="a"><unbound/></list>', "unknown-element"],
  ['<int name="a" value="x"/>', "missing-value"],
  [thing("a", field("f", "none")), "not-found"],
])("%s is refused with its line", (body, code) => {
  expect(errorOf(() => wired(body).get("a"))).toMatchObject({ code, line: 2 });
});

test("subscriptions to the context, to a life cycle and to an emitter", async () => {
  const body = '<subscribe/><subscribe object="late" event="constructed"/><subscribe object="bus" event="ping"/>';
  const context = wired(`${thing("ear", body, 'init="eager"')}${thing("late")}<object name="bus" class="Emitter"/>`);
  const [ear, bus] = ["ear", "bus", "late"].map((name) => context.get(name));
  bus.emit("ping", "pong");
  await context.close();
  expect([ear.log, bus.listenerCount("ping")]).toEqual([["open", "constructed", "pong", "close"], 0]);
});

test("environments are short-lived, and closing goes in reverse order and waits", async () => {
  const log = [];
  class Resource {
    constructor(name) {
      this.close = async () => log.push(await name);
    }
  }
  const resource = (name) =>
    `<object name="${name}" class="R" init="eager">${takes(`<string value="${name}"/>`)}</object>`;
  const definition = parseWire(
    `<contexts><environment-factory>${resource("pool")}${resource("cache")}</environment-factory><environment>${resource("session")}</environment></contexts>`,
  );
  const context = new WireContext(definition, { types: new TypeRegistry().register("R", Resource) });
  expect([context.has("session"), await context.inEnvironment((environment) => environment.get("pool"))]).toEqual([
    false,
    context.get("pool"),
  ]);
  await expect(context.inEnvironment(() => Promise.reject(new Error("failed")))).rejects.toThrow("failed");
  await context.close();
  expect([log, errorOf(() => context.get("pool")).code]).toEqual([
    ["session", "session", "cache", "pool"],
    "wrong-state",
  ]);
});

test("bindings change on one parser only", () => {
  const xml = '<objects><int name="a" value="1"/>\n<twice name="b" n="2"/><true name="c"/></objects>';
  const twice = { fields: () => ({ n: x.attribute(x.int) }), construct: ({ n }) => n * 2 };
  const own = new WireContext(
    new WireParser()
      .bind("twice", twice)
      .bind("int", { construct: () => "overridden" })
      .unbind("true")
      .parse(xml),
  );
  expect([own.get("a"), own.get("b"), own.has("c")]).toEqual(["overridden", 4, false]);
  expect(parseWire(xml).problems).toMatchObject([{ code: "unknown-element", line: 2 }]);
  expect(new WireContext(new WireParser().parse(xml)).get("a")).toBe(1);
});

test("imports, and editing a definition", () => {
  const config = (body) => `<jbpm-configuration>${body}</jbpm-configuration>`;
  const resources = inMemory({
    "base.xml": config(
      '<import resource="main.xml"/><process-engine-context><int name="a" value="1"/><properties name="p" resource="p.properties"/></process-engine-context>',
    ),
    "main.xml": "",
    "p.properties": Buffer.from("# note\nkey\\ 1 = caf\xe9 \\\n  \\u20AC\r\nb:", "latin1"),
  });
  const text = config('<import resource="base.xml"/><import resource="none.xml"/><int name="a" value="2" />');
  const definition = parseWire(text, { resources, file: "main.xml" });
  definition.root.definitions[2].value = 3;
  const context = new WireContext(definition);
  expect([codesOf(definition.problems), definition.toString()]).toEqual([
    ["cycle", "file-error"],
    text.replace('"2"', '"3"'),
  ]);
  expect([context.get("a"), ...context.get("p")]).toEqual([3, ["key 1", "café €"], ["b", ""]]);
});

test("a jBPM 3 service builds its bean", () => {
  const bean =
    '<bean class="\n Thing"><field name="isTransactionEnabled"><false/></field><field name="isCurrentSessionEnabled"><true/></field></bean>';
  const xml = `<jbpm-configuration><jbpm-context><service name="persistence"><factory>${bean}</factory></service><service name="tx" factory="Special"/></jbpm-context></jbpm-configuration>`;
  const context = new WireContext(parseWire(xml), { types });
  expect([context.get("persistence"), context.get("tx")]).toStrictEqual([
    Object.assign(new Thing(), { isTransactionEnabled: false, isCurrentSessionEnabled: true }),
    new Special(),
  ]);
});

describeCorpus("jBPM's configurations", () => {
  test("each of the 45 parses and saves identical", () => {
    const files = corpusFiles("wire");
    expect(files).toHaveLength(45);
    for (const file of files) {
      expectLossless(openDocument(corpusFile(file)).mapper, corpusFile(file), file);
      expect(
        parseWire(corpusFile(file)).problems.filter(({ severity, line }) => severity === "error" || !line),
        file,
      ).toEqual([]);
    }
  });
});

test("a property needs only a setter, and a subscription with no event hears all that its object emits", () => {
  const heard = [];
  class Log {
    keep(entry) {
      heard.push(entry);
    }
  }
  const types = new TypeRegistry().register("Log", Log).register("Source", class extends EventEmitter {});
  const log = '<property setter="keep"><int value="1"/></property><subscribe object="source" method="keep"/>';
  const text = `<objects><object name="source" class="Source"/><object class="Log" init="eager">${log}</object></objects>`;
  new WireContext(parseWire(text), { types }).get("source").emit("anything", 2);
  expect(heard).toEqual([1, 2]);
});

test("a continued line of a properties file is no comment, and a URL is not fetched", () => {
  const resources = { read: () => "a=1\\\n  #2\n", list: () => undefined };
  const read = (source) =>
    new WireContext(parseWire(`<objects><properties name="p" ${source}/></objects>`, { resources })).get("p");
  expect(read('file="x"')).toEqual(new Map([["a", "1#2"]]));
  expect(() => read('url="x"')).toThrow(/url/i);
});
