import { locateError } from "../../errors/propbind-error.js";
import { groupBy } from "../../iterators/group-by.js";
import { invalid } from "../codecs/codec.js";
import type { Wrapper } from "../mapping/model.js";
import { type Formatting, formattingOf, type Part } from "./formatting.js";
import { type PathSegment, pathOf, placing } from "./path.js";
import type { Bag, FieldPlan, Member, Plan, Slot } from "./plan.js";
import { countOf, hasNullText } from "./rules.js";
import { isOfSubclass, refuseSubclass, slotFor, variantFor } from "./select.js";

const EMPTY: Bag = Object.freeze({});

/** A value in a model, with the element and the type that it is written as. */
export class Item implements PathSegment {
  readonly depth: number;
  slot!: Slot;
  variant: Member | undefined;
  plan!: Plan;
  /** The holder of the fields. It is the value itself, or for `<size>4</size>` and the like, a stand-in such as `{ value: 4 }`. */
  object: Bag = EMPTY;
  /** The object that its element was read into, if it was read. */
  owner: Bag | undefined;
  formatting: Formatting | undefined;
  elided: string | undefined;
  nil = false;
  /** Whether the value has `$nil`, and so stands for a nil element with attributes, as `<a unit="kg" xsi:nil="true"/>` is. */
  isNilObject = false;
  /** Whether the item is an `<entry>` that its map could not take, since its key is missing or repeated. */
  spare = false;

  constructor(
    readonly parent: Item | undefined,
    readonly field: FieldPlan,
    readonly index: number | string | undefined,
    readonly value: unknown,
    bag?: Bag,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    try {
      this.classify(bag);
    } catch (error) {
      throw locateError(error, { path: pathOf(this) });
    }
  }

  /** The key that it has now. A value that is no key gives none here, and is refused when it is written. */
  get key(): string | undefined {
    try {
      return this.plan.key?.textOf(this.object);
    } catch {
      return undefined;
    }
  }

  /** The items of a child field. Strings of mixed content stay strings. */
  itemsOf(field: FieldPlan, value: unknown, into: { push(item: Item | string): unknown }): void {
    if (value === undefined) return;
    const parts = this.formatting?.parts?.get(field.property);
    if (!field.repeated) {
      if (countOf(field, value) > 0) into.push(new Item(this, field, undefined, value, parts?.[0].bag));
    } else if (field.kind === "map") for (const item of this.entries(field, value, parts)) into.push(item);
    else if (value instanceof Set) this.itemsOf(field, [...value], into);
    else {
      if (!Array.isArray(value)) this.refuse(field, value, "an array");
      const bags = parts && bagsByIndex(parts, value);
      for (let i = 0; i < value.length; i++) {
        const isText = field.kind === "mixed" && typeof value[i] === "string";
        into.push(isText ? value[i] : new Item(this, field, i, value[i], bags?.get(i)));
      }
    }
  }

  private *entries(field: FieldPlan, map: unknown, parts: Part[] = []): Iterable<Item> {
    if (!(map instanceof Map)) this.refuse(field, map, "a Map");
    const { key: keyProperty, value: valueProperty } = field.definition.entry as { key: string; value?: string };
    const first = new Map(parts.filter(({ index }) => index >= 0).map(({ bag }) => [bag[keyProperty], bag]));
    for (const [key, value] of map) {
      const bag = valueProperty === undefined ? value : first.get(key);
      const isWhole = valueProperty === undefined && value?.[keyProperty] === key;
      const entry = isWhole
        ? value
        : { ...bag, [keyProperty]: key, ...(valueProperty !== undefined && { [valueProperty]: value }) };
      const item = new Item(this, field, String(key), entry);
      item.elided = valueProperty;
      item.adopt(bag);
      yield item;
    }
    // Entries that had no key, or one that was taken, are not in the map. They last as long as their key does.
    for (const { index, bag } of parts) {
      if (index < 0 && (bag[keyProperty] === undefined || map.has(bag[keyProperty])))
        yield Object.assign(new Item(this, field, String(bag[keyProperty]), bag), { spare: true });
    }
  }

  private refuse(field: FieldPlan, value: unknown, expected: string): never {
    return placing(this, field, () => invalid(value, expected));
  }

  private classify(bag: Bag | undefined): void {
    const { value } = this;
    const slot = slotFor(this.field, value, bag);
    this.slot = slot;
    let { plan } = slot;
    if (plan.variants) {
      this.variant = variantFor(plan.variants, value, bag);
      plan = this.variant.plan;
    }
    this.plan = plan;
    const boxed = plan.transparent && slot.tag !== undefined && plan.type.kind !== "null";
    const isNull = value === null || (boxed && (value as Bag | undefined)?.value === null);
    this.nil = isNull && plan.type.kind !== "null" && !hasNullText(slot);
    if (value === undefined || (this.nil && !slot.nullable)) invalid(value === undefined ? value : null, "a value");
    if (value === null && (this.nil || !plan.simple)) {
      this.object = bag ?? EMPTY;
      this.adopt(bag);
    } else if (plan.transparent && !boxed && plan.type.kind !== "any") {
      const others = bag ?? (plan.type as Wrapper).initial;
      this.object = others ? { ...others, value } : { value };
      this.elided = "value";
      this.adopt(bag);
    } else {
      if (typeof value !== "object" || Array.isArray(value)) invalid(value, "an object");
      if (plan.type.kind === "object" && (value as Bag).$nil === true) {
        if (!slot.nullable) invalid(value, "an object without $nil, since this element may not be nil");
        this.nil = this.isNilObject = true;
      }
      if (isOfSubclass(plan, value as Bag)) refuseSubclass(plan, value as Bag);
      this.object = value as Bag;
      this.adopt(this.object);
    }
  }

  private adopt(owner: Bag | undefined): void {
    this.owner = owner;
    this.formatting = formattingOf(owner);
  }
}

/** Finds where the values that have parts are now: in their place, moved, or else replaced in their place. */
function bagsByIndex(parts: Part[], values: unknown[]): Map<number, Bag> {
  const bags = new Map<number, Bag>();
  const valueIn = (bag: Bag): unknown => bag.value ?? null;
  const displaced = parts.filter(({ index, bag }) => !(Object.is(values[index], valueIn(bag)) && bags.set(index, bag)));
  if (displaced.length === 0) return bags;
  const vacant = [...values.keys()].filter((index) => !bags.has(index));
  const free = groupBy(vacant.reverse(), (index) => values[index]);
  const gone = displaced.filter(({ bag }) => {
    const index = free.get(valueIn(bag))?.pop();
    if (index !== undefined) bags.set(index, bag);
    return index === undefined;
  });
  for (const { index, bag, count } of gone)
    if (count === values.length && !bags.has(index) && typeof values[index] !== "object") bags.set(index, bag);
  return bags;
}
