import { groupBy } from "../../../iterators/group-by.js";
import { NONE } from "../../../xmlio/outline.js";
import type { Bag, Plan } from "../../plan/plan.js";
import type { Origins } from "../../read/origins.js";
import type { KeyFinder } from "./by-key.js";
import type { Claims } from "./claims.js";
import { Evidence, Match } from "./match.js";

/** The element that a shallow copy was made from, and how many things the two share. */
interface Trace {
  match: Match;
  element: number;
  shared: number;
}

/** What a shallow copy of an object has in common with it, and no other object has: its arrays, maps and records. */
export function containersOf(object: Bag, plan: Plan | undefined): unknown[] {
  if (!plan || plan.type.kind === "any") return [object.attributes, object.children];
  const fields = [...plan.fields.values()];
  return fields.flatMap((field) => {
    const value = field.get(object);
    const isContainer = Array.isArray(value) || value instanceof Map || field.kind === "anyAttributes";
    return isContainer && value ? [value] : [];
  });
}

/** Whether a shallow copy of an element's object would share anything with it. */
export function leavesTraces(origins: Origins, element: number): boolean {
  const owner = origins.owners[element] as Bag;
  return (
    origins.formattingAt(element)?.content !== undefined || containersOf(owner, origins.planOf(element)).length > 0
  );
}

/** Matches shallow copies, such as those of a spread or of immer, with the elements that their originals have left. */
export class Sharing {
  private readonly byShared = new Map<unknown, number>();
  private readonly traces = new Map<Match, Trace>();

  constructor(
    private readonly claims: Claims,
    private readonly elementNamedBy: KeyFinder,
  ) {}

  /** `orphans` are the objects that have no element yet, parents first. */
  run(orphans: readonly Match[], free: readonly number[]): void {
    const { origins } = this.claims.baseline;
    for (const element of free) {
      const [owner, formatting] = [origins.owners[element] as Bag, origins.formattingAt(element)];
      for (const container of containersOf(owner, origins.planOf(element))) this.byShared.set(container, element);
      if (formatting?.content) this.byShared.set(formatting, element);
    }
    // A child that is a copy is evidence for its parent, so children come first.
    for (const match of orphans.toReversed()) {
      const trace = this.trace(match);
      if (trace) this.traces.set(match, trace);
    }
    for (const [element, rivals] of groupBy([...this.traces.values()].reverse(), (trace) => trace.element))
      this.claims.claim(this.closest(rivals).match, element, Evidence.shared);
  }

  private trace(match: Match): Trace | undefined {
    const { formatting, object, plan } = match.item;
    if (formatting?.content) {
      const element = this.byShared.get(formatting);
      return element === undefined ? undefined : { match, element, shared: Number.MAX_SAFE_INTEGER };
    }
    const votes = new Map<number, number>();
    const containers = containersOf(object, plan).map((container) => this.byShared.get(container) ?? NONE);
    for (const element of containers.concat(this.formerHolders(match)))
      votes.set(element, (votes.get(element) ?? 0) + 1);
    // A child that has moved here says less than a key that names another element.
    const named = this.elementNamedBy(match);
    let best: Trace | undefined;
    for (const [element, shared] of votes) {
      if (element === NONE || !this.claims.allows(match, element) || !this.isAkin(match, element)) continue;
      if (named !== NONE && named !== element && !containers.includes(element)) continue;
      if (shared > (best?.shared ?? 0)) best = { match, element, shared };
    }
    return best;
  }

  /** Whether the two are of one type, or stand in the same property. */
  private isAkin({ item }: Match, element: number): boolean {
    const { origins } = this.claims.baseline;
    return origins.planOf(element) === item.plan || origins.propertyOf(element) === item.field.property;
  }

  /** For each child object, the object that held it in the file. */
  private formerHolders(top: Match): number[] {
    const { outline, roles } = this.claims.baseline.origins;
    const holders: number[] = [];
    const entries = [...top.entries()];
    for (const entry of entries) {
      if (typeof entry === "string") continue;
      if (entry instanceof Match && !entry.isObject) {
        for (const inner of entry.entries()) entries.push(inner);
        continue;
      }
      const child = typeof entry === "number" ? entry : (this.traces.get(entry)?.element ?? entry.element);
      let holder = child === NONE ? NONE : outline.parent(child);
      while (roles[holder] === "part") holder = outline.parent(holder);
      holders.push(holder);
    }
    return holders;
  }

  /** Of several copies of one object, the one that is most like it takes its element. The others are duplicates. */
  private closest(rivals: Trace[]): Trace {
    if (rivals.length === 1) return rivals[0];
    const { facts } = this.claims;
    const ranked = rivals.map((trace) => ({ trace, likeness: facts.likeness(trace.match, trace.element) }));
    return ranked.reduce((best, next) =>
      (next.likeness - best.likeness || next.trace.shared - best.trace.shared) > 0 ? next : best,
    ).trace;
  }
}
