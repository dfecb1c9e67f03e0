import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { attachSax, readRecords, writeRecords, x } from "propbind";
import { jpdl3 } from "propbind/process";
import sax from "sax";
import { expect, test } from "vitest";
import { ChunkParser } from "../../src/xmlio/chunk-parser.js";
import { readInput } from "../../src/xmlio/read-input.js";
import { Scanner } from "../../src/xmlio/scan/scanner.js";
import { corpusFile, corpusFiles, describeCorpus, w3cCases } from "../support/corpus.js";
import { rejectionOf } from "../support/errors.js";

const Unit = x.object({ id: x.attribute().key() });
const Row = x.object({ n: x.attribute(x.int), unit: x.attribute(x.ref(Unit)), text: x.text() });
const mapper = x.mapper(
  "table",
  x.object({
    title: x.attribute(),
    units: x.list("unit", Unit),
    rows: x.list("row", Row, { wrapper: "rows" }),
    end: x.element(),
  }),
);
const XML =
  '<table title="t">\n<unit id="kg"/><rows>\n<row n="1" unit="kg">é😀</row>\r\n<row n="2">a\r\nb</row></rows></table>';
const ROWS = [
  { n: 1, unit: { id: "kg" }, text: "é😀" },
  { n: 2, text: "a\nb" },
];

const split = (input, size) =>
  Array.from({ length: Math.ceil(input.length / size) }, (_, i) => input.slice(i * size, (i + 1) * size));
async function collect(iterable, into = []) {
  for await (const item of iterable) into.push(item);
  return into;
}

test.each([1, 2, 3, 7, 1000])("records are the same in chunks of %i", async (size) => {
  for (const input of [XML, Buffer.from(XML), Buffer.from(`\uFEFF${XML}`, "utf16le")]) {
    expect(await collect(readRecords(mapper, split(input, size), "rows"))).toEqual(ROWS);
  }
});

test("Node.js streams and web streams; leaving early closes them", async () => {
  const roots = [];
  expect(
    await collect(readRecords(mapper, new Blob([XML]).stream(), "rows", { onRoot: (root) => roots.push(root) })),
  ).toEqual(ROWS);
  expect(roots).toMatchObject([{ title: "t", rows: [] }]);
  const stream = Readable.from(split(Buffer.from(XML), 5));
  for await (const _ of readRecords(mapper, stream, "rows")) break;
  expect(stream.destroyed).toBe(true);
});

test("a fault comes after the good records, with its place in the whole file", async () => {
  const rows = Array.from({ length: 5000 }, (_, n) => `<row n="${n === 4000 ? "x" : n}"/>\n`).join("");
  const seen = [];
  const error = await rejectionOf(
    collect(readRecords(mapper, split(`<table><rows>\n${rows}</rows></table>`, 999), "rows"), seen),
  );
  expect([seen.length, error.line, error.column, error.path]).toEqual([4000, 4002, 6, "rows[4000].n"]);
  const bad = Buffer.concat([Buffer.from("<table>\n<rows>éé"), Buffer.from([0xe9, 0x3c])]);
  for (const size of [1, 2, 3, 100]) {
    expect(await rejectionOf(collect(readRecords(mapper, split(bad, size), "rows")))).toMatchObject({
      code: "bad-encoding",
      line: 2,
      column: 9,
    });
  }
  expect((await rejectionOf(collect(readRecords(mapper, [XML], "rowz")))).reason).toContain('Did you mean "rows"');
});

test("the size limit applies to one record, not to the stream", async () => {
  const chunks = (row) => ["<table><rows>", ...Array(100).fill(row), "</rows></table>"];
  expect(await collect(readRecords(mapper, chunks("<row/>"), "rows", { maxSize: 50 }))).toHaveLength(100);
  expect((await rejectionOf(collect(readRecords(mapper, chunks("<row>x"), "rows", { maxSize: 50 })))).code).toBe(
    "limit-exceeded",
  );
});

test.each([[ROWS], [[]]])("writing records gives what write does (%#)", async (rows) => {
  const root = { title: "t", end: "e" };
  expect((await collect(writeRecords(mapper, root, "rows", rows))).join("")).toBe(mapper.write({ ...root, rows }));
});

test("writing takes records no faster than they are consumed", async () => {
  let made = 0;
  let mostAhead = 0;
  let written = 0;
  function* rows() {
    while (made < 50_000) yield { n: made++ };
  }
  const slow = new Writable({
    write(chunk, _, done) {
      written += chunk.toString().split("<row ").length - 1;
      mostAhead = Math.max(mostAhead, made - written);
      setTimeout(done, 1);
    },
  });
  await pipeline(writeRecords(mapper, {}, "rows", rows()), slow);
  expect([written, mostAhead < 10_000]).toEqual([50_000, true]);
});

function throughSax(anyMapper, text, saxOptions) {
  const stream = sax.createStream(true, saxOptions);
  const result = attachSax(anyMapper, stream, { onProblem() {} });
  Readable.from(split(text, 50)).pipe(stream);
  return result;
}

test("a mapper attaches to a sax stream", async () => {
  const text = XML.replace('"t"', '"a\r\n&#10;\tb"').replace("a\r\nb", "a&#13;\r\n<![CDATA[\r\n]]><!--\n-->\r");
  for (const xmlns of [true, false]) expect(await throughSax(mapper, text, { xmlns })).toEqual(mapper.read(text));
  expect(await rejectionOf(throughSax(mapper, "<table>\n</rows>"))).toMatchObject({ code: "malformed-xml", line: 2 });
});

describeCorpus("two parsers, whole and in chunks", () => {
  function record(run) {
    const events = [];
    const note =
      (kind) =>
      (...args) =>
        events.push([kind, ...args.filter((each) => typeof each !== "function")]);
    const handler = Object.fromEntries(
      ["close", "text", "comment", "instruction", "doctype", "entity", "unresolved"].map((kind) => [kind, note(kind)]),
    );
    const open = (tag) =>
      events.push(structuredClone([tag.name, tag.uri, tag.start, tag.end, tag.attributes.slice(0, tag.count)]));
    try {
      run({ ...handler, wantsSpace: true, open });
    } catch ({ code, reason, line, column }) {
      return {
        events: code === "bad-encoding" ? [] : events,
        code,
        reason: reason.replace(/ The option recover.*/, ""),
        line,
        column,
      };
    }
    return { events };
  }

  test("every W3C case gives the same events and errors", () => {
    for (const { id, input } of w3cCases()) {
      const whole = record((handler) =>
        readInput(input, {}, ({ text, lines }) => new Scanner(handler, {}, lines).end(text)),
      );
      for (const size of [1, 2, 5, 17]) {
        const chunked = record((handler) => {
          const parser = new ChunkParser(handler, {});
          for (const chunk of split(input, size)) parser.write(chunk);
          parser.end();
        });
        expect(chunked, `${id} in chunks of ${size}`).toEqual(whole);
      }
    }
  });

  test("sax gives the same objects as the scanner", async () => {
    const asTree = x.mapper("*", x.any);
    for (const file of ["jpdl3", "jpdl4", "gpd", "esb", "wire", "bpmn"].flatMap(corpusFiles)) {
      const used = file.startsWith("jpdl3") ? jpdl3 : asTree;
      const text = used.open(corpusFile(file)).toString();
      expect(await throughSax(used, text), file).toEqual(used.read(text, { onProblem() {} }));
    }
  });
});
