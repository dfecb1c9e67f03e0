import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { bpmnProcess } from "./inputs.js";
import { printRace, printTable, summarize } from "./measure.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const node = (...args) => execFileSync(process.execPath, args, { cwd: ROOT, encoding: "utf8" });

/** From before the import to after the first read, in a new process each time. */
export function startUp() {
  const text = JSON.stringify(bpmnProcess(5));
  const programs = [
    ["propbind", `(await import("propbind/process")).bpmn.read(${text})`],
    ["bpmn-moddle", `(await new (await import("bpmn-moddle")).BpmnModdle().fromXML(${text})).rootElement`],
  ];
  const samples = programs.map(() => []);
  for (let round = 0; round < 21; round++) {
    for (const [index, [, code]] of programs.entries()) {
      const program = `const start = performance.now(); if (!${code}.rootElements.length) throw 0; console.log(performance.now() - start);`;
      samples[index].push(Number(node("--input-type=module", "-e", program)));
    }
  }
  const results = programs.map(([name], index) => summarize(name, samples[index]));
  const title = "Import, and read one small BPMN file";
  printRace(title, results);
  return [{ title, results }];
}

const SMALL_PROGRAMS = {
  propbind: `import { x } from "propbind";
    const Line = x.object({ sku: x.attribute().required(), quantity: x.attribute(x.int).default(1) });
    export default x.mapper("order", x.object({ id: x.attribute(x.long), note: x.element(), lines: x.list("line", Line) }));`,
  "fast-xml-parser with zod": `import { XMLBuilder, XMLParser } from "fast-xml-parser"; import * as z from "zod";
    const Line = z.object({ sku: z.string(), quantity: z.coerce.number().int().default(1) });
    const Order = z.object({ id: z.coerce.bigint().optional(), note: z.string().optional(), line: z.array(Line) });
    export const read = (text) => Order.parse(new XMLParser().parse(text).order);
    export const write = (order) => new XMLBuilder().build({ order });`,
};

export function bundle() {
  const rows = Object.entries(SMALL_PROGRAMS).map(([name, contents]) => {
    const [{ contents: code }] = buildSync({
      stdin: { contents, resolveDir: ROOT },
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
      tsconfigRaw: "{}",
    }).outputFiles;
    return [name, ...[code, gzipSync(code, { level: 9 })].map(({ length }) => (length / 1000).toFixed(1))];
  });
  printTable("A small mapping in a browser bundle", [["", "minified kB", "gzipped kB"], ...rows]);
  return [];
}

/** The most memory that a process holds while it opens, edits and saves 50 MB. */
export function peak() {
  const file = join(mkdtempSync(join(tmpdir(), "propbind-")), "large.bpmn");
  writeFileSync(file, bpmnProcess(270_000));
  const program = `import { readFileSync } from "node:fs"; import { bpmn } from "propbind/process";
    const document = bpmn.open(readFileSync(process.argv[1]));
    document.root.rootElements[0].flowElements[0].name = "Edited";
    console.log(document.toBytes().length, process.resourceUsage().maxRSS * 1024);`;
  const [size, resident] = node("--input-type=module", "-e", program, file).split(" ").map(Number);
  rmSync(dirname(file), { recursive: true });
  printTable("Open, edit and save a large BPMN file", [
    ["file MB", "peak resident MB", "of the file"],
    [(size / 1e6).toFixed(0), (resident / 1e6).toFixed(0), `${(resident / size).toFixed(1)}×`],
  ]);
  return [];
}

export function stream() {
  const [ours, theirs] = ["propbind", "sax"].map((name) => JSON.parse(node("bench/stream-child.js", name)));
  const row = (name, { bytes, ms, peak }) => [
    name,
    (bytes / 1e6).toFixed(0),
    (bytes / 1000 / ms).toFixed(0),
    (peak / 1e6).toFixed(0),
    `${(ms / ours.ms).toFixed(2)}×`,
  ];
  printTable("Stream a generated file", [
    ["", "MB", "MB/s", "peak resident MB", "we are"],
    row("propbind, typed records", ours),
    row("sax, events only", theirs),
  ]);
  return [
    {
      title: "Stream 1 GB of records",
      results: [
        { name: "propbind", ...ours },
        { name: "sax, events only", ...theirs },
      ],
    },
  ];
}
