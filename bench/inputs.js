import { existsSync, readdirSync, readFileSync } from "node:fs";
import { x } from "propbind";

export const CORPUS = new URL("../../shared/corpus/", import.meta.url);

/** The files of a folder of the corpus as text, or undefined without the corpus. */
export function corpus(folder) {
  const base = new URL(`${folder}/`, CORPUS);
  if (!existsSync(base)) return undefined;
  return readdirSync(base, { withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ name }) => {
      const bytes = readFileSync(new URL(name, base));
      return bytes.toString(/encoding="ISO-8859-1"/i.test(bytes.toString("latin1", 0, 100)) ? "latin1" : "utf8");
    });
}

export const repeat = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("");

export function jpdlProcess(nodes) {
  const states = repeat(
    nodes,
    (i) => `  <state name="step ${i}">\n    <transition name="next" to="step ${(i + 1) % nodes}"/>\n  </state>\n`,
  );
  return `<process-definition xmlns="urn:jbpm.org:jpdl-3.2" name="chain">\n${states}</process-definition>\n`;
}

export function bpmnProcess(tasks) {
  const flow = repeat(tasks, (i) => {
    const next = (i + 1) % tasks;
    return `    <task id="Task_${i}" name="Step ${i} of the work">\n      <outgoing>Flow_${i}</outgoing>\n    </task>\n    <sequenceFlow id="Flow_${i}" sourceRef="Task_${i}" targetRef="Task_${next}"/>\n`;
  });
  return `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" targetNamespace="urn:bench">\n  <process id="P">\n${flow}  </process>\n</definitions>\n`;
}

const Line = x.object({ sku: x.attribute(), quantity: x.attribute(x.int), price: x.attribute(x.decimal) });
const Order = x.object({
  id: x.attribute(x.int),
  status: x.attribute(),
  customer: x.element(),
  note: x.element(),
  lines: x.list("line", Line),
});
export const orders = x.mapper("orders", x.object({ orders: x.list("order", Order) }));

export const orderRecord = (i) => `  <order id="${i}" status="shipped">
    <customer>Customer number ${i % 977} of the northern region</customer>
    <note>Leave the parcel at the side door if nobody answers the bell, and send a message afterwards.</note>
    <line sku="SKU-${i % 5000}" quantity="${(i % 9) + 1}" price="19.90"/>
    <line sku="SKU-${i % 777}" quantity="1" price="249.00"/>
  </order>\n`;

export const articles = x.mapper("articles", x.object({ paragraphs: x.list("p") }));

export function articleText(count) {
  const words =
    "Größe &amp; Gewicht &#8212; Привет, мир! 日本語のテキストと &lt;記号&gt; が続く。Ελληνικά και &quot;العربية&quot;. ";
  return `<articles>\n${repeat(count, (i) => `<p>${i} ${words.repeat(8)}</p>\n`)}</articles>\n`;
}
