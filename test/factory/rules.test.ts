import { produce } from "immer";
import { PropertySheet, writeRecords, x } from "propbind";
import { expect, onTestFinished, test, vi } from "vitest";
import * as rules from "../../src/factory/plan/rules.js";
import { errorOf, rejectionOf } from "../support/errors.js";

const COMPACT = { indent: "", declaration: false };
/** The type stands below the root, where the fast path can take it. */
const mapperOf = (fields, options) => x.mapper("r", x.object({ e: x.element(x.object(fields, options)) }));

test.each([
  ["a required list that is empty", x.list("v").required(), [], "wrong-count"],
  ["a required list that is left out", x.list("v").required(), undefined, "wrong-count"],
  ["a list that is too long", x.list("v", x.string, { max: 1 }), ["a", "b"], "wrong-count"],
  ["a set that is too small", x.set("v", x.string, { min: 2 }), new Set(["a"]), "wrong-count"],
  ["a required attribute that is null", x.attribute().required(), null, "missing-value"],
  ["a required element that is null", x.element().required(), null, "missing-value"],
])("write and check refuse %s", (_, v, value, code) => {
  const mapper = mapperOf({ v });
  expect(errorOf(() => mapper.write({ e: { v: value } }))).toMatchObject({ code, path: "e.v" });
  const document = mapper.open("<r/>");
  document.root.e = { v: value };
  expect(document.check()).toMatchObject([{ code, path: "e.v" }]);
});

test("the sheet keeps the last item of a required list", () => {
  const sheet = new PropertySheet(mapperOf({ v: x.list("v").required() }).open("<r><e><v/><v/></e></r>"));
  expect([1, 2].map(() => sheet.apply({ op: "remove", path: "e.v[0]" }).ok)).toEqual([true, false]);
});

test("a wrong count that was read is written back", () => {
  const mapper = mapperOf({ v: x.list("v", x.string, { max: 1 }) });
  const xml = "<r><e><v/><v/></e></r>";
  expect(mapper.write(mapper.open(xml).root, COMPACT)).toBe(xml);
});

test("a stream's records are counted at its end", async () => {
  const mapper = x.mapper("r", x.object({ v: x.list("v", x.int, { min: 2, max: 3 }) }));
  const written = async (records) => {
    let text = "";
    for await (const chunk of writeRecords(mapper, {}, "v", records, COMPACT)) text += chunk;
    return text;
  };
  expect(await written([1, 2])).toBe("<r><v>1</v><v>2</v></r>");
  for (const records of [[], [1], [1, 2, 3, 4]]) expect((await rejectionOf(written(records))).code).toBe("wrong-count");
});

test("a required field that is left to its default is written", () => {
  const fields = { a: x.attribute().required().default("1"), v: x.element().required().default("2") };
  expect(mapperOf(fields).write({ e: {} }, COMPACT)).toBe('<r><e a="1"><v>2</v></e></r>');
  expect(x.mapper("e", x.object(fields)).write({}, COMPACT)).toBe('<e a="1"><v>2</v></e>');
});

test.each([x.attribute, x.element])("any number of defaults are written just where the file had them", (field) => {
  const mapper = mapperOf(Object.fromEntries(Array.from({ length: 70 }, (_, i) => [`a${i}`, field(x.int).default(0)])));
  const xml = field === x.element ? "<r><e><a3>0</a3><a69>0</a69></e></r>" : '<r><e a3="0" a69="0"/></r>';
  expect(mapper.write(mapper.read(xml), COMPACT)).toBe(xml);
});

test.each([
  () => x.attribute().nullable(),
  () => x.text().nullable(),
  () => x.list("v").default(["a"]),
  () => x.list("v").key(),
  () => x.element(x.object({})).key(),
  () => x.anyAttributes().required(),
  () => x.lookup("a").default({}),
])("a modifier that would do nothing is refused: %s", (build) => {
  expect(errorOf(build).code).toBe("invalid-mapping");
});

test("a check of your own fails as failed-check, and x.oneOf as wrong-count", () => {
  const mapper = mapperOf(x.attributes("a b"), { checks: [() => "No.", x.oneOf([["a"], ["b"]])] });
  const document = mapper.open('<r><e a="1" b="2"/></r>');
  for (const problems of [document.problems, document.check()])
    expect(problems.map(({ code }) => code)).toEqual(["failed-check", "wrong-count"]);
});

test("a spread is written in the version of the namespace that was read", () => {
  const mapper = x.mapper("r", x.object({ a: x.element() }), { namespace: ["urn:2", "urn:1"] });
  const xml = '<r xmlns="urn:1"><a>1</a></r>';
  const root = mapper.read(xml);
  for (const copy of [{ ...root }, produce({ ...root, a: "0" }, (draft) => void Object.assign(draft, { a: "1" }))])
    expect(mapper.write(copy, COMPACT)).toBe(xml);
});

test("a reference follows the copy of a target that was added after opening", () => {
  const Node = x.object({ id: x.attribute().key(), tags: x.list("tag") });
  const graphs = x.mapper("g", x.object({ nodes: x.list("node", Node), start: x.attribute(x.ref(Node)) }));
  const document = graphs.open("<g></g>");
  const added = Node.create({ id: "a" });
  document.root = { nodes: [{ ...added, id: "b" }], start: added };
  expect([document.toString(), document.check()]).toEqual([expect.stringContaining('start="b"'), []]);
});

test("an extension gives an object its lists and defaults", () => {
  const Task = x.object({});
  const extension = x.extension(Task, { notes: x.list("note"), late: x.attribute(x.boolean).default(false) });
  const task = Task.create();
  extension.of(task).notes.push("a");
  expect([task, extension.of(Object.freeze({})).notes]).toEqual([{ notes: ["a"], late: false }, []]);
});

test("a schema that transforms is written by its format, and refused without one", () => {
  const cents = { "~standard": { version: 1, vendor: "test", validate: (text) => ({ value: Number(text) * 100 }) } };
  const prices = (type) => x.mapper("p", x.object({ price: x.attribute(type) }));
  expect(errorOf(() => prices(cents).write({ price: 1200 })).reason).toContain("option format");
  expect(prices(x.standard(cents, { format: (value) => String(value / 100) })).write({ price: 1200 }, COMPACT)).toBe(
    '<p price="12"/>',
  );
  const document = prices(cents).open("<p price='12'/>");
  expect([document.toString(), new PropertySheet(document).getSnapshot().groups[0].rows[0].value]).toEqual([
    "<p price='12'/>",
    1200,
  ]);
});

test.each([
  ["2006-01-02T03:04:05+14:00", "2006-01-01T13:04:05Z"],
  ["2006-01-02T24:00:00Z", "2006-01-03T00:00:00Z"],
  ["-0001-01-02T03:04:05.6789Z", "-000001-01-02T03:04:05.678Z"],
  ["2006-01-02T03:04:05+14:30", undefined],
  ["02006-01-02T03:04:05Z", undefined],
  ["2006-02-29T03:04:05Z", undefined],
])("both codecs of xs:dateTime agree on %s", (text, iso) => {
  if (iso === undefined)
    for (const codec of [x.dateTime(), x.dateTimeText])
      expect(errorOf(() => codec.parse(text)).code).toBe("invalid-value");
  else {
    expect([x.dateTime().parse(text), x.dateTimeText.parse(text)]).toEqual([new Date(iso), text]);
    expect(x.dateTime().parse(x.dateTime().format(new Date(iso)))).toEqual(new Date(iso));
  }
});

// The walk-through in docs/architecture.md counts on this. The fast path does not support mixed content, as it would not a new modifier.
test("reading and check obey a rule that is added to checkFaults, also for a type that has no checks", () => {
  const fault = { code: "invalid-value", message: "A new rule is broken." };
  const spy = vi.spyOn(rules, "checkFaults").mockImplementation((element) => (element === "e" ? [fault] : []));
  onTestFinished(() => spy.mockRestore());
  const mapper = mapperOf({ content: x.mixed() });
  expect(errorOf(() => mapper.read("<r><e/></r>"))).toMatchObject({ code: fault.code, path: "e" });
  expect(mapper.open("<r><e/></r>").check()).toMatchObject([{ ...fault, path: "e" }]);
});
