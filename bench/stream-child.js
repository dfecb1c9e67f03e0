// Streams a generated gigabyte through one contender, in a process of its own so that its memory can be told.
import { readRecords } from "propbind";
import sax from "sax";
import { orderRecord, orders, repeat } from "./inputs.js";

const RECORDS = 200;
const block = Buffer.from(repeat(RECORDS, (i) => orderRecord(100_000 + i)));
const blocks = Math.ceil(Number(process.env.STREAM_BYTES ?? 1e9) / block.length);

function* chunks() {
  yield Buffer.from("<orders>\n");
  // Each block is a new buffer, and is cut in the middle of a record, as reads from a file are.
  for (let i = 0; i < blocks; i++) yield* [Buffer.from(block.subarray(0, 1001)), Buffer.from(block.subarray(1001))];
  yield Buffer.from("</orders>\n");
}

const start = performance.now();
// Some records are kept. If each kept its chunk alive, memory would show it.
const kept = [];
let count = 0;
if (process.argv[2] === "sax") {
  const stream = sax.createStream(true).on("opentag", ({ name }) => name === "order" && count++);
  for (const chunk of chunks()) stream.write(chunk);
  stream.end();
} else {
  for await (const order of readRecords(orders, chunks(), "orders"))
    if (count++ % RECORDS === 100) kept.push(order.note);
}
if (count !== blocks * RECORDS) throw new Error("Records were lost.");
console.log(
  JSON.stringify({
    bytes: blocks * block.length,
    ms: performance.now() - start,
    peak: process.resourceUsage().maxRSS * 1024,
    kept: kept.length,
  }),
);
