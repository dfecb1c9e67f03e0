// How a content model divides into properties.

import { isEmptiable, type Leaf, leavesOf, type Particle, type Term } from "../components/model.js";

function isWithin(particle: Particle, kind: string): boolean {
  return !("term" in particle) && (particle.kind === kind || particle.parts.some((part) => isWithin(part, kind)));
}

/** What becomes one property: one term, or several whose order among each other is data. */
export interface Unit {
  leaves: Leaf[];
  min: number;
  max: number;
  /** The name of the schema's group, if it is one. */
  group?: string;
  /** Whether its terms may come in any order and number, so that their order among each other is not needed. */
  isFree?: boolean;
}

function isFree(particle: Particle): boolean {
  if ("term" in particle || particle.min > 1) return particle.min <= 1;
  const { kind, parts } = particle;
  return parts.every(isFree) && (kind === "choice" || parts.length === 1 || parts.every(isEmptiable));
}

/** For each unit, those that some sequence puts before it. */
function predecessorsIn(root: Particle, units: readonly Unit[]): Map<Unit, Set<Unit>> {
  const owners = new Map(units.flatMap((unit) => unit.leaves.map((leaf) => [leaf, unit] as const)));
  const predecessors = new Map(units.map((unit) => [unit, new Set<Unit>()]));
  const visit = (particle: Particle): Set<Unit> => {
    if ("term" in particle) return new Set([owners.get(particle) as Unit]);
    const all = new Set<Unit>();
    for (const own of particle.parts.map(visit)) {
      for (const unit of particle.kind === "sequence" ? own : [])
        for (const earlier of all) if (earlier !== unit) predecessors.get(unit)?.add(earlier);
      for (const unit of own) all.add(unit);
    }
    return all;
  };
  visit(root);
  return predecessors;
}

/** Whether some units are all that a choice holds, and each alternative has them all, as in (a, b) | (b, a). */
function arePermuted(particle: Particle, units: readonly Unit[]): boolean {
  if ("term" in particle) return false;
  const leaves = units.flatMap((unit) => unit.leaves);
  const hasEach = (part: Particle): boolean =>
    units.every((unit) => leavesOf(part).some((leaf) => unit.leaves.includes(leaf)));
  const isIt =
    particle.kind === "choice" && leavesOf(particle).length === leaves.length && particle.parts.every(hasEach);
  return isIt || particle.parts.some((part) => arePermuted(part, units));
}

/** The units in an order that suits every alternative. Those that no order suits become one. */
function arranged(root: Particle, units: Unit[], join: (leaves: Leaf[]) => Unit): { order: Unit[]; isStrict: boolean } {
  const predecessors = predecessorsIn(root, units);
  const left = new Set(units);
  const precedes = (a: Unit, b: Unit): boolean => predecessors.get(b)?.has(a) === true;
  const takeAll = (isNext: (unit: Unit) => boolean, pick: "find" | "findLast"): Unit[] => {
    const taken: Unit[] = [];
    for (let next = [...left][pick](isNext); next; next = [...left][pick](isNext))
      if (left.delete(next)) taken.push(next);
    return taken;
  };
  const first = takeAll((unit) => ![...left].some((other) => precedes(other, unit)), "find");
  const last = takeAll((unit) => ![...left].some((other) => precedes(unit, other)), "findLast").reverse();
  const circle = [...left];
  const staysApart = circle.length === 0 || arePermuted(root, circle);
  const middle = staysApart ? circle : [join(circle.flatMap(({ leaves }) => leaves))];
  return { order: [...first, ...middle, ...last], isStrict: circle.length === 0 || !staysApart };
}

/** How often the leaves of a unit can occur in all. */
function occurrences(particle: Particle, leaves: Set<Particle>): [min: number, max: number] {
  let [min, max] = leaves.has(particle) ? [1, 1] : [0, 0];
  if (!("term" in particle) && particle.parts.length > 0) {
    const counts = particle.parts.map((part) => occurrences(part, leaves));
    const [mins, maxes] = [counts.map(([each]) => each), counts.map(([, each]) => each)];
    const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b);
    [min, max] =
      particle.kind === "choice"
        ? [mins.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY), maxes.reduce((a, b) => Math.max(a, b), 0)]
        : [sum(mins), sum(maxes)];
  }
  return [min * particle.min, max === 0 ? 0 : max * particle.max];
}

/**
 * Splits a content model into units. A repeated group is one. So is all from one use of a name to the next, unless the
 * two exclude each other. `ordered` says whether every valid document has the units in their order.
 */
export function unitsOf(root: Particle, namesOf: (term: Term) => string[]): { units: Unit[]; ordered: boolean } {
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
    if (particle.max > 1) {
      const leaves = leavesOf(particle);
      return leaves.length > 0
        ? [{ ...unit(leaves, name), isFree: !Number.isFinite(particle.max) && isFree(particle) }]
        : [];
    }
    return particle.parts.flatMap((part) => split(part, particle.parts.length === 1 ? name : undefined));
  };
  const units: Unit[] = [];
  let sharesNames = false;
  const known = new Map<Unit, Set<string>>();
  const names = (each: Unit): Set<string> =>
    known.get(each) ??
    (known.set(each, new Set(each.leaves.flatMap(({ term }) => namesOf(term)))).get(each) as Set<string>);
  const seen = new Set<string>();
  for (const next of split(root)) {
    const own = names(next);
    const isNew = ![...own].some((name) => seen.has(name));
    for (const name of own) seen.add(name);
    const first = isNew ? -1 : units.findIndex((earlier) => [...names(earlier)].some((name) => own.has(name)));
    if (first < 0) {
      units.push(next);
      continue;
    }
    const both = unit([...units[first].leaves, ...next.leaves]);
    const isSameTerm = names(both).size === own.size && names(units[first]).size === own.size;
    const areAlternatives = both.max <= Math.max(units[first].max, next.max) && Number.isFinite(both.max);
    if (isSameTerm && areAlternatives) {
      units[first] = both;
      sharesNames = true;
    } else units.push(unit([...units.splice(first), next].flatMap(({ leaves }) => leaves)));
  }
  const { order, isStrict } = sharesNames ? arranged(root, units, unit) : { order: units, isStrict: true };
  return { units: order, ordered: isStrict && !isWithin(root, "all") };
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
