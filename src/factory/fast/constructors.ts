// The generated code: a constructor for each order of attributes that a type meets. Its stores always see one hidden class,
// and so are the fastest there are.

import { defaultOf } from "../mapping/inheritance.js";
import type { Bag, FieldPlan, Member, Plan, Slot } from "../plan/plan.js";
import { literal, Program } from "./generation.js";

/** How many properties from child elements V8 is asked to make room for inside the object. */
const MOST_LATER = 12;

/** Makes an object from its attributes' values. `record` is that of `x.anyAttributes`, if the tag has any for it. */
export type Make = (values: readonly unknown[], record: Record<string, string> | undefined) => Bag;

/** Adds the text, unless that is undefined, and the defaults of the fields that are not in `seen`. */
export type Finish = (object: Bag, text: unknown, seen: number) => void;

/** Where an attribute's value goes: into a field, under its name into the record, or nowhere. */
export type Destination = FieldPlan | string | undefined;

function at({ property }: FieldPlan): string {
  return `[${literal(property)}]`;
}

/**
 * Generates the functions of one mapping. Types that need the same code get the same function: a schema may have
 * hundreds that differ only in their names, and each would else run cold, and have a hidden class of its own.
 */
export class Constructors {
  private readonly made = new Map<string, unknown>();

  /** `seen` has the bits of the fields among `attributes`. */
  functionsFor(slot: Slot, member: Member, attributes: Destination[], seen: number): [Make, Finish | undefined] {
    const { plan } = member;
    const code = constructorCode(slot, member, attributes);
    const likeness = JSON.stringify([code, ...plan.fields.keys()]);
    const make = this.once(likeness, () => new Program().build<Make>(code));
    return [make, this.finisher(plan, seen, likeness)];
  }

  private finisher({ text, watched }: Plan, seen: number, likeness: string): Finish | undefined {
    const program = new Program();
    const defaults = watched.filter(({ hasDefault, bit }) => hasDefault && !(seen & bit));
    const stores = defaults.map((field) => {
      const value =
        typeof field.definition.default === "object"
          ? `${program.constant(defaultOf)}(${program.constant(field.definition)})`
          : program.constant(field.definition.default);
      return `if ((seen & ${field.bit}) === 0) object${at(field)} = ${value};`;
    });
    if (text) stores.unshift(`if (text !== undefined) object${at(text)} = text;`);
    if (stores.length === 0) return undefined;
    const code = `return function finish(object, text, seen) { ${stores.join("")} };`;
    // The code does not show which defaults its constants are.
    return defaults.length > 0 ? program.build(code) : this.once(likeness + code, () => program.build<Finish>(code));
  }

  private once<F>(key: string, make: () => F): F {
    if (!this.made.has(key)) this.made.set(key, make());
    return this.made.get(key) as F;
  }
}

function constructorCode(slot: Slot, member: Member, attributes: readonly Destination[]): string {
  const { plan } = member;
  const firstOther = attributes.findIndex((destination) => typeof destination === "string");
  const stores = attributes.map((destination, index) => {
    if (typeof destination !== "string") return destination ? `this${at(destination)} = values[${index}];` : "";
    const start = index === firstOther ? `this${at(plan.anyAttributes as FieldPlan)} = record;` : "";
    return `${start} record[${literal(destination)}] = values[${index}];`;
  });
  // V8 counts a constructor's assignments, run or not, to decide how many properties get room inside the object.
  const later = Math.min(plan.fields.size - plan.collections.length, MOST_LATER);
  // Under `new`, an unknown constructor is slow to enter. Behind a function that calls only this one, it is inlined.
  return `function Plain(values, record) {
    ${slot.tag === undefined ? "" : `this.$element = ${literal(slot.tag)};`}
    ${member === slot || member.tag === undefined ? "" : `this.$type = ${literal(member.tag)};`}
    ${stores.join("")}
    ${plan.collections.map((field) => `this${at(field)} = [];`).join("")}
    if (false) { ${Array.from({ length: later + stores.length }, (_, index) => `this.p${index} = 0;`).join("")} }
  }
  Plain.prototype = Object.prototype;
  return (values, record) => new Plain(values, record);`;
}
