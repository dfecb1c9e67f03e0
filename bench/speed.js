import { BpmnModdle } from "bpmn-moddle";
import XMLBuilder from "fast-xml-builder";
import { XMLParser } from "fast-xml-parser";
import { bpmn, jpdl3 } from "propbind/process";
import sax from "sax";
import { parse as parseTxml } from "txml";
import { parseStringPromise } from "xml2js";
import { articles, articleText, bpmnProcess, corpus, jpdlProcess, orderRecord, orders, repeat } from "./inputs.js";
import { invoices } from "./invoices.js";
import { heapHeld, printRace, printTable, race } from "./measure.js";

// Attributes must be read, and guessing at numbers would only cost the peer time.
const fxp = new XMLParser({
  ignoreAttributes: false,
  parseTagValue: false,
  processEntities: { maxTotalExpansions: 1e9, maxExpandedLength: 1e9 },
});
const moddle = new BpmnModdle();
const bpmnTexts = () => corpus("bpmn/reference") ?? Array.from({ length: 20 }, (_, i) => bpmnProcess(20 + i * 30));
const sizeOf = (texts) => texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0);
const isFilled = (result) => Object.keys(result).length > 0;

function contender(name, inputs, run, check = isFilled) {
  const all = async () => {
    const results = [];
    for (const input of inputs) {
      const result = run(input);
      results.push(result instanceof Promise ? await result : result);
    }
    return results;
  };
  return { name, run: all, check: (results) => results.every(check) };
}

function saxEvents(text) {
  let elements = 0;
  Object.assign(sax.parser(true), { onopentag: () => elements++, ontext() {} })
    .write(text)
    .close();
  return elements;
}

async function timed(title, contenders, texts, rounds) {
  const results = await race(contenders, rounds);
  printRace(title, results, sizeOf(texts));
  return { title, results };
}

function reading(title, texts, ours, check, more = [], rounds = undefined) {
  const json = texts.map((text) => JSON.stringify(fxp.parse(text)));
  const contenders = [
    contender("propbind", texts, ours, check),
    contender("fast-xml-parser", texts, (text) => fxp.parse(text)),
    contender("txml", texts, (text) => parseTxml(text, { noChildNodes: [], decodeEntities: true })),
    contender("sax, events only", texts, saxEvents, (elements) => elements > 0),
    contender("xml2js", texts, (text) => parseStringPromise(text)),
    ...more,
    contender("JSON.parse", json, JSON.parse),
  ];
  return timed(title, contenders, texts, rounds);
}

const isLinked = ({ rootElements }) =>
  rootElements.some(({ flowElements }) => flowElements?.some(({ sourceRef }) => sourceRef?.id));

export async function bpmnSpeed() {
  const texts = bpmnTexts();
  const read = await reading("Read BPMN", texts, (text) => bpmn.read(text), isLinked, [
    contender(
      "bpmn-moddle",
      texts,
      (text) => moddle.fromXML(text),
      ({ rootElement }) => isLinked(rootElement),
    ),
  ]);

  const trees = texts.map((text) => fxp.parse(text));
  const builder = new XMLBuilder({ ignoreAttributes: false });
  const hasFlows = (text) => text.includes("sequenceFlow");
  const models = await Promise.all(texts.map(async (text) => (await moddle.fromXML(text)).rootElement));
  const write = await timed(
    "Write BPMN",
    [
      // Searching the result also flattens it, which a real use would have to do.
      contender(
        "propbind",
        texts.map((text) => bpmn.read(text)),
        (root) => hasFlows(bpmn.write(root)),
        Boolean,
      ),
      contender("fast-xml-parser", trees, (tree) => hasFlows(builder.build(tree)), Boolean),
      contender("bpmn-moddle", models, async (root) => hasFlows((await moddle.toXML(root)).xml), Boolean),
      contender("JSON.stringify", trees, (tree) => hasFlows(JSON.stringify(tree)), Boolean),
    ],
    texts,
  );

  const ours = (text) => {
    const document = bpmn.open(text);
    document.root.name = "Edited name";
    return document.toString().includes("Edited name");
  };
  const theirs = async (text) =>
    (await moddle.toXML(Object.assign((await moddle.fromXML(text)).rootElement, { name: "Edited name" }))).xml.includes(
      "Edited name",
    );
  return [
    read,
    write,
    await timed(
      "Open, edit and save BPMN",
      [contender("propbind", texts, ours, Boolean), contender("bpmn-moddle", texts, theirs, Boolean)],
      texts,
    ),
  ];
}

export async function invoiceSpeed() {
  const ubl = await invoices();
  if (!ubl) return [];
  const { mapper, texts } = ubl;
  const lenient = { onProblem() {} };
  const builder = new XMLBuilder({ ignoreAttributes: false });
  const hasTotal = (text) => text.includes("PayableAmount");
  const writers = [
    contender(
      "propbind",
      texts.map((text) => mapper.read(text, lenient)),
      (root) => hasTotal(mapper.write(root)),
      Boolean,
    ),
    contender(
      "fast-xml-parser",
      texts.map((text) => fxp.parse(text)),
      (tree) => hasTotal(builder.build(tree)),
      Boolean,
    ),
  ];
  return [
    await reading("Read invoices", texts, (text) => mapper.read(text, lenient), isFilled),
    await timed("Write invoices", writers, texts),
  ];
}

export async function vendorSpeed() {
  const texts = corpus("bpmn");
  return texts
    ? [await reading("Read vendors' BPMN", texts, (text) => bpmn.read(text, { onProblem() {} }), isFilled)]
    : [];
}

export async function otherSpeed() {
  const small = corpus("jpdl3") ?? Array.from({ length: 80 }, (_, i) => jpdlProcess(1 + (i >> 2)));
  const count = Math.ceil(50e6 / orderRecord(100_000).length);
  const lenient = { onProblem() {} };
  return [
    await reading(
      "Read jPDL 3, many small files",
      small,
      (text) => jpdl3.read(text, lenient),
      ({ nodes }) => Array.isArray(nodes),
    ),
    await reading(
      "Read text with entities",
      [articleText(2000)],
      (text) => articles.read(text),
      ({ paragraphs }) => paragraphs[1999].includes("<記号>"),
    ),
    await reading(
      "Read 50 MB of records",
      [`<orders>\n${repeat(count, orderRecord)}</orders>\n`],
      (text) => orders.read(text),
      (root) => root.orders.length === count,
      [],
      1,
    ),
  ];
}

/** Each contender gets its own copy of the text, so that what it keeps of that counts. */
export async function heap() {
  const held = (read) => heapHeld(() => Promise.all(bpmnTexts().map(read)));
  const results = [];
  const contenders = [
    ["propbind, read", (text) => bpmn.read(text)],
    ["fast-xml-parser", (text) => fxp.parse(text)],
    ["propbind, open", (text) => bpmn.open(text)],
    ["bpmn-moddle and the text", async (text) => [(await moddle.fromXML(text)).rootElement, text]],
  ];
  for (const [name, read] of contenders) results.push([name, await held(read)]);
  const rows = results.map(([name, bytes], index) => [
    name,
    (bytes / 1e6).toFixed(2),
    index % 2 ? "" : `${(bytes / results[index + 1][1]).toFixed(2)}×`,
  ]);
  printTable("Heap held for the BPMN files", [["", "MB", "of the next row"], ...rows]);
  return [];
}
