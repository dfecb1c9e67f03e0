// The objects of one type, as a tree of their property names in order. A program has few of those orders. Each knows which
// fields it has, in the order of writing, so that an object costs time linear in what it holds, however wide its type is.

import { piecesOf } from "../../xmlio/write/name-markup.js";
import type { Piece } from "../../xmlio/write/text-buffer.js";
import type { Codec } from "../codecs/codec.js";
import { double } from "../codecs/numbers.js";
import { string } from "../codecs/text.js";
import type { Bag, FieldPlan, Plan } from "../plan/plan.js";
import { allowsCount } from "../plan/rules.js";
import { isOfSubclass } from "../plan/select.js";
import { fieldNeeds, typeNeeds } from "./features.js";
import { Children, standsAlone } from "./write-tables.js";

/** Objects that are used as dictionaries could have any number of orders. Further ones go to the general emitter. */
const MOST_SHAPES = 2000;

/** How a value becomes text: as it is, as a number, by its codec or its target's key, or through the general path. */
export const Format = { string: 0, double: 1, alone: 2, general: 3 } as const;

/** How a field that an object has is written. */
export class FieldWriter {
  readonly format: number;
  readonly codec: Codec | undefined;
  /** The markup before the value of an attribute in no namespace, as in ` size="`. */
  readonly lead: Piece | undefined;
  readonly hasDefault: boolean;

  constructor(
    readonly field: FieldPlan,
    /** The place of its value among the object's properties. */
    readonly index: number,
    readonly children: Children | undefined,
    readonly next: FieldWriter | undefined,
  ) {
    const { codec } = field;
    if (codec?.format === string.format && standsAlone(field)) this.format = Format.string;
    else this.format = codec === double ? Format.double : standsAlone(field) ? Format.alone : Format.general;
    this.codec = codec;
    this.lead = leadOf(field);
    this.hasDefault = field.hasDefault;
  }
}

function leadOf({ name }: FieldPlan): Piece | undefined {
  return name?.uri === "" ? piecesOf(name.local)?.lead : undefined;
}

/** The fields that the objects of one shape have, in the order of writing. Each leads on through `next`. */
export interface Order {
  attributes: FieldWriter | undefined;
  /** The place of the record of `x.anyAttributes`, or -1. */
  others: number;
  text: FieldWriter | undefined;
  children: FieldWriter | undefined;
  /** The attributes in a namespace, which may need a declaration. Undefined for none. */
  qualified: FieldPlan[] | undefined;
  /** Whether a required field is left to its default, which only the general emitter fills in. */
  lacksDefault: boolean;
  /** The lists whose length has bounds. */
  counted: FieldWriter | undefined;
  /** Whether such an object goes to the general emitter, whatever its values are. */
  bailsOut: boolean;
}

/** What the shapes of one type share. */
interface Type {
  plan: Plan;
  children: Map<FieldPlan, Children>;
  shapes: number;
}

/** An object up to one of its properties. */
class ObjectShape {
  /** The shape that followed last time, which is the first guess for the next object. */
  next: ObjectShape | undefined;
  order: Order | undefined;
  private followers: Map<string, ObjectShape> | undefined;

  private constructor(
    private readonly type: Type,
    private readonly parent: ObjectShape | undefined,
    readonly key: string,
    /** The properties that are lists, in the order in which a reader adds them. */
    readonly lists: readonly string[],
  ) {}

  /** The shape with no property, or null for a type that only the general emitter writes. */
  static of(plan: Plan): ObjectShape | null {
    const type = { plan, children: new Map(), shapes: 0 };
    const lists = plan.collections.map(({ property }) => property);
    return typeNeeds(plan, "write") === 0 ? new ObjectShape(type, undefined, "", lists) : null;
  }

  followedBy(key: string): ObjectShape | undefined {
    this.followers ??= new Map();
    let shape = this.followers.get(key);
    if (!shape && this.type.shapes < MOST_SHAPES) {
      shape = new ObjectShape(this.type, this, key, this.lists);
      this.followers.set(key, shape);
      this.type.shapes++;
    }
    this.next = shape;
    return shape;
  }

  makeOrder(): Order {
    const { plan } = this.type;
    const keys: string[] = [];
    for (let shape: ObjectShape = this; shape.parent; shape = shape.parent) keys.unshift(shape.key);
    const fields = [...plan.fields.values()];
    const present = fields.filter(({ property }) => keys.includes(property));
    const writersOf = (some: FieldPlan[]): FieldWriter | undefined =>
      some.reduceRight<FieldWriter | undefined>(
        (next, field) => new FieldWriter(field, keys.indexOf(field.property), this.childrenOf(field), next),
        undefined,
      );
    const text = writersOf(present.filter((field) => field === plan.text));
    const children = writersOf(present.filter(({ slots }) => slots.length > 0));
    const qualified = present.filter((field) => field.name && !leadOf(field));
    // A child element can go to the general emitter by itself, and an attribute or a text cannot.
    const isUnsupported = (field: FieldPlan): boolean =>
      present.includes(field)
        ? field.slots.length === 0 && fieldNeeds(field, "write") !== 0
        : !allowsCount(field, 0) && field.kind !== "lookup";
    this.order = {
      attributes: writersOf(present.filter(({ name }) => name)),
      others: plan.anyAttributes ? keys.indexOf(plan.anyAttributes.property) : -1,
      text,
      children,
      qualified: qualified.length > 0 ? qualified : undefined,
      lacksDefault: plan.children.some((field) => field.hasDefault && field.min > 0 && !present.includes(field)),
      counted: writersOf(present.filter((field) => field.repeated && plan.watched.includes(field))),
      bailsOut: fields.some(isUnsupported) || keys.includes("$nil") || (text !== undefined && children !== undefined),
    };
    return this.order;
  }

  private childrenOf(field: FieldPlan): Children | undefined {
    const { children } = this.type;
    if (field.slots.length > 0 && !children.has(field)) children.set(field, new Children(field));
    return children.get(field);
  }
}

function plainCopy({ fields }: Plan, object: Bag): Bag {
  const copy: Bag = {};
  for (const { property, kind } of fields.values()) if (kind !== "lookup") copy[property] = object[property];
  return copy;
}

/** Puts the values that an object has into `values`, and tells which fields they are. Empty lists are left out. */
export function gather(plan: Plan, object: Bag, values: unknown[]): Order | undefined {
  if (plan.writeTable === undefined) plan.writeTable = ObjectShape.of(plan);
  const first = plan.writeTable as ObjectShape | null;
  if (first === null) return undefined;
  // The properties of an instance may be accessors, which `in` would not find.
  const isPlain = Object.getPrototypeOf(object) === Object.prototype;
  if (!isPlain && isOfSubclass(plan, object)) return undefined;
  const source = isPlain ? object : plainCopy(plan, object);
  const { lists } = first;
  let shape: ObjectShape | undefined = first;
  let count = 0;
  let listsMet = 0;
  for (const key in source) {
    const value = source[key];
    if (value === undefined) continue;
    // A null may be the absence of a required value.
    if (value === null && plan.watched.length > 0) return undefined;
    if (listsMet < lists.length && key === lists[listsMet]) {
      listsMet++;
      if (Array.isArray(value) && value.length === 0) continue;
    }
    shape = shape.next !== undefined && shape.next.key === key ? shape.next : shape.followedBy(key);
    if (shape === undefined) return undefined;
    values[count++] = value;
  }
  return shape.order ?? shape.makeOrder();
}
