import { DescriptorManager, defineDescriptor, PropertySheet, x } from "propbind";
import { expect, test } from "vitest";
import { rowAt } from "../support/sheet.js";

const Amount = x.object({ currencyID: x.attribute(), value: x.text(x.decimal) }, { name: "AmountType" });
const Text = x.object({ lang: x.attribute(), value: x.text() }, { name: "TextType" });
const Line = x.object(
  {
    id: x.element(Text),
    note: x.element(),
    price: x.element(Amount),
    item: x.element(x.object({ name: x.element(Text) })),
  },
  { name: "Line" },
);
const bills = x.mapper(
  "bill",
  x.object({ total: x.element(Amount), tip: x.element(Amount), lines: x.list("line", Line) }),
);
const line = (id, name, price = 1) =>
  `<line><id>${id}</id><note>net</note><price>${price}</price><item><name>${name}</name></item></line>`;
const labelsOf = (sheet, path) => rowAt(sheet, path).children.map(({ label }) => label);

test.each([
  ["words before numbers, however deep", [line(1, "Paper"), line(2, "Pen")], ["Paper", "Pen"]],
  [
    "a second value where the first repeats",
    [line(1, "Paper"), line(2, "Pen"), line(3, "Ink"), line(4, "Pen")],
    ["Paper", "Pen, 2", "Ink", "Pen, 4"],
  ],
  ["numbers where the words are all the same", [line(1, "Pen"), line(2, "Pen"), line(3, "Pen")], ["1", "2", "3"]],
  ["the number of one that has nothing", ["<line/>"], ["1"]],
])("an item's label: %s", (_title, lines, labels) => {
  expect(labelsOf(new PropertySheet(bills.open(`<bill>${lines.join("")}</bill>`)), "lines")).toEqual(labels);
});

test("a descriptor can name the label", () => {
  const descriptors = new DescriptorManager({
    descriptors: [defineDescriptor(Line, { labelProperty: "price", unlisted: "show" })],
  });
  const sheet = new PropertySheet(bills.open(`<bill>${line(1, "Paper", 7)}</bill>`), { descriptors });
  expect(labelsOf(sheet, "lines")).toEqual(["7"]);
});

test("free-form elements are told apart by what differs", () => {
  const dependency = (name) =>
    `<dependency><groupId>org.${name[0]}</groupId><artifactId>${name}</artifactId><scope>test</scope></dependency>`;
  const document = x
    .mapper("*", x.any)
    .open(`<dependencies>${["junit", "asm"].map(dependency).join("")}<build><x>y</x></build></dependencies>`);
  expect(labelsOf(new PropertySheet(document, { compact: true }), "children")).toEqual([
    "dependency: junit",
    "dependency: asm",
    "build",
  ]);
});

test("an element with a value shows it, and is made, edited and removed in its own row", () => {
  const document = bills.open('<bill><total currencyID="EUR">12.50</total></bill>');
  const sheet = new PropertySheet(document);
  expect(rowAt(sheet, "total")).toMatchObject({
    text: "12.50 EUR",
    value: "12.50",
    content: { editor: "number", text: "12.50", path: "total" },
  });
  const set = (path, text) => sheet.apply({ op: "set", path, text }).ok;
  expect([set("total", "lots"), set("total", "13.00 EUR"), set("tip", "1")]).toEqual([false, true, true]);
  expect(document.toString()).toBe('<bill><total currencyID="EUR">13.00</total><tip>1</tip></bill>');
  expect([set("total", ""), document.toString()]).toEqual([true, "<bill><tip>1</tip></bill>"]);
});
