import fc from "fast-check";
import { x } from "propbind";
import { expect, test } from "vitest";

const Node = x.object({
  id: x.attribute().key(),
  label: x.attribute(),
  size: x.attribute(x.double),
  get link() {
    return x.attribute(x.ref(Node));
  },
  note: x.element().nullable(),
  values: x.list("v", x.int, { wrapper: "values" }),
  tags: x.list("tag"),
  get children() {
    return x.list(x.choice({ a: Node, b: Node }));
  },
  body: x.element(x.object({ content: x.mixed(x.choice({ em: x.string })) })),
});
const mapper = x.mapper("root", Node, { namespace: "urn:n" });

const anyText = fc.string({ unit: fc.constantFrom(..."ab <>&\"'\n\r\t]é😀".match(/./gsu), "]]>"), maxLength: 6 });
const space = fc.constantFrom("", " ", "\n  ", "\r\n\t", "\n\n  <!-- c -->\n  ", " <!--t-->\n", "<?pi?>");
const leaves = ["<n:tag>t</n:tag>", "<tag><![CDATA[<]]></tag>", "<tag/>", "<o:unknown o:k='1'> <x/> </o:unknown>"];
const singles = [
  "<note>n<!--c-->&#110;</note>",
  "<values><v> 01 </v>\n<v>2</v><v>bad</v></values>",
  "<body>x <em>y</em> z<!--m--><em/></body>",
];

const { spec } = fc.letrec((tie) => ({
  spec: fc.record({
    name: fc.constantFrom("a", "b", "n:a"),
    attributes: fc.subarray([" size='1.50'", '\n  label = "l&amp;"', ' o:u="1"', ' link="0"']),
    parts: fc.array(fc.tuple(space, fc.oneof({ maxDepth: 3 }, fc.constantFrom(...leaves), tie("spec"), tie("spec"))), {
      maxLength: 4,
    }),
    singles: fc.shuffledSubarray(singles),
    tail: space,
  }),
}));

/** The text of a document, and of each node by its id. */
function render(top) {
  const texts = [];
  const node = ({ name, attributes, parts, singles: own, tail }, extra = "") => {
    const id = texts.push("") - 1;
    const content = own[0] ? [own[0]] : [];
    content.push(
      ...parts.map(([gap, part]) => gap + (typeof part === "string" ? part : node(part))),
      ...own.slice(1),
      tail,
    );
    const start = `<${name}${extra} id="${id}"${attributes.join("")}`;
    texts[id] = content.join("") === "" ? `${start}/>` : `${start}>${content.join("")}</${name}>`;
    return texts[id];
  };
  return [node({ ...top, name: "root" }, ' xmlns="urn:n" xmlns:n="urn:n" xmlns:o="urn:o"'), texts];
}

const nodesOf = (node) => [node, ...node.children.flatMap(nodesOf)];
const at = (list, pick) => list[pick % list.length];

const EDITS = {
  label: (node, { text }) => Object.assign(node, { label: text }),
  unset: (node, { pick }) => delete node[at(["label", "size", "note", "body", "link"], pick)],
  note: (node, { text, pick }) => Object.assign(node, { note: pick % 3 ? text : null }),
  link: (node, { pick, all }) => Object.assign(node, { link: at(all, pick) }),
  tags: (node, { text, pick }) =>
    node.tags.splice(pick % (node.tags.length + 1), pick % 2, ...(pick % 3 ? [text] : [])),
  values: (node, { pick }) =>
    Object.assign(node, { values: [...node.values.slice(pick % 2), ...(pick % 3 ? [pick] : [])].reverse() }),
  body(node, { text, pick }) {
    node.body ??= { content: [] };
    node.body.content.splice(pick % 3, pick % 2, { $element: "em", value: text });
    if (typeof node.body.content.at(-1) !== "string" && text !== "") node.body.content.push(text);
  },
  insert: (node, { pick, fresh }) =>
    node.children.splice(pick % (node.children.length + 1), 0, Node.create({ $element: "b", id: fresh })),
  remove: (node, { pick }) => node.children.splice(pick % (node.children.length + 1), 1),
  reverse: (node) => node.children.reverse(),
  retype: (node) => node.$element && Object.assign(node, { $element: node.$element === "a" ? "b" : "a" }),
  move(node, { pick, all, touch }) {
    const [child] = node.children.splice(pick % (node.children.length + 1), 1);
    const target =
      child &&
      at(
        all.filter((each) => !nodesOf(child).includes(each)),
        pick >> 2,
      );
    target?.children.splice(pick % (target.children.length + 1), 0, child);
    touch(target);
  },
};

/** Data to compare: references as ids, and without what is kept beside the properties. */
const plain = (root) =>
  JSON.parse(JSON.stringify(root, (key, value) => (key === "link" ? (value.id ?? value) : value)));

test("reading what was saved gives the edited objects, and untouched elements keep their bytes", () => {
  const edit = fc.record({
    kind: fc.constantFrom(...Object.keys(EDITS)),
    where: fc.nat(),
    pick: fc.nat(1000),
    text: anyText,
  });
  const property = fc.property(spec, fc.array(edit, { maxLength: 8 }), (top, edits) => {
    const [text, texts] = render(top);
    const document = mapper.open(text);
    expect(document.toString()).toBe(text);
    const touched = new Set();
    edits.forEach(({ kind, where, ...choices }, number) => {
      const all = nodesOf(document.root);
      touched.add(at(all, where));
      EDITS[kind](at(all, where), { ...choices, all, fresh: `new${number}`, touch: (node) => touched.add(node) });
    });
    const saved = document.toString();
    for (const xml of [saved, mapper.write(document.root)])
      expect(plain(mapper.open(xml).root)).toEqual(plain(document.root));
    // What has moved to another depth is indented for it, and keeps all else.
    const unindented = (xml) => xml.replace(/\n[ \t]*/g, "\n");
    for (const node of nodesOf(document.root)) {
      if (!texts[node.id] || nodesOf(node).some((each) => touched.has(each))) continue;
      if (edits.some(({ kind }) => kind === "move" || kind === "reverse"))
        expect(unindented(saved)).toContain(unindented(texts[node.id]));
      else expect(saved).toContain(texts[node.id]);
    }
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 1000) });
});
