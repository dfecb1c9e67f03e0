import type { SchemaSet } from "./schema-set.js";
import { childrenOf, type Xsd } from "./xsd.js";

/** A content model with its groups written out. A term is an element's declaration, or a wildcard. */
export type Particle = { min: number; max: number } & (
  | { term: Xsd; use: Xsd }
  | { kind: string; parts: Particle[]; name?: string }
);

export function particleOf(set: SchemaSet, node: Xsd, groups: Xsd[] = []): Particle {
  const { minOccurs = "1", maxOccurs = "1", ref, $element: kind = "" } = node;
  const occurs = {
    min: Number(minOccurs),
    max: maxOccurs === "unbounded" ? Number.POSITIVE_INFINITY : Number(maxOccurs),
  };
  if (Number.isNaN(occurs.min + occurs.max))
    set.fail(node, "invalid-value", 'minOccurs and maxOccurs must be numbers, or "unbounded".');
  if (kind === "element" || kind === "any")
    return { ...occurs, term: ref ? set.find("element", ref, node) : node, use: node };
  const group = ref ? set.find("group", ref, node) : node;
  if (groups.includes(group)) set.fail(node, "cycle", `The group "${group.name}" holds itself.`);
  const parts = childrenOf(group, "element", "any", "group", "sequence", "choice", "all").map((part) =>
    particleOf(set, part, [...groups, group]),
  );
  return { ...occurs, kind, parts: parts.filter(({ max }) => max > 0), name: ref ? group.name : undefined };
}

export function leavesOf(particle: Particle): (Particle & { term: Xsd; use: Xsd })[] {
  return "term" in particle ? [particle] : particle.parts.flatMap(leavesOf);
}

export function isWithin(particle: Particle, kind: string): boolean {
  return !("term" in particle) && (particle.kind === kind || particle.parts.some((part) => isWithin(part, kind)));
}

/** What becomes one property: one term, or several whose order among each other is data. */
export interface Unit {
  leaves: ReturnType<typeof leavesOf>;
  min: number;
  max: number;
  /** The name of the schema's group, if it is one. */
  group?: string;
}

/** How often the leaves of a unit can occur in all. */
function occurrences(particle: Particle, leaves: Set<Particle>): [min: number, max: number] {
  let [min, max] = leaves.has(particle) ? [1, 1] : [0, 0];
  if (!("term" in particle) && particle.parts.length > 0) {
    const counts = particle.parts.map((part) => occurrences(part, leaves));
    const [mins, maxes] = [counts.map(([each]) => each), counts.map(([, each]) => each)];
    const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b);
    [min, max] = particle.kind === "choice" ? [Math.min(...mins), Math.max(...maxes)] : [sum(mins), sum(maxes)];
  }
  return [min * particle.min, max === 0 ? 0 : max * particle.max];
}

/**
 * Splits a content model into units. A repeated group is one. So is all from one use of a name to the next, unless the
 * two exclude each other, and then `ordered` is false, since the alternatives may differ in their order.
 */
export function unitsOf(root: Particle, namesOf: (term: Xsd) => string[]): { units: Unit[]; ordered: boolean } {
  const unit = (leaves: Unit["leaves"], group?: string): Unit => {
    const [min, max] = occurrences(root, new Set(leaves));
    return { leaves, min, max, group };
  };
  const split = (particle: Particle, group?: string): Unit[] => {
    if ("term" in particle) return [unit([particle])];
    const name =
      particle.name ??
      (particle.parts.length === 1 && "name" in particle.parts[0] ? particle.parts[0].name : undefined) ??
      group;
    if (particle.max > 1) return leavesOf(particle).length > 0 ? [unit(leavesOf(particle), name)] : [];
    return particle.parts.flatMap((part) => split(part, particle.parts.length === 1 ? name : undefined));
  };
  const units: Unit[] = [];
  let ordered = !isWithin(root, "all");
  const names = ({ leaves }: Unit): Set<string> => new Set(leaves.flatMap(({ term }) => namesOf(term)));
  for (const next of split(root)) {
    const own = names(next);
    const first = units.findIndex((earlier) => [...names(earlier)].some((name) => own.has(name)));
    if (first < 0) {
      units.push(next);
      continue;
    }
    const both = unit([...units[first].leaves, ...next.leaves]);
    const isSameTerm = names(both).size === own.size && names(units[first]).size === own.size;
    const areAlternatives = both.max <= Math.max(units[first].max, next.max) && Number.isFinite(both.max);
    if (isSameTerm && areAlternatives) {
      units[first] = both;
      ordered = false;
    } else units.push(unit([...units.splice(first), next].flatMap(({ leaves }) => leaves)));
  }
  return { units, ordered };
}

/** For each choice that is made once: the units of each alternative, where no unit serves two, and whether one is needed. */
export function exclusionsOf(
  particle: Particle,
  units: Unit[],
  isRequired = true,
): { branches: Unit[][]; required: boolean }[] {
  if ("term" in particle || particle.max > 1) return [];
  const required = isRequired && particle.min > 0;
  const isChoice = particle.kind === "choice" && particle.parts.length > 1;
  const inner = particle.parts.flatMap((part) => exclusionsOf(part, units, required && !isChoice));
  if (!isChoice) return inner;
  const leaves = particle.parts.map((part) => new Set<Particle>(leavesOf(part)));
  const branches = leaves.map((own) => units.filter((unit) => unit.leaves.every((leaf) => own.has(leaf))));
  const eachNeedsOne = particle.parts.every(
    (part, index) => occurrences(part, new Set(branches[index].flatMap((unit) => unit.leaves)))[0] > 0,
  );
  const distinct = branches.filter((branch) => branch.length > 0);
  return distinct.length > 1 ? [{ branches: distinct, required: required && eachNeedsOne }, ...inner] : inner;
}
