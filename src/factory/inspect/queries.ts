// Questions about the objects of a model as they are now: which have a type, where one is, and what refers to it.

import { getMember, isContainer } from "../../iterators/members.js";
import { isElement } from "../../xmlio/tree.js";
import type { Typed } from "../codecs/typed.js";
import { alternativesOf } from "../mapping/definitions.js";
import type { PropertyOf } from "../mapping/edit-rules.js";
import type { Constructor, ElementType } from "../mapping/model.js";
import { Item } from "../plan/item.js";
import type { Mapping } from "../plan/mapping.js";
import { keysTo, pathOf } from "../plan/path.js";
import type { FieldPlan, ReferencePlan } from "../plan/plan.js";
import { fieldBetween, holderOf, rootItem, walk } from "../plan/walk.js";
import { type KeyScope, Link, Links, type Scopes, scopesOf, Target } from "../read/links.js";
import type { Neighbours } from "../save/baseline.js";
import { addItems, contentOf } from "../write/content.js";
import type { References } from "../write/references.js";

/** Every value of a model in the order of its elements, with the elements inside of untyped trees. */
function inDocumentOrder(root: Item): Iterable<Item> {
  const { treeChildren } = root.field.mapping as Mapping;
  return walk(root, (item) => {
    const { plan, value } = item;
    if (plan.type.kind === "any" && isElement(value))
      return value.children.flatMap((child, i) => (isElement(child) ? new Item(item, treeChildren, i, child) : []));
    return contentOf(item, undefined, addItems).filter((child): child is Item => child instanceof Item && !child.spare);
  });
}

export function isOfType({ plan }: Item, type: Typed<unknown>): boolean {
  return plan.type === type || plan.lineage.some((each) => each === type);
}

export function findByType(root: Item, type: Typed<unknown> | Constructor<unknown>): unknown[] {
  const members = typeof type === "function" ? [] : alternativesOf(type as ElementType);
  const matches = (item: Item): boolean =>
    typeof type === "function" ? item.value instanceof type : members.some((member) => isOfType(item, member.type));
  return [...inDocumentOrder(root)].filter((item) => item.value !== null && matches(item)).map(({ value }) => value);
}

/** Gives the paths of objects. It walks the model again only when a path that it knows no longer leads to its object. */
export class PathIndex {
  private items = new Map<unknown, Item>();

  constructor(private readonly mapping: Mapping) {}

  pathOf(root: unknown, object: object): string | undefined {
    const known = this.items.get(object);
    if (known && valueInPlaceOf(known, root) === object) return pathOf(known);
    const items = [...inDocumentOrder(rootItem(this.mapping, root))];
    const objects = items.filter(({ plan, object, value }) => object === value || plan.tree);
    this.items = new Map(objects.map((item) => [item.value, item]));
    const item = this.items.get(object);
    return item && pathOf(item);
  }
}

/** What a model holds now at the place that an item had. */
function valueInPlaceOf(item: Item, root: unknown): unknown {
  return keysTo(item).reduce((holder, key) => (isContainer(holder) ? getMember(holder, key) : undefined), root);
}

/** The property that has a reference. For `<incoming>f1</incoming>`, it is that of the object around the element. */
function propertyOf(item: Item, field: FieldPlan): PropertyOf {
  const holder = item.object === item.value ? undefined : holderOf(item);
  if (!holder) return { object: item.object, property: field.property };
  return { object: holder.object, property: fieldBetween(holder, item).property };
}

/** Every value of a model with the scope of its keys. On the way, it registers the keys in `links`. */
export function* registering(root: Item, links: Links): Iterable<[Item, KeyScope | undefined]> {
  const scopes = new Map<Item | undefined, Scopes>();
  for (const item of inDocumentOrder(root)) {
    const { plan, object } = item;
    const own = scopesOf(plan, scopes.get(item.parent));
    scopes.set(item, own);
    const key = plan.key?.textOf(object);
    if (key !== undefined) links.register(new Target(key, object, plan), own);
    yield [item, own.scope];
  }
}

/**
 * The properties that refer to one of some objects. A reference that holds a key, or an object from outside the model,
 * refers to what it would be read as after a save.
 */
export function referrersOf(
  root: Item,
  references: References,
  isWanted: (target: unknown) => boolean,
  neighbours?: Neighbours,
): PropertyOf[] {
  const links = new Links();
  links.lookUpInSet = neighbours?.lookUp(links, () => 0);
  const uses: (PropertyOf & { resolved: Record<string, unknown>; field: FieldPlan })[] = [];
  for (const [item, own] of registering(root, links)) {
    const { plan, object } = item;
    for (const field of plan.fields.values()) {
      for (const value of field.reference ? [field.get(object) ?? []].flat() : []) {
        const reference = field.reference as ReferencePlan;
        const target = references.current(value);
        const resolved = { [field.property]: target };
        uses.push({ ...propertyOf(item, field), resolved, field });
        if (isWanted(target) || references.isInModel(target)) continue;
        const text = references.text(reference, reference.many ? [value] : value, item);
        links.refer(new Link(resolved, field, reference, text, own, 0));
      }
    }
  }
  links.resolve();
  const found = new Map<object, Set<string>>();
  for (const { object, property, resolved, field } of uses)
    if ([resolved[field.property]].flat().some(isWanted))
      found.set(object, (found.get(object) ?? new Set<string>()).add(property));
  return [...found].flatMap(([object, properties]) => [...properties].map((property) => ({ object, property })));
}
