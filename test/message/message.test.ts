import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { inMemory, loadFactory, TypeRegistry, x } from "propbind";
import {
  Body,
  BYTES_LOCATION,
  DEFAULT_LOCATION,
  Message,
  messageToVariables,
  readMessage,
  variablesToMessage,
  writeMessage,
} from "propbind/message";
import { jpdl3 } from "propbind/process";
import { expect, test } from "vitest";
import { corpusFile, describeCorpus } from "../support/corpus.js";
import { errorOf } from "../support/errors.js";
import { holding, through } from "../support/messages.js";

test("a body", () => {
  const body = new Body().add("first").add("a", 1).add("a", 2);
  expect([body.get(), body.get(DEFAULT_LOCATION), body.get("a"), body.get("b"), body.remove("b")]).toEqual([
    "first",
    "first",
    2,
    null,
    null,
  ]);
  const other = new Body().add("a", 3);
  other.setContents(Uint8Array.of(1));
  expect([...body.merge(other)]).toEqual([
    [DEFAULT_LOCATION, "first"],
    ["a", 3],
    [BYTES_LOCATION, other.getByteArray()],
  ]);
  expect([body.replace(other).remove("a"), body.getNames(), other.get("a")]).toEqual([3, [BYTES_LOCATION], 3]);
  for (const call of [
    () => body.add(null, 1),
    () => body.get(null),
    () => body.get(undefined),
    () => body.remove(null),
  ])
    expect(errorOf(call).code).toBe("invalid-argument");
});

test("the format", () => {
  const message = new Message({ id: "m\0", replyTo: "a/b" });
  const shared = [1.5];
  message.properties.set("p", shared);
  message.body.add("o", { list: shared, text: "\\u\ud800" });
  const xml = writeMessage(message);
  expect(xml.replace(/\n */g, "")).toBe(
    '<?xml version="1.0" encoding="UTF-8"?><message version="1"><header id="m\\u0000" reply-to="a/b"/>' +
      '<properties><entry name="p"><list name="1"><double value="1.5"/></list></entry></properties><body><entry name="o"><object>' +
      '<field name="list"><ref object="1"/></field><field name="text"><string value="\\u005Cu\\uD800"/></field></object></entry></body></message>',
  );
  expect(readMessage(xml)).toEqual(message);
});

test("random graphs come back equal, with the same sharing", () => {
  const text = fc.oneof(
    fc.string({
      unit: fc.constantFrom("\0", "\ud800", "\udc00", "\\", "u", "0041", "\r", "\n", " ", "<", "\uffff", "😀"),
    }),
    fc.constantFrom("__proto__", "constructor", "1"),
  );
  const leaf = fc.oneof(
    text,
    fc.double(),
    fc.integer(),
    fc.bigInt(),
    fc.boolean(),
    fc.constantFrom(null, undefined, -0),
  );
  const kinds = fc.oneof(
    fc.constantFrom("list", "set", "map", "object", "bare"),
    fc.date({ noInvalidDate: true }),
    fc.uint8Array(),
  );
  const part = fc.oneof(leaf, fc.record({ node: fc.nat() }));
  const property = fc.property(
    fc.array(fc.tuple(kinds, fc.array(fc.tuple(text, part, part), { maxLength: 4 })), { minLength: 1, maxLength: 6 }),
    (specs) => {
      const make = {
        list: () => [],
        set: () => new Set(),
        map: () => new Map(),
        object: () => ({}),
        bare: () => Object.create(null),
      };
      const nodes = specs.map(([kind]) => (typeof kind === "string" ? make[kind]() : kind));
      const resolve = (value) => (value?.node === undefined ? value : nodes[value.node % nodes.length]);
      specs.forEach(([kind, members], index) => {
        for (const [name, key, value] of members) {
          if (kind === "list") nodes[index].push(resolve(value));
          if (kind === "set") nodes[index].add(resolve(value));
          if (kind === "map") nodes[index].set(resolve(key), resolve(value));
          if (kind === "object" || kind === "bare")
            Object.defineProperty(nodes[index], name, {
              value: resolve(value),
              enumerable: true,
              writable: true,
              configurable: true,
            });
        }
      });
      const copies = through(nodes);
      const shape = (all) =>
        all.map((node) => {
          if (node instanceof Date || node instanceof Uint8Array) return node;
          const members =
            node instanceof Map ? [...node].flat() : Symbol.iterator in node ? [...node] : Object.entries(node).flat();
          return [
            Object.getPrototypeOf(node),
            members.map((member) => (typeof member === "object" && member ? { node: all.indexOf(member) } : member)),
          ];
        });
      deepStrictEqual(shape(copies), shape(nodes));
    },
  );
  fc.assert(property, { numRuns: 500 });
});

test("holes and invalid dates", () => {
  const [sparse, date] = through([Object.assign(new Array(3), { 1: undefined }), new Date(Number.NaN)]);
  expect([sparse.length, Object.keys(sparse), date.getTime()]).toEqual([3, ["1"], Number.NaN]);
});

test("mapped objects come back as their classes, and other types go through adapters", () => {
  class Note {}
  class Point {}
  const types = new TypeRegistry()
    .register("Note", x.instance(Note, { content: x.mixed(x.choice({ b: x.string })) }))
    .register("Point", Point)
    .register("URL", URL, { adapter: { write: String, read: (href) => new URL(href) } });
  loadFactory("m.xml", {
    types,
    resources: inMemory({
      "m.xml": '<objects><object class="Point"><attribute-property name="x" handler="int"/></object></objects>',
    }),
  });
  const note = Object.assign(new Note(), { content: ["\n", { $element: "b", value: "x" }] });
  const value = [note, note, Object.assign(new Point(), { x: 1 }), new URL("a:b")];
  const copy = through(value, { types });
  expect([copy, copy[0] === copy[1]]).toStrictEqual([value, true]);
  expect(errorOf(() => through([Object.assign(new Point(), { x: "one" })], { types })).path).toBe("body.v[0].x");
  expect(errorOf(() => readMessage(writeMessage(holding(note), { types }))).code).toBe("unknown-type");
});

test.each([() => 1, Symbol("s"), /a/, new (class Own extends Map {})(), new Float32Array(1)])(
  "%s is an error that names its path",
  (value) => {
    expect(errorOf(() => writeMessage(holding({ a: [new Map([["k", value]])] })))).toMatchObject({
      code: "unwritable",
      path: "body.v.a[0].k",
    });
  },
);

test.each([
  '<object class="Trap" method="run"/>',
  '<object><invoke method="run"/></object>',
  '<object factory="a"/>',
  '<class class-name="Trap"/>',
  '<adapted class="Trap"><null/></adapted>',
  '<mapped class="Trap"><content><a/></content></mapped>',
  '<ref object="nothing"/>',
])("reading %s runs nothing", (value) => {
  let touched = 0;
  class Trap {
    count = touched++;
    static run = () => touched++;
  }
  const xml = `<message version="1"><body>\n<entry name="v">${value}</entry></body></message>`;
  expect([errorOf(() => readMessage(xml, { types: new TypeRegistry().register("Trap", Trap) })).line, touched]).toEqual(
    [2, 0],
  );
});

test("a later version, and endless depth", () => {
  expect(errorOf(() => readMessage('<message version="3"><new/></message>')).code).toBe("unsupported");
  let deep = [];
  for (let i = 0; i < 100_000; i++) deep = [deep];
  for (const maxDepth of [undefined, 1e6])
    expect(errorOf(() => writeMessage(holding(deep), { maxDepth })).code).toBe("limit-exceeded");
});

test("variable mappings: defaults, scopes and missing names", () => {
  const message = holding({ n: 1 });
  message.body.add("a.b", "dotted");
  const [process, token] = [new Map([["kept", 1]]), new Map()];
  const mappings = [
    { esb: "body.v" },
    { esb: "a.b", bpm: "d", processScope: true },
    { esb: "none", bpm: "kept" },
    { esb: "v.none", bpm: "o.n", default: "45" },
  ];
  messageToVariables(mappings, message, { process, token });
  expect([[...process], [...token]]).toEqual([
    [
      ["kept", 1],
      ["d", "dotted"],
    ],
    [
      ["v", { n: 1 }],
      ["o", { n: "45" }],
    ],
  ]);
  const out = new Message();
  variablesToMessage(
    [{ bpm: "v" }, { bpm: "o.n", esb: "BODY_CONTENT", processScope: false }, { bpm: "kept", esb: "properties.p" }],
    { process, token, globalProcessScope: true },
    out,
  );
  expect([[...out.body], [...out.properties]]).toEqual([[[DEFAULT_LOCATION, "45"]], [["p", 1]]]);
  expect(errorOf(() => variablesToMessage([{ bpm: "kept", esb: "a.__proto__.x" }], { process }, out)).code).toBe(
    "invalid-path",
  );
});

describeCorpus("the order process", () => {
  test("its mappings move the right values in both directions", () => {
    const { action } = jpdl3
      .read(corpusFile("orders/orchestration4/processdefinition.xml"))
      .nodes.find(({ name }) => name === "Calculate Discount");
    const process = new Map(
      Object.entries({
        entireCustomerAsObject: { id: 1 },
        customer_firstName: "A",
        customer_status: 60,
        entireOrderAsObject: "header",
        entireOrderAsXML: "<Order/>",
      }),
    );
    const message = new Message();
    variablesToMessage(action.bpmToEsbVars, { process }, message);
    expect([...message.body]).toEqual([
      ["customer", { id: 1, firstName: "A", status: 60 }],
      ["orderHeader", "header"],
      [DEFAULT_LOCATION, "<Order/>"],
    ]);
    message.body.add("order", "priced").add("order_orderDiscount", 8.5).add("customer", { firstName: "B" });
    messageToVariables(action.esbToBpmVars, message, { process });
    expect(Object.fromEntries(process)).toMatchObject({
      entireOrderAsObject: "priced",
      order_discount: 8.5,
      customer_firstName: "B",
      customer_status: 60,
    });
  });
});

test("in a mapping, single quotes keep the dots of a name", () => {
  const message = new Message();
  variablesToMessage([{ bpm: "n", esb: "body.'a.b'.c" }], { process: new Map([["n", 1]]) }, message);
  expect([...message.body]).toEqual([["a.b", { c: 1 }]]);
});
