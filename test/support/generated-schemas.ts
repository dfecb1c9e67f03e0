// Random patterns and content models, each with a slow and simple way to tell what it matches.
import fc from "fast-check";

const UNBOUNDED = Number.POSITIVE_INFINITY;

/** Trees of `{ min, max, letter }` and `{ min, max, kind, parts }` over the letters a, b and c. */
export function expressions(count) {
  const bounds = fc.oneof(
    fc.constantFrom([1, 1], [0, 1], [0, UNBOUNDED], [1, UNBOUNDED]),
    fc.tuple(count, fc.option(count, { nil: UNBOUNDED })).map(([min, more]) => [min, Math.max(1, min + more)]),
  );
  const counted = (fields) => fc.tuple(bounds, fc.record(fields)).map(([[min, max], rest]) => ({ min, max, ...rest }));
  return fc.letrec((tie) => ({
    part: fc.oneof({ maxDepth: 4 }, counted({ letter: fc.constantFrom("a", "a", "b", "c") }), tie("group")),
    group: counted({
      kind: fc.constantFrom("sequence", "choice"),
      parts: fc.array(tie("part"), { minLength: 1, maxLength: 3 }),
    }),
  })).group;
}

export function asPattern({ min, max, letter, kind, parts }) {
  const atom = letter ?? `(${parts.map(asPattern).join(kind === "choice" ? "|" : "")})`;
  return `${atom}{${min},${max === UNBOUNDED ? "" : max}}`;
}

export function asParticle({ min, max, letter, kind, parts }) {
  const occurs = `minOccurs="${min}" maxOccurs="${max === UNBOUNDED ? "unbounded" : max}"`;
  return letter
    ? `<xs:element name="${letter}" ${occurs}/>`
    : `<xs:${kind} ${occurs}>${parts.map(asParticle).join("")}</xs:${kind}>`;
}

/** The places in a text where an expression can end, if it starts at one of `starts`. This is the definition, written out. */
function endsOf(expression, text, starts) {
  const { min, max, letter, kind, parts } = expression;
  const once = (from) => {
    if (letter) return from.filter((at) => text[at] === letter).map((at) => at + 1);
    if (kind === "choice") return [...new Set(parts.flatMap((part) => endsOf(part, text, from)))];
    return parts.reduce((so, part) => endsOf(part, text, so), from);
  };
  const ends = new Set();
  for (let count = 0, at = starts; count <= Math.min(max, min + text.length) && at.length > 0; count++, at = once(at))
    if (count >= min) for (const end of at) ends.add(end);
  return [...ends];
}

export const matches = (expression, text) => endsOf(expression, text, [0]).includes(text.length);

export const schemaOf = (body, attributes = "") =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>${body}</xs:schema>`;
export const restricted = (base, facets) =>
  `<xs:element name="r"><xs:simpleType><xs:restriction base="xs:${base}">${facets}</xs:restriction></xs:simpleType></xs:element>`;
export const withPattern = (pattern) => restricted("string", `<xs:pattern value="${pattern}"/>`);
export const withContent = (particle) =>
  `<xs:element name="r"><xs:complexType>${particle}</xs:complexType></xs:element>`;
export const asChildren = (text) => `<r>${text.replace(/./g, "<$&/>")}</r>`;
