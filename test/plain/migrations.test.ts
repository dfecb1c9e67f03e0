import { readFileSync } from "node:fs";
import fc from "fast-check";
import { PropertySheet, readRecords, x } from "propbind";
import { Message, readMessage, writeMessage } from "propbind/message";
import { migrating, openXml } from "propbind/plain";
import { expect, test } from "vitest";
import { LineIndex } from "../../src/errors/line-index.js";
import { Precheck } from "../../src/plain/migrations/precheck.js";
import { propbind, scratch } from "../support/cli.js";
import { errorOf, rejectionOf } from "../support/errors.js";

const Book = x.object({ title: x.attribute(), pages: x.attribute(x.int) });
const current = x.mapper("shelf", x.object({ format: x.attribute(x.int), books: x.list("book", Book) }));
const STEPS = [
  { when: "/list", migrate: (file) => file.rename(".", "shelf") },
  {
    name: "titles",
    when: "/shelf[not(@format)]",
    migrate(file) {
      file.remove("legacy", { optional: true });
      file.rename("book/@n", "title", { all: true, optional: true });
      file.set("@format", "2");
    },
  },
];
const shelves = migrating(current, STEPS);
const OLD =
  "<list>\r\n  <legacy>\r\n  </legacy>\r\n  <!-- lent -->\r\n  <book n='Märchen'\r\n    pages='9'/>\r\n</list>";
const NEW = "<shelf format=\"2\">\r\n  <!-- lent -->\r\n  <book title='Märchen'\r\n    pages='9'/>\r\n</shelf>";

test("the steps run in order, and a save changes only what they and the user have changed", () => {
  const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");
  const document = shelves.open(utf16(OLD), { file: "a.xml" });
  expect(document.problems.map(({ code, severity, message, file }) => [code, severity, message, file])).toEqual([
    ["migrated", "warning", "The migration 1 (/list) has upgraded the file.", "a.xml"],
    ["migrated", "warning", 'The migration "titles" has upgraded the file.', "a.xml"],
  ]);
  expect(new PropertySheet(document).apply({ op: "set", path: "books[0].pages", text: "10" }).ok).toBe(true);
  expect(Buffer.from(document.toBytes())).toEqual(utf16(NEW.replace("9", "10")));
  expect([shelves.read(OLD), shelves.open(NEW).problems]).toEqual([current.read(NEW), []]);
  expect(errorOf(() => current.read(OLD)).code).toBe("wrong-root");
});

test("a problem and an object have their places in the user's own file", () => {
  const faulty = OLD.replace("9", "nine");
  expect(errorOf(() => shelves.read(faulty))).toMatchObject({ code: "invalid-value", line: 6, column: 5 });
  const document = shelves.open(faulty);
  expect([document.locate(document.root.books[0]), document.check()[0].line]).toEqual([{ line: 5, column: 3 }, 5]);
  const adding = migrating(current, [{ when: "book[not(odd)]", migrate: (file) => file.add("book", "<odd/>") }]);
  expect(adding.open("<shelf>\n\n<book/></shelf>").problems[1]).toMatchObject({ code: "unknown-element", line: 3 });
});

test.each([
  [
    { when: "/shelf", migrate: (file) => file.remove("none") },
    "The migration 1 (/shelf) failed: Nothing matches none.",
  ],
  [{ when: "/shelf[", migrate() {}, name: "odd" }, 'The migration "odd" failed: The path /shelf[ is not valid XPath'],
  [{ when: "/shelf", async migrate() {} }, "returned a promise"],
])("a step that fails is named", (step, reason) => {
  const error = errorOf(() => migrating(current, [step]).open(NEW, { file: "a.xml" }));
  expect(error).toMatchObject({ code: "user-code-failed", file: "a.xml", reason: expect.stringContaining(reason) });
});

test("it works when extended, in a set and through a message, and a stream is refused", async () => {
  expect(shelves.extend({}).read(OLD).format).toBe(2);
  expect(shelves.openAll({ old: OLD, new: NEW }).changed()).toEqual(["old"]);
  const before = x.mapper("list", x.object({ books: x.list("book", x.object({ n: x.attribute() })) }));
  const message = new Message();
  message.body.add("document", before.open(OLD)).add("model", before.read(OLD));
  const stored = writeMessage(message);
  const { body } = readMessage(stored, { mappers: [shelves] });
  expect([body.get("document").toString(), body.get("model").books[0].title]).toEqual([NEW, "Märchen"]);
  expect((await rejectionOf(readRecords(shelves, [NEW], "books").next())).code).toBe("unsupported");
});

test("the command takes it as a mapping, says what it has migrated, and writes nothing if a step fails", async () => {
  const module = (edit) => `import { x } from "propbind"; import { migrating } from "propbind/plain";
    export default migrating(x.mapper("a", x.object({ n: x.attribute(), v: x.attribute() })), [{ when: "@old", migrate: (file) => ${edit} }]);`;
  const path = scratch({
    "good.mjs": module('file.rename("@old", "v")'),
    "bad.mjs": module('file.remove("none")'),
    "a.xml": '<a old="1"/>',
  });
  const set = async (mapping) => [
    (await propbind(["set", path("a.xml"), "n", "2", "-m", path(mapping)])).stderr,
    readFileSync(path("a.xml"), "utf8"),
  ];
  expect(await set("bad.mjs")).toEqual([expect.stringContaining("[user-code-failed]"), '<a old="1"/>']);
  expect(await set("good.mjs")).toEqual([expect.stringContaining("[migrated]"), '<a v="1" n="2"/>']);
});

const mayApply = (precheck, text) => precheck.mayApply({ text, lines: new LineIndex(text) }, {});

test.each([
  "/shelf[@format = 1]",
  "/shelf[not(@format)]",
  "@old",
  "/list",
  "//book[@n]",
  "book[@pages > 100]",
  '/shelf[version = "1"]',
])("%s is seen not to apply without a tree", (when) => expect(mayApply(new Precheck(when), NEW)).toBe(false));

test("that shortcut never misses a step that applies", () => {
  const one = (...values) => fc.constantFrom(...values);
  const own = one("", ' v="1"', " v = '2'", ' v="&#49;"', ' v=" 1"', '\np:v="1"', ' w="v"');
  const content = one(
    "",
    "<v>1</v>",
    "<v><![CDATA[1]]></v>",
    "<v/>",
    "<v>1<!-- c -->0</v>",
    '<p:v a=">">2</p:v>',
    '<a v="1"><v>\n1</v></a>',
  );
  const paths = [
    "/r[@v = 1]",
    '/r[@v = "1"]',
    "/r[not(@v)]",
    "@v",
    "/r/@p:v",
    "/r[v = 1]",
    'v[. = "10"]',
    '//*[v = ""]',
    "//@v[. > 1]",
    "//a[@v != 2]/v",
    "/r[p:v or @w]",
    "count(v)",
    "/r/v",
    ".[@v]",
    "/*[@v]/a",
  ];
  const prechecks = paths.map((when) => new Precheck(when));
  fc.assert(
    fc.property(own, content, (attributes, children) => {
      const text = `<r xmlns:p="urn:p"${attributes}>${children}</r>`;
      for (const [index, when] of paths.entries())
        if (!mayApply(prechecks[index], text)) expect(openXml(text).holds(when), when).toBe(false);
    }),
  );
});
