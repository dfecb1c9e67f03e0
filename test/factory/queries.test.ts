import { produce } from "immer";
import { cascade, getPath, KEY, LEAF, x } from "propbind";
import { openXml } from "propbind/plain";
import { bpmn, jpdl3 } from "propbind/process";
import { FlowNode } from "propbind/process/bpmn";
import { expect, test } from "vitest";
import { corpusFile, corpusFiles, describeCorpus } from "../support/corpus.js";
import { errorOf } from "../support/errors.js";

const Part = x.object({
  id: x.attribute().key(),
  uses: x.attribute(x.tokens(x.ref(() => Part))),
  after: x.list(
    "after",
    x.ref(() => Part),
    { wrapper: "order" },
  ),
  get parts() {
    return x.list("part", Part);
  },
});
const Bolt = Part.extend({ size: x.attribute(x.int) });
const kits = x.mapper("kit", x.object({ parts: x.list("part", Part), bolts: x.list("bolt", Bolt) }));
const KIT = `<kit><part id="a" uses="b c"><part id="b"/></part><bolt id="c"/><part id="d"><order><after>c</after></order></part></kit>`;
const ids = (objects) => objects.map(({ id }) => id).join("");
const referrers = (document, object) =>
  document.referencesTo(object).map((each) => `${each.object.id}.${each.property}`);

test("a model with no references cascades as its plain data does, in every mode", () => {
  const Entry = x.object({ key: x.attribute(), value: x.attribute(x.int) });
  const type = x.object({
    tags: x.attribute(x.tokens()),
    others: x.anyAttributes(),
    lines: x.list("line", x.object({ at: x.attribute(x.dateTime()), text: x.text() }), { wrapper: "lines" }),
    counts: x.map("count", Entry, { key: "key", value: "value" }),
  });
  const mapper = x.mapper("r", type);
  const model = mapper.read(
    '<r tags="a b" o="1"><lines><line at="2026-01-01T00:00:00Z">t</line></lines><count key="k" value="2"/></r>',
  );
  const inMappingOrder = { tags: model.tags, others: model.others, lines: model.lines, counts: model.counts };
  for (const mode of [-1, 0, 1, 2, 3])
    expect([...mapper.cascade(model, mode)]).toEqual([...cascade(inMappingOrder, mode)]);
});

test("references are leaves, a part can be the start, and an object that holds itself is an error", () => {
  const kit = kits.read(KIT);
  const [a] = kit.parts;
  expect([...kits.cascade(a)]).toEqual(["a", a.parts[0], kit.bolts[0], "b"]);
  expect([...kits.cascade(a, KEY)]).toEqual(["id", "uses", "after", "parts"]);
  a.parts[0].parts.push(a);
  expect(errorOf(() => [...kits.cascade(kit)])).toMatchObject({ code: "cycle", path: "parts[0].parts[0].parts[0]" });
});

test("a hook can make a leaf of a value that would be a cycle", () => {
  const tree = { name: "a", children: [] };
  tree.children.push({ parent: tree });
  let met = 0;
  expect([...cascade(tree, undefined, (value) => (value === tree && met++ > 0 ? LEAF : undefined))]).toEqual([
    "a",
    tree,
  ]);
});

test("find gives a type and its subtypes in the order of the file, edits included", () => {
  const document = kits.open(KIT);
  expect([ids(document.find(Part)), ids(document.find(Bolt))]).toEqual(["abcd", "c"]);
  document.root.parts[0].parts.unshift(Part.create({ id: "n" }));
  expect(ids(document.find(Part))).toBe("anbcd");
  expect(errorOf(() => document.find("Part")).code).toBe("invalid-argument");
});

test("pathOf follows edits, and knows no object that has left", () => {
  const document = kits.open(KIT);
  const [a, b, , d] = document.find(Part);
  expect([document.root, b, d].map((each) => document.pathOf(each))).toEqual(["", "parts[0].parts[0]", "parts[1]"]);
  document.root.parts.shift();
  expect([d, a].map((each) => document.pathOf(each))).toEqual(["parts[0]", undefined]);
  const plain = openXml("<a>text<b><c/></b></a>");
  expect(plain.pathOf(plain.select("//c")[0])).toBe("children[1].children[0]");
});

test("referencesTo sees attributes, lists, elements, keys as text, and the targets of an immutable update", () => {
  const document = kits.open(KIT);
  const [, b, c] = document.find(Part);
  expect(referrers(document, c)).toEqual(["a.uses", "d.after"]);
  b.uses = ["c", "c"];
  expect(referrers(document, c)).toEqual(["a.uses", "b.uses", "d.after"]);
  document.root = produce(document.root, (draft) => {
    draft.bolts[0].size = 8;
  });
  expect(referrers(document, document.root.bolts[0])).toEqual(["a.uses", "b.uses", "d.after"]);
});

test("a key as text refers to the object in its own scope", () => {
  const inner = '<super-state name="s"><state name="x"><transition name="t"/></state><state name="e"/></super-state>';
  const document = jpdl3.open(`<process-definition>${inner}<state name="e"/></process-definition>`);
  const [{ nodes }, outer] = document.root.nodes;
  nodes[0].transitions[0].to = "e";
  expect([nodes[1], outer].map((each) => document.referencesTo(each).length)).toEqual([1, 0]);
});

describeCorpus("in real BPMN files", () => {
  test("each node is found in the order of its line, at its path", () => {
    for (const path of corpusFiles("bpmn/reference")) {
      const document = bpmn.open(corpusFile(path));
      const nodes = document.find(FlowNode);
      const lines = nodes.map((node) => document.locate(node).line);
      expect(lines, path).toEqual(lines.toSorted((a, b) => a - b));
      expect(nodes.filter((node) => getPath(document.root, document.pathOf(node)) !== node)).toEqual([]);
    }
  });
});
