// npm run bench [-- PART...] [--chart]. With --chart it redraws docs/performance.svg.
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { chart } from "./chart.js";
import { edits } from "./edits.js";
import { bundle, peak, startUp, stream } from "./footprint.js";
import { growth } from "./growth.js";
import { corpus } from "./inputs.js";
import { limits } from "./limits.js";
import { merges, migrations } from "./merges.js";
import { sheet } from "./sheet.js";
import { bpmnSpeed, heap, invoiceSpeed, otherSpeed, vendorSpeed } from "./speed.js";
import { stores } from "./stores.js";
import { typeChecking } from "./types.js";
import { validation } from "./validation.js";

const PARTS = {
  bpmn: bpmnSpeed,
  vendors: vendorSpeed,
  invoices: invoiceSpeed,
  validation,
  edits,
  merges,
  migrations,
  sheet,
  other: otherSpeed,
  heap,
  peak,
  start: startUp,
  bundle,
  types: typeChecking,
  stream,
  growth,
  limits,
  stores,
};
/** Filling the stores and building the declarations take minutes, so these are measured only when asked for. */
const BY_DEFAULT = Object.keys(PARTS).filter((name) => name !== "stores" && name !== "types");
const names = process.argv.slice(2).filter((name) => name !== "--chart");
if (!names.every((name) => Object.hasOwn(PARTS, name)))
  throw new Error(`The parts are ${Object.keys(PARTS).join(", ")}.`);

console.log(
  `Node.js ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}. "We are" is the peer's time over ours.`,
);
if (!corpus("bpmn/reference")) console.log("There is no corpus, so all inputs are generated.");
const races = [];
for (const name of names.length > 0 ? names : BY_DEFAULT) races.push(...(await PARTS[name]()));
if (process.argv.includes("--chart")) writeFileSync(new URL("../docs/performance.svg", import.meta.url), chart(races));
