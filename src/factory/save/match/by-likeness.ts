import { groupBy } from "../../../iterators/group-by.js";
import { countShared, type Facts, type Profile } from "./facts.js";
import type { Match } from "./match.js";

/** A fact that more siblings than this share points to none of them. The bound keeps the search linear. */
const COMMON = 16;

interface Profiled<T> {
  subject: T;
  profile: Profile;
}

/** Some elements, found by the facts about them. */
class FactIndex {
  private readonly byFact = new Map<string, Profiled<number>[]>();

  constructor(elements: readonly number[], facts: Facts) {
    for (const subject of elements) {
      const entry = { subject, profile: facts.profile(subject) };
      for (const fact of entry.profile.all) {
        const key = `${entry.profile.kind} ${fact}`;
        if (this.byFact.get(key)?.push(entry) === undefined) this.byFact.set(key, [entry]);
      }
    }
  }

  having({ kind }: Profile, fact: string | undefined): Profiled<number>[] {
    return (fact === undefined ? undefined : this.byFact.get(`${kind} ${fact}`)) ?? [];
  }

  /** The elements that share a fact which few others have. */
  near(profile: Profile): Set<Profiled<number>> {
    const lists = [...profile.all].map((fact) => this.having(profile, fact));
    return new Set(lists.filter(({ length }) => length <= COMMON).flat());
  }
}

/** The objects and the elements of one list that are still without a partner. */
export interface Leftovers {
  orphans: readonly Match[];
  free: readonly number[];
  /** The elements whose own objects, or spreads of them, are still in the list. A likeness to them too proves nothing. */
  held: readonly number[];
  /** Whether the list's holder is a deep copy, so that all in it is likely to be one too. */
  inClone: boolean;
}

/** Pairs each edited clone with the element that it agrees with, where there is no rival on either side. */
export function matchByLikeness(
  { orphans, free, held, inClone }: Leftovers,
  facts: Facts,
  join: (match: Match, element: number) => boolean,
): void {
  const candidates = new FactIndex(free, facts);
  const taken = new Set<unknown>();
  let heldIndex: FactIndex | undefined;
  const rivals = (): FactIndex => {
    heldIndex ??= new FactIndex(held, facts);
    return heldIndex;
  };
  const take = (match: Match, element: number): void => {
    if (join(match, element)) taken.add(match).add(element);
  };
  const profiled = orphans.map((subject) => ({ subject, profile: facts.profile(subject) }));

  const byFirst = groupBy(profiled, ({ profile }) => profile.first && `${profile.kind} ${profile.first}`);
  for (const [{ subject, profile }, twin] of byFirst.values()) {
    const [element, other] = candidates.having(profile, profile.first);
    // Where there is a key and it differs, one other attribute says little.
    if (twin || other || !element || element.profile.first !== profile.first || subject.item.plan.key) continue;
    if (rivals().having(profile, profile.first).length === 0) take(subject, element.subject);
  }

  const proposals = profiled.flatMap(({ subject, profile }) => {
    if (taken.has(subject)) return [];
    const [best, second] = [...candidates.near(profile)]
      .filter((element) => !taken.has(element.subject))
      .map((element) => ({ element, shared: countShared(profile.all, element.profile.all) }))
      .sort((a, b) => b.shared - a.shared);
    if (!best || second?.shared === best.shared || !agreesMostly(profile, best.element.profile, inClone)) return [];
    return hasRival(profile, best.element.profile, rivals()) ? [] : [{ subject, ...best }];
  });
  for (const [element, all] of groupBy(proposals, (proposal) => proposal.element.subject)) {
    const [best, second] = all.sort((a, b) => b.shared - a.shared);
    if (second?.shared !== best.shared) take(best.subject, element);
  }
}

function agreesMostly(ours: Profile, theirs: Profile, inClone: boolean): boolean {
  const surplus = (part: "own" | "all"): number =>
    2 * countShared(ours[part], theirs[part]) - Math.max(ours[part].size, theirs[part].size);
  return surplus("own") > 0 || (surplus("all") > 0 && (inClone || surplus("own") === 0));
}

/** Whether a sibling has all that the two have in common, or more. */
function hasRival(ours: Profile, theirs: Profile, siblings: FactIndex): boolean {
  const common = new Set([...ours.all].filter((fact) => theirs.all.has(fact)));
  if ([...common].every((fact) => siblings.having(ours, fact).length > COMMON)) return true;
  return [...siblings.near(ours)].some(
    ({ profile }) =>
      countShared(common, profile.all) === common.size || countShared(ours.all, profile.all) > common.size,
  );
}
