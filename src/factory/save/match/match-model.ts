// The first stage of a save: which element does each object stand for? It sees objects and origins, and no text.

import { groupBy } from "../../../iterators/group-by.js";
import { NONE } from "../../../xmlio/outline.js";
import { Item } from "../../plan/item.js";
import type { Bag, FieldPlan } from "../../plan/plan.js";
import type { Baseline } from "../baseline.js";
import { IdentityWalk } from "./by-identity.js";
import { keyFinder, matchByKey } from "./by-key.js";
import { Sharing } from "./by-sharing.js";
import { Claims } from "./claims.js";
import { Evidence, Match } from "./match.js";
import { Siblings, twinFinder } from "./siblings.js";
import { currentTargets } from "./targets.js";

export interface Matched {
  /** A number if nothing at all has changed. */
  root: Match | number;
  /** For each element, the evidence on which something in the model stands for it. */
  evidence: Uint8Array;
  /** The objects that were not read, and have taken the element of one that was. */
  copies: Match[];
  /** What a reference to an object points to now: the copy that has taken its place, or else the object. */
  current(target: unknown): unknown;
}

export function matchModel(baseline: Baseline, root: unknown): Matched {
  const { origins, snapshot } = baseline;
  const dirty = new Uint8Array(origins.outline.count);
  /** Marks elements and all around them as changed, and tells whether any of them was not yet marked. */
  const mark = (elements: number[]): boolean => {
    const clean = elements.filter((element) => !dirty[element]);
    for (const element of clean)
      for (let at = element; at !== NONE && !dirty[at]; at = origins.outline.parent(at)) dirty[at] = 1;
    return clean.length > 0;
  };
  const edited = snapshot.edited();
  mark(edited);
  const renamedElsewhere = baseline.neighbours?.renamed() ?? [];
  if (renamedElsewhere.length > 0) mark(snapshot.holdersOf(new Set(renamedElsewhere)));
  const matched = matchDirty(baseline, root, dirty);
  if (typeof matched.root === "number") return matched;
  // Renaming `<node id>` must also rewrite each `<edge to>`, though those objects did not change.
  return mark(affectedHolders(baseline, matched, edited)) ? matchDirty(baseline, root, dirty) : matched;
}

function affectedHolders({ origins, snapshot }: Baseline, { copies }: Matched, edited: number[]): number[] {
  const rekeyed = new Set<unknown>();
  for (const element of edited) {
    const owner = origins.owners[element] as Bag;
    const field = origins.planOf(element)?.key;
    if (field && field.get(owner) !== snapshot.keyOf(element)) rekeyed.add(owner);
  }
  for (const { item, element } of copies)
    if (item.key !== snapshot.keyOf(element)) rekeyed.add(origins.owners[element]);
  const holders = rekeyed.size > 0 ? snapshot.holdersOf(rekeyed) : [];
  // A path also depends on the scopes around both of its ends.
  for (let element = 0; element < origins.outline.count; element++)
    if (origins.planOf(element)?.hasPaths) holders.push(element);
  return holders;
}

function matchDirty(baseline: Baseline, value: unknown, dirty: Uint8Array): Matched {
  const { origins, mapping } = baseline;
  const claims = new Claims(baseline);
  const walk = new IdentityWalk(claims, dirty);
  const bag = origins.roles[0] === "part" ? (origins.owners[0] as Bag) : undefined;
  const root = walk.run(new Item(undefined, mapping.root, undefined, value, bag));
  const orphans = walk.matches.filter((match) => match.element === NONE && match.isObject && !match.item.spare);
  if (orphans.length > 0) {
    const free = claims.freeObjects();
    const elementNamedBy = keyFinder(claims, free);
    new Sharing(claims, elementNamedBy).run(orphans, free);
    matchByKey(claims, orphans, elementNamedBy);
  }
  if (root instanceof Match && claims.allows(root, 0)) claims.claim(root, 0, Evidence.place);

  const twinOf = twinFinder(claims, orphans);
  const unmatchedIn = new Set(walk.matches.filter(({ element }) => element === NONE).map(({ parent }) => parent));
  for (const match of walk.matches) {
    if (match.element === NONE) forgetPart(match);
    // A root from another document is written anew, and what it holds may still stand for what the old root held.
    const element = match === root && match.element === NONE && claims.isFree(0) ? 0 : match.element;
    if (element === NONE || !unmatchedIn.has(match)) continue;
    const byProperty = groupBy(origins.outline.children(element), (child) => origins.propertyOf(child));
    for (const [property, entries] of match.children) {
      const field = match.tree ? mapping.treeChildren : (match.item.plan.fields.get(property) as FieldPlan);
      new Siblings(claims, twinOf, match, entries, byProperty.get(property) ?? []).run(field);
    }
  }
  const copies = orphans.filter(({ element }) => element !== NONE);
  return { root, evidence: claims.evidence, copies, current: currentTargets(baseline, walk.matches, orphans) };
}

/** A simple value that takes no element is new, whatever the parts of its holder say. */
function forgetPart(match: Match): void {
  const { parent, field, index, value, owner } = match.item;
  if (owner && !match.isObject && field.kind !== "map" && match.parent && match.parent.element !== NONE)
    match.item = new Item(parent, field, index, value);
}
