// Shows a process, renames a node in a copy of its file, and prints what changed.
import { mkdtemp, readFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createTwoFilesPatch } from "diff";
import { runCommand } from "propbind/cli";
import { saveFile } from "propbind/node";
import { jpdl3 } from "propbind/process";

const original = fileURLToPath(new URL("order-process.xml", import.meta.url));
const copy = join(await mkdtemp(join(tmpdir(), "propbind-")), "order-process.xml");

console.log("The model of examples/order-process.xml:\n");
await runCommand(["show", original]);

const document = jpdl3.open(await readFile(original));
document.root.nodes.find((node) => node.name === "Review Order").name = "Check Order";
await saveFile(copy, document);

console.log('\nAfter node.name = "Check Order". The transition to it follows, and no other byte changes:\n');
const [before, after] = await Promise.all([original, copy].map((file) => readFile(file, "utf8")));
console.log(createTwoFilesPatch("examples/order-process.xml", copy, before, after, "", "", { context: 1 }));
