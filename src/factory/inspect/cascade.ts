// The cascade over a model. An object is a map of its mapped properties, and the mapping says which values to enter.

import { CascadeIterator, type CustomIterator, KEY, LEAF } from "../../iterators/cascade.js";
import { provenanceOf } from "../plan/formatting.js";
import type { Item } from "../plan/item.js";
import type { Mapping } from "../plan/mapping.js";
import type { FieldPlan } from "../plan/plan.js";
import { holdsItself, topItem } from "../plan/walk.js";

/** Stands for an object, a list or a map of the model. The iterator enters these, and yields all else. */
class Branch {
  constructor(
    readonly values: () => Iterable<unknown>,
    /** A list has none, and gives its values in every mode. */
    readonly keys: () => Iterable<unknown> = values,
  ) {}
}

class ModelIterator extends CascadeIterator {
  /** The objects that the iterator is in. */
  private readonly entered = new Set<unknown>();

  constructor(private readonly mapping: Mapping) {
    super();
  }

  override chain(targets: Iterable<unknown>, mode?: number): this {
    return super.chain(this.tops(targets), mode);
  }

  protected override getCustomIterator(value: unknown, mode: number): ReturnType<CustomIterator> {
    if (!(value instanceof Branch)) return LEAF;
    return mode === KEY ? value.keys() : value.values();
  }

  /** A target is a root, unless it was read as a part of a model. */
  private *tops(targets: Iterable<unknown>): Iterable<unknown> {
    for (const target of targets) {
      const field = provenanceOf(target);
      const isPart = field !== undefined && field !== (field.mapping as Mapping).root;
      yield this.ofItem(topItem(isPart ? field : this.mapping.root, target));
    }
  }

  private ofItem(item: Item | string): unknown {
    if (typeof item === "string") return item;
    const { plan, elided, object } = item;
    if (item.value === null || plan.tree) return elided === undefined ? item.value : object[elided];
    if (elided !== undefined) return this.ofField(item, plan.fields.get(elided) as FieldPlan);
    const fields = [...plan.fields.values()].filter((field) => field.get(object) !== undefined);
    return new Branch(
      () => this.valuesOf(item, fields),
      () => fields.map(({ property }) => property),
    );
  }

  private *valuesOf(item: Item, fields: FieldPlan[]): Iterable<unknown> {
    if (this.entered.has(item.value)) holdsItself(item);
    this.entered.add(item.value);
    try {
      for (const field of fields) yield this.ofField(item, field);
    } finally {
      this.entered.delete(item.value);
    }
  }

  private ofField(item: Item, field: FieldPlan): unknown {
    const value = item.object[field.property];
    if (value === null || value === undefined || field.kind === "lookup" || field.definition.asString) return value;
    if (field.kind === "anyAttributes")
      return new Branch(
        () => Object.values(value),
        () => Object.keys(value),
      );
    // The text of an attribute or an element can be a list, as in `refs="a b"`.
    if (field.slots.length === 0) return Array.isArray(value) ? new Branch(() => value) : value;
    if (!field.repeated) return [...this.childrenOf(item, field)][0];
    return new Branch(() => this.childrenOf(item, field), value instanceof Map ? () => value.keys() : undefined);
  }

  private *childrenOf(item: Item, field: FieldPlan): Iterable<unknown> {
    const children: (Item | string)[] = [];
    item.itemsOf(field, field.get(item.object), children);
    for (const child of children) if (typeof child === "string" || !child.spare) yield this.ofItem(child);
  }
}

export function cascadeModel(mapping: Mapping, value: unknown, mode: number | undefined): CascadeIterator {
  return new ModelIterator(mapping).chain([value], mode);
}
