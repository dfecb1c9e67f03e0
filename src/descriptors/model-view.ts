import { locateError, PropbindError, reasonOf } from "../errors/propbind-error.js";
import type { Codec } from "../factory/index.js";
import type { Bag, FieldPlan, Item, Mapping } from "../factory/internal.js";
import { childItems, References, rootItem, splitTokens, walk } from "../factory/internal.js";
import { groupBy } from "../iterators/group-by.js";
import { isCollection, isContainer } from "../iterators/members.js";
import { findMatches, type Match, onlyMatch, type Schema } from "../iterators/path.js";
import { setOwn } from "../xmlio/own-property.js";

/** The attribute or text that holds a field's simple values, if they are simple. */
export function leafOf(field: FieldPlan): FieldPlan | undefined {
  if (field.codec || field.reference) return field;
  const [slot] = field.slots;
  if (field.slots.length !== 1 || slot.tag !== undefined || !slot.plan.transparent) return undefined;
  const inner = slot.plan.fields.get("value");
  return inner && leafOf(inner);
}

/** Converts text to a value of a leaf. A reference stays its key. */
export function parseLeaf(leaf: FieldPlan, text: string): unknown {
  if (leaf.reference) return leaf.reference.many ? splitTokens(text) : text;
  const codec = leaf.codec as Codec;
  try {
    const value = codec.parse(text);
    const fault = codec.check?.(value, text);
    if (fault !== undefined) throw new Error(fault);
    return value;
  } catch (error) {
    throw new PropbindError("invalid-value", reasonOf(error));
  }
}

/** A model as its mapping sees it at one moment: what type each object has, and how its values are written. */
export class ModelView implements Schema {
  readonly root: Item;
  /** Parents first. */
  readonly items: Item[];
  private readonly byValue = new Map<unknown, Item>();
  /** The field that each array and map is the value of. */
  private readonly collections = new Map<unknown, { item: Item; field: FieldPlan }>();
  private readonly references: References;

  constructor(mapping: Mapping, root: unknown) {
    this.root = rootItem(mapping, root);
    this.references = new References(this.root);
    this.items = [...walk(this.root)];
    for (const item of this.items) {
      if (item.object === item.value) this.byValue.set(item.value, item);
      for (const field of item.plan.fields.values()) {
        const own = item.object[field.property];
        const value = own instanceof Set ? own : field.get(item.object);
        if (isCollection(value) && !this.collections.has(value)) this.collections.set(value, { item, field });
      }
    }
  }

  itemOf(value: unknown): Item | undefined {
    return this.byValue.get(value);
  }

  keysOf(holder: object): string[] | undefined {
    const item = this.byValue.get(holder);
    if (!item || item.plan.tree) return undefined;
    return [
      ...item.plan.fields.keys(),
      ...(item.slot.tag === undefined ? [] : ["$element"]),
      ...(item.slot.plan.variants ? ["$type"] : []),
    ];
  }

  textOf(holder: object, key: string): string | undefined {
    const item = this.byValue.get(holder);
    const field = item?.plan.fields.get(key);
    return item && field && !field.repeated ? this.serialize(item, field, field.get(item.object)) : undefined;
  }

  /** A simple value of a field as the file has it, or undefined if it is absent or not simple. */
  serialize(item: Item, field: FieldPlan, value: unknown): string | undefined {
    const leaf = leafOf(field);
    if (!leaf || value === undefined || value === null) return undefined;
    const holdsOne =
      leaf.reference?.many || leaf.codec?.name === "tokens"
        ? !Array.isArray((value as unknown[])[0])
        : !Array.isArray(value);
    if (!holdsOne || value instanceof Map || value instanceof Set) return undefined;
    return this.serializeLeaf(item, leaf, value);
  }

  /** A value that cannot be written is still shown, as a string. */
  serializeLeaf(item: Item, { reference, codec, property }: FieldPlan, value: unknown): string {
    if (reference) return this.references.text(reference, value, item, item.formatting?.referenceTexts?.get(property));
    try {
      return (codec as Codec).format(value);
    } catch {
      return String(value);
    }
  }

  find(path: string, vacant: boolean): Match {
    return onlyMatch(findMatches(this.root.value, path, vacant, this), path);
  }

  /** The object and the field that a match is the value of, or an item of. */
  fieldOf({ holder, key }: Match): { item: Item; field: FieldPlan; isItem: boolean } | undefined {
    const collection = this.collections.get(holder);
    if (collection) return { ...collection, isItem: true };
    const item = this.byValue.get(holder);
    const field = item?.plan.fields.get(String(key));
    return item && field && { item, field, isItem: false };
  }

  /** The value that text stands for at a match. */
  parse(match: Match, text: string): unknown {
    const place = this.fieldOf(match);
    const { entry } = place?.field.definition ?? {};
    const field = entry?.value === undefined ? place?.field : place?.field.slots[0].plan.fields.get(entry.value);
    const leaf = field && leafOf(field);
    const isWhole =
      place &&
      !place.isItem &&
      (place.field.repeated || (leaf !== place.field && leaf?.codec?.name !== "tokens" && Array.isArray(match.value)));
    try {
      if (leaf && !isWhole)
        return place?.isItem && leaf === place.field ? (parseLeaf(leaf, text) as unknown[])[0] : parseLeaf(leaf, text);
      if (typeof match.value === "string" || (!place && !isContainer(match.value))) return text;
      throw new PropbindError(
        "invalid-value",
        "This is no simple value. Add the name of one of its properties to the path.",
      );
    } catch (error) {
      throw locateError(error, { path: match.path });
    }
  }

  /** An item as data that JSON can hold. References are keys, and what JSON has no exact form for is text. */
  toPlain(start: Item): unknown {
    const plain = new Map<Item, unknown>();
    const order = [start];
    const children = new Map<Item, Item[]>();
    for (const item of order)
      for (const child of children.set(item, childItems(item)).get(item) as Item[]) order.push(child);
    for (const item of order.reverse()) {
      const byField = groupBy(children.get(item) as Item[], (child) => child.field);
      const result: Bag = {};
      for (const tag of ["$element", "$type"]) if (item.object[tag] !== undefined) result[tag] = item.object[tag];
      for (const field of item.plan.fields.values()) {
        const value = field.get(item.object);
        if (value !== undefined && field.kind !== "lookup")
          result[field.property] = this.plainField(item, field, value, byField.get(field) ?? [], plain);
      }
      if (item.plan.type.kind === "manual") result.value = item.object.value;
      const whole = item.plan.type.kind === "any" || item.value === null;
      plain.set(item, whole ? item.value : item.elided === undefined ? result : result[item.elided]);
    }
    return plain.get(start);
  }

  private plainField(
    item: Item,
    field: FieldPlan,
    value: unknown,
    children: Item[],
    plain: Map<Item, unknown>,
  ): unknown {
    if (field.kind === "anyAttributes" || value === null) return value;
    if (field.slots.length === 0) {
      const isExact = (each: unknown): boolean =>
        typeof each === "string" || typeof each === "boolean" || Number.isFinite(each);
      if (isExact(value) || (Array.isArray(value) && value.every(isExact))) return value;
      const text = this.serialize(item, field, value) as string;
      return Array.isArray(value) ? splitTokens(text) : text;
    }
    if (field.kind === "map") {
      const record: Bag = {};
      for (const child of children.toReversed()) setOwn(record, String(child.index), plain.get(child));
      return Object.fromEntries(Object.entries(record).reverse());
    }
    if (field.definition.asString) return item.object[field.property];
    let next = 0;
    if (field.kind === "mixed")
      return (value as unknown[]).map((each) => (typeof each === "string" ? each : plain.get(children[next++])));
    return field.repeated ? children.map((child) => plain.get(child)) : plain.get(children[0]);
  }
}
