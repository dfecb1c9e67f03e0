// The objects of one type, as a tree of their property names in order. A program has few of those orders. Each knows which
// fields it has, in the order of writing, so that an object costs in step with what it holds, however wide its type is.

import { Piece } from "../../xmlio/write/text-buffer.js";
import { double } from "../codecs/numbers.js";
import { string } from "../codecs/text.js";
import type { Bag, FieldPlan, Plan } from "../plan/plan.js";
import { isOfSubclass } from "../plan/select.js";
import { hasPlainFields } from "./read-tables.js";
import { Children, standsAlone } from "./write-tables.js";

/** Objects that are used as dictionaries could have any number of orders. Further ones go to the plain emitter. */
const MOST_SHAPES = 2000;

/** How a value becomes text: as it is, as a number, by its codec or its key, or by what stands around it too. */
export const Way = { string: 0, double: 1, alone: 2, general: 3 } as const;

/** How one field is written. */
export class Step {
  readonly way: number;
  /** For an attribute in no namespace, what comes before its value. */
  readonly lead: Piece | undefined;
  readonly children: Children | undefined;
  readonly isRequired: boolean;
  /** Whether its default is left out where the file did not spell it. */
  readonly mayBeImplied: boolean;
  /** Whether an object with a value for it is always unusual. */
  readonly isUnusual: boolean;

  constructor(readonly field: FieldPlan) {
    const { codec, name, definition, repeated, kind } = field;
    if (codec?.format === string.format && standsAlone(field)) this.way = Way.string;
    else this.way = codec === double ? Way.double : standsAlone(field) ? Way.alone : Way.general;
    this.lead = name?.uri === "" ? new Piece(` ${name.local}="`) : undefined;
    this.children = field.slots.length > 0 ? new Children(field) : undefined;
    this.isRequired = definition.required === true && !repeated && kind !== "lookup";
    this.mayBeImplied = definition.default !== undefined && !definition.required && field.bit !== 0;
    this.isUnusual = codec?.prefixes !== undefined || codec?.cdata === true || name?.qualified === "xml:space";
  }
}

/** A field that an object has, and the place of its value among the object's properties. */
export interface Present {
  step: Step;
  index: number;
}

/** The fields that the objects of one shape have, in the order of writing. */
export interface Order {
  attributes: Present[];
  others: number;
  text: Present | undefined;
  children: Present[];
  /** The attributes in a namespace, which may need a declaration. */
  qualified: FieldPlan[];
  /** Whether such an object goes to the plain emitter, whatever its values are. */
  isUnusual: boolean;
}

/** An object up to one of its properties. */
class ObjectShape {
  /** What followed last time. */
  next: ObjectShape | undefined;
  private known: Order | undefined;
  private readonly followers = new Map<string, ObjectShape>();

  private constructor(
    private readonly type: { plan: Plan; steps: Map<string, Step>; shapes: number },
    private readonly parent: ObjectShape | undefined,
    readonly key: string,
  ) {}

  /** The shape with no property, or null for a type that only the plain emitter writes. */
  static of(plan: Plan): ObjectShape | null {
    if (plan.writeTable === undefined) {
      const steps = new Map([...plan.fields].map(([property, field]) => [property, new Step(field)]));
      plan.writeTable =
        hasPlainFields(plan) && !plan.mixed ? new ObjectShape({ plan, steps, shapes: 0 }, undefined, "") : null;
    }
    return plan.writeTable as ObjectShape | null;
  }

  get order(): Order {
    this.known ??= this.makeOrder();
    return this.known;
  }

  followedBy(key: string): ObjectShape | undefined {
    let shape = this.followers.get(key);
    if (!shape && this.type.shapes < MOST_SHAPES) {
      shape = new ObjectShape(this.type, this, key);
      this.followers.set(key, shape);
      this.type.shapes++;
    }
    this.next = shape;
    return shape;
  }

  private makeOrder(): Order {
    const { plan, steps } = this.type;
    const keys: string[] = [];
    for (let shape: ObjectShape = this; shape.parent; shape = shape.parent) keys.unshift(shape.key);
    const all = [...steps].map(([property, step]) => ({ step, index: keys.indexOf(property) }));
    const present = all.filter(({ index }) => index >= 0);
    const text = present.find(({ step }) => step.field === plan.text);
    const children = present.filter(({ step }) => step.children);
    const isOdd = ({ step, index }: Present): boolean => (index < 0 ? step.isRequired : step.isUnusual);
    return {
      attributes: present.filter(({ step }) => step.field.name),
      others: present.find(({ step }) => step.field === plan.anyAttributes)?.index ?? -1,
      text,
      children,
      qualified: present.filter(({ step }) => step.field.name && !step.lead).map(({ step }) => step.field),
      isUnusual: all.some(isOdd) || keys.includes("$nil") || (text !== undefined && children.length > 0),
    };
  }
}

function plainCopy({ fields }: Plan, object: Bag): Bag {
  const copy: Bag = {};
  for (const { property, kind } of fields.values()) if (kind !== "lookup") copy[property] = object[property];
  return copy;
}

/** Puts the values that an object has into `values`, and tells which fields they are. Empty lists are left out. */
export function gather(plan: Plan, object: Bag, values: unknown[]): Order | undefined {
  const first = ObjectShape.of(plan);
  if (first === null) return undefined;
  // The properties of an instance may be accessors, which `in` would not find.
  const isPlain = Object.getPrototypeOf(object) === Object.prototype;
  if (!isPlain && isOfSubclass(plan, object)) return undefined;
  const source = isPlain ? object : plainCopy(plan, object);
  const { collections } = plan;
  let shape: ObjectShape | undefined = first;
  let count = 0;
  let lists = 0;
  for (const key in source) {
    const value = source[key];
    if (value === undefined) continue;
    if (typeof value === "object" && lists < collections.length && key === collections[lists].property) {
      lists++;
      if (Array.isArray(value) && value.length === 0) continue;
    }
    shape = shape.next !== undefined && shape.next.key === key ? shape.next : shape.followedBy(key);
    if (shape === undefined) return undefined;
    values[count++] = value;
  }
  return shape.order;
}
