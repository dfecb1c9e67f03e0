// The parts of propbind at work on one model: the catalogue of a shop, which lies in a process archive.
import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { DescriptorManager, KEY, loadFactory, PropertySheet, TypeRegistry, VALUE } from "propbind";
import { Message, readMessage, writeMessage } from "propbind/message";
import { directory, readArchive, saveFile } from "propbind/node";

// Your own classes. They know nothing of XML.
class Catalogue {}
class Product {
  constructor(sku) {
    this.sku = sku;
  }
}
class Bread extends Product {}

// The registry is the only way from a name in a file to your code.
const types = new TypeRegistry()
  .register("shop.Catalogue", Catalogue)
  .register("shop.Product", Product)
  .register("shop.Bread", Bread, { implements: ["shop.Weighed"] });
const here = fileURLToPath(new URL(".", import.meta.url));
const resources = directory(join(here, "resources"));
const catalogues = loadFactory("mapping.xml", { resources, types }).mapper("catalogue", Catalogue);

const archive = await readArchive(join(here, "archive"));
const document = archive.document("catalogue.xml", catalogues);
const before = document.toString();
const [bread] = document.find(Bread);
console.log(`Loaded ${bread.sku} of ${bread.catalogue.name}, at ${document.pathOf(bread)}.`);

const descriptors = new DescriptorManager({ resources, types });
const sheet = new PropertySheet(document, { descriptors });
sheet.select(document.pathOf(bread));
function printSheet(title) {
  console.log(`\n${title}`);
  for (const row of sheet.getSnapshot().groups.flatMap((group) => group.rows))
    console.log(`  ${row.label}: ${row.text}${row.readOnly ? " (read-only)" : ""}`);
}
printSheet("Its sheet, with labels from its superclass and its interface:");
descriptors.setCustomDescriptorResourcePath("custom");
descriptors.loadCustomDescriptorSet("till");
sheet.apply({ op: "set", path: "products[0].price", text: "4.80" });
printSheet('The same under the custom set "till", after an edit:');

const leaves = (mode) => [...catalogues.cascade(document.root, mode)].map((leaf) => leaf.name ?? leaf).join(", ");
console.log(`\nKeys: ${leaves(KEY)}\nValues: ${leaves(VALUE)}\nTwo levels down: ${leaves(2)}`);

const message = new Message({ to: "Shop/Prices" });
message.body.add(document.root);
const received = readMessage(writeMessage(message), { mappers: [catalogues] }).body.get();
console.log(`\nThrough a message: a ${received.products[0].constructor.name} at ${received.products[0].price}.`);

const saved = join(await mkdtemp(join(tmpdir(), "propbind-")), "shop.par");
await saveFile(saved, archive);
const after = (await readArchive(saved)).document("catalogue.xml", catalogues).toString();
console.log("\nThe saved archive differs in one line:");
const newLines = after.split("\n");
for (const [index, line] of before.split("\n").entries())
  if (line !== newLines[index]) console.log(`- ${line.trim()}\n+ ${newLines[index].trim()}`);
