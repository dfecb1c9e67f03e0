import { mergeXml } from "propbind/merge";
import { bpmn } from "propbind/process";
import { describe, expect, test } from "vitest";
import { errorOf } from "../support/errors.js";

/** The merged text, which must have no conflict whichever side is ours. */
function clean(base, ours, theirs) {
  expect(mergeXml(base, theirs, ours).conflicts).toEqual([]);
  const { text, conflicts } = mergeXml(base, ours, theirs);
  expect(conflicts).toEqual([]);
  return text;
}

const list = (...items) => `<r>\n${items.map((item) => `  ${item}\n`).join("")}</r>\n`;
const dict = (pairs) => list(...Object.entries(pairs).flatMap(([key, value]) => [`<key>${key}</key>`, value]));
const [A, B, C, X, Y] = ["a", "b", "c", "x", "y"].map((id) => `<i id="${id}"/>`);

describe("changes that go together", () => {
  test.each([
    [
      "attributes of one tag",
      '<r a="1" b="1" c="1"/>',
      "<r a='2' b='1' c='1'/>",
      '<r a="1" b="2" d="&#65;"/>',
      "<r a='2' b='2' d='&#65;'/>",
    ],
    ["insertions at one place", list(A), list(A, X), list(A, Y), list(A, X, Y)],
    ["one insertion by both", list(A), list(A, X, Y), list(A, Y, B), list(A, X, Y, B)],
    ["one new key, at different places", list(A, B), list(X, A, B), list(A, B, X), list(X, A, B)],
    ["removals side by side", list(A, B, C), list(B, C), list(A, C), list(C)],
    ["a new order and an edit", list(A, B), list(B, A), list('<i id="a" n="1"/>', B), list(B, '<i id="a" n="1"/>')],
    [
      "a new tag and an edit",
      list(A, B),
      list('<j id="a"/>', B),
      list('<i id="a">t</i>', B),
      list('<j id="a">t</j>', B),
    ],
    [
      "a new key and an edit",
      list('<i id="a" n="1"/>'),
      list('<i id="b" n="1"/>'),
      list('<i id="a" n="2"/>'),
      list('<i id="b" n="2"/>'),
    ],
    [
      "a move into a new element and an edit",
      list(A, B),
      list(`<g>\n    ${A}\n  </g>`, B),
      list('<i id="a" n="1"/>', B),
      list('<g>\n    <i id="a" n="1"/>\n  </g>', B),
    ],
    [
      "an element that is unwrapped and edited",
      list(`<g>\n    ${A}\n  </g>`),
      list('<g>\n    <i id="a" n="1"/>\n  </g>'),
      list(A),
      list('<i id="a" n="1"/>'),
    ],
    [
      "a comment and the element that it is about",
      list("<!-- old -->", A),
      list("<!-- new -->", A),
      list("<!-- old -->", '<i id="a" n="1"/>'),
      list("<!-- new -->", '<i id="a" n="1"/>'),
    ],
    ["a first child and an attribute", "<r/>", '<r a="1"/>', list(A).trim(), '<r a="1">\n  <i id="a"/>\n</r>'],
    [
      "texts of one paragraph",
      "<p>a <b>b</b> c</p>",
      "<p>A <b>b</b> c</p>",
      "<p>a <b>B</b> C</p>",
      "<p>A <b>B</b> C</p>",
    ],
    [
      "the space between words",
      "<p><b>a</b> <b>b</b></p>",
      '<p n="1"><b>a</b> <b>b</b></p>',
      "<p><b>a</b><b>b</b></p>",
      '<p n="1"><b>a</b><b>b</b></p>',
    ],
    [
      "lines of one script",
      "<s><![CDATA[1\n2\n3\n4]]></s>",
      '<s n="1"><![CDATA[1\n<2\n3\n4]]></s>',
      '<s m="1"><![CDATA[1\n2\n3\n<4]]></s>',
      '<s n="1" m="1"><![CDATA[1\n<2\n3\n<4]]></s>',
    ],
    [
      "values of a plist, which go by their keys",
      dict({ a: "<s>1</s>", b: "<s>2</s>" }),
      dict({ a: "<s>1</s>", b: '<s n="1">2</s>' }),
      dict({ a: "<s>2</s>", b: "<s>3</s>" }),
      dict({ a: "<s>2</s>", b: '<s n="1">3</s>' }),
    ],
    [
      "a new pair of a plist beside equal values",
      dict({ a: "<true/>", b: "<true/>" }),
      dict({ a: "<false/>", b: "<true/>" }),
      dict({ a: "<true/>", c: "<true/>", b: "<true/>" }),
      dict({ a: "<false/>", c: "<true/>", b: "<true/>" }),
    ],
    [
      "a key that only the data shows",
      list('<i sku="a" n="1" m="1"/>', '<i sku="b" n="2" m="2"/>'),
      list('<i sku="b" n="4" m="4"/>', '<i sku="a" n="3" m="3"/>'),
      list('<i sku="a" n="1" m="1" x="y"/>', '<i sku="b" n="2" m="2"/>'),
      list('<i sku="b" n="4" m="4"/>', '<i sku="a" n="3" m="3" x="y"/>'),
    ],
    [
      "entities, which stay references",
      '<!DOCTYPE r [<!ENTITY e "<i/>">]><r a="1">&e;&book;</r>',
      '<!DOCTYPE r [<!ENTITY e "<i/>">]><r a="2">&e;&book;</r>',
      '<!DOCTYPE r [<!ENTITY e "<j/>">]><r a="1">&e; &book;</r>',
      '<!DOCTYPE r [<!ENTITY e "<j/>">]><r a="2">&e; &book;</r>',
    ],
  ])("%s", (_, base, ours, theirs, merged) => expect(clean(base, ours, theirs)).toBe(merged));
});

describe("formatting", () => {
  test("what they add gets our indentation and our line ends", () => {
    const theirs = list(A, "<g a='1'>\n    <i/>\n  </g>");
    expect(clean(list(A), `<r>\r\n\t${A}\r\n</r>\r\n`, theirs)).toBe(
      `<r>\r\n\t${A}\r\n\t<g a='1'>\r\n\t\t<i/>\r\n\t</g>\r\n</r>\r\n`,
    );
  });

  test("their reformatting survives where a merge of lines is clean", () => {
    expect(clean(list(A, B, C), list(A, B, X), list("<i id='a' />", B, C))).toBe(list("<i id='a' />", B, X));
  });

  test("our declaration and byte-order mark stay", () => {
    const [ours, theirs] = [
      '\uFEFF<?xml version="1.0"?>\n<r a="1"/>',
      '<?xml version="1.0" encoding="ISO-8859-1"?>\n<r b="\xe4"/>',
    ];
    expect(clean('<?xml version="1.0"?>\n<r/>', ours, Buffer.from(theirs, "latin1"))).toBe(
      '\uFEFF<?xml version="1.0"?>\n<r a="1" b="ä"/>',
    );
  });
});

describe("namespaces", () => {
  test.each([
    [
      "a prefix that only they declare",
      "<r><a/></r>",
      '<r n="1"><a/></r>',
      '<r xmlns:v="urn:v"><a v:x="1"/></r>',
      '<r n="1" xmlns:v="urn:v"><a v:x="1"/></r>',
    ],
    [
      "one prefix for two namespaces",
      "<r><a/></r>",
      '<r xmlns:v="urn:ours"><a v:x="1"/></r>',
      '<r xmlns:v="urn:theirs"><a v:x="2"/></r>',
      '<r xmlns:v="urn:ours"><a v:x="1" xmlns:v2="urn:theirs" v2:x="2"/></r>',
    ],
    [
      "a prefix that we have renamed",
      '<p:r xmlns:p="urn:p"/>',
      '<r xmlns="urn:p"/>',
      '<p:r xmlns:p="urn:p"><p:a/></p:r>',
      '<r xmlns="urn:p"><a/></r>',
    ],
    [
      "a prefix in a value, which we have dropped",
      '<r xmlns:t="urn:t"><a/></r>',
      "<r><a/></r>",
      '<r xmlns:t="urn:t"><a type="t:b"/></r>',
      '<r><a xmlns:t="urn:t" type="t:b"/></r>',
    ],
    [
      "a new version of the namespace",
      '<r xmlns="urn:1"><a/></r>',
      '<r xmlns="urn:1"><a/><b/></r>',
      '<r xmlns="urn:2"><a/></r>',
      '<r xmlns="urn:2"><a/><b/></r>',
    ],
  ])("%s", (_, base, ours, theirs, merged) => expect(clean(base, ours, theirs)).toBe(merged));
});

describe("conflicts", () => {
  const points = (...all) => list(...all.map(([x, y]) => `<p x="${x}" y="${y}"/>`));
  const lines = (...all) =>
    list(...all.map(([id, item, n]) => `<line><ID>${id}</ID><item>${item}</item><n>${n}</n></line>`));
  const groups = (g, h) => list(`<g id="g">${g}</g>`, `<g id="h">${h}</g>`, '<g id="k"/>');

  test.each([
    ["one value", '<r a="1"/>', '<r a="2"/>', '<r a="3"/>'],
    ["a value that is removed and changed", '<r a="1"/>', "<r/>", '<r a="3"/>'],
    ["a removal and an edit", list(A, B), list(B), list('<i id="a" n="1"/>', B)],
    ["one new key", list(A), list(A, '<i id="x" n="1"/>'), list('<i id="x" n="2"/>', A)],
    ["one new id under two parents", groups("", ""), groups(X, ""), groups("", X)],
    [
      "a key that one gives to an old element",
      list('<i name="a" n="1"/>'),
      list('<i name="b" n="1"/>'),
      list('<i name="a" n="1"/>', '<i name="b"/>'),
    ],
    ["what can stand only once", list(A), list(A, "<title>a</title>"), list("<title>b</title>", A)],
    [
      "one new key of a plist",
      dict({ a: "<true/>" }),
      dict({ a: "<true/>", b: "<true/>" }),
      dict({ a: "<true/>", b: "<false/>" }),
    ],
    [
      "moves to different parents",
      list(A, '<g id="g"/>', '<g id="h"/>'),
      list(`<g id="g">${A}</g>`, '<g id="h"/>'),
      list('<g id="g"/>', `<g id="h">${A}</g>`),
    ],
    ["moves into each other", list(A, B), list(`<i id="a">${B}</i>`), list(`<i id="b">${A}</i>`)],
    ["a move into what is removed", list(A, B), list(`<i id="a">${B}</i>`), list(B)],
    ["two new orders", list(A, B, C), list(B, A, C), list(A, C, B)],
    [
      "an edit of what has been replaced",
      list('<i id="a" n="1"/>'),
      list('<i id="b" n="2"/>'),
      list('<i id="a" n="1" m="1"/>'),
    ],
    ["a point of a line that is drawn anew", points([1, 1], [5, 1]), points([5, 7], [9, 9]), points([1, 1], [6, 1])],
    [
      "a point that is removed, and may have moved",
      points([1, 1], [2, 2]),
      points([3, 3], [4, 4], [5, 5]),
      points([1, 1]),
    ],
    ["one of two equal siblings", list("<i/>", "<i/>"), list("<i/>"), list('<i n="1"/>', "<i/>")],
    [
      "lines that are numbered anew",
      lines([1, "pen", 1], [2, "ink", 1], [3, "pad", 1]),
      lines([1, "ink", 1], [2, "pad", 1]),
      lines([1, "pen", 1], [2, "ink", 7], [3, "pad", 1]),
    ],
    ["one sentence", "<p>a b c</p>", "<p>a <b>b</b> c</p>", "<p>a b d</p>"],
    ["a text and a child in an empty element", "<p/>", "<p>a</p>", "<p><b/></p>"],
    ["one comment", "<r><!-- a --></r>", "<r><!-- b --></r>", "<r><!-- c --></r>"],
    [
      "an entity that is removed and used",
      '<!DOCTYPE r [<!ENTITY e "1">]>\n<r/>',
      "<!DOCTYPE r []>\n<r/>",
      '<!DOCTYPE r [<!ENTITY e "1">]>\n<r>&e;</r>',
    ],
  ])("%s", (_, base, one, other) => {
    for (const [ours, theirs] of [
      [one, other],
      [other, one],
    ]) {
      const { text, conflicts } = mergeXml(base, ours, theirs);
      expect(conflicts).not.toEqual([]);
      expect(text).toMatch(/^<<<<<<< ours$.*^=======$.*^>>>>>>> theirs$/ms);
    }
  });

  const [base, ours, theirs] = [
    list('<i id="a" n="1"/>', '<i id="b" n="1"/>'),
    list('<i id="a" n="2"/>', '<i id="b" n="1" m="1"/>'),
    list('<i id="a" n="3"/>', '<i id="b" n="4"/>'),
  ];

  test("all else is merged, and only the lines that conflict are marked", () => {
    expect(mergeXml(base, ours, theirs)).toEqual({
      text: '<r>\n<<<<<<< ours\n  <i id="a" n="2"/>\n=======\n  <i id="a" n="3"/>\n>>>>>>> theirs\n  <i id="b" n="4" m="1"/>\n</r>\n',
      conflicts: [
        {
          path: '/r/i[@id="a"]/@n',
          message: 'We have set it to "2", and they have set it to "3".',
          ours: "2",
          theirs: "3",
        },
      ],
    });
  });

  test("prefer resolves them", () => {
    const merged = list('<i id="a" n="3"/>', '<i id="b" n="4" m="1"/>');
    for (const prefer of ["theirs", ({ theirs }) => (theirs === "3" ? "theirs" : "ours")])
      expect(mergeXml(base, ours, theirs, { prefer })).toMatchObject({ text: merged, conflicts: [{}] });
    expect(errorOf(() => mergeXml(base, ours, theirs, { prefer: "mine" })).code).toBe("invalid-argument");
  });

  test("a problem that neither side had is one", () => {
    const process = (...nodes) =>
      `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" targetNamespace="u"><process id="p">${nodes.join("")}</process></definitions>`;
    const [a, b, odd] = ['<task id="a"/>', '<task id="b"/>', "<odd/>"];
    const versions = [
      process(odd, a, b),
      process(odd, b),
      process(odd, a, b, '<sequenceFlow id="f" sourceRef="b" targetRef="a"/>'),
    ];
    const { conflicts } = mergeXml(...versions, { check: (text) => bpmn.open(text).problems });
    expect(conflicts).toEqual([
      { path: "rootElements[0].flowElements[1].targetRef", message: expect.stringContaining('the key "a"') },
    ]);
  });
});

test("malformed input is refused, with the name of its version", () => {
  expect(errorOf(() => mergeXml("<r/>", "<r/>", "<r>\n<a></r>"))).toMatchObject({
    code: "malformed-xml",
    file: "theirs",
    line: 2,
  });
});

test("deep and wide documents merge", { tags: "slow" }, () => {
  const deep = (attributes) => `${"<a>".repeat(9000)}<b ${attributes}/>${"</a>".repeat(9000)}`;
  expect(mergeXml(deep(""), deep('x="1"'), deep('y="1"'), { maxDepth: 10_000 }).text).toBe(deep('x="1" y="1"'));
  const wide = (attributes) =>
    `<r>${Array.from({ length: 20_000 }, (_, i) => `<i id="k${i}"${attributes}/>`).join("")}</r>`;
  expect(mergeXml(wide(""), wide(' x="1"'), wide(' y="1"')).text === wide(' x="1" y="1"')).toBe(true);
});
