import { nearMisses } from "../../errors/wording.js";
import type { Element, Term, Wildcard } from "../components/model.js";
import { standingFor } from "./cursors.js";

const MOST_NAMED = 12;

function describeWildcard({ excludes, namespaces }: Wildcard): string {
  const list = [...namespaces].map((uri) => uri || "no namespace").join(", ");
  if (!excludes) return `an element in ${list}`;
  const others = [...namespaces].filter((uri) => uri !== "").join(", ");
  return namespaces.size === 0 ? "any element" : `an element in a namespace${others && ` other than ${others}`}`;
}

export function concreteElementsIn(terms: readonly Term[]): Element[] {
  return terms.flatMap((term) =>
    term.kind === "any" ? [] : [...standingFor(term).values()].filter(({ abstract }) => !abstract),
  );
}

/** "<a>, <b> or the end of <c>". Names in another namespace than `home` say theirs. */
export function describeExpected(terms: readonly Term[], home: string, end?: string): string {
  const elements = concreteElementsIn(terms).map(({ name, namespace }) =>
    namespace === home ? `<${name}>` : `<${name}> in ${namespace || "no namespace"}`,
  );
  const all = [
    ...new Set([...elements, ...terms.flatMap((term) => (term.kind === "any" ? describeWildcard(term) : []))]),
  ];
  const shown =
    all.length > MOST_NAMED ? [...all.slice(0, MOST_NAMED - 1), `${all.length - MOST_NAMED + 1} others`] : all;
  const ways = end === undefined ? shown : [...shown, `the end of <${end}>`];
  return ways.length > 1
    ? `${ways.slice(0, -1).join(", ")} or ${ways.at(-1)}`
    : (ways[0] ?? "an element that the schema lacks");
}

export function hintFor(name: string, terms: readonly Term[]): string {
  return nearMisses(
    name,
    concreteElementsIn(terms).flatMap((element) => (element.name === name ? [] : element.name)),
  );
}
