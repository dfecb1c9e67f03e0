import { PropertySheet } from "propbind";
import { bpmn } from "propbind/process";
import { bpmnProcess, orderRecord, orders, repeat } from "./inputs.js";
import { printRace, race } from "./measure.js";

const MODELS = {
  "10 MB of BPMN": {
    mapper: bpmn,
    text: () => bpmnProcess(56_000),
    selected: "rootElements[0].flowElements[56000]",
    name: "name",
  },
  "10 MB of orders": {
    mapper: orders,
    text: () => `<orders>\n${repeat(30_000, orderRecord)}</orders>\n`,
    selected: "orders[15000]",
    name: "customer",
  },
};

/** What an edit in a sheet and the next snapshot cost, beside opening the model. */
export async function sheet() {
  for (const [title, { mapper, selected, name, ...model }] of Object.entries(MODELS)) {
    const text = model.text();
    const rows = new PropertySheet(mapper.open(text));
    rows.select(selected);
    rows.getSnapshot();
    let count = 0;
    const timed = (label, edit) => ({
      name: label,
      run: () => rows.apply(edit()).ok && rows.getSnapshot(),
      check: ({ selection }) => selection[0] === selected,
    });
    const contenders = [
      timed("set a value, and snapshot", () => ({ op: "set", path: `${selected}.${name}`, text: `Edit ${count++}` })),
      timed("duplicate an object, and snapshot", () => ({ op: "duplicate", path: selected })),
      { name: "open", run: () => mapper.open(text), check: ({ problems }) => problems.length === 0 },
    ];
    printRace(`A sheet on ${title}`, await race(contenders, 3));
  }
  return [];
}
