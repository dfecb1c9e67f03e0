import { locateError, PropbindError, reasonOf } from "../../errors/propbind-error.js";
import { extendPath } from "../../iterators/path-syntax.js";
import type { FieldPlan, Plan, Slot } from "./plan.js";

/** One level of a path: what both the reader's frames and the items of a walk are. */
export interface PathSegment {
  readonly parent: PathSegment | undefined;
  readonly field: FieldPlan;
  /** The place of the value in its list, or its key in a map. */
  readonly index: number | string | undefined;
  /** The property that stands for the whole element, as `value` does for `<size>4</size>`. A path leaves it out. */
  readonly elided: string | undefined;
}

/** The properties, indexes and keys of maps that lead from the root to a value, as in `["lines", 0, "product"]`. */
export function keysTo(last: PathSegment | undefined): (string | number)[] {
  const keys: (string | number)[] = [];
  for (let segment = last; segment; segment = segment.parent) {
    const { parent, field, index } = segment;
    if (index !== undefined) keys.push(index);
    if (parent && field.property !== parent.elided) keys.push(field.property);
  }
  return keys.reverse();
}

export function pathOf(last: PathSegment | undefined, property?: string): string {
  const path = keysTo(last).reduce<string>(extendPath, "");
  return property === undefined || property === last?.elided ? path : extendPath(path, property);
}

/** What was thrown while an item was being written, as our error with the item's path. */
export function placedAt(error: unknown, item: PathSegment, field?: FieldPlan): unknown {
  const known =
    error instanceof PropbindError ? error : new PropbindError("invalid-value", reasonOf(error), { cause: error });
  return known.path === undefined ? locateError(known, { path: pathOf(item, field?.property) }) : known;
}

/** Runs a part of writing an item, and gives what that throws the item's path. */
export function placing<T>(item: PathSegment | undefined, field: FieldPlan | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw item ? placedAt(error, item, field) : error;
  }
}

/** The property of an element's object that stands in the model in place of that object, if one does. */
export function elidedOf(slot: Slot, plan: Plan): string | undefined {
  return plan.transparent && slot.tag === undefined ? "value" : slot.field.definition.entry?.value;
}
