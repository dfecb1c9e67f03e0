// Copies an item with all that it holds.

import { quote } from "../../../errors/wording.js";
import { type Bag, copyFormatting, type Item, provenanceOf } from "../../../factory/internal.js";
import { getMember, isPlainObject, keysOf, setMember } from "../../../iterators/members.js";
import { deepCopy } from "../../../xmlio/globals.js";
import { isElement } from "../../../xmlio/tree.js";
import { linksOf, objectsIn } from "../../model-index.js";
import { instantiate } from "../create.js";
import { keyLike } from "../keys.js";
import type { Cell, Node, SheetModel } from "../model.js";
import type { Edit } from "../protocol.js";
import type { Transaction } from "../transaction.js";
import { walkNodes } from "../walk-nodes.js";
import { putInto } from "./collections.js";
import { checkAllowed, type Made, refuse } from "./guards.js";

/** Makes the copies of some objects. What they only point to is not copied. */
class Copier {
  readonly copies = new Map<object, object>();
  private readonly keys = new Set<string>();

  constructor(private readonly model: SheetModel) {}

  copy(top: Node): object {
    const originals: Pick<Node, "object" | "item">[] = top.item
      ? objectsIn(top.item)
          .filter(({ elided }) => elided === undefined)
          .map((item) => ({ object: item.object, item }))
      : Array.from(walkNodes(this.model, top), ({ node }) => node);
    // A constructor may need the objects that it holds, so those come first. What points back or across is set afterwards.
    for (const { object, item } of originals.toReversed()) this.copies.set(object, this.objectLike(object, item));
    for (const { object, item } of originals) {
      const fields = item && [...linksOf(item.plan).references, ...item.plan.lookups].map(({ property }) => property);
      const copy = this.copies.get(object) as object;
      for (const key of isElement(object) ? [] : (fields ?? keysOf(object)))
        if (getMember(object, key) !== undefined) setMember(copy, key, this.valueLike(getMember(object, key)));
    }
    return this.copies.get(top.object) as object;
  }

  valueLike(value: unknown): unknown {
    if (typeof value !== "object" || value === null) return value;
    const like = (each: unknown): unknown => this.valueLike(each);
    if (this.copies.has(value)) return this.copies.get(value);
    if (value instanceof Map) return new Map([...value].map(([key, each]) => [key, like(each)]));
    if (value instanceof Set) return new Set([...value].map(like));
    if (Array.isArray(value)) return value.map(like);
    if (isElement(value) || value instanceof Date || ArrayBuffer.isView(value)) return deepCopy(value);
    // A record of attributes is a part of its object. Any other object is the target of a reference.
    const isRecord =
      isPlainObject(value) && this.model.index && !this.model.index.itemOf(value) && !provenanceOf(value);
    return isRecord ? { ...value } : value;
  }

  private objectLike(original: object, item: Item | undefined): object {
    if (isElement(original)) return deepCopy(original);
    const keys = item && !isPlainObject(original) ? [...item.plan.fields.keys()] : keysOf(original);
    const present = keys.filter((key) => getMember(original, key) !== undefined);
    const values: Bag = Object.fromEntries(present.map((key) => [key, this.valueLike(getMember(original, key))]));
    if (item) this.rekey(item, values);
    let copy: object = values;
    if (item?.plan.class) copy = instantiate(item.plan, values, true);
    else if (!isPlainObject(original)) copy = Reflect.construct(original.constructor, []);
    copyFormatting(original, copy);
    return copy;
  }

  private rekey({ plan, object }: Item, values: Bag): void {
    const old = plan.key?.textOf(object);
    if (!plan.key || old === undefined) return;
    values[plan.key.property] =
      keyLike(this.model, plan.key, old, this.keys) ??
      refuse("duplicate-key", `No other key like ${quote(old)} suits its type.`);
  }
}

export function duplicate(transaction: Transaction, cell: Cell, { key }: Edit & { op: "duplicate" }): Made[] {
  const { model } = transaction;
  const { collection } = cell;
  checkAllowed(cell, collection && cell.property.collection?.addEnabled, "duplicating");
  if (!collection || cell.value === undefined) return refuse("path-not-found", "There is no such item.");
  const node = model.nodeIn(cell);
  const copier = new Copier(model);
  const copy = node && !node.isTree ? copier.copy(node) : copier.valueLike(cell.value);
  const made = putInto(transaction, collection, copy, { key, index: Number(cell.key) + 1 });
  return [{ ...made, cause: "duplicate", copies: copier.copies, near: node?.object }];
}
