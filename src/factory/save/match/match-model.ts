// The first stage of a save: which element does each object stand for? It sees objects and origins, and no text.

import { groupBy } from "../../../iterators/group-by.js";
import { NONE } from "../../../xmlio/outline.js";
import { Item } from "../../plan/item.js";
import type { Bag, FieldPlan } from "../../plan/plan.js";
import { rootItem } from "../../plan/walk.js";
import type { Baseline } from "../baseline.js";
import { IdentityWalk } from "./by-identity.js";
import { Sharing, successorsAmong } from "./by-sharing.js";
import { Claims } from "./claims.js";
import { Facts } from "./facts.js";
import { Keys } from "./keys.js";
import { Evidence, Match } from "./match.js";
import { Siblings } from "./siblings.js";
import { Twins } from "./twins.js";

export interface Matched {
  /** A number if nothing at all has changed. */
  root: Match | number;
  /** By element: the evidence on which something in the model stands for it. */
  evidence: Uint8Array;
  /** From an object that was read to the copy that has taken its element. */
  copies: Map<unknown, Match>;
  /** What a reference to an object points to now: the copy that has taken its place, or else the object. */
  current(target: unknown): unknown;
}

export function matchModel(baseline: Baseline, root: unknown): Matched {
  const { origins, snapshot } = baseline;
  const dirty = new Uint8Array(origins.outline.count);
  /** Tells whether any of them was clean. */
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
  for (const [original, copy] of copies) if (copy.item.key !== snapshot.keyOf(copy.element)) rekeyed.add(original);
  const holders = rekeyed.size > 0 ? snapshot.holdersOf(rekeyed) : [];
  // A path also depends on the scopes around both of its ends.
  for (let element = 0; element < origins.outline.count; element++)
    if (origins.planOf(element)?.hasPaths) holders.push(element);
  return holders;
}

function matchDirty(baseline: Baseline, value: unknown, dirty: Uint8Array): Matched {
  const { origins, mapping } = baseline;
  const claims = new Claims(origins);
  const walk = new IdentityWalk(baseline, claims, dirty);
  const bag = origins.roles[0] === "part" ? (origins.owners[0] as Bag) : undefined;
  const root = walk.run(bag ? new Item(undefined, mapping.root, undefined, value, bag) : rootItem(mapping, value));
  const facts = new Facts(baseline);
  const orphans = walk.matches.filter((match) => match.element === NONE && match.isObject && !match.item.spare);
  if (orphans.length > 0) {
    const keys = new Keys(baseline, claims);
    new Sharing(baseline, claims, keys, facts).run(orphans);
    keys.run(orphans);
  }
  if (root instanceof Match && claims.allows(root, 0)) claims.claim(root, 0, Evidence.place);

  const twins = new Twins(origins, claims, facts, orphans);
  const unmatchedIn = new Set(walk.matches.filter(({ element }) => element === NONE).map(({ parent }) => parent));
  for (const match of walk.matches) {
    if (match.element === NONE) forgetPart(match);
    // A root from another document is written anew, and what it holds may still stand for what the old root held.
    const element = match === root && match.element === NONE && claims.isFree(0) ? 0 : match.element;
    if (element === NONE || !unmatchedIn.has(match)) continue;
    const byProperty = groupBy(origins.outline.children(element), (child) => origins.propertyOf(child));
    for (const [property, entries] of match.children) {
      const field = match.tree ? mapping.treeChildren : (match.item.plan.fields.get(property) as FieldPlan);
      new Siblings(baseline, claims, facts, twins, match, entries, byProperty.get(property) ?? []).run(field);
    }
  }
  const copied = orphans.filter(({ element }) => element !== NONE);
  const copies = new Map(copied.map((copy) => [origins.owners[copy.element], copy]));
  const successorOf = successorsAmong(orphans.filter(({ element }) => element === NONE));
  const current = (target: unknown): unknown =>
    copies.get(target)?.item.value ??
    (origins.elementOf(target) === NONE ? (baseline.neighbours?.current(target) ?? successorOf(target)) : target);
  return { root, evidence: claims.evidence, copies, current };
}

/** A simple value that takes no element is new, whatever the parts of its holder say. */
function forgetPart(match: Match): void {
  const { parent, field, index, value, owner } = match.item;
  if (owner && !match.isObject && field.kind !== "map" && match.parent && match.parent.element !== NONE)
    match.item = new Item(parent, field, index, value);
}
