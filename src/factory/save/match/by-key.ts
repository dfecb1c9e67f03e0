// Matches objects with the elements that had their keys, as `{ id: "a" }` with `<task id="a">`, wherever the two are.

import { groupBy } from "../../../iterators/group-by.js";
import { NONE } from "../../../xmlio/outline.js";
import type { Origins } from "../../read/origins.js";
import type { Claims } from "./claims.js";
import { Evidence, type Match } from "./match.js";

/** Gives the one element among those that were free which had an object's key, or NONE. */
export type KeyFinder = (match: Match) => number;

export function keyFinder({ baseline: { origins, snapshot } }: Claims, free: readonly number[]): KeyFinder {
  let byKey: Map<string, number[]> | undefined;
  return ({ item: { key, plan } }) => {
    if (key === undefined) return NONE;
    byKey ??= groupBy(free, (element) => snapshot.keyOf(element));
    const [element, other] = byKey.get(key) ?? [NONE];
    return other === undefined && origins.planOf(element)?.keyRule?.space === plan.keyRule?.space ? element : NONE;
  };
}

/** It takes only keys that hold in the whole document, and that no second object has. */
export function matchByKey(claims: Claims, orphans: readonly Match[], elementNamedBy: KeyFinder): void {
  const unmatched = orphans.filter(({ element }) => element === NONE);
  for (const [element, [match, rival]] of groupBy(unmatched, elementNamedBy)) {
    if (element === NONE || rival || !isDocumentWide(claims.baseline.origins, element)) continue;
    if (claims.allows(match, element)) claims.claim(match, element, Evidence.place);
  }
}

function isDocumentWide(origins: Origins, element: number): boolean {
  for (let at = origins.outline.parent(element); at !== NONE; at = origins.outline.parent(at))
    if (origins.planOf(at)?.scope) return false;
  return origins.planOf(element)?.keyRule?.unique === true;
}
