import fc from "fast-check";
import { DescriptorManager, defineDescriptor, PropertySheet, TypeRegistry, x } from "propbind";
import { describe, expect, test } from "vitest";
import { rowsOf } from "../support/sheet.js";

const Part = x.object(
  { id: x.attribute().key(), next: x.attribute(x.ref(() => Part)), owner: x.lookup("box") },
  { name: "Part" },
);
const Bolt = Part.extend(
  { size: x.attribute(x.int).default(4), label: x.attribute(x.int), washers: x.list("washer") },
  { name: "Bolt" },
);
const Nut = Part.extend({ size: x.attribute(x.int).default(6), label: x.attribute(x.boolean) }, { name: "Nut" });
const Entry = x.object({ key: x.attribute().required(), value: x.text(x.int).required() });
const Box = x.object(
  {
    id: x.attribute().key(),
    sizes: x.attribute(x.tokens(x.int)),
    others: x.anyAttributes(),
    price: x.element(x.object({ unit: x.attribute(), value: x.text(x.decimal) })),
    parts: x.list(x.choice({ bolt: Bolt, nut: Nut })),
    spare: x.element(Bolt),
    nuts: x.list("nut", Nut, { wrapper: "nuts" }),
    tags: x.set("tag"),
    notes: x.list("note"),
    stock: x.map("stock", Entry, { key: "key", value: "value" }),
    shelves: x.map("shelf", x.object({ number: x.attribute(x.int).required(), load: x.attribute() }), {
      key: "number",
    }),
    text: x.element(x.object({ content: x.mixed() })),
    extras: x.list("extra", x.any),
  },
  { name: "Box", register: "box" },
);
const stores = x.mapper("store", x.object({ best: x.attribute(x.ref(Bolt)), boxes: x.list("box", Box) }));

const TEXT = `<store best="b">
  <box id="one" sizes="1  2" colour='red' weight="2">
    <price unit="EUR">1.50</price>
    <!-- The long one. -->
    <bolt id="b" next="n" label="7"><washer>w</washer><odd a="1"/></bolt>
    <nut id="n"  next="far" size="6"/>
    <nuts><nut id="wrapped"/></nuts>
    <tag>a</tag><tag>b</tag>
    <note lang="en">x</note>
    <note>y</note>
    <stock key="k">1</stock><stock key="l">2</stock>
    <shelf number="1" load="low"/>
    <text>Some <b>bold</b> words</text>
    <extra k="v"><!-- c --><in>t</in></extra>
  </box>
  <box id="two"><nut id="far"/></box>
</store>
`;

function edited(edit) {
  const document = stores.open(TEXT);
  const result = new PropertySheet(document).apply(edit);
  return { result, document, root: document.root, text: document.toString() };
}

describe("duplicate", () => {
  test("a copy has new keys, its inner references and lookups follow, and unknown content is kept", () => {
    const { root, result, text, document } = edited({ op: "duplicate", path: "boxes[0]" });
    const [original, copy, other] = root.boxes;
    expect(result.path).toBe("boxes[1]");
    expect([copy, ...copy.parts, ...copy.nuts].map(({ id }) => id.replace(/_\w{6}$/, ""))).toEqual([
      "one1",
      "b1",
      "n1",
      "wrapped1",
    ]);
    expect([
      copy.parts[0].next === copy.parts[1],
      copy.parts[1].next === other.parts[0],
      copy.parts[0].owner === copy,
      root.best === original.parts[0],
    ]).toEqual([true, true, true, true]);
    for (const key of ["tags", "stock", "others", "extras", "sizes"])
      expect([copy[key], copy[key] === original[key]]).toEqual([original[key], false]);
    expect(["<odd a=", '<note lang="en">'].map((part) => text.split(part).length - 1)).toEqual([2, 2]);
    expect(document.check().filter(({ severity }) => severity === "error")).toEqual([]);
  });

  test("a key that is a number, or has a form, stays one", () => {
    const Row = x.object({ n: x.attribute(x.int).key() });
    const Code = x.object({ c: x.attribute(x.restrict(x.string, { pattern: /^[A-Z]\d$/ })).key() });
    const document = x
      .mapper("t", x.object({ rows: x.list("r", Row), codes: x.list("c", Code) }))
      .open('<t><r n="1"/><c c="A1"/></t>');
    new PropertySheet(document).apply(["rows[0]", "codes[0]"].map((path) => ({ op: "duplicate", path })));
    expect(document.toString()).toBe('<t><r n="1"/><r n="2"/><c c="A1"/><c c="A2"/></t>');
  });
});

describe("move", () => {
  test("an object keeps its text and what refers to it, and looks up its new owner", () => {
    const { root, text, result } = edited({ op: "move", path: "boxes[0].parts[0]", into: "boxes[1].parts", to: 0 });
    expect([result.path, root.best === root.boxes[1].parts[0], root.best.owner === root.boxes[1]]).toEqual([
      "boxes[1].parts[0]",
      true,
      true,
    ]);
    expect(text).toMatch(/<box id="two">.*<bolt id="b" next="n" label="7"><washer>w<\/washer><odd a="1"\/><\/bolt>/s);
  });

  test.each([
    ["boxes[0].parts[0]", "boxes[1].spare", '<spare id="b"'],
    ["boxes[0].nuts[0]", "boxes[1].parts", '<nut id="far"/><nut id="wrapped"/>'],
    ["boxes[0].tags[0]", "boxes[1].notes", "<note>a</note></box>"],
    ["boxes[0].stock.k", "boxes[1].stock", '<stock key="k">1</stock></box>'],
  ])("%s moves into %s", (path, into, expected) => expect(edited({ op: "move", path, into }).text).toContain(expected));

  test.each([
    ["boxes[0].parts[0]", "boxes[1].nuts", "unknown-type"],
    ["boxes[0]", "boxes[0].parts", "cycle"],
    ["boxes[0].parts[0]", "boxes[0].price", "read-only"],
  ])("%s does not move into %s", (path, into, code) =>
    expect(edited({ op: "move", path, into })).toMatchObject({ text: TEXT, result: { problems: [{ code }] } }),
  );

  test("the places that take an object are listed", () => {
    expect(new PropertySheet(stores.open(TEXT)).destinationsOf("boxes[0].parts[1]")).toEqual([
      { label: "Box: one, Nuts", value: "boxes[0].nuts" },
      { label: "Box: two, Parts", value: "boxes[1].parts" },
      { label: "Box: two, Nuts", value: "boxes[1].nuts" },
    ]);
  });
});

describe("changeType", () => {
  test("it keeps what both types have, and tells of the rest", () => {
    const { text, root, result } = edited({ op: "changeType", path: "boxes[0].parts[0]", type: "nut" });
    expect(text).toMatch(/<!-- The long one. -->\n {4}<nut id="b" next="n">\s*<odd a="1"\/>\s*<\/nut>/);
    expect([root.boxes[0].parts[0].size, root.best]).toEqual([6, undefined]);
    expect(result.problems.map(({ message }) => message)).toEqual([
      "The new type has no place for: Label, Washers.",
      expect.stringMatching(/^Best of .* no longer points to "Nut: b"/),
    ]);
  });

  class Shape {
    id = "";
    twin;
  }
  class Circle extends Shape {
    radius = 1;
  }
  class Square extends Shape {
    side = 2;
  }

  test("an instance is replaced, in references and in the selection too", () => {
    const ShapeType = x.instance(Shape, { id: x.attribute().key(), twin: x.attribute(x.ref(() => ShapeType)) });
    const circle = x.instance(Circle, { radius: x.attribute(x.int) }, { extends: ShapeType });
    const square = x.instance(Square, { side: x.attribute(x.int) }, { extends: ShapeType });
    const text = '<d><circle id="a" radius="5" twin="a"/><circle id="b" radius="1" twin="a"/></d>';
    const document = x.mapper("d", x.object({ shapes: x.list(x.choice({ circle, square })) })).open(text);
    const sheet = new PropertySheet(document);
    sheet.select("shapes[0]");
    expect(
      sheet.apply([
        { op: "changeType", path: "shapes[0]", type: "square" },
        { op: "duplicate", path: "shapes[0]" },
      ]).ok,
    ).toBe(true);
    const [first, copy, last] = document.root.shapes;
    expect([
      first instanceof Square,
      first.twin === first,
      last.twin === first,
      copy.twin === copy,
      sheet.getSnapshot().selection,
    ]).toEqual([true, true, true, true, ["shapes[0]"]]);
    sheet.undo();
    expect(document.toString()).toBe(text);
  });

  test("objects with no mapping can be copied, moved and retyped too", () => {
    const text = { displayName: "Text", editor: "StringEditor" };
    const collection = { typeClass: "Shape", addEnabled: true, deleteEnabled: true };
    class Drawing {
      front = [Object.assign(new Circle(), { id: "c" })];
      back = [];
    }
    const descriptors = new DescriptorManager({
      types: new TypeRegistry().register("Shape", Shape).register("Circle", Circle).register("Square", Square),
      descriptors: [
        defineDescriptor(Shape, { properties: { id: text } }),
        defineDescriptor(Drawing, { properties: { front: { collection }, back: { collection } } }),
      ],
    });
    const drawing = new Drawing();
    const edits = [
      { op: "duplicate", path: "front[0]" },
      { op: "move", path: "front[1]", into: "back" },
      { op: "changeType", path: "back[0]", type: "Square" },
    ];
    expect(new PropertySheet(drawing, { descriptors }).apply(edits).problems).toEqual([]);
    expect([drawing.front.length, drawing.back]).toStrictEqual([1, [Object.assign(new Square(), { id: "c" })]]);
  });
});

test("a set takes no value twice, and a map's key is of its own type", () => {
  expect(edited({ op: "add", path: "boxes[0].tags", text: "a" }).result.problems[0].code).toBe("duplicate-key");
  expect(edited({ op: "set", path: "boxes[0].tags[0]", text: "b" }).result.problems[0].code).toBe("duplicate-key");
  expect([...edited({ op: "add", path: "boxes[0].shelves", key: "2" }).root.boxes[0].shelves.keys()]).toEqual([1, 2]);
});

/** Every edit that a row offers, with texts that fit some fields and not others. */
function editsAt(sheet, row, pick) {
  const { path, addable = [], choices = [], position } = row;
  const text = pick(["", "3", "true", "b", "a b", ...choices.map(({ value }) => value)]);
  const edits = [
    { op: "set", path, text },
    { op: "remove", path },
    { op: "duplicate", path, key: pick(["k", "5"]) },
  ];
  if (addable.length > 0)
    edits.push(...Array(3).fill({ op: "add", path, type: pick(addable).value, key: pick(["k", "m", "4"]), text }));
  if (position) edits.push({ op: "move", path, to: pick([...Array(position.count).keys()]) });
  if (row.editor === "object")
    edits.push(
      { op: "changeType", path, type: pick(["bolt", "nut"]) },
      { op: "move", path, into: pick(sheet.destinationsOf(path))?.value ?? "boxes" },
    );
  return edits;
}

test.each([false, true])(
  "on every kind of field, any run of edits, all undone, gives the original bytes (compact: %s)",
  { tags: "slow" },
  (compact) => {
    const made = new Set();
    const property = fc.property(fc.array(fc.nat(), { minLength: 97, maxLength: 97 }), (numbers) => {
      let next = 0;
      const pick = (list) => list[numbers[next++ % numbers.length] % list.length];
      const document = stores.open(TEXT);
      const sheet = new PropertySheet(document, { depth: 8, compact });
      const texts = [TEXT];
      for (let step = 0; step < 12; step++) {
        const edit = pick(editsAt(sheet, pick(rowsOf(sheet)), pick));
        const { length } = sheet.steps;
        const { problems } = sheet.apply(edit);
        expect(problems.filter(({ message }) => /Cannot read|is not a function|undefined/.test(message))).toEqual([]);
        if (sheet.steps.length > length) made.add(edit.op) && texts.push(document.toString());
        expect(document.toString()).toBe(texts.at(-1));
      }
      for (const text of texts.slice(0, -1).reverse())
        expect([sheet.undo(), document.toString()]).toEqual([true, text]);
      for (const text of texts.slice(1)) expect([sheet.redo(), document.toString()]).toEqual([true, text]);
    });
    fc.assert(property, {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.RUNS ?? 120),
      unbiased: true,
      endOnFailure: true,
    });
    expect([...made].sort()).toEqual(["add", "changeType", "duplicate", "move", "remove", "set"]);
  },
);

test.each(["set", "add", "remove", "duplicate"])(
  "a group of edits reads each object a few times, however long it is: %s",
  (op) => {
    const readsFor = (count) => {
      const document = stores.open(
        `<store><box>${Array.from({ length: 201 }, (_, i) => `<nut id="n${i}" next="n${i}"/>`).join("")}</box><box/></store>`,
      );
      let reads = 0;
      const { parts } = document.root.boxes[1];
      Object.defineProperty(document.root.boxes[1], "parts", { enumerable: true, get: () => ++reads && parts });
      const editOf = (i) =>
        ({
          set: { op, path: `boxes[0].parts[${i}].id`, text: `m${i}` },
          add: { op, path: "boxes[0].parts", type: "nut" },
        })[op] ?? { op, path: "boxes[0].parts[0]" };
      expect(new PropertySheet(document).apply(Array.from({ length: count }, (_, i) => editOf(i))).ok).toBe(true);
      return reads;
    };
    expect(readsFor(200)).toBe(readsFor(2));
  },
);
