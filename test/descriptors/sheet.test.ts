import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { DescriptorManager, inMemory, PropertySheet, TypeRegistry } from "propbind";
import { shippedResources } from "propbind/node";
import { jpdl3 } from "propbind/process";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/corpus.js";
import { changes, codesOf } from "../support/xml.js";

const ORDER = readFileSync(join(ROOT, "examples/order-process.xml"), "utf8");
const descriptors = new DescriptorManager({ resources: shippedResources() });
const flatten = (rows) => rows.flatMap((row) => [row, ...flatten(row.children ?? [])]);
const rowsOf = (sheet) => flatten(sheet.getSnapshot().groups.flatMap(({ rows }) => rows));
const rowAt = (sheet, path) => rowsOf(sheet).find((row) => row.path === path);

function openOrder(options = {}) {
  const document = jpdl3.open(ORDER);
  return { document, sheet: new PropertySheet(document, { descriptors, ...options }) };
}

test("gives grouped rows, as plain JSON", () => {
  const { sheet } = openOrder();
  sheet.select('nodes[name="Review Order"]');
  const snapshot = sheet.getSnapshot();
  expect(JSON.parse(JSON.stringify(snapshot))).toEqual(snapshot);
  expect([snapshot.title, snapshot.groups.map(({ name }) => name)]).toEqual([
    "Task node: Review Order",
    ["", "Technical"],
  ]);
  expect(rowAt(sheet, "nodes[3].name")).toMatchObject({
    label: "Name",
    editor: "string",
    value: "Review Order",
    required: true,
  });
  expect(rowAt(sheet, "nodes[3].signal").choices[0]).toEqual({ label: "After the last task", value: "last" });
  expect(rowAt(sheet, "nodes[3].createTasks")).toMatchObject({ editor: "boolean", value: true });
  sheet.expand("nodes[3].transitions[0]");
  expect(rowAt(sheet, "nodes[3].transitions[0].to")).toMatchObject({
    editor: "reference",
    text: "Ship Order",
    choices: { length: 7 },
  });
});

test.each([
  [{ op: "set", path: "nodes[3].tasks[0].priority", text: "low" }, [["high", "low"]]],
  [{ op: "set", path: "nodes[3].transitions[1].to", text: "Shipped" }, [["Rejected", "Shipped"]]],
  [
    {
      op: "set",
      path: "nodes[1].action.esbCategoryName",
      text: "Till",
    },
    [["Shop", "Till"]],
  ],
  [
    { op: "set", path: "nodes[3].name", value: "Check Order" },
    [
      ["Review", "Check"],
      ["Review", "Check"],
    ],
  ],
])("an edit changes one place: %j", (edit, expected) => {
  const { document, sheet } = openOrder();
  expect(sheet.apply(edit)).toEqual({ ok: true, problems: [] });
  expect(changes(ORDER, document.toString())).toEqual(expected);
});

test.each([
  [{ op: "set", path: "nodes[3].name", text: " " }, "missing-value"],
  [{ op: "set", path: "nodes[3].name", text: "Shipped" }, "duplicate-key"],
  [{ op: "set", path: "nodes[3].name", text: "\0" }, "unwritable"],
  [{ op: "set", path: "nodes[3].endTasks", value: 3 }, "invalid-value"],
  [{ op: "set", path: "nodes[3].transitions[0].to", text: "Nowhere" }, "invalid-value"],
  [{ op: "set", path: "nodes[3].tasks", text: "x" }, "read-only"],
  [{ op: "set", path: "nodes[3].__proto__", text: "x" }, "unknown-property"],
  [{ op: "add", path: "nodes" }, "unknown-type"],
  [{ op: "move", path: "nodes[0]", to: 99 }, "invalid-value"],
])("a refused edit changes nothing, nor does its group: %j", (edit, code) => {
  const { document, sheet } = openOrder();
  const result = sheet.apply([{ op: "set", path: "name", text: "other" }, edit]);
  expect(result).toMatchObject({ ok: false, problems: [{ code, path: edit.path }] });
  expect([document.toString(), sheet.dirty]).toEqual([ORDER, false]);
});

test("a polymorphic collection offers its types, and removing a target reports what pointed to it", () => {
  const { document, sheet } = openOrder();
  expect(rowAt(sheet, "nodes").addable).toContainEqual({ label: "Wait state", value: "state" });
  expect(sheet.apply({ op: "add", path: "nodes", type: "state" }).path).toBe("nodes[7]");
  expect(document.toString()).toMatch(/"Rejected"\/>\n {2}<state name="state1_\w{6}"\/>/);
  expect(sheet.apply({ op: "remove", path: "swimlanes[0]" }).problems.map(({ path }) => path)).toEqual([
    "nodes[3].tasks[0].swimlane",
  ]);
  sheet.select("nodes[3].tasks[0]");
  expect(codesOf(rowAt(sheet, "nodes[3].tasks[0].swimlane").problems)).toEqual(["dangling-reference"]);
});

test("free-form content is edited as XML", () => {
  const text = '<process-definition><action class="C"><urls> <url a="1"/> </urls></action></process-definition>';
  const document = jpdl3.open(text);
  new PropertySheet(document).apply({ op: "set", path: "actions[0].config[0]", text: '<urls> <url a="2"/> </urls>' });
  expect(document.toString()).toBe(text.replace("1", "2"));
});

test("several objects are edited through their common properties", () => {
  const { document, sheet } = openOrder();
  sheet.select("nodes[3]", "nodes[5]");
  expect(rowsOf(sheet).map(({ label, mixed }) => [label, mixed])).toEqual([
    ["Name", true],
    ["Description", false],
  ]);
  sheet.apply({ op: "set", path: rowsOf(sheet)[1].paths, text: "both" });
  expect(document.toString().split("<description>both</description>")).toHaveLength(3);
  sheet.undo();
  expect(document.toString()).toBe(ORDER);
});

test("events, snapshots and the dirty flag; the selection follows its object", () => {
  const { sheet } = openOrder();
  const { subscribe, getSnapshot } = sheet;
  sheet.select("nodes[0]");
  const seen = [];
  const stop = subscribe(() => seen.push(`${getSnapshot().dirty} ${getSnapshot().selection}`));
  expect(getSnapshot()).toBe(getSnapshot());
  sheet.apply({ op: "move", path: "nodes[0]", to: 2 });
  sheet.markSaved();
  sheet.undo();
  sheet.redo();
  stop();
  sheet.undo();
  expect(seen).toEqual(["true nodes[2]", "false nodes[2]", "true nodes[0]", "false nodes[2]"]);
});

test("undoing any run of edits restores the file to the byte, and redoing restores the edits", { tags: "slow" }, () => {
  const picks = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.constantFrom("", "x", "true", "5", "<&>")), { maxLength: 8 });
  const property = fc.property(picks, (steps) => {
    const { document, sheet } = openOrder({ depth: 5 });
    for (const [where, how, text] of steps) {
      const rows = rowsOf(sheet);
      const { path, addable, choices, position } = rows[where % rows.length];
      const edits = [
        { op: "set", path, text: choices?.[how % choices.length]?.value ?? text },
        { op: "add", path, type: addable?.[how % addable.length]?.value },
        { op: "move", path, to: how % (position?.count ?? 1) },
        { op: "remove", path },
      ];
      [...edits.slice(how % 4), ...edits].some((edit) => sheet.apply(edit).ok);
    }
    const after = document.toString();
    while (sheet.undo());
    expect(document.toString()).toBe(ORDER);
    while (sheet.redo());
    expect(document.toString()).toBe(after);
  });
  fc.assert(property, { numRuns: 60 });
});

describe("classes with no mapping", () => {
  class Range {
    from = 1;
    to = 2;
    parts = [];
  }
  class Open extends Range {}
  const PROP = `<object-descriptor validator="ordered">
    <property name="From" editor="IntegerEditor" validator="odd"/><property name="To" editor="integer"/>
    <property name="Id" read-only="true"/><property name="Colour" editor="Hex"/><property name="Note" editor="NoSuchEditor"/>
    <property name="Next" complex-property-type="d.Range" expanded="true"/>
    <property name="Parts"><collection type-class="d.Range" add-enabled="true"/></property></object-descriptor>`;
  const types = new TypeRegistry().register("d.Range", Range).register("d.Open", Open);
  const sheetOf = (range) =>
    new PropertySheet(range, {
      descriptors: new DescriptorManager({ resources: inMemory({ "d/RangeProp.xml": PROP }), types }),
      validators: {
        odd: (value) => value % 2 === 0 && "It must be odd.",
        ordered: ({ from, to }) => from > to && "From is after to.",
      },
      editors: { Hex: { parse: (text) => Number.parseInt(text, 16), format: (value) => value.toString(16) } },
    });

  test("validators, flags and editors", () => {
    const range = new Range();
    const sheet = sheetOf(range);
    const outcome = (edit) => sheet.apply(edit).problems[0]?.message;
    const set = (path, text) => ({ op: "set", path, text });
    expect([outcome(set("from", "2")), outcome(set("from", "3")), outcome(set("id", "x"))]).toEqual([
      "It must be odd.",
      "From is after to.",
      "Id is read-only.",
    ]);
    expect(
      outcome([set("from", "3"), set("to", "4"), set("colour", "ff"), { op: "add", path: "parts", type: "d.Open" }]),
    ).toBeUndefined();
    expect(outcome({ op: "remove", path: "parts[0]" })).toBe("Parts does not allow removing.");
    expect({ ...range }).toStrictEqual({ from: 3, to: 4, colour: 255, parts: [new Open()] });
    expect([rowAt(sheet, "colour"), rowAt(sheet, "note")]).toMatchObject([
      { editor: "Hex", text: "ff" },
      { editor: "string" },
    ]);
  });

  test("a complex property that refers to its own object", () => {
    const range = new Range();
    range.next = range;
    const sheet = sheetOf(range);
    expect(rowAt(sheet, "next")).toMatchObject({ expandable: true, expanded: false });
    sheet.expand("next");
    expect(sheet.apply({ op: "set", path: rowAt(sheet, "next.to").path, value: 9 }).ok && range.to).toBe(9);
  });
});
