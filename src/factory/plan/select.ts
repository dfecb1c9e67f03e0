import { PropbindError } from "../../errors/propbind-error.js";
import { alternatives, describeValue, listOf } from "../../errors/wording.js";
import { isElement } from "../../xmlio/tree.js";
import { type Bag, classOf, type FieldPlan, type Member, type Plan, type Slot, type VariantsPlan } from "./plan.js";

/** Whether a value without a tag or a class is one of a member's. */
function claims({ type }: Member, value: unknown): boolean {
  if (type.kind === "any") return isElement(value);
  if (type.kind === "wrapper") return Array.isArray(value) || value instanceof Map || value instanceof Set;
  if (type.kind !== "codec") return false;
  try {
    type.format(value);
    return true;
  } catch {
    return false;
  }
}

function byClass<M extends Member>(members: M[], value: unknown): M | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  for (let prototype = Object.getPrototypeOf(value); prototype; prototype = Object.getPrototypeOf(prototype)) {
    const found = members.find((member) => classOf(member.type)?.prototype === prototype);
    if (found) return found;
  }
  return undefined;
}

function unknownType(tagName: string, tag: unknown, value: unknown, labels: Iterable<string>): never {
  const reason =
    typeof tag === "string"
      ? `${describeValue(tag)} is no ${tagName} that can stand here.${alternatives(tag, labels)}`
      : `The type of ${describeValue(value)} is not clear. Set its ${tagName} to one of ${listOf(labels)}.`;
  throw new PropbindError("unknown-type", reason);
}

/** The element that a value of a field is written as. `bag` is what a null or a simple value was read into. */
export function slotFor(field: FieldPlan, value: unknown, bag: Bag | undefined): Slot {
  const { slots } = field;
  if (field.standIn && field.definition.standIn?.values.has(value)) return field.standIn;
  if (slots.length === 1) return slots[0];
  const tag = ((value ?? bag) as Bag | undefined)?.$element;
  let slot: Slot | undefined;
  if (typeof tag === "string") slot = field.slotByLabel.get(tag);
  else if (value === null)
    slot = slots.find((each) => each.type.kind === "null") ?? slots.find((each) => each.nullable);
  else {
    const open = slots.filter((each) => each.tag === undefined && each.type.kind !== "null");
    slot = byClass(slots, value) ?? open.find((each) => claims(each, value));
    slot ??= open.find((each) => each.type.kind === "variants");
  }
  return slot ?? unknownType("$element", tag, value, field.slotByLabel.keys());
}

/** The slot of a field that takes an element with this local name and canonical namespace. */
export function slotNamed({ slots }: FieldPlan, local: string, uri: string): Slot | undefined {
  return slots.find((slot) => slot.name?.local === local && slot.uri === uri) ?? slots.find(({ name }) => !name);
}

export function variantFor(variants: VariantsPlan, value: unknown, bag: Bag | undefined): Member {
  const { members, fallback, byLabel } = variants;
  const tag = (value as Bag | null)?.$type;
  if (typeof tag === "string") return byLabel.get(tag) ?? unknownType("$type", tag, value, byLabel.keys());
  const read = byLabel.get(bag?.$type as string);
  if (read && (value === null || Object.is(bag?.value, value) || claims(read, value))) return read;
  return (
    byClass(fallback ? [fallback, ...members] : members, value) ??
    (fallback && claims(fallback, value) ? fallback : undefined) ??
    members.find((member) => claims(member, value)) ??
    fallback ??
    (value === null ? members[0] : unknownType("$type", tag, value, byLabel.keys()))
  );
}

/** Whether a value is of a subclass that its type would write as the base class, and so lose. */
export function isOfSubclass({ type }: Plan, value: object): boolean {
  if (type.kind !== "object" || !type.exact || !type.class) return false;
  return value instanceof type.class && Object.getPrototypeOf(value) !== type.class.prototype;
}

export function refuseSubclass(plan: Plan, value: object): never {
  const reason = `This is ${describeValue(value)}, which would be read back as ${plan.class?.name}.`;
  const fix = "Map its class in a choice or in variants, or allow that with the option subclasses.";
  throw new PropbindError("unknown-type", `${reason} ${fix}`);
}
