import { locateError, PropbindError } from "../errors/propbind-error.js";
import { type Bag, childItems, type FieldPlan, type Item } from "../factory/internal.js";
import { groupBy } from "../iterators/group-by.js";
import { isCollection, isContainer } from "../iterators/members.js";
import { findMatches, type Match, onlyMatch, type Schema } from "../iterators/path.js";
import { setOwn } from "../xmlio/own-property.js";
import { splitTokens } from "../xmlio/white-space.js";
import { leafOf, parseLeaf } from "./leaves.js";
import { ModelIndex } from "./model-index.js";

/** A model as the command's paths see it: which properties each object has, and how its values are written. */
export class ModelView extends ModelIndex implements Schema {
  keysOf(holder: object): string[] | undefined {
    const item = this.itemOf(holder);
    if (!item || item.plan.tree) return undefined;
    return [
      ...item.plan.fields.keys(),
      ...(item.slot.tag === undefined ? [] : ["$element"]),
      ...(item.slot.plan.variants ? ["$type"] : []),
    ];
  }

  textOf(holder: object, key: string): string | undefined {
    const item = this.itemOf(holder);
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

  find(path: string, vacant: boolean): Match {
    return onlyMatch(findMatches(this.root.value, path, vacant, this), path);
  }

  /** The object and the field that a match is the value of, or an item of. */
  fieldOf({ holder, key }: Match): { item: Item; field: FieldPlan; isItem: boolean } | undefined {
    const place = holder && this.fieldAt(holder, key as string | number);
    return place && { ...place, isItem: isCollection(holder) };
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
