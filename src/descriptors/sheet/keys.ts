// The keys of new objects, and whether a key is free.

import { containersAround, type FieldPlan, type Item, localSpacesOf } from "../../factory/internal.js";
import { leafOf, parseLeaf } from "../leaves.js";
import type { ModelIndex } from "../model-index.js";
import type { SheetModel } from "./model.js";

/** A key that a sheet has made, such as `task1_k3f9x2`, without its stem. */
const MADE_ENDING = /\d+_[a-z\d]{6}$/;

/** What the keys that one sheet makes end with, so that two people who both add a task do not get the same key. */
export function newKeySuffix(): string {
  return `_${Math.random().toString(36).slice(2, 8).padEnd(6, "0")}`;
}

/** A key that no object of the model has, such as `task1_k3f9x2`. `taken` are keys of objects that are about to enter it. */
export function freeKey(
  model: SheetModel,
  stem: string,
  taken?: ReadonlySet<string>,
  suffix = model.settings.keySuffix,
): string {
  const { index, lastNumbers } = model;
  const ending = stem.includes(suffix) ? "" : suffix;
  const isTaken = (key: string): boolean => taken?.has(key) || (index?.withKey(key).length ?? 0) > 0;
  let number = lastNumbers.get(stem + ending) ?? 1;
  while (isTaken(`${stem}${number}${ending}`)) number++;
  lastNumbers.set(stem + ending, number);
  return `${stem}${number}${ending}`;
}

/** A free key like an old one, as a value of its field. Its type may take no suffix, or only a number. Undefined if it takes none. */
export function keyLike(model: SheetModel, field: FieldPlan, old: string, taken: Set<string>): unknown {
  const stem = old.replace(MADE_ENDING, "");
  const ways = [
    [stem, model.settings.keySuffix],
    [stem, ""],
    [stem.replace(/\d+$/, ""), ""],
  ];
  for (const [start, suffix] of /^\d+$/.test(old) ? [["", ""]] : ways) {
    const key = freeKey(model, start, taken, suffix);
    try {
      const value = parseLeaf(leafOf(field) as FieldPlan, key);
      taken.add(key);
      return value;
    } catch {
      // The next way may suit the type.
    }
  }
  return undefined;
}

/** Whether another object that references could mistake for this one has that key. */
export function isKeyTaken(index: ModelIndex, item: Item, key: string): boolean {
  const rule = item.plan.keyRule;
  if (!rule?.unique) return false;
  const scopeOf = (start: Item): unknown =>
    containersAround(start, rule.space).findLast(({ plan }) => localSpacesOf(plan).has(rule.space))?.object;
  return index
    .withKey(key)
    .some(
      (other) =>
        other.object !== item.object && other.plan.keyRule?.space === rule.space && scopeOf(other) === scopeOf(item),
    );
}
