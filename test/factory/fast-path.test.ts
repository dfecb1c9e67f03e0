import { inspect } from "node:util";
import fc from "fast-check";
import { readRecords, setCodeGeneration, unknownContent, x } from "propbind";
import { bpmn, esbConfig, gpd, jpdl3, jpdl4 } from "propbind/process";
import { afterEach, expect, test, vi } from "vitest";
import { bpmnProcess, jpdlProcess, orderRecord, orders, repeat } from "../../bench/inputs.js";
import { invoices } from "../../bench/invoices.js";
import { Reader } from "../../src/factory/read/reader.js";
import { Elements } from "../../src/factory/write/elements.js";
import { corpusFile, corpusFiles, describeCorpus, w3cCases } from "../support/corpus.js";
import { errorOf } from "../support/errors.js";
import { mappingsWithInputs } from "../support/generated-mappings.js";
import { onBothPaths, takePath } from "../support/paths.js";

afterEach(() => {
  vi.restoreAllMocks();
  takePath(process.env.TEST_PATH);
});

/** All that objects hold, with their keys in order. An object that is met again goes by its number. */
function describeAll(top) {
  const numbers = new Map([[top, 0]]);
  const lines = [];
  for (const [object] of numbers) {
    if (typeof object !== "object" || object === null || object instanceof Date) {
      lines.push(inspect(object));
      continue;
    }
    const entries = object instanceof Map ? [...object] : Object.entries(object);
    const members = entries.map(([key, value]) =>
      typeof value === "object"
        ? `${key}→${numbers.get(value) ?? numbers.set(value, numbers.size).size - 1}`
        : `${key}=${inspect(value)}`,
    );
    const kept = Object.getOwnPropertySymbols(object).length > 0 ? JSON.stringify(unknownContent(object)) : "";
    lines.push(`${Object.getPrototypeOf(object)?.constructor.name} ${members.join()} ${kept}`);
  }
  return { lines, objects: [...numbers.keys()].filter((each) => typeof each === "object" && each !== null) };
}

function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (!error.code) throw error;
    return `${error.code}: ${error.message}`;
  }
}

/** Everything that a mapper gives for an input. */
function outcome(mapper, input) {
  const problems = [];
  const read = attempt(() => {
    const root = mapper.read(input, { onProblem: (problem) => problems.push(problem) });
    const written = [{}, { indent: "" }].map((options) => attempt(() => mapper.write(root, options)));
    return [describeAll(root).lines, written, attempt(() => mapper.write(structuredClone(root)))];
  });
  const opened = attempt(() => {
    const document = mapper.open(input);
    const { objects } = describeAll(document.root);
    const places = objects.map((object) => document.locate(object));
    for (const list of objects.filter(Array.isArray).slice(0, 9)) list.reverse();
    return [document.problems, places, attempt(() => document.toString())];
  });
  return { read, problems, opened, strictly: attempt(() => void mapper.read(input)) };
}

function expectSame(mapper, input, label) {
  const [general, fast] = onBothPaths(() => outcome(mapper, input));
  if (JSON.stringify(fast) !== JSON.stringify(general)) expect(fast, label).toEqual(general);
}

const INSERTS = [
  ...[
    "<!--c-->",
    "<?p?>",
    "<![CDATA[x]]>",
    "&amp;",
    "&#10;",
    "&bad;",
    "]]>",
    "\r\n",
    " ",
    "é",
    "😀",
    "\0",
    "<",
    '"',
    "-",
    "t:",
  ],
  ...[
    "<u/>",
    ' u="1"',
    ' id="a"',
    ' v:u="v:1"',
    ' xmlns:v="urn:w"',
    ' xmlns=""',
    ' xsi:nil="true"',
    ' xml:space="preserve"',
  ],
];

/** Changes a text in a few places, mostly at the edges of tags and values. */
const mutations = fc.array(fc.tuple(fc.nat(), fc.nat(5), fc.constantFrom(...INSERTS)), { minLength: 1, maxLength: 3 });
function mutated(original, changes) {
  let text = original;
  for (const [pick, kind, insert] of changes) {
    const spots = [
      ...text.matchAll(
        insert[0] === " " && kind < 3
          ? /(?=\/?>)/g
          : [/(?<=>)/g, /(?<==")/g, /(?=")/g, /<[^>]*\/>/g, / [\w:]+="[^"]*"/g, /<(\w+)>[^<]*<\/\1>/g][kind],
      ),
    ];
    const { 0: found = "", index = 0 } = spots[pick % spots.length] ?? {};
    text =
      text.slice(0, index) + (found === "" ? insert : found.repeat((pick >> 8) % 3)) + text.slice(index + found.length);
  }
  return text;
}

let calls = 0;
const counted = x.codec({
  name: "counted",
  parse(text) {
    calls++;
    return x.int.parse(text);
  },
  format(value) {
    calls++;
    return x.int.format(value);
  },
  check: (value) => (++calls && value < 0 ? "It is negative." : undefined),
});
class Shape {
  constructor() {
    calls++;
  }
}
const Leaf = x.object({
  id: x.attribute(x.id).key(),
  a: x.attribute(counted),
  b: x.attribute(counted).default(1),
  text: x.text(counted),
});
const Node = x.object({
  id: x.attribute().key(),
  size: x.attribute(x.double),
  lang: x.attribute("xml:lang"),
  others: x.anyAttributes("##other"),
  to: x.attribute(x.ref(Leaf)),
  n: x.element(counted).default(7),
  note: x.element().nullable(),
  links: x.list("link", x.ref(Leaf), { max: 2 }),
  tags: x.list("tag", x.token, { wrapper: "tags" }),
  map: x.map("e", x.object({ k: x.attribute(), v: x.text() }), { key: "k", value: "v" }),
  shape: x.element(x.instance(Shape, { leaves: x.list("leaf", Leaf) })),
  typed: x.list(x.variants("xsi:type", { Leaf }, x.object({ q: x.attribute().required() }))),
  get items() {
    return x.list(x.choice({ node: Node, part: Part, leaf: Leaf, count: counted }));
  },
  rest: x.list("##other", x.any),
});
const Part = x.object(
  {
    id: x.attribute().key(),
    size: x.attribute(x.double),
    to: x.attribute(x.ref(Leaf)),
    n: x.element(counted),
    tags: x.list("tag", x.token, { wrapper: "tags" }),
    leaves: x.list("leaf", Leaf),
  },
  { ordered: true },
);
const nodes = x.mapper("node", Node);
const SAMPLE = `<node xmlns:v="urn:v" xmlns:t="urn:t" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <node id="n" size="1.50" xml:lang="en" v:k="1" to="a"><n>7</n><note>x</note><link>a</link><link>b</link>
    <tags><tag> t </tag></tags><e k="1">v</e><shape><leaf a="1">2</leaf></shape><typed q="1"/><typed xsi:type="Leaf" a="3"/>
    <part id="p" size="-20" to="b"><n>1</n><tags><tag>u</tag></tags><leaf id="a" a="1" b="1">5</leaf><leaf id="b"/></part>
    <count>4</count><v:tree k="v:1">
      <v:in>text</v:in><v:in/>
    </v:tree></node>
</node>`;

test("both paths give the same for mutated documents, and run the user's code equally often", () => {
  const property = fc.property(mutations, (changes) => {
    const text = mutated(SAMPLE, changes);
    expectSame(nodes, text);
    const [plain, compiled] = onBothPaths(() => {
      calls = 0;
      const result = attempt(() => nodes.write(nodes.read(text, { onProblem() {} })));
      return /^[\w-]+: /.test(result) ? "refused" : calls;
    });
    expect(compiled).toBe(plain);
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 1500) });
});

test("a stream gives the same records on both paths, wherever its chunks split", async () => {
  const property = fc.asyncProperty(fc.integer({ min: 1, max: 200 }), async (size) => {
    const results = [];
    for (const mode of ["never", "always"]) {
      setCodeGeneration(mode);
      for await (const record of readRecords(nodes, SAMPLE.match(new RegExp(`[^]{1,${size}}`, "g")), "items"))
        results.push(describeAll(record).lines);
    }
    expect(results).toEqual([results[0], results[0]]);
  });
  await fc.assert(property, { numRuns: 40 });
});

test("a value that cannot be written has the same path on both", () => {
  for (const leaf of [{ a: "1" }, { id: "\0" }, { text: 0.5 }, null, []]) {
    const root = { items: [{ $element: "part", leaves: [{}, leaf] }] };
    const [plain, compiled] = onBothPaths(() => errorOf(() => nodes.write(root)).message);
    expect(compiled).toBe(plain);
    expect(plain).toContain("items[0].leaves[1]");
  }
});

test.each([
  [{}, '<r xmlns:p="urn:p"/>'],
  [{ size: 1, items: [] }, '<r xmlns:p="urn:p"/>'],
  [{ note: null }, '<r xmlns:p="urn:p"/>'],
  [{ size: 2, items: [{}] }, '<r xmlns:p="urn:p">\n  <size>2</size>\n  <i/>\n</r>\n'],
  [{ space: "preserve", size: 2, items: [{}] }, '<r xmlns:p="urn:p" xml:space="preserve"><size>2</size><i/></r>'],
])("below an unusual start tag, %j is written the same on both", (values, expected) => {
  const Root = x.object({
    space: x.attribute("xml:space"),
    others: x.anyAttributes(),
    size: x.element(x.int).default(1),
    note: x.element(),
    items: x.list("i", x.object({})),
  });
  const root = { others: { "xmlns:p": "urn:p" }, ...values };
  const texts = onBothPaths(() => x.mapper("r", Root).write(root, { declaration: false }).trim());
  expect(texts).toEqual([expected.trim(), expected.trim()]);
});

test("types that share their code keep their own defaults and codecs", () => {
  const like = (unit, codec) => x.object({ unit: x.attribute().default(unit), value: x.text(codec) });
  const mapper = x.mapper("r", x.object({ a: x.element(like("kg", x.int)), b: x.element(like("m", x.decimal)) }));
  const expected = { a: { unit: "kg", value: 1 }, b: { unit: "m", value: "1" } };
  expect(onBothPaths(() => mapper.read("<r><a>1</a><b>1</b></r>"))).toEqual([expected, expected]);
});

test("one mapper writes in turn with other prefixes and indents", () => {
  const mapper = x.mapper("r", x.object({ items: x.list("i", x.object({ name: x.element() })) }), {
    namespace: "urn:r",
  });
  const texts = [
    ['<r xmlns="urn:r">\n  <i>\n    <name>a</name>\n  </i>\n</r>\n', "  "],
    ['<p:r xmlns:p="urn:r">\n\t<p:i>\n\t\t<p:name>a</p:name>\n\t</p:i>\n</p:r>\n', "\t"],
    ['<r xmlns="urn:r"><i><name>a</name></i></r>', ""],
  ];
  setCodeGeneration("always");
  for (const [text, indent] of [...texts, ...texts])
    expect(mapper.write(mapper.read(text), { indent, declaration: false })).toBe(text);
});

test("code is generated only once a mapper has work, and never where that is switched off", () => {
  const made = vi.spyOn(globalThis, "Function");
  const countFor = (mode, items) => {
    setCodeGeneration(mode);
    made.mockClear();
    const mapper = x.mapper("r", x.object({ items: x.list("i", x.object({ a: x.attribute() })) }));
    mapper.write(mapper.read(`<r>${'<i a="1"/>'.repeat(items)}</r>`));
    return made.mock.calls.length;
  };
  expect([countFor("auto", 10), countFor("never", 5000)]).toEqual([0, 0]);
  expect(countFor("auto", 5000)).toBeGreaterThan(0);
  made.mockRestore();
});

test.each(['"]; globalThis.ran = 1; //', "\\", "'`$" + "{globalThis.ran = 1}", "\u2028\u2029\n", "*/", "constructor"])(
  "the name %j is data, and never code",
  (name) => {
    const wide = x.attributes("b c d e f g h i j");
    const Item = x.object({ [name]: x.attribute("p:a").default(name), [`${name}s`]: x.list("__proto__"), ...wide });
    const mapper = x.mapper("r", x.object({ [name]: x.list("i", x.variants("kind", { [name]: Item })) }), {
      namespaces: { p: name },
    });
    const value = { [name]: [{ $type: name, [name]: "v", [`${name}s`]: ["w"] }] };
    for (const result of onBothPaths(() => mapper.read(mapper.write(value))))
      expect(JSON.stringify(result)).toBe(JSON.stringify(value));
    expect(globalThis.ran).toBeUndefined();
  },
);

test("__proto__ is no property of a mapping, and as an attribute it is an ordinary key", () => {
  expect(errorOf(() => x.mapper("r", x.object({ ["__proto__"]: x.attribute("a") })).read("<r/>")).code).toBe(
    "invalid-mapping",
  );
  const mapper = x.mapper("r", x.object({ items: x.list("i", x.object({ all: x.anyAttributes() })) }));
  for (const { items } of onBothPaths(() => mapper.read('<r><i __proto__="1"/></r>')))
    expect(Object.entries(items[0].all)).toEqual([["__proto__", "1"]]);
});

describeCorpus("on real files", () => {
  const MAPPERS = { bpmn, jpdl3, jpdl4, gpd, esb: esbConfig };

  test.each(Object.keys(MAPPERS))("both paths give the same for %s, also mutated", (kind) => {
    const files = corpusFiles(kind);
    for (const file of files) expectSame(MAPPERS[kind], corpusFile(file), file);
    const texts = files.map((file) => corpusFile(file).toString()).filter(({ length }) => length < 12_000);
    const property = fc.property(fc.constantFrom(...texts), mutations, (text, changes) =>
      expectSame(MAPPERS[kind], mutated(text, changes)),
    );
    fc.assert(property, { numRuns: Number(process.env.RUNS ?? 100) });
  });

  test("both paths give the same for the W3C cases", () => {
    const Open = x.object({ all: x.anyAttributes(), children: x.list(x.any) });
    for (const { id, input } of w3cCases()) {
      const root =
        /<([A-Za-z_][\w.-]*)[\s/>]/.exec(input.toString("latin1").replace(/<!DOCTYPE.*?\]>/s, ""))?.[1] ?? "doc";
      expectSame(x.mapper(root, Open), input, id);
    }
  });
});

test("generated mappings give the same values, problems and texts on both paths", () => {
  const property = fc.property(mappingsWithInputs, ({ build, inputs }) => {
    const mapper = build();
    for (const input of inputs) expectSame(mapper, input, input);
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 400) });
});

test("what write gives, read takes: counts, required values, defaults and nil", () => {
  const CODES = ["missing-value", "wrong-count"];
  const property = fc.property(mappingsWithInputs, ({ build, inputs }) => {
    const mapper = build({ checks: false });
    for (const input of inputs) {
      const data = structuredClone(mapper.read(input, { onProblem() {} }));
      const problems = [];
      const written = attempt(() => mapper.write(data));
      if (written.startsWith("<")) mapper.read(written, { onProblem: ({ code }) => problems.push(code) });
      expect(
        problems.filter((code) => CODES.includes(code)),
        written,
      ).toEqual([]);
    }
  });
  fc.assert(property);
});

/** The shares of the elements that the general path reads and writes, once a mapper is warm. */
function generalShares(mapper, texts, mode) {
  setCodeGeneration(mode);
  const roundTrip = () => texts.map((text) => mapper.write(mapper.read(text, { onProblem() {} })));
  for (let round = 0; round < 3; round++) roundTrip();
  const spies = [Reader, Elements].map(({ prototype }) => vi.spyOn(prototype, "open").mockClear());
  const elements = roundTrip().join("").match(/<\w/g).length;
  return spies.map(({ mock }) => mock.calls.length / elements);
}

test.each([
  ["BPMN", bpmn, bpmnProcess(300), 0.01],
  ["jPDL", jpdl3, jpdlProcess(500), 0.01],
  ["records", orders, `<orders>${repeat(300, orderRecord)}</orders>`, 0.01],
])("the benchmark's %s takes the fast path", (_, mapper, text, most) => {
  for (const share of generalShares(mapper, [text], "auto")) expect(share).toBeLessThan(most);
});

test("without generated code, reading takes the general path, and writing still the fast one", () => {
  const [read, written] = generalShares(orders, [`<orders>${repeat(300, orderRecord)}</orders>`], "never");
  expect([read, written < 0.01]).toEqual([1, true]);
});

describeCorpus("the benchmark's real files", () => {
  test("take the fast path", async () => {
    const ubl = await invoices();
    const diagrams = corpusFiles("bpmn/reference").map((path) => corpusFile(path));
    const shares = [...generalShares(bpmn, diagrams, "auto"), ...generalShares(ubl.mapper, ubl.texts, "auto")];
    expect(Math.max(...shares)).toBeLessThan(0.1);
  });
});
