// Random mappings, each with random documents that mostly fit it.
import fc from "fast-check";
import { x } from "propbind";

const CODECS = {
  string: [() => x.string, "d"],
  int: [() => x.int, 1],
  double: [() => x.double, 1.5],
  boolean: [() => x.boolean, true],
  small: [() => x.restrict(x.int, { max: 1 }), 1],
  emptyAsNull: [() => x.emptyAs(x.int, null), 1],
  cdata: [() => x.cdata, "d"],
  tokens: [() => x.tokens(), ["d"]],
};
const TEXTS = ["1", "1", "1", "2", "1.5", "true", "d", "", " ", "a b", "&amp;"];
const rarely = fc.nat(4).map((n) => n === 0);

const { type } = fc.letrec((tie) => ({
  field: fc.record({
    kind: fc.constantFrom(
      "attribute",
      "attribute",
      "element",
      "element",
      "list",
      "list",
      "set",
      "wrapped",
      "choice",
      "variants",
      "reference",
      "any",
    ),
    codec: fc.constantFrom(...Object.keys(CODECS)),
    type: fc.option(tie("type"), { maxDepth: 3, depthIdentifier: "types", freq: 2 }),
    required: rarely,
    defaulted: rarely,
    nullable: rarely,
    prefixed: rarely,
    max: fc.option(fc.integer({ min: 1, max: 2 }), { nil: undefined, freq: 2 }),
  }),
  type: fc.record({
    fields: fc.array(tie("field"), { maxLength: 4, depthIdentifier: "types" }),
    text: fc.option(fc.constantFrom(...Object.keys(CODECS)), { freq: 2 }),
    keyed: rarely,
    ordered: fc.boolean(),
    others: rarely,
    checked: rarely,
  }),
}));

const nameOf = ({ prefixed }, index) => `${prefixed ? "p:" : ""}f${index}`;
const isAttribute = ({ kind }) => kind === "attribute" || kind === "reference";
const Keyed = x.object({ id: x.attribute().key() });

function fieldOf(spec, name, options) {
  const { kind, max, nullable } = spec;
  const [codec, preset] = CODECS[spec.codec];
  const inner = spec.type ? typeOf(spec.type, options) : codec();
  const makers = {
    attribute: () => x.attribute(name, codec()),
    reference: () => x.attribute(name, x.ref(Keyed)),
    element: () => x.element(name, inner),
    list: () => x.list(name, inner, { max, nullable }),
    set: () => x.set(name, inner, { max }),
    wrapped: () => x.list("item", inner, { wrapper: name, min: max }),
    choice: () => x.list(x.choice({ [name]: inner, [`${name}b`]: x.int })),
    variants: () => x.element(name, x.variants("kind", { one: spec.type ? inner : Keyed })),
    any: () => x.list(name, x.any),
  };
  let field = makers[kind]();
  if (spec.required) field = field.required();
  if (spec.defaulted && (kind === "attribute" || (kind === "element" && !spec.type))) field = field.default(preset);
  return nullable && kind === "element" ? field.nullable() : field;
}

function typeOf({ fields, text, keyed, ordered, others, checked }, options) {
  const own = Object.fromEntries(
    fields.map((spec, index) => [`f${index}`, fieldOf(spec, nameOf(spec, index), options)]),
  );
  if (text && fields.every(isAttribute)) own.text = x.text(CODECS[text][0]());
  if (others) own.others = x.anyAttributes();
  const checks = checked && options.checks ? [x.oneOf([["f0"], ["f1"]])] : undefined;
  return keyed ? Keyed.extend(own, { ordered, checks }) : x.object(own, { ordered, checks });
}

/** An element of a type. `pick(n)` gives a random number below n. */
function elementOf(name, spec, pick, more = "") {
  const text = () => TEXTS[pick(TEXTS.length)];
  if (pick(12) === 0) return `<${name}${more} xsi:nil="true"/>`;
  if (!spec) return `<${name}${more}>${text()}</${name}>`;
  let attributes = `${more}${spec.keyed ? ` id="${pick(4)}"` : ""}${pick(10) === 0 ? ' odd="1"' : ""}`;
  const children = pick(12) === 0 ? [["<odd/>", "<!-- c -->", "words"][pick(3)]] : [];
  for (const [index, field] of spec.fields.entries()) {
    const own = nameOf(field, index);
    const count = ["element", "variants"].includes(field.kind) ? [0, 1, 1, 1, 1, 2][pick(6)] : pick(4);
    const some = (tag, selector) => Array.from({ length: count }, () => elementOf(tag, field.type, pick, selector));
    if (isAttribute(field)) attributes += count > 0 ? ` ${own}="${text()}"` : "";
    else if (field.kind === "wrapped") children.push(pick(4) > 0 ? `<${own}>${some("item").join("")}</${own}>` : "");
    else children.push(...some(own, field.kind === "variants" && pick(5) > 0 ? ' kind="one"' : ""));
  }
  if (pick(6) === 0) children.reverse();
  const content = spec.text && spec.fields.every(isAttribute) ? text() : children.join(pick(2) ? "\n" : "");
  return content === "" ? `<${name}${attributes}/>` : `<${name}${attributes}>${content}</${name}>`;
}

/** `build` makes the mapper. The root holds a list, since the fast path starts below the root. */
export const mappingsWithInputs = fc.tuple(type, fc.infiniteStream(fc.nat())).map(([spec, numbers]) => {
  const pick = (n) => numbers.next().value % n;
  const declarations = 'xmlns:p="urn:p" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
  const input = () => `<r ${declarations}>${[1, 2, 3].map(() => elementOf("e", spec, pick)).join("")}</r>`;
  const build = (options = { checks: true }) =>
    x.mapper("r", x.object({ items: x.list("e", typeOf(spec, options)) }), { namespaces: { p: "urn:p" } });
  return { spec, build, inputs: [input(), input()] };
});
