import { locateError, PropbindError, reasonOf } from "../../errors/propbind-error.js";
import { extendPath } from "../../iterators/path-syntax.js";
import type { FieldPlan, Plan, Slot } from "./plan.js";

/** One level of a path: what both the reader's frames and the items of a walk are. */
export interface PathSegment {
  readonly parent: PathSegment | undefined;
  readonly field: FieldPlan;
  /** In a list, or the key in a map. */
  readonly index: number | string | undefined;
  /** The property that stands for the whole element, as `value` does for `<size>4</size>`. A path leaves it out. */
  readonly elided: string | undefined;
}

export function pathOf(last: PathSegment | undefined, property?: string): string {
  const steps: PathSegment[] = [];
  for (let step = last; step; step = step.parent) steps.push(step);
  let path = "";
  for (const { parent, field, index } of steps.reverse()) {
    if (parent && field.property !== parent.elided) path = extendPath(path, field.property);
    if (index !== undefined) path = extendPath(path, index);
  }
  return property === undefined || property === last?.elided ? path : extendPath(path, property);
}

/** What was thrown while an item was being written, as our error with the item's path. */
export function placedAt(error: unknown, item: PathSegment, field?: FieldPlan): unknown {
  const known =
    error instanceof PropbindError ? error : new PropbindError("invalid-value", reasonOf(error), { cause: error });
  return known.path === undefined ? locateError(known, { path: pathOf(item, field?.property) }) : known;
}

/** The property of an element's object that stands in the model in place of that object, if one does. */
export function elidedOf(slot: Slot, plan: Plan): string | undefined {
  return plan.transparent && slot.tag === undefined ? "value" : slot.field.definition.entry?.value;
}
