import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { PropertySheet, x } from "propbind";
import { saveFiles } from "propbind/node";
import { bpmn } from "propbind/process";
import { describe, expect, test } from "vitest";
import { propbind, scratch } from "../support/cli.js";
import { errorOf, rejectionOf } from "../support/errors.js";

const Room = x.object({ id: x.attribute().key(), lamps: x.list("lamp") });
const Door = x.object({ to: x.attribute(x.ref(Room)), via: x.list("via", x.ref(Room)) });
const houses = x.mapper("house", x.object({ rooms: x.list("room", Room), doors: x.list("door", Door) }));
const FILES = {
  "a.xml": "<house><room id='hall'/><door to='attic'><via>hall</via><via>attic</via></door></house>",
  "b.xml": '<house><room id="attic"><lamp>red</lamp></room><room id="hall"/><door to="attic"/></house>',
  "c.xml": "<house/>",
};
function opened(files = FILES, mapper = houses) {
  const set = mapper.openAll(files);
  return [set, ...set.documents.values()];
}

test("a reference leads into its own file first, and then into the others", () => {
  const [set, a, b] = opened();
  const [door] = a.root.doors;
  expect([door.to === b.root.rooms[0], door.via[0] === a.root.rooms[0], door.via[1] === door.to]).toEqual([
    true,
    true,
    true,
  ]);
  expect([set.check(), a.problems, set.changed()]).toEqual([[], [], []]);
  expect(b.referencesTo(b.root.rooms[0])).toEqual([
    { object: door, property: "to" },
    { object: door, property: "via" },
    { object: b.root.doors[0], property: "to" },
  ]);
});

test("a key that two other files have is a problem", () => {
  const [set, , , c] = opened({ ...FILES, "c.xml": '<house>\n<door to="hall"/></house>' });
  const problem = {
    code: "dangling-reference",
    file: "c.xml",
    line: 2,
    message: '"hall" is a key in several files: "a.xml", "b.xml".',
  };
  expect([c.root.doors[0].to, c.problems, set.check()]).toMatchObject(["hall", [problem], [problem]]);
});

test.each([
  ["in place", (b) => Object.assign(b.root.rooms[0], { id: "loft" })],
  ["in a sheet", (b) => new PropertySheet(b).apply({ op: "set", path: "rooms[0].id", text: "loft" })],
  [
    "on a copy",
    (b) => Object.assign(b, { root: { ...b.root, rooms: b.root.rooms.with(0, { ...b.root.rooms[0], id: "loft" }) } }),
  ],
])("a key that is renamed %s is followed in every file", (_, rename) => {
  const [set, a, b] = opened();
  rename(b);
  expect([a.toString(), b.toString()]).toEqual(
    [FILES["a.xml"], FILES["b.xml"]].map((text) => text.replaceAll("attic", "loft")),
  );
  expect([set.changed(), set.check()]).toEqual([["a.xml", "b.xml"], []]);
});

test("check sees a target that is gone, and one that a file's own key now hides", () => {
  const [set, a, b] = opened();
  b.root.rooms[0].id = "cellar";
  a.root.rooms.push({ id: "cellar", lamps: [] });
  expect(set.check().map(({ file, path }) => [file, path])).toEqual([
    ["a.xml", "doors[0].to"],
    ["a.xml", "doors[0].via[1]"],
  ]);
  a.root.rooms.pop();
  b.root.rooms.shift();
  expect(set.check().map(({ file }) => file)).toEqual(["a.xml", "a.xml", "b.xml"]);
});

test("a target that moves to another file is still found", () => {
  const [set, , b, c] = opened();
  c.root.rooms.push(b.root.rooms.shift());
  expect([set.check(), set.changed()]).toEqual([[], ["b.xml", "c.xml"]]);
});

test("instances of classes refer to each other", () => {
  class Place {
    id = "";
    next = undefined;
  }
  const type = x.instance(Place, { id: x.attribute().key(), next: x.attribute(x.ref(() => type)) });
  const [, a, b] = opened({ a: '<place id="a" next="b"/>', b: '<place id="b" next="a"/>' }, x.mapper("place", type));
  expect([a.root.next === b.root, b.root.next === a.root]).toEqual([true, true]);
});

test("an error names its file", () => {
  expect(errorOf(() => houses.openAll(new Map([["bad.xml", "<house>"]])))).toMatchObject({
    code: "malformed-xml",
    file: "bad.xml",
  });
  expect(errorOf(() => houses.openAll(["<house/>"])).code).toBe("invalid-argument");
});

describe("saveFiles", () => {
  test("it writes the files that differ from what was last saved", async () => {
    const [path, [set, , b]] = [scratch(FILES), opened()];
    for (const id of ["loft", "attic"]) {
      b.root.rooms[0].id = id;
      expect(await saveFiles(set, path())).toEqual(["a.xml", "b.xml"]);
      expect([readFileSync(path("a.xml"), "utf8"), set.changed()]).toEqual([
        FILES["a.xml"].replaceAll("attic", id),
        [],
      ]);
    }
  });

  test("if one file cannot be written, none is replaced", async () => {
    const [path, [set, , b]] = [
      scratch({ "a.xml": FILES["a.xml"] }),
      opened({ "a.xml": FILES["a.xml"], "gone/b.xml": FILES["b.xml"] }),
    ];
    b.root.rooms[0].id = "loft";
    expect((await rejectionOf(saveFiles(set, path()))).code).toBe("file-error");
    expect([readdirSync(path()), readFileSync(path("a.xml"), "utf8")]).toEqual([["a.xml"], FILES["a.xml"]]);
    mkdirSync(path("gone"));
    expect(await saveFiles(set, path())).toHaveLength(2);
  });
});

describe("BPMN", () => {
  const MODEL = "http://www.omg.org/spec/BPMN/20100524/MODEL";
  const definitions = (name, content) =>
    `<definitions xmlns="${MODEL}" xmlns:pay="urn:pay" xmlns:ship="urn:ship" targetNamespace="urn:${name}">${content}</definitions>`;
  const caller = (reference) =>
    `<collaboration id="c"><participant id="x" processRef="${reference}"/></collaboration><process id="main"/>`;
  const files = (reference) => ({
    order: definitions("order", caller(reference)),
    pay: definitions("pay", '<process id="main"/>'),
    ship: definitions("ship", '<process id="main"/>'),
  });

  test("a prefix leads into the file of that targetNamespace, and follows the target", () => {
    const [set, order, pay, ship] = opened(files("pay:main"), bpmn);
    const [participant] = order.root.rootElements[0].participant;
    expect(participant.processRef).toBe(pay.root.rootElements[0]);
    participant.processRef.id = "charge";
    expect(order.toString()).toBe(files("pay:charge").order);
    for (const [target, reference] of [
      [ship.root.rootElements[0], "ship:main"],
      [order.root.rootElements[1], "main"],
    ]) {
      participant.processRef = target;
      expect([order.toString(), set.check()]).toEqual([files(reference).order, []]);
    }
  });

  test("check follows local imports, and takes other files together on request", async () => {
    const imports = ["sub/pay%20v2.bpmn", "none.bpmn", "https://example.org/a.bpmn"].map(
      (location) => `<import importType="${MODEL}" location="${location}" namespace="urn:pay"/>`,
    );
    const path = scratch({
      "good.bpmn": definitions("order", imports[0] + imports[2] + caller("pay:main")),
      "bad.bpmn": definitions("order", imports[0] + imports[1] + caller("pay:other")),
      "alone.bpmn": definitions("order", caller("charge")),
      "sub/pay v2.bpmn": definitions("pay", '<process id="main"/><process id="charge"/>'),
    });
    const codes = async (...args) =>
      JSON.parse((await propbind(["check", ...args, "--format", "json"])).stdout).map(
        ({ code, severity }) => `${severity} ${code}`,
      );
    expect(await codes(path("good.bpmn"))).toEqual([]);
    expect(await codes(path("bad.bpmn"))).toEqual(["warning file-error", "error dangling-reference"]);
    expect(await codes(path("alone.bpmn"), path("sub/*.bpmn"))).toEqual(["error dangling-reference"]);
    expect(await codes(path("alone.bpmn"), path("sub/*.bpmn"), "--together")).toEqual([]);
  });
});
