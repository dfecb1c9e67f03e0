// Edits a file that has no mapping, and a process through its typed objects. It prints what each edit changes.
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

const pom = fileURLToPath(new URL("pom.xml", import.meta.url));
console.log("With no mapping: propbind set examples/pom.xml version 2.0 --dry-run\n");
await runCommand(["set", pom, "version", "2.0", "--dry-run"]);

console.log("\nThe model of examples/order-process.xml:\n");
await runCommand(["show", original]);

const document = jpdl3.open(await readFile(original));
document.root.nodes.find((node) => node.name === "Review Order").name = "Check Order";
await saveFile(copy, document);

console.log('\nAfter node.name = "Check Order". The transition to it follows, and no other byte changes:\n');
const [before, after] = await Promise.all([original, copy].map((file) => readFile(file, "utf8")));
console.log(createTwoFilesPatch("examples/order-process.xml", copy, before, after, "", "", { context: 1 }));
