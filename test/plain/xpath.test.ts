import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { openXml } from "propbind/plain";
import { expect, test } from "vitest";
import { OpenedText } from "../../src/plain/opened-text.js";
import { Places } from "../../src/plain/xpath/places.js";
import { Query } from "../../src/plain/xpath/query.js";
import { errorOf } from "../support/errors.js";
import { describeXmllint } from "../support/xmllint.js";

const one = (...values) => fc.constantFrom(...values);
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? one(part) : part))).map((all) => all.join(""));
const many = (part, maxLength) => fc.array(part, { maxLength }).map((all) => all.join(""));

const attributes = joined(
  one("", ' id="1"', ' id="2"', ' id="x"'),
  one("", "", ' p:id="1"', ' q:id="2"', ' n=" 2 "'),
  one("", "", "", "", ' xmlns="urn:p"', ' xmlns:p="urn:other"', ' xmlns=""'),
);
const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(one("a", "a", "b", "p:a", "q:a", "div"), attributes, tie("content"))
    .map(([name, own, content]) => `<${name}${own}>${content}</${name}>`),
  content: fc.oneof(
    { maxDepth: 3 },
    one("", "1", "2", "x", "x<!--c-->y"),
    many(tie("element"), 3),
    many(joined(one("\n  ", "t", "<!--c-->"), tie("element")), 3),
  ),
}));
const documents = joined(
  '<r xmlns:p="urn:p" xmlns:q="urn:p"',
  one("", "", ' xmlns="urn:p"'),
  ">",
  element,
  many(element, 3),
  "</r>",
);

const names = one("a", "a", "b", "p:a", "*", "*:a", "p:*", "div");
const operand = one("@id", "@n", "@p:id", "@*", "a", "b", "a/@id", ".//b", ".", "text()", "../@id");
const comparison = fc.oneof(
  operand,
  joined(operand, one("=", " != "), one('"1"', "'x'", '""', "$text")),
  joined(operand, one("=", "!=", "<", ">="), one("1", "2.0", "$number")),
  joined(one("contains(", "starts-with("), operand, ', "x")'),
);
const predicate = fc.oneof(
  one("1", "2", "last()", "$number"),
  comparison,
  joined(comparison, one(" and ", " or "), comparison),
  joined("not(", comparison, ")"),
);
const step = joined(names, many(joined("[", predicate, "]"), 2));
const paths = joined(
  one("", "", "//", "/r/", ".//"),
  step,
  many(joined(one("/", "//"), step), 1),
  one("", "", "", "/@id", "//@*", "/text()", "/..", "/@p:id"),
);

test("the direct walk gives what the engine gives", { tags: "slow" }, () => {
  let matches = 0;
  fc.assert(
    fc.property(documents, fc.array(paths, { minLength: 10, maxLength: 10 }), (text, all) => {
      const document = openXml(text);
      const start = new Places(new OpenedText(document, document)).nodeOf();
      const described = (nodes) => nodes.map((node) => `${node.path} = ${node.value}`);
      for (const path of all) {
        const query = new Query(start, { text: "x", number: 2 });
        const walked = query.byWalk(path);
        if (walked) expect(described(walked), path).toEqual(described(query.byEngine(path)));
        matches += walked?.length ?? 0;
      }
    }),
  );
  expect(matches).toBeGreaterThan(200);
});

const SHOP = `<shop>
  <!-- first -->
  <item id="a"><name>Tea</name> <price>3</price></item>
  <item id="b">
    <name>It's "jam"</name>
    <price>12</price>
  </item>
</shop>`;

describeXmllint("values", () => {
  test.each([
    "string(/shop)",
    "string(item[2])",
    "count(//comment())",
    "string(//item[price > 5]/@id)",
    "normalize-space(item[last()])",
    "string-length(item[2])",
    "name(item[1]/following-sibling::*[1]/*[2])",
    "sum(//price)",
  ])("%s is what xmllint says", (path) => {
    const absolute = path.replace(/\(item/, "(/shop/item");
    const expected = execFileSync("xmllint", ["--xpath", absolute, "-"], { input: SHOP, encoding: "utf8" });
    expect(openXml(SHOP).get(path)?.trimEnd()).toBe(expected.trimEnd());
  });
});

test("variables hold any text, and from starts at an element", () => {
  const shop = openXml(SHOP);
  const variables = { name: `It's "jam"` };
  expect(shop.get("item[name = $name]/@id", { variables })).toBe("b");
  expect(shop.get("item[lower-case(name) = lower-case($name)]/@id", { variables })).toBe("b");
  expect(shop.select("item").map((from) => shop.get("price", { from }))).toEqual(["3", "12"]);
  expect(shop.get("preceding-sibling::item/@id", { from: shop.select("item")[1] })).toBe("a");
  expect(errorOf(() => shop.get("item[name = $other]")).code).toBe("invalid-path");
  expect(errorOf(() => shop.get(".", { from: openXml("<a/>").root })).code).toBe("invalid-argument");
});

test.each(["local", "map", "array", "math", "fn", "xs"])("the prefix %s is the file's", (prefix) => {
  const file = openXml(`<r xmlns:${prefix}="urn:own"><${prefix}:a ${prefix}:b="1"/></r>`);
  expect([file.get(`${prefix}:a/@${prefix}:b`), file.get(`(${prefix}:a)[1]/@${prefix}:b`)]).toEqual(["1", "1"]);
  expect(file.get("fn:count(*) + xs:integer('1')")).toBe("2");
});

test("a date is its lexical form, and a map or an array is JSON", () => {
  const shop = openXml(SHOP);
  expect(shop.get('xs:date("2026-01-02")')).toBe("2026-01-02");
  expect(shop.get('map { "a": [1, item[1]/name] }')).toBe('{"a":[1,"Tea"]}');
});

test("getAll gives each text, and getXml the source with the edits so far", () => {
  const shop = openXml(SHOP);
  expect([shop.getAll("//price"), shop.getAll("none")]).toEqual([["3", "12"], []]);
  shop.set("item[1]/price", "4");
  expect(shop.getXml("item[1]")).toBe('<item id="a"><name>Tea</name> <price>4</price></item>');
  expect([shop.getXml("item[2]/@id"), shop.getXml("comment()"), shop.getXml("none")]).toEqual([
    'id="b"',
    "<!-- first -->",
    undefined,
  ]);
  expect(errorOf(() => shop.getXml("item")).code).toBe("ambiguous-path");
});
