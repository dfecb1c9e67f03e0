import { NONE } from "../../../xmlio/outline.js";
import type { Item } from "../../plan/item.js";
import { elidedOf } from "../../plan/path.js";
import type { Bag, FieldPlan, Plan, Slot } from "../../plan/plan.js";
import type { Written } from "../../write/elements.js";

/** Why an object stands for an element. The higher number is the stronger evidence. */
export const Evidence = {
  none: 0,
  /** Its values are equal to the element's, or agree with them and with no rival's. */
  values: 1,
  /** It is the root, has the element's key, or fills a property that holds one element. */
  place: 2,
  /** It carries the kept content of the object that was read, or shares an array or a child with it. */
  shared: 3,
  /** It is the object that was read. */
  identity: 4,
} as const;
export type Evidence = (typeof Evidence)[keyof typeof Evidence];

/** A child in the model. A number is an element that is unchanged with all that it holds, and a string is text. */
export type Entry = Match | number | string;

/** A value in the model, and the element that it stands for. */
export class Match {
  element = NONE;
  evidence: Evidence = Evidence.none;
  /** By property: its children. A property that is unchanged, with all that it holds, is left out. */
  readonly children = new Map<string, Entry[]>();
  /** Whether no child has come, gone or moved, so that only what is inside some of them may have changed. */
  keepsChildren = false;
  /** The value as an untyped tree: itself for `x.any`, and what the handler writes for `x.manual`. */
  tree: Written | undefined;

  constructor(
    public item: Item,
    readonly parent: Match | undefined,
  ) {}

  /** Whether the value has an identity. The string of `<tag>a</tag>`, a wrapped list and a null have none. */
  get isObject(): boolean {
    return this.item.elided === undefined && this.item.value !== null;
  }

  /** What has its properties. */
  get holder(): Bag {
    return (this.tree as Bag | undefined) ?? this.item.object;
  }

  /** The children that have been looked at, in the order of their fields. */
  *entries(): Iterable<Entry> {
    for (const entries of this.children.values()) yield* entries;
  }
}

/** Whether a field of an element shows in the model. Of a wrapper only the list does, and of a map's entry two fields. */
export function isShown(slot: Slot, plan: Plan, { property }: FieldPlan): boolean {
  const elided = elidedOf(slot, plan);
  return elided === undefined || property === elided || property === slot.field.definition.entry?.key;
}
