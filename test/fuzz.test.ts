// Mutates our own samples. Whatever comes of that, the library must end, and throw nothing but a PropbindError.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { getPath, inMemory, loadFactory, PropbindError, setPath } from "propbind";
import { generate } from "propbind/codegen";
import { Message, readMessage, writeMessage } from "propbind/message";
import { openArchive, openDocument } from "propbind/process";
import { parseWire, WireContext } from "propbind/wire";
import { parseXml, xmlToJson } from "propbind/xmlio";
import { expect, test } from "vitest";
import { ROOT } from "./support/corpus.js";

const numRuns = Number(process.env.RUNS ?? 400);
const sample = (path) => readFileSync(join(ROOT, path));
const ORDER = sample("examples/order-process.xml");
const BPMN = Buffer.from(/`(<definitions.*)`/s.exec(sample("examples/camunda.js").toString())[1]);
const DTD =
  Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE forms [<!ENTITY t "a&#38;amp;"><!ENTITY f "<form task='&t;'/>">
<!ELEMENT forms (form|(a,b?))*><!ATTLIST form form NMTOKEN "x">]><forms><?p d?>&f;<![CDATA[]]><!--c-->&f;</forms>`);
const WIRE = Buffer.from(
  '<objects><list name="a"><ref object="b"/><int value="1"/></list><map name="b"><entry><key><ref object="a"/></key><value><null/></value></entry></map></objects>',
);
const message = new Message({ id: "1" });
message.body
  .add("a", { list: [1, 2n, new Date(0), new Map([[1, new Set()]]), new Uint8Array(2)] })
  .add("b", message.body.get("a"));

const PIECES = [
  "<",
  ">",
  "/",
  "&",
  '"',
  "'",
  "=",
  " ",
  "\r",
  ":",
  "]]>",
  "<!--",
  "&#0;",
  "&t;",
  "\0",
  "é",
  "😀",
  "__proto__",
  "constructor",
  ' xmlns="u"',
  ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"',
  "<a/>",
  "-1",
  "..",
  "[",
  "99999999999",
];

/** Cuts, inserts, overwrites and copies, half of the time at the edges of tags, where the result often stays well-formed. */
function mutationsOf(bytes) {
  const step = fc.record({
    at: fc.nat(),
    from: fc.nat(),
    kind: fc.nat(5),
    size: fc.nat(12),
    piece: fc.constantFrom(...PIECES),
    byte: fc.nat(255),
  });
  return fc.array(step, { minLength: 1, maxLength: 3 }).map((steps) =>
    steps.reduce((input, { at, from, kind, size, piece, byte }) => {
      const text = input.toString("latin1");
      const parts = [...text.matchAll(kind === 4 ? /<[^<>]*\/>| [\w-]+="[^"]*"/g : /(?<==")[^"]*/g)];
      const [target, source] = [parts[at % parts.length], parts[from % parts.length]];
      const splice = (start, length, added) =>
        Buffer.concat([input.subarray(0, start), Buffer.from(added), input.subarray(start + length)]);
      if (kind >= 4 && target)
        return splice(
          target.index,
          size % 2 && kind === 4 ? 0 : target[0].length,
          [source[0], source[0], "", piece][size % 4],
        );
      return splice(at % (input.length + 1), [size, 0, 1, input.length][kind % 4], ["", piece, [byte], ""][kind % 4]);
    }, Buffer.from(bytes)),
  );
}

function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof PropbindError)) throw error;
    return undefined;
  }
}

const fuzz = (bytes, use) =>
  fc.assert(
    fc.property(mutationsOf(bytes), (input) => void attempt(() => use(input))),
    { numRuns },
  );

test.each([
  ["jPDL", ORDER],
  ["BPMN", BPMN],
  ["a DTD", DTD],
])("%s: what opens saves identical, and is written well-formed", { timeout: 0 }, (_, bytes) => {
  fuzz(bytes, (input) => {
    attempt(() => xmlToJson(input));
    const repaired = attempt(() => openDocument(input, { recover: true }));
    if (repaired) expect(() => parseXml(repaired.toBytes(), { entities: "keep", onProblem() {} })).not.toThrow();
    const document = openDocument(input);
    expect(Buffer.from(document.toBytes()).toString("latin1")).toBe(input.toString("latin1"));
    expect(() => parseXml(document.mapper.write(document.root))).not.toThrow();
  });
});

test.each([
  [
    "paths",
    '..[name="Review Order"].tasks[0]["name"]',
    (input, { root } = openDocument(ORDER)) => setPath(root, input.toString(), getPath(root, input.toString())),
  ],
  [
    "archives",
    openArchive([
      ["processdefinition.xml", ORDER],
      ["gpd.xml", Buffer.from("<root-container/>")],
    ]).toBytes(),
    (input) => openArchive(input).check(),
  ],
  [
    "mapping files",
    sample("examples/order-mapping.xml"),
    (input) =>
      loadFactory("m", { resources: inMemory({ m: input }) })
        .mapper()
        .open(sample("examples/order.xml"))
        .toString(),
  ],
  ["schemas", sample("resources/schemas/prop.xsd"), (input) => generate("s", { resources: inMemory({ s: input }) })],
  ["messages", writeMessage(message), (input) => readMessage(input)],
  ["wire files", WIRE, (input) => new WireContext(parseWire(input)).get("a")],
])("%s", { timeout: 0 }, (_, bytes, use) => {
  expect(() => use(Buffer.from(bytes))).not.toThrow();
  fuzz(bytes, use);
});
