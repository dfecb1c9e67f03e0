import fc from "fast-check";
import { diffXml, mergeXml } from "propbind/merge";
import { parseXml, writeXml } from "propbind/xmlio";
import { expect, test } from "vitest";

const one = (...values) => fc.constantFrom(...values);
const attributes = fc.dictionary(one("name", "x", "y", "p:z"), one("1", "2", "u", "v"), {
  maxKeys: 3,
  noNullPrototype: true,
});
const { element } = fc.letrec((tie) => ({
  element: fc.record({ name: one("a", "b", "p:c"), attributes, children: tie("children"), hasId: fc.boolean() }),
  children: fc.oneof(
    { maxDepth: 3 },
    fc.array(one("t", "u v"), { maxLength: 1 }),
    fc.array(fc.oneof(tie("element"), tie("element"), one({ comment: "c" })), { maxLength: 4 }),
    fc.array(fc.oneof(tie("element"), one("t", "w")), { maxLength: 3 }),
  ),
}));
const trees = fc.array(element, { minLength: 1, maxLength: 5 });
const KINDS = ["set", "unset", "text", "remove", "insert", "move", "rename"];
const edits = fc.array(fc.tuple(one(...KINDS), fc.nat(), fc.nat()), { minLength: 1, maxLength: 3 });

const elementsOf = (node) => (node.children ? [node, ...node.children.flatMap(elementsOf)] : []);

/** The text of a tree after some edits. Each new value starts with `mark`, so that it can be looked for. */
function textOf(children, script = [], mark = "", indent = "  ") {
  const root = { name: "r", attributes: { "xmlns:p": "urn:p" }, children: JSON.parse(JSON.stringify(children)) };
  for (const [index, each] of elementsOf(root).entries()) if (each.hasId) each.attributes.id = `k${index}`;
  for (const [step, [kind, first, second]] of script.entries()) {
    const all = elementsOf(root);
    const node = all[first % all.length];
    const parent = all.find((each) => each.children.includes(node));
    const value = `${mark}${step}`;
    const putIn = (target, child) => target.children.splice(second % (target.children.length + 1), 0, child);
    if (kind === "set") node.attributes[["x", "y", "name"][second % 3]] = value;
    if (kind === "unset") delete node.attributes.x;
    if (kind === "text" && elementsOf(node).length === 1) node.children = [value];
    if (kind === "insert") putIn(node, { name: "a", attributes: { id: value }, children: [] });
    if (kind === "rename") node.name = "d";
    if (parent && (kind === "remove" || kind === "move")) parent.children.splice(parent.children.indexOf(node), 1);
    if (parent && kind === "move") putIn(elementsOf(root)[second % elementsOf(root).length], node);
  }
  return writeXml(root, { indent });
}

const versions = fc
  .tuple(trees, edits, edits, one("  ", "\t", ""))
  .map(([tree, ours, theirs, indent]) => [
    textOf(tree),
    textOf(tree, ours, "OURS"),
    textOf(tree, theirs, "THEIRS", indent),
  ]);

/** What a document means, by the general parser. Without `order`, the children of each element are sorted. */
function meaningOf(text, order = true) {
  const describe = (node) => {
    if (!node.children) return JSON.stringify(typeof node === "string" ? node.trim() : node);
    const children = node.children.map(describe).filter((child) => child !== '""');
    return `${node.name}${Object.entries(node.attributes).sort()}(${order ? children : children.sort()})`;
  };
  return describe(parseXml(text).root);
}

test("a merge with an unchanged side gives the other side, to the byte", () => {
  fc.assert(
    fc.property(versions, ([base, , edited]) => {
      expect(mergeXml(base, base, edited)).toEqual({ text: edited, conflicts: [] });
      expect(mergeXml(base, edited, base)).toEqual({ text: edited, conflicts: [] });
    }),
  );
});

test("a merge with a side that is only reformatted means what the other side does", () => {
  fc.assert(
    fc.property(versions, ([base, edited]) => {
      const reformatted = base.replaceAll('"', "'");
      for (const { text, conflicts } of [mergeXml(base, reformatted, edited), mergeXml(base, edited, reformatted)])
        expect([conflicts, conflicts.length || meaningOf(text)]).toEqual([[], meaningOf(edited)]);
    }),
  );
});

test("a clean result is well-formed, has each new value once, and differs only in order when the sides are swapped", () => {
  let merged = 0;
  fc.assert(
    fc.property(versions, ([base, ours, theirs]) => {
      const [result, swapped] = [mergeXml(base, ours, theirs), mergeXml(base, theirs, ours)];
      expect(swapped.conflicts.length > 0).toBe(result.conflicts.length > 0);
      expect(result.conflicts.filter(({ message }) => message.includes("cannot be written"))).toEqual([]);
      if (result.conflicts.length > 0) return;
      merged++;
      const newValuesIn = (text) => (text.match(/(OURS|THEIRS)\d/g) ?? []).sort();
      expect(newValuesIn(result.text)).toEqual(newValuesIn(ours + theirs));
      expect(meaningOf(swapped.text, false)).toBe(meaningOf(result.text, false));
      const moves = diffXml(result.text, swapped.text);
      if (diffXml(base, ours).every(({ kind }) => kind === "attribute" || kind === "text")) expect(moves).toEqual([]);
    }),
  );
  expect(merged).toBeGreaterThan(50);
});

test("each way to resolve the conflicts is well-formed, and keeps the new values of the side that it prefers", () => {
  fc.assert(
    fc.property(versions, one("ours", "theirs"), ([base, ours, theirs], prefer) => {
      const { text } = mergeXml(base, ours, theirs, { prefer });
      parseXml(text);
      for (const value of { ours, theirs }[prefer].match(/(OURS|THEIRS)\d/g) ?? []) expect(text).toContain(value);
    }),
  );
});

test("a diff is empty exactly where the meaning is the same", () => {
  fc.assert(
    fc.property(versions, ([base, edited]) => {
      expect(diffXml(base, edited).length === 0).toBe(meaningOf(base) === meaningOf(edited));
    }),
  );
});
