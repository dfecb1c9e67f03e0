import { type } from "arktype";
import { x } from "propbind";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { errorOf } from "../support/errors.js";
import { COMPACT, codesOf } from "../support/xml.js";

describe("create and build", () => {
  const Line = x.object({ sku: x.attribute().required(), quantity: x.attribute(x.int).default(1), tags: x.set("tag") });
  const Order = x.object({
    lines: x.list("line", Line, { wrapper: "lines" }),
    gift: x.element(x.choice({ line: Line })),
  });

  test("they fill in defaults and lists at every depth, and change nothing that they are given", () => {
    const given = Object.freeze({ sku: "a" });
    const whole = Line.create({ sku: "b" });
    const order = Order.create({ lines: [given, whole], gift: { $element: "line", sku: "c", quantity: undefined } });
    expect(order).toEqual({
      lines: [
        { sku: "a", quantity: 1, tags: new Set() },
        { sku: "b", quantity: 1, tags: new Set() },
      ],
      gift: { $element: "line", sku: "c", quantity: 1, tags: new Set() },
    });
    expect(order.lines[1]).toBe(whole);
  });

  test("build names a required property that is missing", () => {
    expect(errorOf(() => Order.build({ lines: [{ sku: "a" }, {}] }))).toMatchObject({
      code: "missing-value",
      path: "lines[1].sku",
    });
  });
});

describe("sets", () => {
  const Person = x.object({ id: x.attribute().key() });
  const teams = x.mapper(
    "team",
    x.object({
      tags: x.set("tag"),
      leads: x.set("lead", x.ref(Person), { wrapper: "leads" }),
      people: x.set("person", Person),
    }),
  );
  const xml = `<team><tag>a</tag><tag>b</tag><leads><lead>ann</lead></leads><person id="ann" age="3"/></team>`;

  test("they hold values, objects and references, and are written in their order", () => {
    const team = teams.read(xml);
    expect(team.tags).toEqual(new Set(["a", "b"]));
    expect(team.leads.has([...team.people][0])).toBe(true);
    expect(teams.write(team, COMPACT)).toBe(xml);
    expect(teams.write(teams.read("<team/>"), COMPACT)).toBe("<team/>");
  });

  test("a save changes only what changed in them", () => {
    const document = teams.open(xml);
    expect(document.toString()).toBe(xml);
    document.root.tags.delete("a");
    document.root.tags.add("c");
    [...document.root.people][0].id = "bob";
    expect(document.toString()).toBe(
      xml.replace("<tag>a</tag><tag>b</tag>", "<tag>b</tag><tag>c</tag>").replaceAll("ann", "bob"),
    );
    document.root.leads.add("eve");
    expect(document.toString()).toContain("<lead>bob</lead><lead>eve</lead>");
  });

  test("a value that stands twice is a problem, and stays in the file", () => {
    const twice = "<team><tag>a</tag><tag>a</tag></team>";
    const document = teams.open(twice);
    expect([codesOf(document.problems), document.toString()]).toEqual([["duplicate-key"], twice]);
  });
});

describe("classes", () => {
  class Shape {
    #tags = new Set();
    #points = [];
    id = "";
    get tags() {
      return this.#tags;
    }
    get points() {
      return this.#points;
    }
  }
  class Circle extends Shape {}
  class Blob extends Shape {}
  const ShapeType = x.instance(Shape, () => ({
    id: x.attribute().key(),
    tags: x.set("tag"),
    points: x.list("near", x.ref(ShapeType)),
  }));
  const CircleType = ShapeType.extend(Circle, { radius: x.attribute(x.int) });
  const drawings = x.mapper(
    "drawing",
    x.object({ shapes: x.list(x.choice({ shape: ShapeType, circle: CircleType })) }),
  );
  const xml = `<drawing><shape id="a"><tag>t</tag><near>b</near></shape><circle id="b" radius="2"/></drawing>`;

  test("a subclass inherits fields and keys, and collections with only a getter are filled", () => {
    const document = drawings.open(xml);
    const [shape, circle] = document.root.shapes;
    expect([document.problems, circle instanceof Circle, [...shape.tags]]).toEqual([[], true, ["t"]]);
    expect(shape.points[0]).toBe(circle);
    expect([document.toString(), drawings.write(document.root, COMPACT)]).toEqual([xml, xml]);
    shape.tags.clear();
    expect(document.toString()).toBe(xml.replace("<tag>t</tag>", ""));
  });

  test("a getter that gives a copy is refused", () => {
    class Guarded {
      get items() {
        return [];
      }
    }
    const mapper = x.mapper("a", x.instance(Guarded, { items: x.list("b") }));
    expect(errorOf(() => mapper.read("<a><b/></a>")).reason).toContain("gives only a copy");
  });

  test("an instance of a subclass that has no mapping is refused, unless that is allowed", () => {
    expect(errorOf(() => drawings.write({ shapes: [new Circle(), new Blob()] }))).toMatchObject({
      code: "unknown-type",
      path: "shapes[1]",
    });
    const lenient = x.mapper("shape", x.instance(Shape, { id: x.attribute() }, { subclasses: true }));
    expect(lenient.write(new Blob(), COMPACT)).toBe(`<shape id=""/>`);
  });

  test("a factory function gets all properties, once", () => {
    const calls = [];
    class Server {
      constructor(options) {
        calls.push(options);
        Object.assign(this, options);
        Object.freeze(this);
      }
    }
    const Base = x.instance(Server, { host: x.attribute() }, { create: (values) => new Server(values) });
    const servers = x.mapper("server", Base.extend({ ports: x.list("port", x.int) }));
    const text = `<server host="h"><port>1</port></server>`;
    expect(servers.write(servers.read(text), COMPACT)).toBe(text);
    expect(calls).toEqual([{ host: "h", ports: [1] }]);
  });
});

describe("scopes", () => {
  const Column = x.object({ name: x.attribute().key() });
  const Table = x.object(
    {
      name: x.attribute().key(),
      primary: x.attribute(x.ref(Column)),
      columns: x.list("column", Column, { wrapper: "columns" }),
      links: x.list("link", x.object({ to: x.attribute(x.ref(Column, { separator: "." })) })),
    },
    { scope: true },
  );
  const databases = x.mapper(
    "db",
    x.object({ main: x.attribute(x.ref(Column, { paths: true })), tables: x.list("table", Table) }),
  );
  const table = (name, links = "") =>
    `<table name="${name}" primary="id"><columns><column name="id"/></columns>${links}</table>`;
  const xml = `<db main="b/id">${table("a", `<link to="b.id"/><link to="id"/>`)}${table("b")}</db>`;

  test("children's keys are local, also in another space than their container's", () => {
    const document = databases.open(xml);
    const [a, b] = document.root.tables;
    expect([document.problems, document.check()]).toEqual([[], []]);
    const found = [a.primary, b.primary, a.links[0].to, a.links[1].to, document.root.main];
    expect(found.map((column) => [a.columns[0], b.columns[0]].indexOf(column))).toEqual([0, 1, 1, 0, 1]);
    expect(databases.write(document.root, COMPACT)).toBe(xml);
  });

  test("a path follows its keys, with its own separator", () => {
    const document = databases.open(xml);
    document.root.tables[1].name = "c";
    expect(document.toString()).toBe(xml.replace("b/id", "c/id").replace("b.id", "c.id").replace('"b"', '"c"'));
    document.root.tables[1].name = "c.d";
    expect(errorOf(() => document.toString())).toMatchObject({ code: "unwritable", path: "tables[0].links[0].to" });
  });

  test("a key is not found from outside its scope, and may not stand twice inside", () => {
    const twice = `<db main="id"><table name="a"><columns><column name="id"/><column name="id"/></columns></table></db>`;
    expect(codesOf(databases.open(twice).problems)).toEqual(["dangling-reference", "duplicate-key"]);
  });
});

test("references in a large document are the same, whether or not a constructor could see them early", () => {
  const seen = new Set();
  class Graph {
    set nodes(nodes) {
      for (const { next } of nodes) seen.add(typeof next);
      this.all = nodes;
    }
  }
  const Node = x.type({}, () => ({
    id: x.attribute().key(),
    next: x.attribute(x.ref(Node)),
    also: x.list("also", x.ref(Node)),
  }));
  const count = 6000;
  const node = (i) => `<node id="n${i}" next="n${(i + 1) % count}"><also>n0</also><also>n${count - 1}</also></node>`;
  const xml = `<graph>${Array.from({ length: count }, (_, i) => node(i)).join("")}</graph>`;
  const document = x.mapper("graph", x.object({ nodes: x.list("node", Node) })).open(xml);
  const { nodes } = document.root;
  const isLinked = ({ next, also }, i) =>
    next === nodes[(i + 1) % count] && also[0] === nodes[0] && also[1] === nodes.at(-1);
  expect([nodes.every(isLinked), document.toString() === xml]).toEqual([true, true]);
  x.mapper("graph", x.instance(Graph, { nodes: x.list("node", Node) })).read(xml);
  expect([...seen]).toEqual(["string"]);
});

test("a resolved reference takes a prefixed key that nothing has as an error", () => {
  const Target = x.object({ id: x.attribute().key() });
  const mapper = (options) => x.mapper("a", x.object({ to: x.attribute(x.ref(Target, options)) }));
  expect(mapper().read(`<a to="p:b"/>`).to).toBe("p:b");
  expect(errorOf(() => mapper({ resolved: true }).read(`<a to="p:b"/>`)).code).toBe("dangling-reference");
});

describe.each([
  ["zod", z.coerce.number().min(1, "too small"), z.number().min(1, "too small")],
  [
    "Valibot",
    v.pipe(v.string(), v.transform(Number), v.minValue(1, "too small")),
    v.pipe(v.number(), v.minValue(1, "too small")),
  ],
  ["ArkType", type("string.numeric.parse").to("number >= 1"), type("number >= 1")],
])("a schema of %s", (name, ofText, ofNumber) => {
  const mapper = x.mapper(
    "a",
    x.object({ n: x.attribute(ofText), all: x.list("m", x.standard(ofNumber, { from: x.int })) }),
  );

  test("converts and writes a value", () => {
    expect(mapper.read(`<a n="2"><m>3</m></a>`)).toEqual({ n: 2, all: [3] });
    expect(mapper.write({ n: 2, all: [3] }, COMPACT)).toBe(`<a n="2"><m>3</m></a>`);
  });

  test("gives its issues as problems, and refuses to write such a value", () => {
    const message = expect.stringContaining(name === "ArkType" ? "at least 1" : "too small");
    expect(mapper.open(`<a n="0"><m>0</m></a>`).problems).toMatchObject([
      { code: "invalid-value", path: "n", column: 4, message },
      { code: "invalid-value", path: "all[0]", message },
    ]);
    expect(errorOf(() => mapper.write({ n: 0 }))).toMatchObject({ code: "invalid-value", path: "n" });
  });
});
