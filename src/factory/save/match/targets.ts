// What a reference points to, once objects have been replaced by copies. A save, `check` and `referencesTo` all ask here.

import { NONE } from "../../../xmlio/outline.js";
import { type Bag, counterpartIn, type FieldPlan } from "../../plan/plan.js";
import { type Baseline, oldKeyOf } from "../baseline.js";
import { isUnchanged } from "../snapshot.js";
import { containersOf } from "./by-sharing.js";
import { Evidence, type Match } from "./match.js";

/** Gives a function from the value of a reference to the object that it means now. `orphans` are those that were not read. */
export function currentTargets(baseline: Baseline, matches: Match[], orphans: Match[]): (target: unknown) => unknown {
  const { origins, neighbours } = baseline;
  const copies = new Map(orphans.map(({ element, item }) => [origins.owners[element], item.value]));
  let originals: Map<unknown, object> | undefined;
  let successorOf: ((target: object) => unknown) | undefined;
  return (value) => {
    if (typeof value !== "object" || value === null) return value;
    if (origins.elementOf(value) !== NONE) return copies.get(value) ?? value;
    originals ??= originalsOfDetached(baseline, matches, orphans);
    successorOf ??= successorsAmong(orphans.filter(({ element }) => element === NONE));
    const target = originals.get(value) ?? value;
    if (origins.elementOf(target) !== NONE) return copies.get(target) ?? target;
    return neighbours?.current(target) ?? successorOf(target);
  };
}

/**
 * A deep copy of the object for `<edge to="b"/>` holds its own copy of the node "b", which is no part of the model. While
 * that has the key which the file had, it stands for the node.
 */
function originalsOfDetached(baseline: Baseline, matches: Match[], orphans: Match[]): Map<unknown, object> {
  const { origins, snapshot, neighbours } = baseline;
  const inModel = new Set(orphans.map(({ item }) => item.value));
  const originals = new Map<unknown, object>();
  const compare = (element: number, field: FieldPlan, target: unknown, index: number): void => {
    if (typeof target !== "object" || target === null || inModel.has(target)) return;
    const old = counterpartIn(origins.planOf(element), field);
    if (!old?.reference || origins.elementOf(target) !== NONE || neighbours?.fileOf(target)) return;
    const original = [snapshot.of(element).get(old.property)].flat()[index];
    const key = typeof original === "object" ? oldKeyOf(baseline, original) : undefined;
    const hasThatKey = key !== undefined && field.reference?.keys.some((each) => each.textOf(target as Bag) === key);
    if (hasThatKey) originals.set(target, original as object);
  };
  for (const { element, item } of matches.filter((match) => !mayBeNew(baseline, match)))
    for (const field of item.plan.fields.values())
      if (field.reference)
        for (const [i, each] of [field.get(item.object)].flat().entries()) compare(element, field, each, i);
  return originals;
}

/** A deep copy of the object for `<edge name="e" to="b"/>` under another name may be a new edge that resembles "e". */
function mayBeNew({ snapshot }: Baseline, { element, evidence, item: { plan, object } }: Match): boolean {
  if (evidence !== Evidence.values) return element === NONE;
  const name = plan.key ?? plan.attributes.find((field) => !field.reference);
  return name !== undefined && !isUnchanged(snapshot.of(element), plan, name, name.get(object));
}

/** Finds the shallow copy of an object that was added after the document was opened, among the new objects. */
function successorsAmong(added: readonly Match[]): (target: object) => unknown {
  const holders = new Map<unknown, Set<unknown>>();
  for (const { plan, object } of added.map(({ item }) => item))
    for (const container of plan.key ? containersOf(object, plan) : [])
      holders.set(container, (holders.get(container) ?? new Set()).add(object));
  return (target) => {
    const copies = new Set(Object.values(target).flatMap((value) => [...(holders.get(value) ?? [])]));
    return copies.size === 1 ? [...copies][0] : target;
  };
}
