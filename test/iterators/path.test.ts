import { findPath, getPath, parsePath, setPath } from "propbind";
import { expect, test } from "vitest";
import { errorOf } from "../support/errors.js";

function model() {
  const end = { name: "End", size: 2 };
  const root = { nodes: [{ name: "Review Order", next: end }, end], labels: new Map([["a.b", "dot"]]) };
  end.owner = root;
  return root;
}

test("parses each kind of step", () => {
  expect(parsePath(`a[2]["b.c"]..[k="v\\"]"].d[k='x'][n=3]`)).toEqual([
    { kind: "key", key: "a" },
    { kind: "index", index: 2 },
    { kind: "key", key: "b.c" },
    { kind: "descend" },
    { kind: "filter", key: "k", value: 'v"]' },
    { kind: "key", key: "d" },
    { kind: "filter", key: "k", value: "x" },
    { kind: "filter", key: "n", value: "3" },
  ]);
});

test.each(["a[", "a..", "a...b", "a[0]b", 'a[k="x]', "a b"])("refuses %j", (path) => {
  expect(errorOf(() => parsePath(path)).code).toBe("invalid-path");
});

test.each([
  ["nodes[1].name", "End"],
  ["nodes[-1].name", "End"],
  ['nodes[name="Review Order"].next.size', 2],
  ['..[name="End"].size', 2],
  ["..[size=2].name", "End"],
  ["..size", 2],
  ['labels["a.b"]', "dot"],
])("%s", (path, value) => {
  expect(getPath(model(), path)).toBe(value);
});

test.each([
  ["nodez[0]", 'Did you mean "nodes"?'],
  ['..[name="Reveiw Order"]', 'Did you mean "Review Order"?'],
  ['nodes[nmae="End"]', 'Did you mean "name"?'],
  ["nodes[5]", "a list of 2"],
  ["nodes[0].name.first", "has no members"],
])("%s names what is near", (path, hint) => {
  expect(errorOf(() => getPath(model(), path))).toMatchObject({
    code: "path-not-found",
    reason: expect.stringContaining(hint),
  });
});

test("several matches are listed, not guessed among", () => {
  expect(errorOf(() => setPath(model(), "..name", "x")).reason).toContain('"nodes[0].name", "nodes[1].name"');
  expect(findPath(model(), "..name").map(({ value }) => value)).toEqual(["Review Order", "End"]);
  expect(findPath(model(), "..nothing")).toEqual([]);
});

test("sets, adds and removes", () => {
  const root = { list: [1, 2], map: new Map([[1, "a"]]), gone: true };
  for (const [path, value] of [
    ["list[2]", 3],
    ["list[0]", undefined],
    ["map[1]", "b"],
    ["fresh", 0],
    ["gone", undefined],
  ])
    setPath(root, path, value);
  expect(root).toStrictEqual({ list: [2, 3], map: new Map([[1, "b"]]), fresh: 0 });
});

test("goes through a class's accessors", () => {
  class Box {
    #size = 1;
    get size() {
      return this.#size;
    }
    set size(value) {
      this.#size = value;
    }
  }
  const box = new Box();
  setPath(box, "size", 5);
  expect(getPath({ box }, "..size")).toBe(5);
});

test.each(["__proto__.x", "constructor.prototype.x", "nodes.__proto__.x", "__proto__", '["__proto__"].x'])(
  "%s reaches no prototype",
  (path) => {
    const root = model();
    errorOf(() => setPath(root, path, { x: 1 }));
    expect([root.x, {}.x, [].x]).toEqual([undefined, undefined, undefined]);
  },
);
