import fc from "fast-check";
import { x } from "propbind";
import { expect, test } from "vitest";
import { errorOf } from "../support/errors.js";
import { edited } from "../support/xml.js";

const DTD = '<!DOCTYPE r SYSTEM "r.dtd" [<!ENTITY firm "Acme &#38;amp; Co">]>';
const values = x.mapper("r", x.object({ a: x.attribute(), text: x.text() }));
const mixed = x.mapper("r", x.object({ content: x.mixed() }));
const trees = x.mapper("r", x.any);
const renew = (text) => text.replaceAll("old", "new");

test.each([
  "old &copy; old &#x41;&firm; old",
  "<![CDATA[old <]]>&#10; old <!--c--> b <![CDATA[old]]>\r\n",
  "old&nbsp;old&#160;x",
])("each edit of %j keeps the spelling of the rest, wherever the value stands", (raw) => {
  const text = `${DTD}<r>${raw}</r>`;
  expect(edited(values, text, (root) => Object.assign(root, { text: renew(root.text) }))).toBe(renew(text));
  expect(edited(mixed, text, ({ content }) => content.splice(0, 1, renew(content[0])))).toBe(renew(text));
  expect(edited(trees, text, ({ children }) => children.splice(0, 1, renew(children[0])))).toBe(renew(text));
  const attribute = `${DTD}<r a='${raw.replace(/<!\[.*?\]>|<!--c-->/g, "")}'/>`;
  expect(edited(values, attribute, (root) => Object.assign(root, { a: renew(root.a) }))).toBe(renew(attribute));
});

test("whatever a value is edited to, it reads back so, and keeps its comments and elements", () => {
  const pieces = [
    "a",
    " ",
    "]]",
    "]",
    "&gt;",
    "\r\n",
    "\r",
    "&#13;",
    "😀",
    "&firm;",
    "<!--c-->",
    "<![CDATA[]>\n]]>",
    "<u/>",
    "<![CDATA[]]>",
  ];
  const insert = fc.string({ unit: fc.constantFrom(..."a ]>&<\n\r😁".match(/./gsu)), maxLength: 4 });
  const splices = fc.array(fc.tuple(fc.nat(20), fc.nat(4), insert), { minLength: 1, maxLength: 3 });
  const property = fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 8 }), splices, (parts, edits) => {
    const document = values.open(`${DTD}<r>${parts.join("")}</r>`);
    const chars = [...(document.root.text ?? "")];
    for (const [at, count, text] of edits) chars.splice(at % (chars.length + 1), count, ...text);
    fc.pre(chars.join("").trim() !== "");
    document.root.text = chars.join("");
    const saved = document.toString();
    expect(values.open(saved).root.text).toBe(chars.join(""));
    expect(saved.match(/<!--c-->|<u\/>/g) ?? []).toEqual(parts.filter((part) => /^<(!--|u)/.test(part)));
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 2000) });
});

test("an element that is put into a CDATA section parts it", () => {
  const b = { name: "b", attributes: {}, children: [] };
  expect(edited(mixed, "<r><![CDATA[x < y]]></r>", ({ content }) => content.splice(0, 1, "x <", b, " y"))).toBe(
    "<r><![CDATA[x <]]><b/><![CDATA[ y]]></r>",
  );
});

const Group = x.object({
  id: x.attribute(),
  note: x.element(),
  get groups() {
    return x.list("g", Group);
  },
});
const groups = x.mapper("r", Group);
const lines = (...all) => all.join("\n");

test.each([
  [
    "a sort keeps the blank lines",
    lines("<r>", '  <g id="d"/>', '  <g id="c"/>', "", '  <g id="b"/>', '  <g id="a"/>', "</r>"),
    (root) => root.groups.reverse(),
    lines("<r>", '  <g id="a"/>', '  <g id="b"/>', "", '  <g id="c"/>', '  <g id="d"/>', "</r>"),
  ],
  [
    "a removal keeps the blank line that parts two groups",
    lines("<r>", '  <g id="a"/> ', "", '  <g id="b"/>', '  <g id="c"/>', "</r>"),
    (root) => root.groups.splice(1, 1),
    lines("<r>", '  <g id="a"/> ', "", '  <g id="c"/>', "</r>"),
  ],
  [
    "a new element leaves its neighbours' lines as they are",
    lines("<r>", '\t<g id="a"/>  ', "", '  <g id="b"/> ', "</r>"),
    (root) => Object.assign(root, { note: "n", groups: [...root.groups, { id: "c" }] }),
    lines("<r>", "\t<note>n</note>", '\t<g id="a"/>  ', "", '  <g id="b"/> ', "", '  <g id="c"/>', "</r>"),
  ],
  [
    "a subtree is indented for its new depth, but not its text",
    lines("<r>", "  <g/>", "  <!-- b -->", "  <g", '     id="b">', "    <note>", "    x</note>", "  </g>", "</r>"),
    (root) => root.groups[0].groups.push(root.groups.pop()),
    lines(
      "<r>",
      "  <g>",
      "    <!-- b -->",
      "    <g",
      '       id="b">',
      "      <note>",
      "    x</note>",
      "    </g>",
      "  </g>",
      "</r>",
    ),
  ],
  [
    "nothing is indented where white space is preserved",
    lines("<r>", '  <g xml:space="preserve">', "    <g/>", "  </g>", "</r>"),
    (root) => root.groups[0].groups.push({ note: "n" }),
    lines("<r>", '  <g xml:space="preserve">', "    <g/><g><note>n</note></g>", "  </g>", "</r>"),
  ],
  [
    "new lines end as their neighbours do",
    "<r>\n  <g>\r\n    <g/>\r\n  </g>\n</r>",
    (root) => root.groups[0].groups.push({ note: "a\nb" }),
    "<r>\n  <g>\r\n    <g/>\r\n    <g>\r\n      <note>a\r\nb</note>\r\n    </g>\r\n  </g>\n</r>",
  ],
  [
    "a repeated element goes with the value",
    "<r><note>1</note><g/><note>2</note></r>",
    (root) => delete root.note,
    "<r><g/></r>",
  ],
])("%s", (_title, before, edit, after) => expect(edited(groups, before, edit)).toBe(after));

test("what would be malformed is refused with its path", () => {
  const add = (child) => errorOf(() => edited(trees, "<r><a/></r>", (root) => root.children[0].children.push(child)));
  const path = "children[0].children[0]";
  expect(add({ name: "p:b", attributes: {}, children: [] })).toMatchObject({ code: "unwritable", path });
  expect(add({ comment: "--" })).toMatchObject({ code: "unwritable", path });
});
