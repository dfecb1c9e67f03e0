// Each stage of a save by itself. Elements go by their numbers in the document, from 0.
import { x } from "propbind";
import { describe, expect, test } from "vitest";
import { parse } from "../../src/factory/mapper.js";
import { arrange } from "../../src/factory/save/compare/arrange.js";
import { compare } from "../../src/factory/save/compare/compare.js";
import { Evidence } from "../../src/factory/save/match/match.js";
import { matchModel } from "../../src/factory/save/match/match-model.js";
import { Snapshot } from "../../src/factory/save/snapshot.js";
import { splice } from "../../src/factory/save/splice/splice.js";
import { OutlinedText } from "../../src/xmlio/edit/outlined-text.js";
import { XmlName } from "../../src/xmlio/write/xml-name.js";

const NEW = -1;
const Item = x.object({
  id: x.attribute().key(),
  size: x.attribute(),
  unit: x.attribute(),
  colour: x.attribute(),
  tags: x.list("tag"),
});
const { mapping } = x.mapper("r", x.object({ todo: x.list("a", Item), done: x.list("b", Item) }));

function opened(text) {
  const { root, context } = parse(mapping.root, text, { onProblem() {} }, true);
  const { origins, aliases } = context;
  return { root, baseline: { mapping, origins, snapshot: new Snapshot(origins), aliases, limits: {} } };
}

describe("match", () => {
  const TEXT = '<r><a id="k" size="1"/><a size="2" unit="g" colour="red"/><b size="3" unit="g" colour="red"/></r>';
  const names = Object.keys(Evidence);

  /** For each item of the edited model: its element, and the evidence for that. */
  function matched(edit) {
    const { root, baseline } = opened(TEXT);
    const entries = [...matchModel(baseline, edit(root)).root.entries()];
    return entries.map((entry) =>
      typeof entry === "number" ? `${entry} unchanged` : `${entry.element} ${names[entry.evidence]}`,
    );
  }
  const fresh = (values) => ({ tags: [], ...values });

  test("an untouched model is its root element", () => {
    const { root, baseline } = opened(TEXT);
    expect(matchModel(baseline, root).root).toBe(0);
  });

  test.each([
    ["an edited object", ({ todo: [a] }) => [Object.assign(a, { size: "9" })], "1 identity"],
    ["an untouched object", ({ todo: [, b] }) => [b], "2 unchanged"],
    ["a spread", ({ todo: [, b] }) => [{ ...b, size: "7", unit: "l", colour: "blue" }], "2 shared"],
    ["a copy with the key", () => [fresh({ id: "k", size: "9" })], "1 place"],
    ["a copy with equal values", () => [fresh({ size: "2", unit: "g", colour: "red" })], "2 values"],
    ["a copy with most of the values", () => [fresh({ size: "2", unit: "g", colour: "blue" })], "2 values"],
    ["an object like no other", () => [fresh({ size: "8", unit: "m" })], `${NEW} none`],
  ])("%s", (_, todoOf, expected) => {
    expect(matched((root) => ({ todo: todoOf(root), done: [] }))).toEqual([expected]);
  });

  test("a copy that has changed its list is not taken for a similar item there", () => {
    const items = x.list("item", Item, { wrapper: "todo" });
    const boards = x.mapper("board", x.object({ todo: items, done: x.list("item", Item, { wrapper: "done" }) }));
    const [a, b] = ["a", "b"].map((name) => `<item size="${name}" unit="g" colour="red" owner="${name}"/>`);
    const document = boards.open(`<board><todo>${a}</todo><done>${b}</done></board>`);
    const { todo, done } = structuredClone(document.root);
    document.root = { todo: done, done: todo };
    expect(document.toString()).toBe(`<board><todo>${b}</todo><done>${a}</done></board>`);
  });
});

describe("compare", () => {
  function describeChange(change) {
    if (change.kind === "edit") return { [change.diff.element]: change.diff.changes.map(describeChange) };
    if (change.kind === "attribute") return `@${change.name.qualified}=${change.value}`;
    if (change.kind === "reorder") return `reorder ${change.order}`;
    if (change.kind === "remove") return `${change.moved ? "lift" : "remove"} ${change.element}`;
    return `${change.kind} ${change.node.element ?? change.node.name.local} before ${change.before}`;
  }

  test.each([
    [
      "an attribute",
      ({ todo }) => Object.assign(todo[1], { size: "5", id: undefined }),
      [{ 2: ["@id=undefined", "@size=5"] }],
    ],
    ["an insertion", ({ todo }) => todo.splice(1, 0, { tags: [] }), ["insert a before 2"]],
    ["a removal", ({ todo }) => todo.shift(), ["remove 1"]],
    ["a new order", ({ todo }) => todo.reverse(), ["reorder 3,2,1"]],
    ["a value that is set to what it was", ({ todo }) => Object.assign(todo[0], { id: "x" }), []],
  ])("%s", (_, edit, expected) => {
    const { root, baseline } = opened('<r><a id="x"/><a id="y"/><a id="z"/></r>');
    edit(root);
    expect(compare(baseline, matchModel(baseline, root)).changes.map(describeChange)).toEqual(expected);
  });

  test("the longest run of children that are still in order stays", () => {
    const next = (element) => (element < 4 ? element + 1 : NEW);
    expect(arrange([2, 3, 4, 1], [1, 2, 3, 4], NEW, next)).toEqual({
      leaving: [1],
      places: [undefined, undefined, undefined, NEW],
    });
  });
});

describe("splice", () => {
  const TEXT = "<r>\r\n\t<!-- first -->\r\n\t<a size = '1' />\r\n\t<a>x &#38; y</a>\r\n</r>";
  const name = (local) => new XmlName(local, "");
  const diff = (element, ...changes) => ({ kind: "diff", element, changes });
  const edit = (...args) => ({ kind: "edit", diff: diff(...args) });
  const created = {
    kind: "element",
    name: name("c"),
    bindings: [],
    attributes: [{ name: name("k"), value: "v" }],
    inline: false,
    content: [],
  };

  test.each([
    [
      "an attribute keeps its quotes",
      [edit(1, { kind: "attribute", name: name("size"), value: "it's" })],
      ["'1'", "'it&apos;s'"],
    ],
    ["a text keeps its references", [edit(2, { kind: "text", value: "x & z" })], ["; y", "; z"]],
    [
      "a rename changes both tags",
      [edit(2, { kind: "rename", name: name("b") })],
      ["<a>x &#38; y</a>", "<b>x &#38; y</b>"],
    ],
    ["a removal takes its line", [{ kind: "remove", element: 2, moved: false }], ["\t<a>x &#38; y</a>\r\n", ""]],
    [
      "an insertion copies its neighbour",
      [{ kind: "insert", before: 2, node: created }],
      ["\t<a>", "\t<c k='v' />\r\n\t<a>"],
    ],
    [
      "a move takes its comment along",
      [
        { kind: "remove", element: 1, moved: true },
        { kind: "move", before: NEW, node: diff(1) },
      ],
      [/(\t<!--.*?\/>\r\n)(.*?\n)/s, "$2$1"],
    ],
  ])("%s", (_, changes, [from, to]) => {
    const { baseline } = opened(TEXT);
    const source = new OutlinedText(TEXT, baseline.origins.outline);
    expect(splice(source, baseline, diff(0, ...changes)).join("")).toBe(TEXT.replace(from, to));
  });
});
