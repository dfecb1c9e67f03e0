// Looks up the objects of a mapped model: where each one is, which have a key, and what refers to each.

import type { FieldPlan, Mapping, PathSegment, Plan } from "../factory/internal.js";
import { childItems, Item, pathOf, References, rootItem, unwrapped, walk } from "../factory/internal.js";
import { isCollection, isContainer } from "../iterators/members.js";
import { simpleLeafOf } from "./leaves.js";

/** A mapped property of one object. */
export interface FieldOfItem {
  item: Item;
  field: FieldPlan;
}

/** The items of a collection, or else the value itself. */
export function membersOf(value: unknown): unknown[] {
  return isCollection(value) ? [...value.values()] : value === undefined || value === null ? [] : [value];
}

function holdsObjects(field: FieldPlan): boolean {
  return field.slots.length > 0 && !simpleLeafOf(field);
}

const fieldsByPlan = new WeakMap<Plan, { children: FieldPlan[]; references: FieldPlan[] }>();

/** The fields of a type that hold objects, and those that refer to objects. */
export function linksOf(plan: Plan): { children: FieldPlan[]; references: FieldPlan[] } {
  let links = fieldsByPlan.get(plan);
  if (!links) {
    const references = [...plan.fields.values()].filter((field) => simpleLeafOf(field)?.reference);
    links = { children: plan.children.filter(holdsObjects), references };
    fieldsByPlan.set(plan, links);
  }
  return links;
}

/** The objects at and below an item, parents first. Simple values and wrappers are left out. */
export function objectsIn(start: Item): Item[] {
  const items = walk(start, (item) => childItems(item, linksOf(item.plan).children));
  return [...items].filter(({ object, value }) => object === value);
}

function addTo<K>(table: Map<K, Set<Item>>, key: K, item: Item): void {
  const items = table.get(key);
  if (items) items.add(item);
  else table.set(key, new Set([item]));
}

/** Notes the property that each collection of an object is the value of, and the same for lists in lists. */
function noteCollections(owners: Map<unknown, FieldOfItem>, item: Item): void {
  for (const field of item.plan.fields.values()) {
    const value = item.object[field.property];
    if (!isCollection(value)) continue;
    if (item.object === item.value || !owners.has(value)) owners.set(value, { item, field });
    if (field.slots.some(({ plan }) => plan.transparent || plan.variants) && membersOf(value).some(isCollection))
      for (const inner of childItems(item, [field])) if (inner.object !== inner.value) noteCollections(owners, inner);
  }
}

/** A table that is filled when it is first asked, and from then on hears of each object that enters or changes. */
interface Table<T> {
  content: T;
  note(item: Item): void;
}

/**
 * It walks the model only for a question that needs all of it, and `follow` then keeps it current, so that many edits cost one
 * walk. Its tables only grow: each answer is checked against the model.
 */
export class ModelIndex {
  readonly root: Item;
  /** The objects that have left the model since this was last cleared, as they were held. */
  readonly gone = new Map<unknown, Item>();
  /** Until the model is walked, it has only the objects that `childOf` was asked for. */
  private items = new Map<unknown, Item>();
  private isWhole = false;
  private readonly tables = new Map<unknown, Table<unknown>>();
  private references: References | undefined;

  constructor(mapping: Mapping, root: unknown) {
    this.root = rootItem(mapping, root);
    this.forget();
  }

  /** Makes it look at the model anew. */
  forget(): void {
    this.items = new Map(this.root.object === this.root.value ? [[this.root.value, this.root]] : []);
    this.isWhole = false;
    this.tables.clear();
    this.references = undefined;
  }

  itemOf(value: unknown): Item | undefined {
    return isContainer(value) ? (this.items.get(value) ?? this.whole().get(value)) : undefined;
  }

  /** The item of an object that a field holds. It needs no walk. */
  childOf(place: FieldOfItem, value: object, index: number): Item | undefined {
    const known = this.items.get(value);
    if (known) return known;
    const item = newItem(place, value, index);
    if (!item) return this.itemOf(value);
    if (this.isWhole) this.add(item);
    else this.items.set(value, item);
    return item;
  }

  /** All objects, parents first. */
  all(): Iterable<Item> {
    return this.whole().values();
  }

  /** The objects that pass a test of their type. `name` stands for the test, whose result is kept. */
  select(name: object, test: (item: Item) => boolean): ReadonlySet<Item> {
    return this.table(name, new Set<Item>(), (found, item) => test(item) && found.add(item));
  }

  withKey(key: string): Item[] {
    const byKey = this.table("keys", new Map<unknown, Set<Item>>(), (table, item) => {
      if (item.plan.key) addTo(table, item.plan.key.textOf(item.object), item);
    });
    return [...(byKey.get(key) ?? [])].filter((item) => this.has(item) && item.plan.key?.textOf(item.object) === key);
  }

  /** The properties that hold an object as a reference, or hold its key in its place. */
  referrersOf(target: Item): FieldOfItem[] {
    const byTarget = this.table("referrers", new Map<unknown, Set<Item>>(), (table, item) => {
      for (const field of linksOf(item.plan).references)
        for (const each of membersOf(field.get(item.object))) addTo(table, each, item);
    });
    const key = target.plan.key?.textOf(target.object);
    const holders = new Set([target.value, key].flatMap((each) => [...(byTarget.get(each) ?? [])]));
    const refers = ({ item, field }: FieldOfItem): boolean =>
      membersOf(field.get(item.object)).some(
        (each) => each === target.value || (each === key && simpleLeafOf(field)?.reference?.accepts(target.plan)),
      );
    return [...holders]
      .filter((item) => this.has(item))
      .flatMap((item) => linksOf(item.plan).references.map((field) => ({ item, field })))
      .filter(refers);
  }

  /** The property whose value an array, a set or a map is. */
  ownerOf(collection: object): FieldOfItem | undefined {
    return this.table("owners", new Map<unknown, FieldOfItem>(), noteCollections).get(collection);
  }

  /** The property that `holder[key]` is, or is an item of. Undefined for what is no part of the mapped model. */
  fieldAt(holder: object, key: string | number): FieldOfItem | undefined {
    if (isCollection(holder)) return this.ownerOf(holder);
    const item = this.itemOf(holder);
    const field = item?.plan.fields.get(String(key));
    return item && field && { item, field };
  }

  /** The path that an object has now, though the lists around it may have changed since its item was made. */
  pathOf(item: Item, property?: string): string {
    const chain: Item[] = [];
    for (let at: Item | undefined = item; at; at = at.parent) chain.unshift(at);
    let segment: PathSegment | undefined;
    for (const { parent, field, index, elided, value } of chain) {
      const list = typeof index === "number" && (field.get((parent as Item).object) as unknown[]);
      const now = list && list[index as number] !== value ? list.indexOf(value) : index;
      segment = { parent: segment, field, index: now, elided };
    }
    return pathOf(segment, property);
  }

  /** The text of a simple value. One that cannot be written is still shown, as a string. */
  serializeLeaf(item: Item, { reference, codec, property }: FieldPlan, value: unknown): string {
    this.references ??= new References(this.root);
    if (reference) return this.references.text(reference, value, item, item.formatting?.referenceTexts?.get(property));
    try {
      return codec?.format(value) as string;
    } catch {
      return String(value);
    }
  }

  /** Makes a change to a property, which takes the values `removed` out of it and puts `added` in, and notes it. */
  follow(place: FieldOfItem, removed: unknown[], added: unknown[], change: () => void): void {
    const { item, field } = place;
    const isNested = holdsObjects(field);
    const leaving = isNested ? removed.flatMap((value) => this.whole().get(value) ?? []).flatMap(objectsIn) : [];
    change();
    this.references = undefined;
    for (const each of leaving) this.drop(each.value);
    if (!this.isWhole) return;
    for (const table of this.tables.values()) table.note(item);
    for (const value of isNested ? added.filter(isContainer) : []) {
      const child = newItem(place, value, 0);
      if (child) this.add(child);
      else this.forget();
    }
  }

  private has(item: Item): boolean {
    return this.items.get(item.value) === item;
  }

  private whole(): Map<unknown, Item> {
    if (!this.isWhole) this.items = new Map(objectsIn(this.root).map((item) => [item.value, item]));
    this.isWhole = true;
    return this.items;
  }

  private table<T>(name: unknown, content: T, note: (content: T, item: Item) => unknown): T {
    if (!this.tables.has(name)) {
      for (const item of this.all()) note(content, item);
      this.tables.set(name, { content, note: (item) => void note(content, this.items.get(item.value) ?? item) });
    }
    return this.tables.get(name)?.content as T;
  }

  private add(top: Item): void {
    for (const item of objectsIn(top)) {
      this.items.set(item.value, item);
      this.gone.delete(item.value);
      for (const table of this.tables.values()) table.note(item);
    }
  }

  private drop(value: unknown): void {
    const item = this.whole().get(value);
    if (!item) return;
    this.items.delete(value);
    this.gone.set(value, item);
    for (const { content } of this.tables.values()) if (content instanceof Set) content.delete(item);
  }
}

/** Undefined where only a walk can tell: for an entry of a map, and for a value that stands for its element. */
function newItem({ item: holder, field }: FieldOfItem, value: object, index: number): Item | undefined {
  const inner = unwrapped(field);
  if (inner.kind === "map") return undefined;
  const parent = inner === field ? holder : new Item(holder, field, undefined, field.get(holder.object));
  const item = new Item(parent, inner, inner.repeated ? index : undefined, value);
  return item.object === value ? item : undefined;
}
