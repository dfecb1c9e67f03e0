import { XMLParser } from "fast-xml-parser";
import { jpdl3 } from "propbind/process";
import { corpus, jpdlProcess } from "./inputs.js";
import { printRace, race } from "./measure.js";

const texts = corpus("jpdl3") ?? Array.from({ length: 80 }, (_, i) => jpdlProcess(i / 4 + 1));
const parser = new XMLParser({ ignoreAttributes: false, parseTagValue: false });
const lenient = { unknown: "keep", onProblem() {} };
printRace(
  "Reading jPDL 3",
  await race([
    {
      name: "propbind",
      run: () => texts.map((text) => jpdl3.read(text, lenient)),
      check: (all) => all.every((root) => root.nodes),
    },
    {
      name: "fast-xml-parser",
      run: () => texts.map((text) => parser.parse(text)),
      check: (all) => all.every((root) => Object.keys(root).some((key) => key.endsWith("process-definition"))),
    },
  ]),
  Buffer.byteLength(texts.join("")),
);
printRace(
  "A process of 10,000 and of 100,000 nodes",
  await race(
    [10_000, 100_000].map((size) => {
      const text = jpdlProcess(size);
      return { name: `${size}`, run: () => jpdl3.read(text), check: (root) => root.nodes.length === size };
    }),
  ),
);
