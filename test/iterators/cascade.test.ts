import { CascadeIterator, cascade, KEY, VALUE } from "propbind";
import { expect, test } from "vitest";
import { errorOf } from "../support/errors.js";

const leaves = (...numbers) => Object.fromEntries(numbers.map((number) => [`k${number}`, `v${number}`]));
const TREE = {
  key1: { k11: leaves(111, 112), k12: leaves(121) },
  key2: { k21: leaves(211, 212), k22: { ...leaves(221, 222), k223: leaves(2231, 2232) }, k23: leaves(231) },
  key3: { k31: leaves(311, 312), k32: leaves(321) },
};
const asMaps = (value) =>
  typeof value === "string" ? value : new Map(Object.entries(value).map(([key, inner]) => [key, asMaps(inner)]));
const VALUES = "v111 v112 v121 v211 v212 v221 v222 v2231 v2232 v231 v311 v312 v321";

test.each([
  [KEY, "key1 key2 key3"],
  [1, "k11 k12 k21 k22 k23 k31 k32"],
  [2, "k111 k112 k121 k211 k212 k221 k222 k223 k231 k311 k312 k321"],
  [3, VALUES.replace(/v(223\d)/g, "k$1")],
  [4, VALUES],
  [VALUE, VALUES],
])("mode %i", (mode, expected) => {
  for (const tree of [TREE, asMaps(TREE)]) expect([...cascade(tree, mode)].join(" ")).toBe(expected);
});

test("a collection uses up a level, a chain does not, and keys are cascaded too", () => {
  expect([...cascade([{ a: { b: 1 } }], 1)]).toEqual(["a"]);
  expect([...new CascadeIterator().chain([{ a: { b: 1 } }, "c"], 1)]).toEqual(["b", "c"]);
  expect([...cascade(new Map([[new Set([1, [2]]), "value"]]), KEY)]).toEqual([1, 2]);
});

test("strings, bytes, dates, instances and nothing are leaves", () => {
  const all = ["ab", new Uint8Array(2), new Date(0), new URL("a:b"), null, undefined];
  expect([...cascade(all)]).toEqual(all);
  expect([...cascade(undefined)]).toEqual([undefined]);
});

test("the hook, as a function and as an override", () => {
  const split = (value) => (value instanceof URL ? [value.protocol, [value.pathname]] : null);
  class Splitting extends CascadeIterator {
    getCustomIterator = split;
  }
  for (const iterator of [cascade([new URL("a:b")], VALUE, split), new Splitting([new URL("a:b")])])
    expect([...iterator]).toEqual(["a:", "b"]);
});

test("it is lazy, has hasNext, closes what it leaves, and cannot remove", () => {
  const log = [];
  function* endless() {
    try {
      for (let i = 0; ; i++) yield log.push(i) - 1;
    } finally {
      log.push("closed");
    }
  }
  const iterator = cascade({ numbers: endless() });
  expect([iterator.hasNext(), iterator.hasNext(), iterator.next()]).toEqual([true, true, { done: false, value: 0 }]);
  const [second] = iterator;
  expect([second, iterator.hasNext(), log]).toEqual([1, false, [0, 1, "closed"]]);
  expect(errorOf(() => iterator.remove()).code).toBe("unsupported");
});

test("100,000 levels, the same object twice, and a cycle", () => {
  let deep = "leaf";
  for (let i = 0; i < 100_000; i++) deep = i % 2 ? [deep] : { deep };
  expect([...cascade([deep, deep])]).toEqual(["leaf", "leaf"]);
  const loop = { a: [1] };
  loop.a.push({ back: loop });
  expect(errorOf(() => [...cascade(loop)])).toMatchObject({ code: "cycle", path: "a[1].back" });
});
