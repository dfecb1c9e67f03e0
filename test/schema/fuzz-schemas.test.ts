// Generates schemas and patterns with hostile counts, lengths and references, and uses each in a process of its own with little
// memory. Whatever comes of that, it must end in time, and throw nothing but a PropbindError.
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ROOT } from "../support/corpus.js";
import {
  asChildren,
  asParticle,
  asPattern,
  expressions,
  schemaOf,
  withContent,
  withPattern,
} from "../support/generated-schemas.js";

const HEAP_MB = 512;
const BATCH = 40;
const MS_FOR_A_BATCH = 100_000;

const count = fc.constantFrom(0, 1, 2, 7, 100, 5000, 1e9, 1e30);
const letters = fc
  .tuple(fc.string({ unit: fc.constantFrom("a", "b", "c"), minLength: 1, maxLength: 9 }), fc.constantFrom(1, 20, 400))
  .map(([unit, times]) => unit.repeat(times));
const noise = fc.string({
  unit: fc.constantFrom(..."a.()[]{}|*+?^-,\\19", "\\p{L}", "\\p{IsGreek}", "{0,999}", "😀"),
  maxLength: 14,
});

/** Each gives level `i` of a chain, which names the level `below`. */
const LINKS = {
  group: (i, below) =>
    `<xs:group name="n${i}"><xs:choice>${below(`<xs:group ref="@" minOccurs="0" maxOccurs="3"/>`)}<xs:element name="a"/></xs:choice></xs:group>`,
  attributeGroup: (i, below) =>
    `<xs:attributeGroup name="n${i}">${below('<xs:attributeGroup ref="@"/>')}<xs:attribute name="a${i}"/></xs:attributeGroup>`,
  union: (i, below) =>
    `<xs:simpleType name="n${i}"><xs:union memberTypes="xs:int">${below('<xs:simpleType><xs:restriction base="@"/></xs:simpleType>')}</xs:union></xs:simpleType>`,
  restriction: (i, below) =>
    `<xs:simpleType name="n${i}"><xs:restriction base="${below("@", 1) || "xs:string"}"><xs:pattern value="[a-c]*"/></xs:restriction></xs:simpleType>`,
  extension: (i, below) =>
    `<xs:complexType name="n${i}"><xs:complexContent><xs:extension base="${below("@", 1) || "xs:anyType"}"><xs:attribute name="a${i}"/></xs:extension></xs:complexContent></xs:complexType>`,
  element: (i, below) =>
    `<xs:complexType name="n${i}"><xs:sequence>${below('<xs:element name="a" type="@" minOccurs="0"/>')}</xs:sequence></xs:complexType>`,
};

function chain({ kind, length, width, isCircle, isReversed }) {
  const level = (i) =>
    LINKS[kind](i, (text, copies = width) =>
      i > 0 || isCircle ? text.replace("@", `n${(i + length - 1) % length}`).repeat(copies) : "",
    );
  const levels = Array.from({ length }, (_, i) => level(i));
  const top = `n${length - 1}`;
  const root = kind.endsWith("roup")
    ? withContent(`<xs:${kind} ref="${top}"/>`)
    : `<xs:element name="r" type="${top}"/>`;
  return (isReversed ? levels.reverse() : levels).join("") + root;
}

const chains = fc.record({
  kind: fc.constantFrom(...Object.keys(LINKS)),
  length: fc.constantFrom(1, 3, 12, 40, 700, 4000),
  width: fc.constantFrom(1, 2),
  isCircle: fc.constantFrom(false, false, true),
  isReversed: fc.boolean(),
});
const bodies = fc.oneof(
  expressions(count).map((expression) => withPattern(asPattern(expression).replaceAll("1e+30", "9".repeat(30)))),
  expressions(count).map((expression) => withContent(asParticle(expression))),
  noise.map(withPattern),
  chains.map(chain),
);

const USE = `
  import { readFileSync } from "node:fs";
  import { inMemory, PropbindError } from "propbind";
  import { generate } from "propbind/codegen";
  import { loadSchema } from "propbind/schema";
  const attempt = (work) => { try { return work(); } catch (error) { if (!(error instanceof PropbindError)) throw error; } };
  for (const [text, documents] of JSON.parse(readFileSync(0, "utf8"))) {
    console.log(text.length, text.slice(55, 400));
    const options = { resources: inMemory({ "a.xsd": text }) };
    const schema = attempt(() => loadSchema("a.xsd", options));
    for (const document of schema ? documents : []) {
      schema.validate(document);
      attempt(() => schema.mapper().write(schema.mapper().open(document).root));
    }
    attempt(() => generate("a.xsd", options).code);
  }`;

test("generated schemas and patterns end within their caps, with no error but ours", () => {
  const batches = Math.ceil(Number(process.env.RUNS ?? 400) / 400);
  for (let batch = 0; batch < batches; batch++) {
    const samples = fc.sample(fc.tuple(bodies, letters), {
      seed: Number(process.env.SEED ?? 1) * 1000 + batch,
      numRuns: BATCH,
      unbiased: true,
    });
    const input = JSON.stringify(samples.map(([body, text]) => [schemaOf(body), [`<r>${text}</r>`, asChildren(text)]]));
    const args = [`--max-old-space-size=${HEAP_MB}`, "--input-type=module", "--eval", USE];
    const { status, stdout, stderr } = spawnSync("node", args, {
      cwd: ROOT,
      input,
      encoding: "utf8",
      timeout: MS_FOR_A_BATCH,
    });
    expect(status, `${stdout.trimEnd().split("\n").at(-1)}\n${stderr.slice(0, 1500)}`).toBe(0);
  }
});
