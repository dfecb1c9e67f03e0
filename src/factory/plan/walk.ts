import { PropbindError } from "../../errors/propbind-error.js";
import { type Limits, pastLimit } from "../../xmlio/limits.js";
import { isElement, type XmlElement } from "../../xmlio/tree.js";
import { invalid } from "../codecs/codec.js";
import { Item } from "./item.js";
import type { Mapping } from "./mapping.js";
import { pathOf } from "./path.js";
import type { FieldPlan } from "./plan.js";

export function rootItem(mapping: Mapping, root: unknown): Item {
  return topItem(mapping.root, root);
}

/** A value of a field, apart from whatever holds it. */
export function topItem(field: FieldPlan, value: unknown): Item {
  return new Item(undefined, field, undefined, value);
}

/** The nearest item around this one that is an object, and no wrapper. */
export function holderOf(item: Item): Item | undefined {
  let holder = item.parent;
  while (holder && holder.object !== holder.value) holder = holder.parent;
  return holder;
}

/** The field of `holder` that an item lies in, at any depth. */
export function fieldBetween(holder: Item, item: Item): FieldPlan {
  let child = item;
  while (child.parent !== holder) child = child.parent as Item;
  return child.field;
}

/** The items directly below one, in the mapping's order. */
export function childItems(item: Item, fields = item.plan.children): Item[] {
  const children: (Item | string)[] = [];
  for (const field of fields) item.itemsOf(field, field.get(item.object), children);
  return children.filter((child) => typeof child !== "string");
}

/** An item and all that it holds, parents first. It follows no reference, and passes over an object that it has met. */
export function* walk(start: Item, childrenOf: (item: Item) => Item[] = childItems): Iterable<Item> {
  const seen = new Set<unknown>();
  const stack = [start];
  for (let item = stack.pop(); item; item = stack.pop()) {
    if (item.object === item.value && seen.size === seen.add(item.value).size) continue;
    yield item;
    const children = childrenOf(item);
    for (let i = children.length; i-- > 0; ) stack.push(children[i]);
  }
}

/** The items of some objects in a model. It walks no further than to the last of them. */
export function findItems(field: FieldPlan, root: unknown, objects: readonly unknown[]): Map<unknown, Item> {
  const wanted = new Set(objects);
  const items = new Map<unknown, Item>();
  for (const item of walk(topItem(field, root)))
    if (wanted.has(item.owner) && items.set(item.owner, item).size === wanted.size) break;
  return items;
}

/** The value of an item of the type `x.any`. */
export function treeOf({ value }: Item): XmlElement {
  return isElement(value) ? value : invalid(value, "an element, as { name, attributes, children }");
}

export function holdsItself(item: Item): never {
  throw new PropbindError("cycle", "This object holds itself. Map one of the links with x.ref or x.lookup.", {
    path: pathOf(item),
  });
}

/** Refuses an item that lies past the limit of depth, and names the cycle if that is why. */
export function tooDeep(item: Item, limits: Limits): never {
  const ancestors: Item[] = [];
  for (let at: Item | undefined = item; at; at = at.parent) if (at.object === at.value) ancestors.push(at);
  const seen = new Set<unknown>();
  const repeat = ancestors.findLast(({ value }) => seen.size === seen.add(value).size);
  if (repeat) holdsItself(repeat);
  throw new PropbindError("limit-exceeded", pastLimit("The nesting of objects", limits, "maxDepth"));
}
