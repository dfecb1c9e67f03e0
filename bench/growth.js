import { readRecords, x } from "propbind";
import { jpdl3 } from "propbind/process";
import { jpdlProcess, repeat } from "./inputs.js";
import { heapHeld, printTable, race, ratioOf } from "./measure.js";

const Item = x.object({ id: x.attribute().key(), n: x.attribute(x.int), text: x.text(), others: x.anyAttributes() });
const items = x.mapper("r", x.object({ items: x.list("i", Item), links: x.list("to", x.ref(Item)) }));
const root = (content) => Buffer.from(`<r>${content}</r>`).toString();

/** Opens, edits, saves and writes, so that every stage is covered. */
function everything(text, edit = (model) => Object.assign(model.items[0], { n: 7 })) {
  return () => {
    const document = items.open(text);
    edit(document.root);
    return [document, document.toString().includes('n="7"') && items.write(document.root).length];
  };
}

function inTinyChunks(text) {
  const chunks = text.match(/.{1,3}/gs);
  return async () => {
    const records = [];
    for await (const record of readRecords(items, chunks, "items")) records.push(record);
    return [records, records.length];
  };
}

function reading(text) {
  return () => {
    const definition = jpdl3.read(text);
    return [definition, definition.nodes.length];
  };
}

const WAYS = {
  "nodes of a process, read": (n) => reading(jpdlProcess(n)),
  siblings: (n) => everything(root(repeat(n, (i) => `\n<i n="${i}"/>`))),
  "attributes on one element": (n) => everything(root(`<i${repeat(n, (i) => ` a${i}="1"`)}/>`)),
  "namespace declarations": (n) => everything(root(`<i${repeat(n, (i) => ` xmlns:p${i}="urn:${i}" p${i}:a="1"`)}/>`)),
  references: (n) => everything(root(repeat(n, (i) => `<i id="k${i}"/>`) + repeat(n, (i) => `<to>k${i}</to>`))),
  "one long text": (n) => everything(root(`<i>${"text &amp; more\r\n".repeat(n * 5)}</i>`)),
  "problems reported": (n) => everything(root(repeat(n, (i) => `<i n="x" /><u/><to>none${i}</to>\n`))),
  "edits before one save": (n) =>
    everything(root(repeat(n, (i) => `\n<i n="${i}"/>`)), (model) => {
      model.items = model.items
        .reverse()
        .flatMap((item, i) => (i % 3 ? [Object.assign(item, { n: 7 })] : [{ id: `new${i}` }]));
    }),
  "tiny stream chunks": (n) => inTinyChunks(root(`${repeat(n, () => "<i/>")}<i id="${"a>".repeat(n * 2)}"/>`)),
};

export async function growth() {
  const rows = [];
  for (const [way, make] of Object.entries(WAYS)) {
    const runs = [5000, 50_000].map(make);
    const [small, large] = await race(
      runs.map((run) => ({ name: way, run, check: ([, proof]) => proof > 0 })),
      3,
    );
    const held = [await heapHeld(runs[0], 3), await heapHeld(runs[1], 1)];
    rows.push([
      way,
      small.ms.toFixed(1),
      large.ms.toFixed(1),
      `${ratioOf(large, small).toFixed(1)}×`,
      `${(held[1] / held[0]).toFixed(1)}×`,
    ]);
  }
  printTable("Ten times the input", [["", "ms at 5,000", "ms at 50,000", "time", "heap"], ...rows]);
  return [];
}
